//! The subclasses of a node as a source of columns, and the Lagrangian bound that they prove.
//!
//! The bound takes nothing from the master's solve but the duals, so it holds whatever went wrong
//! there. It is formed with its own rounding error taken off.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::block::{BlockSolver, Effort, Task};
use super::found::{Found, Wanted};
use super::packing::Scratch;
use super::reformulation::{Pattern, Reformulation, Sparse};
use super::restriction::Restriction;
use crate::integer::domain::Bound;
use crate::integer::monitor::Monitor;
use crate::integer::numbers::SUM_ERROR;
use crate::methods::generation::{Column, Interruption, Offer, Pricer, Prices};
use crate::numerics::sum::Sum;
use crate::numerics::threads::Threads;
use crate::numerics::tolerance::{CANCELLED, DUAL};
use crate::{Control, Problem, StopReason, proven_share, sum_of_shares};

/// The most patterns that a subclass of many blocks offers in a round.
const MAX_PATTERNS: usize = 8;
/// A round that took less work than this is not worth waking other threads for.
const PARALLEL_WORK: u64 = 300_000;
/// The error of a priced cost is taken times a column's bound, or this if that is missing or larger.
const LARGEST_REACH: f64 = 1e4;

/// How the master makes the patterns of a subclass add up to its number of blocks.
#[derive(Clone, Copy)]
pub(super) enum Convexity {
    /// One block, as a group of the loop.
    Group(usize),
    /// Several, by this row. The loop then takes many of their columns in a round.
    Row(usize),
}

/// The duals of the best bound so far.
#[derive(Default)]
struct BestPrices {
    duals: Vec<f64>,
    /// The least priced cost of each subclass there.
    least: Vec<f64>,
}

pub(super) struct NodePricer<'a> {
    model: &'a Reformulation,
    node: &'a Restriction,
    master: &'a Problem,
    convexity: &'a [Convexity],
    threads: &'a Threads,
    pub monitor: &'a mut Monitor,
    scratch: &'a mut Scratch,
    solvers: Vec<BlockSolver<'a>>,
    /// The subclass and the pattern of each column that the loop has.
    pub held: FxHashMap<u64, (usize, Arc<Pattern>)>,
    next_id: u64,
    last_work: u64,
    /// The best proven bound; infinite if the node has no point.
    pub bound: f64,
    best: BestPrices,
}

/// What pricing works with at every node.
pub(super) struct Tools<'a> {
    pub model: &'a Reformulation,
    pub threads: &'a Threads,
    pub monitor: &'a mut Monitor,
    pub scratch: &'a mut Scratch,
}

/// The cheapest pattern of a subclass that the loop has, as its priced cost and its id.
type Known = (f64, u64);

impl<'a> NodePricer<'a> {
    pub fn new(
        Tools { model, threads, monitor, scratch }: Tools<'a>,
        node: &'a Restriction,
        master: &'a Problem,
        convexity: &'a [Convexity],
    ) -> Self {
        let classes = node.subclasses.iter().map(|it| (&model.classes[it.class], &it.bounds));
        let entries = classes.clone().map(|it| it.0.block.problem.matrix.nonzeros() as u64);
        monitor.work += 80 * entries.sum::<u64>();
        let solvers = classes.map(|(class, bounds)| BlockSolver::new(class, bounds, &node.pairs));
        Self {
            model,
            node,
            master,
            convexity,
            threads,
            monitor,
            scratch,
            solvers: solvers.collect(),
            held: FxHashMap::default(),
            next_id: 0,
            last_work: 0,
            bound: f64::NEG_INFINITY,
            best: BestPrices::default(),
        }
    }

    /// A new column for the loop.
    pub fn hold(&mut self, subclass: usize, pattern: Arc<Pattern>) -> Column {
        self.next_id += 1;
        let (group, last) = match self.convexity[subclass] {
            Convexity::Group(group) => (Some(group), None),
            Convexity::Row(row) => (None, Some((row, 1.0))),
        };
        let entries = pattern.entries.iter().copied().chain(last).collect();
        let column = Column { id: self.next_id, group, cost: pattern.cost, entries };
        self.held.insert(self.next_id, (subclass, pattern));
        column
    }

