//! Trying sets of linking columns in turn, the quickest first, for as long as that is worth its time.

use std::ops::Range;

use super::Stages;
use super::cost::StagedShape;
use super::parts::{complete_first_stage, row_lengths_without, stages_under};
use crate::prepare::structure::candidates::{Grouping, by_class, by_family};
use crate::prepare::structure::communities::by_community;
use crate::prepare::structure::components::long_row;
use crate::prepare::structure::growth::Growth;
use crate::prepare::structure::pattern::Pattern;
use crate::prepare::structure::search::{
    COMPONENTS_WORK, GROWTH_WORK, MIN_DETECTION_WORK, PARTITIONING_MARGIN, PARTITIONING_WORK,
    PATTERN_WORK, SHARE_OF_SOLVE, work_of,
};
use crate::{Hints, Problem};

/// More long rows than this are not shared out: each gives the master a column for every block.
const MAX_LINKING_ROWS: usize = 20;

/// The counted work of transposing, for each entry and row.
const TRANSPOSING_WORK: f64 = 10.0;

/// The stages under the columns that the user stated, or else those with two or more blocks that are
/// predicted to solve fastest, however poor.
pub fn detect_stages(problem: &Problem, hints: Hints<'_>) -> Option<Stages> {
    let mut search = StageSearch::beside(problem, f64::INFINITY);
    search.spent = -MIN_DETECTION_WORK;
    search.try_obvious(hints);
    search.try_others(hints);
    Some(search.best?.stages)
}

/// Stages, and the work that they predict for Benders decomposition and for the simplex.
pub(in crate::prepare::structure) struct ScoredStages {
    pub stages: Stages,
    pub work: f64,
    pub simplex_work: f64,
}

pub(in crate::prepare::structure) struct StageSearch<'a> {
    problem: &'a Problem,
    pub best: Option<ScoredStages>,
    /// The work of the fastest other way to solve.
    pub baseline_work: f64,
    /// The work so far, less what it may spend in any case.
    spent: f64,
}

impl<'a> StageSearch<'a> {
    /// A search for a small share of the `baseline_work` of solving `problem` in another way.
    pub fn beside(problem: &'a Problem, baseline_work: f64) -> Self {
        Self { problem, best: None, baseline_work, spent: 0.0 }
    }

    /// Tries the stated columns, or else the long ones. It is nearly free if there are none.
    pub fn try_obvious(&mut self, hints: Hints<'_>) -> Option<()> {
        let matrix = &self.problem.matrix;
        if let Some(stated) = hints.first_stage {
            self.try_columns(stated, true, 1.0);
            return Some(());
        }
        let lengths: Vec<_> =
            (0..matrix.columns()).map(|at| matrix.column_len(at) as u32).collect();
        let long = long_row(&lengths)?;
        self.spend(2.0 * COMPONENTS_WORK)?;
        let linking: Vec<_> = lengths.iter().map(|&length| length >= long).collect();
        self.try_columns(&linking, false, 1.0);
        Some(())
    }

    /// Grows blocks from the families and the classes of columns, and then partitions. It ends at the
    /// first step that it cannot afford.
    pub fn try_others(&mut self, hints: Hints<'_>) -> Option<()> {
        let setup = TRANSPOSING_WORK + PATTERN_WORK;
        let may_start = hints.first_stage.is_none() && self.can_afford(setup + GROWTH_WORK);
        may_start.then(|| self.spend(setup))??;
        let transposed = transposed(self.problem);
        let pattern = Pattern::new(&transposed);
        let families: &[Range<usize>] = hints.column_families;
        self.grow(&pattern, &by_family(&pattern, families), 1.0)?;
        self.grow(&pattern, &by_class(&pattern), 1.0)?;
        self.can_afford(PARTITIONING_WORK + GROWTH_WORK)
            .then(|| self.spend(PARTITIONING_WORK))??;
        self.grow(&pattern, &by_community(&transposed, &pattern), PARTITIONING_MARGIN)
    }

    fn grow(&mut self, pattern: &Pattern, grouping: &Grouping, margin: f64) -> Option<()> {
        for order in &grouping.orders {
            self.spend(GROWTH_WORK + COMPONENTS_WORK)?;
            let growth = Growth::in_order(pattern, grouping, order);
            if growth.blocks() >= 2 {
                let linking: Vec<_> =
                    growth.into_blocks().of_row.iter().map(Option::is_none).collect();
                self.try_columns(&linking, false, margin);
            }
        }
        Some(())
    }

    /// Considers the blocks under the `linking` columns, and those under a few long rows as well.
    fn try_columns(&mut self, linking: &[bool], is_stated: bool, margin: f64) {
        let lengths = row_lengths_without(self.problem, linking);
        let are_few =
            |long: &u32| lengths.iter().filter(|it| *it >= long).count() <= MAX_LINKING_ROWS;
        for long in [u32::MAX].into_iter().chain(long_row(&lengths).filter(are_few)) {
            let mut stages = stages_under(self.problem, linking, &lengths, long);
            if !is_stated {
                complete_first_stage(&mut stages);
            }
            // Blocks that no column links are for Dantzig-Wolfe.
            let is_two_stage = stages.blocks.count >= 2 && linking.contains(&true);
            if is_stated && stages.blocks.count > 0 || is_two_stage {
                self.consider(stages, margin);
            }
        }
    }

    fn consider(&mut self, stages: Stages, margin: f64) {
        let shape = StagedShape::new(self.problem, &stages);
        let (work, simplex_work) = (shape.benders_work(), shape.simplex_work());
        if self.best.as_ref().is_none_or(|best| work < margin * best.work) {
            self.best = Some(ScoredStages { stages, work, simplex_work });
        }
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

/// The matrix with a row for each column, under that column's bounds. Only its pattern is of use.
fn transposed(problem: &Problem) -> Problem {
    Problem {
        matrix: problem.matrix.transpose(),
        cost: vec![0.0; problem.rows()],
        row_lower: problem.column_lower.clone(),
        row_upper: problem.column_upper.clone(),
        ..Problem::default()
    }
}
