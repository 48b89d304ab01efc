//! The choice between Dantzig-Wolfe, Benders decomposition and the simplex.

use super::cost;
use super::loosening::Loosened;
use super::search::{SHARE_OF_SOLVE, ScoredPartition, Search, is_affordable, work_of};
use super::shape::{RowStatistics, Size};
use super::stages::{ScoredStages, StageSearch, Stages};
use crate::methods::network;
use crate::methods::sifting;
use crate::{Blocks, Hints, Problem, RouteReason};

/// Below this predicted work of the simplex, there is nothing to gain.
const TRIVIAL_WORK: f64 = 5e6;

/// A decomposition hands over after this many times the predicted work of the simplex. Less would
/// stop decompositions that are the faster method, as that prediction is often too low.
const WORK_BUDGET_FACTOR: f64 = 3.0;

/// Loosening and the search after it may take this share of the simplex's work.
const LOOSENED_SEARCH_SHARE: f64 = 0.01;

/// Beyond the long columns, the search for linking columns gets this share of the budget of that for
/// rows. Most models that it would cost time have neither.
const STAGE_SEARCH_SHARE: f64 = 0.3;

/// The counted work of loosening, for each entry and row.
const LOOSENING_WORK: f64 = 25.0;

/// A column with equal bounds and this many entries so often hides blocks that the second search gets
/// a whole budget, and loosening is not counted.
const LONG_FIXED_COLUMN: usize = 8;

/// Which method should solve a problem, and why.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// The best partition, if one was stated, or sought and found.
    pub blocks: Option<Blocks>,
    /// Present if Benders decomposition on these stages is predicted to be the fastest.
    pub stages: Option<Stages>,
    /// Whether Dantzig-Wolfe on `blocks`, or Benders on `stages`, is predicted to beat the simplex.
    pub decompose: bool,
    /// Why.
    pub reason: RouteReason,
    /// The work after which a decomposition should hand over to the simplex.
    pub(crate) work_budget: u64,
    /// The predicted work of the decomposition, and of the simplex.
    pub(crate) predicted: [f64; 2],
    /// Present if the blocks are apart only without fixed columns and redundant rows. `blocks` are then
    /// those of the problem that lacks them, which is the one to decompose.
    pub loosened: Option<Loosened>,
}

/// Chooses the method, at a small share of the cost of either.
pub fn route(problem: &Problem, hints: Hints<'_>) -> Route {
    let size = Size::of(problem);
    if cost::simplex(size) < TRIVIAL_WORK {
        return by_simplex(hints.blocks.cloned(), RouteReason::TooSmall);
    }
    if let Some(blocks) = hints.blocks {
        return compare_methods(
            problem,
            Some(ScoredPartition::new(problem, &RowStatistics::of(problem), blocks.clone())),
        );
    }
    let is_stated = hints.first_stage.is_some();
    if !is_stated && !is_affordable(problem, allowing_for_sifting(problem, cost::simplex(size))) {
        return compare_methods(problem, None);
    }
    let rows = RowStatistics::of(problem);
    let by_size = cost::simplex(Size { rows: rows.binding, ..size }).max(TRIVIAL_WORK);
    let baseline_work = allowing_for_sifting(problem, by_size);
    let mut by_columns = StageSearch::beside(problem, baseline_work);
    by_columns.try_obvious(hints);

    // Stages that solve quickly leave less to spend on the search for rows.
    let benders_work = by_columns.best.as_ref().map_or(f64::INFINITY, |best| best.work);
    let found =
        Search::beside(problem, &rows, baseline_work.min(benders_work)).run(hints.row_families);
    let simplex_work = found.as_ref().map_or(by_size, |found| found.simplex_work.min(by_size));
    let simplex_work = allowing_for_sifting(problem, simplex_work);
    let rival_work = found.as_ref().map_or(f64::INFINITY, |found| found.work);
    let as_written = compare_methods(problem, found);
    if !as_written.decompose {
        by_columns.baseline_work = STAGE_SEARCH_SHARE * simplex_work;
        by_columns.try_others(hints);
    }
    let staged = by_columns.best.filter(|best| !as_written.decompose || best.work < rival_work);
    match staged.map(|staged| compare_with_benders(problem, staged, by_size)) {
        Some(staged) if staged.decompose => {
            // If the linking columns are fixed ones, Dantzig-Wolfe takes the linking rows far better.
            let has_rows = staged.stages.as_ref().is_some_and(|it| !it.linking_rows.is_empty());
            let loosened =
                has_rows.then(|| search_loosened(problem, hints, simplex_work)).flatten();
            loosened.unwrap_or(Route { blocks: as_written.blocks, ..staged })
        }
        _ if as_written.decompose => as_written,
        staged => search_loosened(problem, hints, simplex_work).unwrap_or(match staged {
            Some(staged) if is_stated => Route { blocks: as_written.blocks, ..staged },
            _ => as_written,
        }),
    }
}

