//! The choice between Dantzig-Wolfe and the simplex.

use super::fixed::without_fixed_entries;
use super::search::{Candidate, search};
use super::shape::Size;
use super::{cost, splits};
use crate::sifting;
use crate::{Blocks, Hints, Problem};

/// Below this predicted work of the simplex, there is nothing to gain.
const TRIVIAL_WORK: f64 = 5e6;

/// A decomposition hands over after this many times the predicted work of the simplex. Less would
/// cut off winners, as that prediction is often too low.
const PATIENCE: f64 = 3.0;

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
    /// Present if `blocks` are apart only without the entries of fixed columns: the equivalent
    /// problem that lacks those, and is the one to decompose.
    pub loosened: Option<Problem>,
}

/// Chooses the method, at a small share of the cost of either.
pub fn route(problem: &Problem, hints: Hints<'_>) -> Route {
    if cost::simplex(Size::of(problem)) < TRIVIAL_WORK {
        return by_simplex(
            hints.blocks.cloned(),
            "the model is too small for decomposition to pay",
        );
    }
    let as_written = weigh(problem, hints);
    if !as_written.decompose
        && hints.blocks.is_none()
        && let Some(loosened) = without_fixed_entries(problem)
        && let revealed = weigh(&loosened, hints)
        && revealed.decompose
    {
        let reason = format!("with fixed variables as constants, {}", revealed.reason);
        return Route { reason, loosened: Some(loosened), ..revealed };
    }
    as_written
}

fn weigh(problem: &Problem, hints: Hints<'_>) -> Route {
    let (size, sifts) = (Size::of(problem), sifting::suits(problem));
    let as_run = |work| if sifts { cost::sifted(work, size) } else { work };
    let candidate = match hints.blocks {
        Some(blocks) => {
            Some(Candidate::new(problem, &splits::row_lengths(problem), blocks.clone()))
        }
        None => search(problem, hints, as_run(cost::simplex(size))),
    };
    let Some(Candidate { blocks, work, simplex_work }) = candidate else {
        return by_simplex(None, "a quick search found no blocks");
    };
    let simplex_work = as_run(simplex_work);
    let decompose = blocks.count >= 2 && work < simplex_work;
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let (count, linking) = (blocks.count, blocks.linking_rows());
    let reason = format!(
        "{count} block{} under {linking} linking row{} should solve {} apart",
        plural(count),
        plural(linking),
        if decompose { "faster" } else { "slower" },
    );
    let work_budget = (PATIENCE * simplex_work) as u64;
    Route { blocks: Some(blocks), decompose, reason, work_budget, loosened: None }
}

fn by_simplex(blocks: Option<Blocks>, reason: &str) -> Route {
    Route { blocks, decompose: false, reason: reason.into(), work_budget: 0, loosened: None }
}
