//! Trying the candidates in turn, the quickest first, for as long as that is worth its time.

use super::candidates::{Grouping, by_class, by_family};
use super::communities::by_community;
use super::growth::Growth;
use super::pattern::Pattern;
use super::shape::Shape;
use super::{cost, splits};
use crate::{Blocks, Hints, Problem};

/// The search may take this share of the fastest solve that it knows of.
const SHARE_OF_SOLVE: f64 = 0.02;

/// What [`detect`] may always spend, so that small problems get every candidate.
const LEAST_DETECTION_WORK: f64 = 2e7;

/// The counted work of each step, for each entry of the matrix.
const SPLIT_WORK: f64 = 6.0;
const PATTERN_WORK: f64 = 20.0;
const GROWTH_WORK: f64 = 35.0;
const PARTITIONING_WORK: f64 = 500.0;

/// Partitioning always finds some cut, and often shaves a little off a natural partition.
/// Predictions are too rough to trust that, so it must promise this share of the time to win.
const PARTITIONING_MARGIN: f64 = 0.7;

/// The blocks that the user stated, or else the partition into two or more blocks that is
/// predicted to solve fastest, however poor. [`route`](super::route) says whether it pays.
pub fn detect(problem: &Problem, hints: Hints<'_>) -> Option<Blocks> {
    let search = || Search::new(problem, f64::INFINITY, LEAST_DETECTION_WORK).run(hints);
    hints.blocks.cloned().or_else(|| Some(search()?.blocks))
}

/// The best partition that can be found in a small share of the time to solve `problem`, which
/// the simplex does with `simplex_work`.
pub(super) fn search(problem: &Problem, hints: Hints<'_>, simplex_work: f64) -> Option<Candidate> {
    Search::new(problem, simplex_work, 0.0).run(hints)
}

/// A partition, and the work that it predicts for Dantzig-Wolfe and for the simplex.
pub(super) struct Candidate {
    pub blocks: Blocks,
    pub work: f64,
    pub simplex_work: f64,
}

impl Candidate {
    pub fn new(problem: &Problem, lengths: &[u32], blocks: Blocks) -> Self {
        let shape = Shape::new(problem, lengths, &blocks);
        Self { blocks, work: cost::decomposition(&shape), simplex_work: cost::whole(&shape) }
    }
}

struct Search<'a> {
    problem: &'a Problem,
    lengths: Vec<u32>,
    best: Option<Candidate>,
    /// The work of solving without blocks.
    rival_work: f64,
    /// The work so far, less what was granted at the start.
    spent: f64,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, rival_work: f64, grant: f64) -> Self {
        Self { problem, lengths: Vec::new(), best: None, rival_work, spent: -grant }
    }

    fn run(mut self, hints: Hints<'_>) -> Option<Candidate> {
        self.try_candidates(hints);
        self.best
    }

    /// Ends at the first step that it cannot afford.
    fn try_candidates(&mut self, hints: Hints<'_>) -> Option<()> {
        let problem = self.problem;
        self.spend(SPLIT_WORK)?;
        self.lengths = splits::row_lengths(problem);
        self.consider(splits::under_long_rows(problem, &self.lengths), 1.0);
        self.spend(SPLIT_WORK)?;
        self.consider(splits::under_inequalities(problem, &self.lengths), 1.0);

        self.can_afford(PATTERN_WORK + GROWTH_WORK).then_some(())?;
        self.spend(PATTERN_WORK)?;
        let pattern = Pattern::new(problem);
        self.grow(&pattern, &by_family(&pattern, hints.row_families), 1.0)?;
        self.grow(&pattern, &by_class(&pattern), 1.0)?;
        self.can_afford(PARTITIONING_WORK + GROWTH_WORK).then_some(())?;
        self.spend(PARTITIONING_WORK)?;
        self.grow(&pattern, &by_community(problem, &pattern), PARTITIONING_MARGIN)
    }

    fn grow(&mut self, pattern: &Pattern, grouping: &Grouping, margin: f64) -> Option<()> {
        for order in &grouping.orders {
            self.spend(GROWTH_WORK)?;
            let mut growth = Growth::new(pattern);
            order.iter().for_each(|&group| growth.offer(&grouping.groups[group]));
            growth.offer_the_rest();
            self.consider((growth.blocks() >= 2).then(|| growth.into_blocks()), margin);
        }
        Some(())
    }

    fn consider(&mut self, blocks: Option<Blocks>, margin: f64) {
        let candidate = blocks.map(|blocks| Candidate::new(self.problem, &self.lengths, blocks));
        if candidate.as_ref().is_some_and(|candidate| candidate.work < margin * self.best_work()) {
            self.best = candidate;
        }
    }

    fn best_work(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.work)
    }

    fn work_of(&self, work_per_entry: f64) -> f64 {
        work_per_entry * (self.problem.matrix.nonzeros() + self.problem.rows()) as f64
    }

    fn can_afford(&self, work_per_entry: f64) -> bool {
        let by_best = self.best.as_ref().map(|best| best.work.min(best.simplex_work));
        let solve = by_best.map_or(self.rival_work, |work| work.min(self.rival_work));
        self.spent + self.work_of(work_per_entry) <= SHARE_OF_SOLVE * solve
    }

    fn spend(&mut self, work_per_entry: f64) -> Option<()> {
        self.can_afford(work_per_entry).then(|| self.spent += self.work_of(work_per_entry))
    }
}
