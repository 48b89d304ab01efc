//! Trying the candidates in turn, the quickest first, for as long as that is worth its time.

use std::ops::Range;

use super::candidates::{Grouping, by_class, by_family};
use super::communities::by_community;
use super::growth::Growth;
use super::pattern::Pattern;
use super::shape::{RowStatistics, Shape};
use super::{components, cost};
use crate::{Blocks, Hints, Problem};

/// The search may take this share of the fastest solve that it knows of.
pub(super) const SHARE_OF_SOLVE: f64 = 0.015;

/// What [`detect`] may always spend, so that small problems get every candidate.
pub(super) const MIN_DETECTION_WORK: f64 = 2e7;

/// The counted work of each step, for each entry of the matrix.
pub(super) const COMPONENTS_WORK: f64 = 6.0;
pub(super) const PATTERN_WORK: f64 = 20.0;
pub(super) const GROWTH_WORK: f64 = 35.0;
pub(super) const PARTITIONING_WORK: f64 = 500.0;

/// Partitioning always finds some cut, often a slight variation on a natural partition.
/// Predictions are too rough to trust a small gain, so its time must be below this share of the best.
pub(super) const PARTITIONING_MARGIN: f64 = 0.7;

/// The blocks that the user stated, or else the partition into two or more blocks that is
/// predicted to solve fastest, however poor. [`route`](super::route) says whether it pays.
pub fn detect(problem: &Problem, hints: Hints<'_>) -> Option<Blocks> {
    hints.blocks.cloned().or_else(|| {
        let rows = RowStatistics::of(problem);
        let search = Search::new(problem, &rows, MIN_DETECTION_WORK, f64::INFINITY);
        Some(search.run(hints.row_families)?.blocks)
    })
}

/// Whether a search can afford its first step, beside a simplex that takes `simplex_work`.
pub(super) fn is_affordable(problem: &Problem, simplex_work: f64) -> bool {
    work_of(problem, COMPONENTS_WORK) <= SHARE_OF_SOLVE * simplex_work
}

/// The work of a step that takes this much for each entry and row.
pub(super) fn work_of(problem: &Problem, work_per_entry: f64) -> f64 {
    work_per_entry * (problem.matrix.nonzeros() + problem.rows()) as f64
}

/// A partition, and the work that it predicts for Dantzig-Wolfe and for the simplex.
pub(super) struct ScoredPartition {
    pub blocks: Blocks,
    pub work: f64,
    pub simplex_work: f64,
}

impl ScoredPartition {
    pub fn new(problem: &Problem, rows: &RowStatistics, blocks: Blocks) -> Self {
        let shape = Shape::new(problem, &rows.lengths, &blocks);
        Self { blocks, work: cost::decomposition(&shape), simplex_work: cost::whole(&shape, rows) }
    }
}

pub(super) struct Search<'a> {
    problem: &'a Problem,
    rows: &'a RowStatistics,
    best: Option<ScoredPartition>,
    /// The work of solving without blocks.
    baseline_work: f64,
    /// The work so far, less what it may spend in any case.
    spent: f64,
}

impl<'a> Search<'a> {
    /// A search for a small share of the time to solve `problem`, which the simplex does with
    /// `simplex_work`.
    pub fn beside(problem: &'a Problem, rows: &'a RowStatistics, simplex_work: f64) -> Self {
        Self::new(problem, rows, 0.0, simplex_work)
    }

    fn new(
        problem: &'a Problem,
        rows: &'a RowStatistics,
        free_work: f64,
        baseline_work: f64,
    ) -> Self {
        Self { problem, rows, best: None, baseline_work, spent: -free_work }
    }

    /// The best partition that is found, with the help of the declared `families` of rows.
    pub fn run(mut self, families: &[Range<usize>]) -> Option<ScoredPartition> {
        self.try_candidates(families);
        self.best
    }

    /// Ends at the first step that it cannot afford.
    fn try_candidates(&mut self, families: &[Range<usize>]) -> Option<()> {
        let problem = self.problem;
        self.try_obvious_rows()?;
        self.can_afford(PATTERN_WORK + GROWTH_WORK).then_some(())?;
        self.spend(PATTERN_WORK)?;
        let pattern = Pattern::new(problem);
        self.grow(&pattern, &by_family(&pattern, families), 1.0)?;
        self.grow(&pattern, &by_class(&pattern), 1.0)?;
        self.can_afford(PARTITIONING_WORK + GROWTH_WORK).then_some(())?;
        self.spend(PARTITIONING_WORK)?;
        self.grow(&pattern, &by_community(problem, &pattern), PARTITIONING_MARGIN)
    }

    /// Tries the long rows as the linking ones, and the inequalities, as when flows share capacities.
    fn try_obvious_rows(&mut self) -> Option<()> {
        let (problem, lengths) = (self.problem, &self.rows.lengths);
        let long = components::long_row(lengths)
            .and_then(|least| components::linking_rows(lengths, |row| lengths[row] >= least));
        let inequalities = components::linking_rows(lengths, |row| {
            problem.row_lower[row] != problem.row_upper[row] && lengths[row] > 1
        });
        let other = inequalities.filter(|rows| Some(rows) != long.as_ref());
        for linking in [long, other].into_iter().flatten() {
            self.spend(COMPONENTS_WORK)?;
            let blocks = components::connected_parts(problem, |row| linking[row]);
            if blocks.count >= 2 {
                // A block's own side constraint may be better left linking: the block may be a network.
                let tighter = components::with_local_rows_moved(problem, lengths, &blocks);
                [blocks].into_iter().chain(tighter).for_each(|blocks| self.consider(blocks, 1.0));
            }
        }
        Some(())
    }

    fn grow(&mut self, pattern: &Pattern, grouping: &Grouping, margin: f64) -> Option<()> {
        for order in &grouping.orders {
            self.spend(GROWTH_WORK)?;
            let growth = Growth::in_order(pattern, grouping, order);
            if growth.blocks() >= 2 {
                self.consider(growth.into_blocks(), margin);
            }
        }
        Some(())
    }

    fn consider(&mut self, blocks: Blocks, margin: f64) {
        let candidate = ScoredPartition::new(self.problem, self.rows, blocks);
        if candidate.work < margin * self.best_work() {
            self.best = Some(candidate);
        }
    }

    fn best_work(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.work)
    }

    fn can_afford(&self, work_per_entry: f64) -> bool {
        let by_best = self.best.as_ref().map(|best| best.work.min(best.simplex_work));
        let solve = by_best.map_or(self.baseline_work, |work| work.min(self.baseline_work));
        self.spent + work_of(self.problem, work_per_entry) <= SHARE_OF_SOLVE * solve
    }

    fn spend(&mut self, work_per_entry: f64) -> Option<()> {
        self.can_afford(work_per_entry).then(|| self.spent += work_of(self.problem, work_per_entry))
    }
}
