//! The choice between Dantzig-Wolfe and the simplex.

use super::search::{Candidate, search};
use super::shape::Size;
use super::{cost, splits};
use crate::{Blocks, Hints, Problem};

/// Below this predicted work of the simplex, there is nothing to gain.
const TRIVIAL_WORK: f64 = 5e6;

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
    let simplex_work = cost::simplex(Size::of(problem));
    let route = |blocks, decompose, reason: &str| Route {
        blocks,
        decompose,
        reason: reason.into(),
        work_budget: (3.0 * simplex_work) as u64,
    };
    if simplex_work < TRIVIAL_WORK {
        let reason = "the model is too small for decomposition to pay";
        return route(hints.blocks.cloned(), false, reason);
    }
    let candidate = match hints.blocks {
        Some(blocks) => {
            Some(Candidate::new(problem, &splits::row_lengths(problem), blocks.clone()))
        }
        None => search(problem, hints, simplex_work),
    };
    let Some(Candidate { blocks, work }) = candidate else {
        return route(None, false, "no blocks were found");
    };
    let decompose = work < simplex_work;
    let (count, linking) = (blocks.count, blocks.linking_rows());
    let verdict = if decompose { "faster" } else { "slower" };
    let reason = format!(
        "{count} blocks under {linking} linking rows are predicted to solve {verdict} apart"
    );
    route(Some(blocks), decompose, &reason)
}
