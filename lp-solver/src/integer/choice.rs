//! Which method searches: branch-and-cut, or branch-and-price.
//!
//! By default branch-and-cut starts. If the model has promising blocks, it now and then lets the
//! master's root be solved within a budget of counted work. Once that has succeeded, and it has had
//! as much work itself, the two bounds decide which goes on. Packing blocks get a second look.

use super::goal::{Ending, Goal};
use super::job::Job;
use super::judge::Judge;
use super::mip::Mip;
use super::monitor::Monitor;
use super::points::Points;
use super::price::{BranchAndPrice, Demand, Reformulation, Root, partition};
use super::search::{self, Knowledge};
use super::witness::Witness;
use super::{OPTIMAL_GAP, Request};
use crate::{Choice, Failure, Method, PricingChoice, PricingReason, Settings};

/// The first budget of packing blocks under counting rows: a fixed part, and one for each entry.
const PACKING_BUDGET: [u64; 2] = [200_000_000, 100_000];
/// The share of the linking rows that must count for that.
const COUNTING_SHARE: f64 = 0.8;
/// Branch-and-cut first has this much work alone: against such blocks, and against others.
const HEAD_START: [u64; 2] = [5_000_000, 500_000_000];
/// Any other budget is this part of its work so far. The next comes when that has grown so many times.
const BUDGET_PART: u64 = 16;
const GROWTH: u64 = 4;
/// A budget for fewer rounds of pricing than this would be wasted.
const FEWEST_ROUNDS: u64 = 5;
/// The master's nodes are dearer, so its bound must close this share of what branch-and-cut leaves
/// of the gap: with packing blocks, and with others.
const CLOSED_SHARE: [f64; 2] = [0.1, 0.5];
/// Where no point is known or the best is poor, the gap is taken to be this share of the objective.
const TYPICAL_GAP: f64 = 0.02;
/// Against packing blocks, branch-and-cut has at least this work to get its bound past theirs.
const PATIENCE: u64 = 1_000_000_000;
/// With so many blocks to a class, their symmetry defeats branch-and-cut even at an equal bound.
const SYMMETRIC_BLOCKS: usize = 3;

/// Searches the job's problem, and tells how that ended and the bound that it proved.
pub(super) fn search(job: &mut Job<'_>) -> Result<(Ending, f64), Failure> {
    let Some(model) = reformulation(job)? else { return cut(job, &mut |_| false) };
    let (mip, goal, counts) = (job.judge.mip().clone(), job.goal, model.counts());
    let choice = |reason| Choice::Pricing(PricingChoice { counts, reason });
    let (mut root, mut of_cuts) = (None, f64::NEG_INFINITY);
    if job.settings.method == Method::BranchAndPrice {
        job.choice = choice(PricingReason::Forced);
    } else {
        let mut trial = Trial::new(&mip, &model, job.settings, &goal);
        let ending;
        (ending, of_cuts) = cut(job, &mut |monitor| trial.wins(monitor))?;
        trial.reason.into_iter().for_each(|reason| job.choice = choice(reason));
        if ending != Ending::Yielded {
            return Ok((ending, of_cuts));
        }
        // A root that is begun again is still one node.
        job.monitor.nodes -= u64::from(job.monitor.nodes == 1);
        root = trial.root;
    }
    job.method = Method::BranchAndPrice;
    let points = Points::new(&mut job.judge, &mip, &[], &goal);
    let mut search = BranchAndPrice::new(&model, points, job.settings, &mut job.monitor);
    search.has_heuristics = job.request.known_optimum.is_none();
    let (ending, bound) = search.explore(root, of_cuts);
    if ending != Ending::Yielded {
        return Ok((ending, bound));
    }
    (job.method, job.choice) = (Method::BranchAndCut, choice(PricingReason::Failed));
    let (ending, own) = cut(job, &mut |_| false)?;
    Ok((ending, own.max(bound.min(goal.target(job.judge.objective())))))
}

fn cut(job: &mut Job<'_>, rival: search::Rival<'_>) -> Result<(Ending, f64), Failure> {
    let witness = job.request.known_optimum.map(|it| Witness::new(job.judge.mip(), it));
    let knowledge = Knowledge { witness, ..Knowledge::default() };
    search::run_against(rival, &mut job.judge, &job.goal, knowledge, &mut job.monitor)
}