    pub fn known(&self, prices: Prices<'_>) -> Vec<Known> {
        let mut known = vec![(f64::INFINITY, 0); self.solvers.len()];
        for (&id, (subclass, pattern)) in &self.held {
            let own = (prices.charge(pattern.cost, &pattern.entries).0, id);
            known[*subclass] = if own < known[*subclass] { own } else { known[*subclass] };
        }
        known
    }

    /// Reduced-cost fixing: bounds on subclasses beyond which the best prices prove `cutoff`.
    pub fn fixings(&mut self, cutoff: f64) -> Vec<(usize, Bound)> {
        if !(cutoff - self.bound).is_finite() {
            return Vec::new();
        }
        let BestPrices { duals, least } = std::mem::take(&mut self.best);
        let (prices, known) =
            (Prices { duals: &duals, cost_weight: 1.0 }, vec![(0.0, 0); least.len()]);
        let chosen: Vec<usize> =
            (0..least.len()).filter(|&at| self.solvers[at].is_packing()).collect();
        let answers = self.solve_blocks(&chosen, prices, &known, Effort::Quick, true);
        let mut fixings = Vec::new();
        for (at, answer) in chosen.into_iter().zip(answers) {
            let room = cutoff - self.bound + least[at] + 2.0 * answer.error;
            let broken = answer.found.penalties.into_iter().filter(|it| it.1 > room);
            fixings.extend(broken.map(|(bound, _)| (at, bound)));
        }
        fixings
    }

    fn solve_blocks(
        &mut self,
        chosen: &[usize],
        prices: Prices<'_>,
        known: &[Known],
        effort: Effort,
        has_penalties: bool,
    ) -> Vec<Answer> {
        let (model, node, solvers, monitor) =
            (self.model, self.node, &self.solvers, &*self.monitor);
        let work_limit = monitor.work_left() / chosen.len().max(1) as u64;
        let solve = |scratch: &mut Scratch, &at: &usize| {
            let subclass = &node.subclasses[at];
            let class = &model.classes[subclass.class];
            let (mut costs, mut size) = (class.block.problem.cost.clone(), 0.0);
            for (column, (cost, &[lower, upper])) in
                costs.iter_mut().zip(&*subclass.bounds).enumerate()
            {
                let terms = class.linking.entries(column).map(|(row, it)| it * prices.duals[row]);
                let sum = Sum::remainder(prices.cost_weight * *cost, terms);
                // Rounding noise on a column without a bound would make the block unbounded.
                let is_noise =
                    (upper - lower).is_infinite() && sum.value.abs() <= CANCELLED * sum.size;
                *cost = if is_noise { 0.0 } else { sum.value };
                size += sum.size * (-lower).max(upper).min(LARGEST_REACH);
            }
            let wanted = Wanted { points: subclass.count.min(MAX_PATTERNS), has_penalties };
            let task =
                Task { costs: &costs, known: known[at].0, wanted, effort, work_limit, monitor };
            let mut found = solvers[at].solve(task, scratch);
            found.work += 6 * (class.linking.nonzeros() + costs.len()) as u64;
            let (error, cost) = (SUM_ERROR * size, |point: &Sparse| -> f64 {
                point.iter().map(|it| costs[it.0] * it.1).sum()
            });
            let improves = found.points.iter().any(|point| cost(point) < known[at].0 - error);
            Answer { found, error, improves }
        };
        let is_parallel = self.last_work > PARALLEL_WORK || matches!(effort, Effort::Full);
        let answers: Vec<Answer> = match is_parallel && chosen.len() > 1 {
            true => self.threads.map_with(chosen, Scratch::default, solve),
            false => chosen.iter().map(|at| solve(self.scratch, at)).collect(),
        };
        self.last_work = answers.iter().map(|answer| answer.found.work).sum();
        self.monitor.work += self.last_work;
        answers
    }

