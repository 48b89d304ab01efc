//! When the dive and the restricted master run, and what they are given.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::dive::{self, Diver};
use super::master::{Solution, Start};
use super::node::BranchAndPrice;
use super::reformulation::Pattern;
use super::restricted_master::{self, MAX_COLUMNS};
use super::restriction::{Decision, Restriction, Share};
use crate::integer::branching::roundings;
use crate::integer::mip::Mip;
use crate::integer::numbers::{INTEGRALITY, floor, fractionality};
use crate::methods::generation::Prices;
use crate::numerics::sort::Sort;

/// One run may take this much work, and this many times that of the root's LP.
const RUN_WORK: u64 = 20_000_000;
const RUN_ROOTS: u64 = 4;
/// After the root, heuristics may take this share of the work, and more while there is no point.
const TREE_SHARE: f64 = 0.15;
/// No more patterns than this are kept for the restricted master.
const MAX_PATTERNS: usize = 20 * MAX_COLUMNS;

#[derive(Default)]
pub(super) struct Schedule {
    /// The work of the root's LP.
    pub root_work: u64,
    root: Option<Arc<Start>>,
    /// The patterns that the solutions of nodes have used, and their keys.
    patterns: Vec<Arc<Pattern>>,
    keys: FxHashSet<u64>,
    runs: u64,
    /// The work when the root was done, and that of heuristics since.
    first_work: u64,
    tree_work: u64,
}

impl Schedule {
    fn remember<'a>(&mut self, patterns: impl Iterator<Item = &'a Arc<Pattern>>) {
        for pattern in patterns.take(MAX_PATTERNS.saturating_sub(self.patterns.len())) {
            if self.keys.insert(pattern.key) {
                self.patterns.push(Arc::clone(pattern));
            }
        }
    }
}

impl BranchAndPrice<'_, '_> {
    pub(super) fn look_for_points(
        &mut self,
        node: &Restriction,
        solution: &Solution,
        bound: f64,
        starts_plunge: bool,
    ) {
        let (started, objective) = (self.monitor.work, self.points.judge.objective());
        let schedule = &mut self.schedule;
        schedule.remember(solution.mix.iter().map(|share| &share.pattern));
        let work = RUN_WORK + RUN_ROOTS * schedule.root_work;
        if schedule.root.is_none() {
            schedule.root = Some(Arc::clone(&solution.start));
            schedule.remember(solution.start.columns.iter().map(|column| &column.0));
            self.dive(node, solution, bound, work, true);
            if !self.is_settled(bound) {
                self.search_known_patterns(work / 2);
            }
            self.schedule.first_work = self.monitor.work;
            return;
        }
        let share = TREE_SHARE * if objective.is_finite() { 1.0 } else { 3.0 };
        if !starts_plunge
            || schedule.tree_work as f64 > share * (started - schedule.first_work) as f64
        {
            return;
        }
        schedule.runs += 1;
        match schedule.runs % 4 {
            1 => self.dive(node, solution, bound, work, false),
            3 => self.dive(node, solution, bound, work, true),
            _ => self.search_known_patterns(work + (started - self.schedule.first_work) / 20),
        }
        let has_improved = self.points.judge.objective() < objective;
        self.schedule.tree_work += (self.monitor.work - started) / if has_improved { 4 } else { 1 };
    }

    /// Whether a node with this `bound` needs no better point.
    fn is_settled(&self, bound: f64) -> bool {
        bound > self.points.cutoff
            || self.points.goal.is_met(self.points.judge.objective(), bound)
            || self.monitor.interruption().is_some()
    }

    fn dive(
        &mut self,
        node: &Restriction,
        solution: &Solution,
        bound: f64,
        work: u64,
        is_bold: bool,
    ) {
        let start = Level { restriction: node.clone(), solution: solution.clone(), bound };
        let started = self.monitor.work;
        dive::run(&mut Dive { search: self, bound, started, work, is_bold }, start);
    }

