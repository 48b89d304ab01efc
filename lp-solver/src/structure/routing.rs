//! The choice between Dantzig-Wolfe and the simplex.

use super::search::search;
use crate::{Blocks, Hints, Problem};

/// Which method should solve a problem, and why.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// The best partition, if one was stated, or sought and found.
    pub blocks: Option<Blocks>,
    /// Whether Dantzig-Wolfe on `blocks` is predicted to beat the simplex.
    pub decompose: bool,
    /// Why, in a sentence.
    pub reason: String,
    /// The work after which a decomposition should hand over to the simplex.
    pub work_budget: u64,
}

/// Chooses the method, at a small share of the cost of either.
pub fn route(problem: &Problem, hints: Hints<'_>) -> Route {
    let (rows, nonzeros) = (problem.rows(), problem.matrix.nonzeros());
    let work_budget = (rows as u64 * nonzeros as u64).max(100_000_000);
    let simplex = |blocks, reason: &str| Route {
        blocks,
        decompose: false,
        reason: reason.into(),
        work_budget,
    };
    if rows < 1000 {
        return simplex(hints.blocks.cloned(), "the model is too small for decomposition to pay");
    }
    let Some(blocks) = hints.blocks.cloned().or_else(|| search(problem, hints, rows / 500)) else {
        return simplex(None, "the model has no blocks");
    };
    let (count, linking) = (blocks.count, blocks.linking_rows());
    let mut sizes = vec![0; count];
    blocks.of_row.iter().flatten().for_each(|&block| sizes[block as usize] += 1);
    let largest = sizes.into_iter().max().unwrap_or(rows);
    let decompose = 15 * largest <= rows && 10 * linking <= rows;
    let verdict = if decompose { "faster" } else { "slower" };
    let reason = format!(
        "{count} blocks under {linking} linking rows are predicted to solve {verdict} apart"
    );
    Route { blocks: Some(blocks), decompose, reason, work_budget }
}
