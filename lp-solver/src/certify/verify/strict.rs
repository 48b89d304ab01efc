//! The check that does not depend on units.
//!
//! The plain check forgives a reduced cost of 1e-9 with the wrong sign, though along an edge of
//! length 1e9 it is worth a whole unit. Here a sum is forgiven only if it has cancelled: if it is
//! small beside its own terms. An answer that passes is right for a problem whose coefficients
//! each differ by that small share, in whatever units it is written.
//!
//! Rounding noise in place of a zero would fail this, so small entries are dropped from the
//! evidence. That is sound: whatever is left is checked as evidence in its own right.

use super::{column_sum, largest_magnitude, leaned_on, row_sums};
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::{CANCELLED, CERTIFICATE, PROMISED, ROUNDED, VERIFIED};
use crate::{Outcome, Point, Problem};

/// The shares of the largest entry below which the others are dropped, in the order of trial.
const CUTS: [f64; 3] = [1e-13, 1e-10, 0.0];

/// Whether the evidence of an `outcome` that has passed [the plain check](super::outcome) leaves no
/// doubt. If not, the outcome may still be right.
pub(crate) fn is_beyond_doubt(problem: &Problem, outcome: &Outcome) -> bool {
    let is_proven = match outcome {
        Outcome::Optimal(point) => bounds(problem, point, problem.objective(&point.values)),
        Outcome::WithinGap { point, bound } => bounds(problem, point, *bound),
        Outcome::Infeasible { farkas } => is_infeasible_by(problem, farkas, CANCELLED),
        Outcome::Unbounded { ray, .. } => with_some_cut(ray, |cut| escapes(problem, ray, cut)),
        Outcome::Stopped { .. } => return true,
    };
    is_proven && outcome.values().is_none_or(|values| is_feasible_to(problem, values, VERIFIED))
}

/// Whether `values`, once within their bounds, cost the same, and miss no row by more than a
/// `share` of its terms.
pub(crate) fn is_feasible_to(problem: &Problem, values: &[f64], share: f64) -> bool {
    let objective = problem.objective(values);
    with_some_cut(values, |cut| {
        let within = |(column, &value): (usize, &f64)| {
            let value = if value.abs() > cut { value } else { 0.0 };
            value.max(problem.column_lower[column]).min(problem.column_upper[column])
        };
        let values: Vec<f64> = values.iter().enumerate().map(within).collect();
        (problem.objective(&values) - objective).abs() <= VERIFIED * (1.0 + objective.abs())
            && row_sums(problem, &values).into_iter().enumerate().all(|(row, sum)| {
                let excess =
                    (problem.row_lower[row] - sum.value).max(sum.value - problem.row_upper[row]);
                excess <= share * sum.size
            })
    })
}

/// Whether `farkas` proves infeasibility by a margin of more than a `share` of its terms.
pub(crate) fn is_infeasible_by(problem: &Problem, farkas: &[f64], share: f64) -> bool {
    problem.has_crossed_bounds()
        || with_some_cut(farkas, |cut| {
            let margin = least(problem, farkas, cut, None);
            margin.value > share * margin.size
        })
}

/// Whether the duals of `point` prove that no objective is below `claim`.
fn bounds(problem: &Problem, point: &Point, claim: f64) -> bool {
    with_some_cut(&point.duals, |cut| {
        let bound = problem.offset + least(problem, &point.duals, cut, Some(&point.values)).value;
        bound >= claim - PROMISED * (1.0 + claim.abs())
    })
}

fn with_some_cut(evidence: &[f64], holds: impl Fn(f64) -> bool) -> bool {
    let largest = largest_magnitude(evidence);
    CUTS.iter().any(|share| holds(share * largest))
}

/// The lower bound that the `multipliers` above `cut` prove: on the cost of any point if there are
/// `values` to charge cancelled sums at, and otherwise on zero.
fn least(problem: &Problem, multipliers: &[f64], cut: f64, values: Option<&[f64]>) -> Sum {
    let mut least = Sum::default();
    let mut kept = multipliers.to_vec();
    for (row, multiplier) in kept.iter_mut().enumerate() {
        let side = leaned_on(*multiplier, problem.row_lower[row], problem.row_upper[row]);
        if multiplier.abs() > cut && side.is_finite() {
            least.add(*multiplier * side);
        } else {
            *multiplier = 0.0;
        }
    }
    // Under the duals of a huge penalty, a sum that has cancelled can still be a whole cost.
    let costs = problem.cost.iter().filter(|&&cost| cost != 0.0 && values.is_some());
    let negligible = VERIFIED * costs.fold(f64::INFINITY, |least, cost| least.min(cost.abs()));
    for column in 0..problem.columns() {
        let (cost, value) = values.map_or((0.0, 0.0), |at| (problem.cost[column], at[column]));
        let sum = column_sum(problem, column, &kept);
        let (reduced, size) = (cost - sum.value, cost.abs() + sum.size);
        let side = leaned_on(reduced, problem.column_lower[column], problem.column_upper[column]);
        let noise = negligible.max(ROUNDED * size).min(CANCELLED * size);
        least.add(reduced * if reduced.abs() <= noise { value } else { side });
        if least.value == f64::NEG_INFINITY {
            break;
        }
    }
    least
}

/// Whether the steps of `ray` above `cut` lower the objective and run into no bound.
fn escapes(problem: &Problem, ray: &[f64], cut: f64) -> bool {
    let free_step = |(column, &step): (usize, &f64)| {
        let ahead = leaned_on(-step, problem.column_lower[column], problem.column_upper[column]);
        if step.abs() > cut && ahead.is_infinite() { step } else { 0.0 }
    };
    let ray: Vec<f64> = ray.iter().enumerate().map(free_step).collect();
    let mut slope = Sum::default();
    problem.cost.iter().zip(&ray).for_each(|(cost, step)| slope.add(cost * step));
    slope.value < -CERTIFICATE * slope.size
        && row_sums(problem, &ray).into_iter().enumerate().all(|(row, sum)| {
            let ahead = leaned_on(-sum.value, problem.row_lower[row], problem.row_upper[row]);
            ahead.is_infinite() || sum.value.abs() <= CERTIFICATE * sum.size
        })
}
