//! Which of two answers from floating point to believe.
//!
//! Mostly a doubt comes from rounding noise. But it is also the only sign of a gain or a violation
//! that the tolerances hide: where costs differ by a factor of 1e9, or a chain of rows multiplies up
//! to that. So a first answer stands unless a second one refutes it, or proves an optimum.

use super::verify::{is_feasible_to, is_infeasible_by};
use crate::numerics::tolerance::{CANCELLED, VERIFIED};
use crate::{Outcome, Problem};

/// Whether the evidence of `second` shows that the claim of `first` is false, or proves the optimum
/// that `first` leaves in doubt. `is_proven` says that `second` has passed the check, and leaves no
/// serious doubt.
pub(crate) fn supersedes(
    problem: &Problem,
    second: &Outcome,
    is_proven: bool,
    first: &Outcome,
) -> bool {
    let claim = first.lower_bound(problem);
    let allowance = VERIFIED * (1.0 + claim.abs());
    let is_better = |values| {
        problem.objective(values) < claim - allowance && is_feasible_to(problem, values, VERIFIED)
    };
    match (first, second) {
        (Outcome::Infeasible { .. }, _) => {
            second.values().is_some_and(|values| is_feasible_to(problem, values, CANCELLED))
        }
        // Data that are rounded to a few digits contradict each other by less.
        (_, Outcome::Infeasible { farkas }) => is_infeasible_by(problem, farkas, VERIFIED),
        (Outcome::Unbounded { .. } | Outcome::Optimal(_), Outcome::Optimal(_)) if is_proven => true,
        (Outcome::Unbounded { .. }, _) => false,
        (_, Outcome::Unbounded { .. }) => is_proven,
        _ if second.values().is_some_and(is_better) => true,
        _ => first.values().is_some_and(|values| {
            let is_too_good = problem.objective(values) < second.lower_bound(problem) - allowance;
            is_too_good && matches!(second, Outcome::Optimal(_)) && is_proven
        }),
    }
}