    fn search_known_patterns(&mut self, work: u64) {
        let (model, Schedule { root, patterns, .. }) = (self.model, &self.schedule);
        let Some(root) = root else { return };
        let prices = Prices { duals: &root.duals, cost_weight: 1.0 };
        let mut priced: Vec<_> = patterns
            .iter()
            .map(|it| (prices.charge(it.cost, &it.entries).0, Arc::clone(it)))
            .collect();
        let mut least = vec![f64::INFINITY; model.classes.len()];
        priced.iter().for_each(|(cost, it)| least[it.class] = least[it.class].min(*cost));
        priced.iter_mut().for_each(|(cost, it)| *cost -= least[it.class]);
        priced.sort_rising(|it| it.0);
        priced.truncate(MAX_COLUMNS.max(3 * model.classes.len()));

        let Mip { mut problem, mut integer, .. } = model.master.clone();
        let (first_row, counts) =
            (problem.rows(), model.classes.iter().map(|it| it.members.len() as f64));
        counts.for_each(|count| _ = problem.add_row(count, count));
        for (_, pattern) in &priced {
            let entries = pattern.entries.iter().copied().chain([(first_row + pattern.class, 1.0)]);
            problem.add_column(
                pattern.cost,
                0.0,
                problem.row_upper[first_row + pattern.class],
                entries,
            );
            integer.push(true);
        }
        let master = Mip::new(problem, integer);
        if let Some(values) =
            restricted_master::search(&master, self.points.cutoff, work, self.monitor)
        {
            let (own, weights) = values.split_at(model.own.len());
            let used = priced.into_iter().zip(weights).filter(|it| *it.1 > 0.0);
            let mix: Vec<Share> = used
                .map(|((_, pattern), &weight)| Share { subclass: 0, pattern, weight })
                .collect();
            self.offer(own, mix.iter());
        }
    }
}

struct Level {
    restriction: Restriction,
    solution: Solution,
    bound: f64,
}

struct Dive<'d, 's, 'a> {
    search: &'d mut BranchAndPrice<'s, 'a>,
    /// The bound of the node that it started from.
    bound: f64,
    /// The work before it, and what it may take.
    started: u64,
    work: u64,
    /// Whether each step also fixes the whole part of every weight.
    is_bold: bool,
}

/// The copies of a pattern that rounding its `weight` gives.
fn copies(weight: f64) -> f64 {
    weight.round().max(1.0)
}

impl Diver for Dive<'_, '_, '_> {
    type Node = Level;

    /// Patterns by their keys, and after them own columns by their numbers.
    fn choices(&self, Level { solution, .. }: &Level) -> Vec<u64> {
        let is_open = |value: f64| fractionality(value) > INTEGRALITY;
        let mut shares: Vec<&Share> =
            solution.mix.iter().filter(|it| it.weight > INTEGRALITY).collect();
        shares.retain(|it| !it.pattern.entries.is_empty() && (is_open(it.weight) || !self.is_bold));
        let distance = |share: &Share| (copies(share.weight) - share.weight).abs();
        shares.sort_rising(|share| distance(share));
        let own =
            self.search.model.master.integer_columns().filter(|&at| is_open(solution.own[at]));
        shares.into_iter().map(|share| share.pattern.key).chain(own.map(|at| at as u64)).collect()
    }

    fn round(&mut self, level: &Level, choice: u64, failed: &[u64]) -> Option<Level> {
        let (mut restriction, mut bound) = (level.restriction.clone(), level.bound);
        let Solution { mix, own, start, .. } = &level.solution;
        let chosen = mix.iter().position(|share| share.pattern.key == choice);
        match chosen.map(|at| &mix[at]) {
            Some(it) => restriction.fix(it.subclass, &it.pattern, copies(it.weight) as usize),
            None => restriction
                .decide(Decision::Own(roundings(choice as usize, own[choice as usize])[0])),
        }
        for (at, it) in mix.iter().enumerate().filter(|_| self.is_bold) {
            let whole = floor(it.weight + INTEGRALITY) as usize;
            let is_free = Some(at) != chosen && !failed.contains(&it.pattern.key);
            if whole > 0 && is_free && !it.pattern.entries.is_empty() {
                restriction.fix(it.subclass, &it.pattern, whole);
            }
        }
        if bound > self.search.points.cutoff {
            return None;
        }
        let solution = self.search.solve(&mut restriction, Some(start), &mut bound).ok()?;
        self.search.schedule.remember(solution.mix.iter().map(|share| &share.pattern));
        Some(Level { restriction, solution, bound })
    }

    /// Until there is a point, it may take longer.
    fn must_stop(&self) -> bool {
        let factor = if self.search.points.best.is_some() { 1 } else { 3 };
        self.search.monitor.work - self.started >= factor * self.work
            || self.search.is_settled(self.bound)
    }
}