    /// A quick look at every block, and a full one only if that gives the master nothing.
    fn answers(
        &mut self,
        prices: Prices<'_>,
        known: &[Known],
    ) -> Result<Vec<Answer>, Interruption> {
        let mut chosen: Vec<usize> = (0..known.len()).collect();
        let mut answers = self.solve_blocks(&chosen, prices, known, Effort::Quick, false);
        let has_news = answers.iter().any(|answer| answer.improves);
        let has_no_column = |at: usize| known[at].0.is_infinite() && !answers[at].improves;
        chosen.retain(|&at| !answers[at].found.is_exact && (!has_news || has_no_column(at)));
        if !chosen.is_empty() {
            let full = self.solve_blocks(&chosen, prices, known, Effort::Full, false);
            for (&at, answer) in chosen.iter().zip(full) {
                if !answer.found.is_exact {
                    let reason = self.monitor.interruption().unwrap_or(StopReason::IterationLimit);
                    return Err(Interruption::Stopped(reason));
                }
                answers[at] = answer;
            }
        }
        Ok(answers)
    }

    /// Raises the bound by what the `answers` prove. Returns the loop's term for the columns.
    fn prove_bound(&mut self, prices: Prices<'_>, answers: &[Answer]) -> f64 {
        let mut shares = Vec::with_capacity(answers.len() + 1);
        let mut least = 0.0;
        for ((answer, subclass), convexity) in
            answers.iter().zip(&self.node.subclasses).zip(self.convexity)
        {
            let dual = if let Convexity::Row(row) = *convexity { prices.duals[row] } else { 0.0 };
            let (count, reduced) = (subclass.count as f64, answer.found.least - dual);
            shares.push(count * (reduced - answer.error - f64::EPSILON * dual.abs()));
            least += count * reduced;
        }
        let mut costless = None;
        if prices.cost_weight == 0.0 {
            let cost = vec![0.0; self.master.columns()];
            costless = Some(Problem { cost, offset: 0.0, ..self.master.clone() });
        }
        shares
            .push(proven_share(costless.as_ref().unwrap_or(self.master), prices.duals, &|_| true));
        // The blocks' least costs are not round, so none of their error may be left in.
        let error = SUM_ERROR * shares.iter().map(|share| share.abs()).sum::<f64>();
        let bound = sum_of_shares(&shares) - error;
        if prices.cost_weight == 0.0 && bound > DUAL {
            self.bound = f64::INFINITY;
        } else if prices.cost_weight > 0.0 && bound > self.bound {
            let least = answers.iter().map(|answer| answer.found.least).collect();
            (self.bound, self.best) = (bound, BestPrices { duals: prices.duals.to_vec(), least });
        }
        least
    }
}

struct Answer {
    found: Found,
    /// The most that rounding of the priced costs can have moved the cost of a point.
    error: f64,
    /// Whether a point is cheaper than all that the master has.
    improves: bool,
}

impl Pricer for NodePricer<'_> {
    fn price(&mut self, prices: Prices<'_>, _: &Control) -> Result<Offer, Interruption> {
        let known = self.known(prices);
        let answers = self.answers(prices, &known)?;
        if answers.iter().any(|answer| answer.found.least == f64::INFINITY) {
            self.bound = f64::INFINITY;
        }
        let is_unbounded = |it: &Answer| it.found.is_exact && it.found.least == f64::NEG_INFINITY;
        if self.bound == f64::INFINITY || answers.iter().any(is_unbounded) {
            return Err(Interruption::Aborted);
        }
        let least = Some(self.prove_bound(prices, &answers)).filter(|least| least.is_finite());
        let mut columns = Vec::with_capacity(answers.len());
        for (at, answer) in answers.into_iter().enumerate() {
            if !answer.improves && known[at].0.is_finite() {
                // Under a new id, since the loop releases that of any repeat.
                columns.push(self.hold(at, Arc::clone(&self.held[&known[at].1].1)));
                continue;
            }
            for point in answer.found.points {
                let pattern = self.model.pattern(self.node.subclasses[at].class, point);
                columns.push(self.hold(at, Arc::new(pattern)));
            }
        }
        // The monitor has the work. Any amount lets the loop pause before the next call.
        Ok(Offer { columns, least, work: 1 })
    }

    fn release(&mut self, ids: &[u64]) {
        ids.iter().for_each(|id| _ = self.held.remove(id));
    }
}
