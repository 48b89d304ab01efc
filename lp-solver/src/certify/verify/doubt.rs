//! What the check leaves open about an answer that has passed it.
//!
//! The check forgives a reduced cost of 1e-9 with the wrong sign, though along an edge of length
//! 1e9 it is worth a whole unit. Here each sum is measured against its own terms, which does not
//! depend on units: an answer whose sums are off by a small share of their terms is right for a
//! problem whose coefficients each differ by that share.
//!
//! Rounding noise in place of a zero would fail this, so small entries are dropped from the
//! evidence. That is sound: whatever is left is checked as evidence in its own right.

use super::{is_descent, largest_magnitude};
use crate::data::dual_bound::Noise;
use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::{
    CERTIFICATE, FARKAS_MARGIN, LARGE_TERMS, PROMISED, VERIFIED, VERIFIED_SHARE,
};
use crate::{Doubt, Outcome, Point, Problem};

/// The shares of the largest entry below which the others are dropped, in the order of trial.
const DROP_SHARES: [f64; 3] = [1e-13, 1e-10, 0.0];

/// A row that is missed by more than this share of its terms is in slight doubt. A switch at 1e-13
/// opens a big-M row of 1e13 by a whole unit, and must not hide in a sum of a few switches.
const SLIGHT_SHARE: f64 = 1e-14;

/// A Farkas proof has no point to tell how large the columns are. This much is taken as ordinary.
const FARKAS_REACH: f64 = 1e3;

impl Doubt {
    fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::None }
    }
}

/// The doubt about an `outcome` that has passed [the check](super::outcome).
pub(crate) fn doubt(problem: &Problem, outcome: &Outcome) -> Doubt {
    doubt_of_proof(problem, outcome).max(doubt_of_point(problem, outcome))
}

/// The part of that [`doubt`] which is about its point.
pub(crate) fn doubt_of_point(problem: &Problem, outcome: &Outcome) -> Doubt {
    let duals = match outcome {
        Outcome::Optimal(point) => Some(&point.duals[..]),
        Outcome::Stopped { .. } => return Doubt::None,
        _ => None,
    };
    outcome.values().map_or(Doubt::None, |values| of_point(problem, values, duals, VERIFIED))
}

/// The part of that [`doubt`] which is about its duals or its ray, and not about its point.
pub(crate) fn doubt_of_proof(problem: &Problem, outcome: &Outcome) -> Doubt {
    match outcome {
        Outcome::Optimal(point) => of_bound(problem, point, problem.objective(&point.values)),
        Outcome::WithinGap { point, bound } => of_bound(problem, point, *bound),
        Outcome::Infeasible { farkas } => of_farkas(problem, farkas, FARKAS_MARGIN),
        Outcome::Unbounded { ray, .. } => least_doubt(ray, |cut| of_ray(problem, ray, cut)),
        Outcome::Stopped { .. } => Doubt::None,
    }
}

/// Whether `values`, once within their bounds, cost the same, and miss no row by more than a
/// `share` of its terms.
pub(crate) fn is_feasible_to(problem: &Problem, values: &[f64], share: f64) -> bool {
    of_point(problem, values, None, share) < Doubt::Serious
}

/// Whether `farkas` proves infeasibility by a margin of more than a `share` of its terms.
pub(crate) fn is_infeasible_by(problem: &Problem, farkas: &[f64], share: f64) -> bool {
    of_farkas(problem, farkas, share) < Doubt::Serious
}

/// The first doubt short of a serious one, when entries of `evidence` below some cut are dropped.
fn least_doubt(evidence: &[f64], doubt_at: impl Fn(f64) -> Doubt) -> Doubt {
    let largest = largest_magnitude(evidence);
    let mut doubts = DROP_SHARES.iter().map(|share| doubt_at(share * largest));
    doubts.find(|&doubt| doubt < Doubt::Serious).unwrap_or(Doubt::Serious)
}

/// A violation beyond a `share` of the row's terms is serious. The `duals` price the others.
fn of_point(problem: &Problem, values: &[f64], duals: Option<&[f64]>, share: f64) -> Doubt {
    let objective = problem.objective_sum(values);
    let tolerance = VERIFIED * (1.0 + objective.value().abs());
    least_doubt(values, |cut| {
        let within = |(column, &value): (usize, &f64)| {
            let value = if value.abs() > cut { value } else { 0.0 };
            value.max(problem.column_lower[column]).min(problem.column_upper[column])
        };
        let values: Vec<f64> = values.iter().enumerate().map(within).collect();
        let change = objective.minus(problem.objective(&values)).abs();
        let mut doubt = Doubt::Serious.when(change > tolerance);
        let mut objective_error = change + f64::EPSILON * objective.size();
        for (row, sum) in problem.row_sums(&values).iter().enumerate() {
            let (excess, size) = (problem.row_violation(row, sum), sum.size());
            let possible = excess + f64::EPSILON * size;
            if possible > 0.0 {
                objective_error += duals.map_or(0.0, |duals| duals[row].abs() * possible);
                doubt = doubt
                    .max(Doubt::Slight.when(excess > SLIGHT_SHARE * size))
                    .max(Doubt::LargeTerms.when(size >= LARGE_TERMS || excess > VERIFIED))
                    .max(Doubt::Serious.when(excess > share * size));
            }
        }
        doubt.max(Doubt::LargeTerms.when(objective_error > tolerance / 2.0))
    })
}