/// The simplex is taken to need no more than a problem of this size does, which is `by_size`.
fn compare_with_benders(problem: &Problem, candidate: ScoredStages, by_size: f64) -> Route {
    let ScoredStages { stages, work, simplex_work } = candidate;
    let simplex_work = allowing_for_sifting(problem, simplex_work.min(by_size));
    let decompose = stages.blocks.count >= 2 && work < simplex_work;
    let reason = RouteReason::Staged { counts: stages.counts(), is_faster: decompose };
    let work_budget = (WORK_BUDGET_FACTOR * simplex_work) as u64;
    let stages = decompose.then_some(stages);
    Route {
        stages,
        decompose,
        work_budget,
        predicted: [work, simplex_work],
        ..by_simplex(None, reason)
    }
}

/// A route by the blocks that loosening reveals, if a share of `simplex_work` finds some that pay.
fn search_loosened(problem: &Problem, hints: Hints<'_>, simplex_work: f64) -> Option<Route> {
    let is_long_and_fixed = |column: usize| {
        problem.column_lower[column] == problem.column_upper[column]
            && problem.matrix.column_len(column) >= LONG_FIXED_COLUMN
    };
    // A search takes its share of the baseline's work, so this limits it to what loosening leaves.
    let baseline_work = if (0..problem.columns()).any(is_long_and_fixed) {
        simplex_work
    } else {
        (LOOSENED_SEARCH_SHARE * simplex_work - work_of(problem, LOOSENING_WORK)) / SHARE_OF_SOLVE
    };
    is_affordable(problem, baseline_work).then_some(())?;
    let loosened = Loosened::new(problem)?;
    let (rows, families) =
        (RowStatistics::of(&loosened.problem), loosened.ranges(hints.row_families));
    let found = Search::beside(&loosened.problem, &rows, baseline_work).run(&families);
    let mut route =
        Some(compare_methods(&loosened.problem, found)).filter(|route| route.decompose)?;
    if let RouteReason::Compared { is_loosened, .. } = &mut route.reason {
        *is_loosened = true;
    }
    Some(Route { loosened: Some(loosened), ..route })
}

fn compare_methods(problem: &Problem, candidate: Option<ScoredPartition>) -> Route {
    let Some(ScoredPartition { blocks, work, simplex_work }) = candidate else {
        return by_simplex(None, RouteReason::NoBlocks);
    };
    let mut simplex_work = allowing_for_sifting(problem, simplex_work);
    if work < simplex_work && network::suits(problem) {
        simplex_work = simplex_work.min(cost::on_graph(Size::of(problem)));
    }
    let decompose = blocks.count >= 2 && work < simplex_work;
    let reason = RouteReason::Compared {
        blocks: blocks.count,
        linking_rows: blocks.linking_rows(),
        is_faster: decompose,
        is_loosened: false,
    };
    let work_budget = (WORK_BUDGET_FACTOR * simplex_work) as u64;
    let predicted = [work, simplex_work];
    Route { decompose, work_budget, predicted, ..by_simplex(Some(blocks), reason) }
}

/// The simplex's `work`, or less if it will sift.
fn allowing_for_sifting(problem: &Problem, work: f64) -> f64 {
    if sifting::suits(problem) { cost::sifted(work, Size::of(problem)) } else { work }
}

fn by_simplex(blocks: Option<Blocks>, reason: RouteReason) -> Route {
    let predicted = [f64::INFINITY, 0.0];
    Route {
        blocks,
        stages: None,
        decompose: false,
        reason,
        work_budget: 0,
        predicted,
        loosened: None,
    }
}