fn reformulation(job: &Job<'_>) -> Result<Option<Reformulation>, Failure> {
    let (mip, hints) = (job.judge.mip(), job.request.hints);
    let refuse = |why: &str| Failure::NotApplicable(format!("branch-and-price {why}"));
    let blocks = match job.settings.method {
        Method::BranchAndPrice if job.judge.is_lazy() => {
            return Err(refuse("takes no lazy constraints: choose branch-and-cut"));
        }
        _ if job.judge.is_lazy() || mip.problem.has_crossed_bounds() => None,
        Method::BranchAndPrice => Some(partition(mip, hints, Demand::Any).ok_or_else(|| {
            refuse(
                "needs blocks with integer variables, and none were found in the model: \
                 state them, or choose another method",
            )
        })?),
        Method::Auto => partition(mip, hints, Demand::IfPromising),
        _ => None,
    };
    Ok(blocks.map(|blocks| Reformulation::new(mip, &blocks)))
}

/// The tries at the master's root. They leave the path of branch-and-cut as it would be alone.
struct Trial<'a> {
    mip: &'a Mip,
    model: &'a Reformulation,
    settings: &'a Settings,
    goal: &'a Goal,
    is_packing: bool,
    is_symmetric: bool,
    /// The work of branch-and-cut at which the next step is taken.
    due: u64,
    root: Option<Root>,
    reason: Option<PricingReason>,
}

impl<'a> Trial<'a> {
    fn new(mip: &'a Mip, model: &'a Reformulation, settings: &'a Settings, goal: &'a Goal) -> Self {
        let (counts, is_counting) = (model.counts(), model.counting_share >= COUNTING_SHARE);
        let is_packing = is_counting && model.has_only_packings();
        let is_symmetric = is_counting && counts.blocks >= SYMMETRIC_BLOCKS * counts.classes;
        let due = HEAD_START[usize::from(!is_packing)];
        Self { mip, model, settings, goal, is_packing, is_symmetric, due, root: None, reason: None }
    }

    /// Whether branch-and-price is to take over from the branch-and-cut that has this `monitor`.
    fn wins(&mut self, monitor: &mut Monitor) -> bool {
        if monitor.work >= self.due && self.root.is_none() {
            self.solve_root(monitor);
        }
        let Some(root) = self.root.as_ref().filter(|_| monitor.work >= self.due) else {
            return false;
        };
        let (of_pricing, of_cuts, size) =
            (root.bound(), monitor.bound(), root.bound().abs().max(1.0));
        let gap = (monitor.objective() - of_cuts).min(TYPICAL_GAP * size);
        let is_second_look = matches!(self.reason, Some(PricingReason::Compared { .. }));
        let needed = match self.is_symmetric || is_second_look {
            true => -OPTIMAL_GAP * size,
            false => CLOSED_SHARE[usize::from(!self.is_packing)] * gap,
        };
        let is_ahead = of_pricing - of_cuts >= needed;
        self.reason = Some(PricingReason::Compared { of_cuts, of_pricing, is_pricing: is_ahead });
        let looks_again = self.is_packing && !is_second_look;
        self.due = if looks_again { PATIENCE.max(BUDGET_PART * monitor.work) } else { u64::MAX };
        is_ahead
    }

    fn solve_root(&mut self, monitor: &mut Monitor) {
        let first =
            PACKING_BUDGET[0] + PACKING_BUDGET[1] * self.mip.problem.matrix.nonzeros() as u64;
        let is_first = self.is_packing && self.reason.is_none();
        let budget = if is_first { first } else { monitor.work / BUDGET_PART };
        let least = FEWEST_ROUNDS * self.model.least_round_work();
        if budget < least && !self.is_packing {
            self.due = BUDGET_PART * least;
            return;
        }
        let mut own = monitor.inner(u64::MAX, budget);
        let mut judge = Judge::new(self.mip, &Request::new(&[]), &own.control_for_lp());
        let points = Points::new(&mut judge, self.mip, &[], self.goal);
        let (root, ending) =
            BranchAndPrice::new(self.model, points, self.settings, &mut own).root();
        monitor.iterations += own.iterations;
        match ending {
            Ending::Finished => {
                (self.root, self.due) = (Some(root), if self.is_symmetric { 0 } else { own.work });
            }
            Ending::Yielded => (self.reason, self.due) = (Some(PricingReason::Failed), u64::MAX),
            _ => {
                self.reason = Some(PricingReason::OverBudget);
                self.due = monitor.work.max(BUDGET_PART * own.work).saturating_mul(GROWTH);
            }
        }
    }
}