/// The doubt that the duals of `point` leave about the `claim` that no objective is lower.
fn of_bound(problem: &Problem, point: &Point, claim: f64) -> Doubt {
    least_doubt(&point.duals, |cut| {
        let Lagrangian { bound, doubt, .. } =
            Lagrangian::new(problem, &point.duals, cut, Some(&point.values));
        let shortfall = claim - problem.offset - bound.value();
        let tolerance = PROMISED * (1.0 + claim.abs()) + VERIFIED_SHARE * bound.size();
        // The allowance for large terms can hide a whole unit of a small objective.
        let possible = shortfall + f64::EPSILON * bound.size();
        doubt
            .max(Doubt::LargeTerms.when(possible > PROMISED * (1.0 + claim.abs())))
            .max(Doubt::Serious.when(shortfall.is_infinite() || shortfall > tolerance))
    })
}

/// A margin of no more than a `share` of its terms is serious.
fn of_farkas(problem: &Problem, farkas: &[f64], share: f64) -> Doubt {
    if problem.has_crossed_bounds() {
        return Doubt::None;
    }
    least_doubt(farkas, |cut| {
        let Lagrangian { bound: margin, cancelled_size, .. } =
            Lagrangian::new(problem, farkas, cut, None);
        match margin.value() {
            value if value.is_nan() || value <= share * margin.size() => Doubt::Serious,
            value if cancelled_size >= value * LARGE_TERMS / FARKAS_REACH => Doubt::LargeTerms,
            _ => Doubt::Slight.when(cancelled_size > 0.0),
        }
    })
}

/// The bound that some multipliers prove, if sums that have cancelled are taken for zero.
struct Lagrangian {
    bound: CompensatedSum,
    /// The doubt that those sums leave.
    doubt: Doubt,
    /// The largest size of their terms.
    cancelled_size: f64,
}

impl Lagrangian {
    /// For the `multipliers` above `cut`: a bound on the cost of any point if there are `values` to
    /// charge cancelled sums at, and otherwise on zero.
    fn new(problem: &Problem, multipliers: &[f64], cut: f64, values: Option<&[f64]>) -> Self {
        let mut bound = CompensatedSum::default();
        let mut kept = multipliers.to_vec();
        for (row, multiplier) in kept.iter_mut().enumerate() {
            let side = problem.row_side(row, *multiplier);
            if multiplier.abs() > cut && side.is_finite() {
                bound.add(*multiplier * side);
            } else {
                *multiplier = 0.0;
            }
        }
        let noise = values.map_or(Noise::WITHOUT_COSTS, |_| Noise::of(problem));
        let (mut doubt, mut cancelled_size) = (Doubt::None, 0f64);
        for column in 0..problem.columns() {
            let (cost, value) = values.map_or((0.0, 0.0), |at| (problem.cost[column], at[column]));
            let sum = problem.reduced_sum(column, cost, &kept);
            let (reduced, size) = (sum.value(), sum.size());
            let side = problem.column_side(column, reduced);
            if side.is_infinite() && values.is_some() && noise.is_faint(reduced, size) {
                doubt = doubt.max(Doubt::LargeTerms);
            } else if reduced.abs() > noise.in_sum(size) {
                bound.add(reduced * side);
                if side.is_infinite() {
                    break;
                }
                continue;
            }
            bound.add(reduced * value);
            if problem.column_lower[column] < problem.column_upper[column] {
                let is_off = side != value && reduced.abs() > VERIFIED_SHARE * size;
                doubt = doubt
                    .max(Doubt::Slight.when(is_off))
                    .max(Doubt::LargeTerms.when(size >= LARGE_TERMS));
                cancelled_size = cancelled_size.max(size);
            }
        }
        Self { bound, doubt, cancelled_size }
    }
}

/// The doubt whether the steps of `ray` above `cut` lower the objective and run into no bound.
fn of_ray(problem: &Problem, ray: &[f64], cut: f64) -> Doubt {
    let open_step = |(column, &step): (usize, &f64)| {
        let is_open = problem.column_side(column, -step).is_infinite();
        if step.abs() > cut && is_open { step } else { 0.0 }
    };
    let ray: Vec<f64> = ray.iter().enumerate().map(open_step).collect();
    let mut doubt = Doubt::Serious.when(!is_descent(problem, &ray));
    for (row, sum) in problem.row_sums(&ray).iter().enumerate() {
        let (change, size) = (sum.value().abs(), sum.size());
        // Along a ray any drift ends at a bound, and one below the last digit may go either way.
        let is_blocked = problem.row_side(row, -sum.value()).is_finite();
        if size > 0.0 && (is_blocked || change <= f64::EPSILON * size) {
            doubt = doubt
                .max(Doubt::Slight)
                .max(Doubt::LargeTerms.when(change > VERIFIED_SHARE * size))
                .max(Doubt::Serious.when(change > CERTIFICATE * size));
        }
    }
    doubt
}
