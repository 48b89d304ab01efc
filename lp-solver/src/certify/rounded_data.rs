//! Whether an exact answer refutes a verified one, or differs only by the rounding of the data.
//!
//! Exact arithmetic takes every digit seriously. It calls `x + y = 0.1 + 0.2` with `x = 0.1` and
//! `y = 0.2` infeasible, because that sum is 0.30000000000000004. Users mean it to be feasible. So a
//! number with more than 15 significant digits is taken to be the result of a computation, and to be
//! uncertain in its last two. Shorter numbers, and whole ones, are taken as they are written.

use super::verify::largest_magnitude;
use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::{PRIMAL, ROUNDED, VERIFIED};
use crate::{Outcome, Problem};

/// The uncertainty of a computed number, as a share of it: the errors of a long sum.
const COMPUTED_ERROR: f64 = 1e-14;

/// A float keeps any decimal of this many significant digits.
const TYPED_DIGITS: usize = 15;

/// A number of more digits than this may have been cut off, as 0.333333 is.
const UNROUNDED_DIGITS: usize = 5;

/// Cutting a side off at this many decimals, or fewer, errs by more than the tolerance anyway.
const COARSE_DECIMALS: usize = 6;

/// Objectives that differ by less than this, times one plus their size, are the same.
const SAME_OBJECTIVE: f64 = VERIFIED / 5.0;

/// How an exact answer stands to a verified one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// They have the same status and objective.
    Agrees,
    /// They differ, by no more than the rounding of the data explains.
    DiffersByRounding,
    /// The verified one is wrong.
    Refutes,
}

/// Compares the rounded `exact` outcome, and its `exact_objective`, with the `verified` one.
pub(crate) fn compare(
    problem: &Problem,
    exact: &Outcome,
    exact_objective: Option<f64>,
    verified: &Outcome,
) -> Relation {
    let exact = Evidence::new(problem, exact, exact_objective);
    let verified = Evidence::new(problem, verified, None);
    let conflicts = [exact.conflict(problem, &verified), verified.conflict(problem, &exact)];
    match conflicts.into_iter().flatten().max() {
        None => Relation::Agrees,
        Some(false) => Relation::DiffersByRounding,
        Some(true) => Relation::Refutes,
    }
}

struct Evidence<'a> {
    outcome: &'a Outcome,
    /// The objective of its point.
    objective: f64,
    /// The objective that it says no point is below.
    lower_bound: f64,
}

impl<'a> Evidence<'a> {
    fn new(problem: &Problem, outcome: &'a Outcome, optimum: Option<f64>) -> Self {
        let objective = outcome.values().map_or(f64::INFINITY, |values| problem.objective(values));
        let lower_bound = optimum.unwrap_or_else(|| outcome.lower_bound(problem));
        Self { outcome, objective: optimum.unwrap_or(objective), lower_bound }
    }

    /// `None` if the multipliers of `self` allow the point and the ray of `other`. Otherwise whether
    /// they exclude them by more than the rounding of the data.
    fn conflict(&self, problem: &Problem, other: &Self) -> Option<bool> {
        let values = other.outcome.values()?;
        match (self.outcome, other.outcome) {
            (Outcome::Infeasible { farkas }, _) => Some(excludes(problem, farkas, values)),
            (Outcome::Optimal(point) | Outcome::WithinGap { point, .. }, other_outcome) => {
                let duals = &point.duals;
                if let Outcome::Unbounded { ray, .. } = other_outcome {
                    let slope = problem.cost.iter().zip(ray).map(|(cost, step)| cost * step);
                    let descent = -CompensatedSum::of(slope).value();
                    return Some(descent >= error_of_entries(problem, duals, 1.0, ray));
                }
                let excess = self.lower_bound - other.objective;
                (excess > SAME_OBJECTIVE * (1.0 + other.objective.abs())).then(|| {
                    let sides =
                        sides(problem, duals, 1.0).map(|(weight, side)| weight.abs() * error(side));
                    excess > error_of_entries(problem, duals, 1.0, values) + sides.sum::<f64>()
                })
            }
            _ => None,
        }
    }
}

/// Whether `farkas` excludes the point with these `values` by more than rounding.
fn excludes(problem: &Problem, farkas: &[f64], values: &[f64]) -> bool {
    let (mut margin, mut error_of_sides) = (CompensatedSum::default(), 0.0);
    let (mut has_short_sides, mut has_coarse_sides) = (true, true);
    for (weight, side) in sides(problem, farkas, 0.0) {
        margin.add_product(weight, side);
        error_of_sides += weight.abs() * error(side);
        has_short_sides &= has_at_most(UNROUNDED_DIGITS, side);
        has_coarse_sides &= format!("{side:.COARSE_DECIMALS$}").parse() == Ok(side);
    }
    let mut entries = (0..problem.columns()).flat_map(|column| problem.matrix.entries(column));
    let has_short_entries =
        entries.all(|(row, it)| farkas[row] == 0.0 || has_at_most(UNROUNDED_DIGITS, it));
    let error = error_of_sides + error_of_entries(problem, farkas, 0.0, values);
    // Data that were cut off after a few digits may contradict each other within the tolerance.
    let tolerated = (PRIMAL * largest_magnitude(farkas)).min(VERIFIED * margin.size());
    let is_coarse = has_coarse_sides && margin.value() > error.max(COMPUTED_ERROR * margin.size());
    (has_short_entries && (has_short_sides || is_coarse)) || margin.value() > error.max(tolerated)
}

/// The `(weight, bound)` of each row and column that the `multipliers` lean on, when the costs are
/// taken `cost_weight` times.
fn sides(
    problem: &Problem,
    multipliers: &[f64],
    cost_weight: f64,
) -> impl Iterator<Item = (f64, f64)> {
    let rows = multipliers.iter().enumerate().map(|(row, &it)| (it, problem.row_side(row, it)));
    let columns = problem.cost.iter().enumerate().filter_map(move |(column, cost)| {
        let sum = problem.reduced_sum(column, cost_weight * cost, multipliers);
        let weight = sum.value();
        (weight.abs() > ROUNDED * sum.size()).then(|| (weight, problem.column_side(column, weight)))
    });
    rows.chain(columns).filter(|(weight, side)| *weight != 0.0 && side.is_finite())
}

/// How far the errors of the costs and entries can move `(cost_weight c - A'y)·values`.
fn error_of_entries(
    problem: &Problem,
    multipliers: &[f64],
    cost_weight: f64,
    values: &[f64],
) -> f64 {
    let of_column = |(column, value): (usize, &f64)| {
        let entries = problem.matrix.entries(column).filter(|&(row, _)| multipliers[row] != 0.0);
        let entries: f64 = entries.map(|(row, entry)| multipliers[row].abs() * error(entry)).sum();
        value.abs() * (entries + cost_weight * error(problem.cost[column]))
    };
    values.iter().enumerate().filter(|(_, value)| **value != 0.0).map(of_column).sum()
}

fn error(number: f64) -> f64 {
    if has_at_most(TYPED_DIGITS, number) { 0.0 } else { COMPUTED_ERROR * number.abs() }
}

/// Whether `number` has at most this many significant `digits`, or is whole and held exactly.
fn has_at_most(digits: usize, number: f64) -> bool {
    let is_whole = number.fract() == 0.0 && number.abs() < 2.0 / f64::EPSILON;
    is_whole || format!("{number:.*e}", digits - 1).parse() == Ok(number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;

    /// How the proof that `x >= least` and `x <= most` contradict stands to the point `x = most`.
    fn relation(least: f64, most: f64) -> Relation {
        let mut problem = Problem::default();
        problem.add_row(least, f64::INFINITY);
        problem.add_column(0.0, 0.0, most, [(0, 1.0)]);
        let point = Outcome::Optimal(Point { values: vec![most], duals: vec![0.0], basis: None });
        compare(&problem, &Outcome::Infeasible { farkas: vec![1.0] }, None, &point)
    }

    #[test]
    fn typed_numbers_are_meant_and_computed_ones_are_rounded() {
        assert_eq!(relation(1.7e15 + 1.0, 1.7e15), Relation::Refutes);
        assert_eq!(relation(900_000_000_000.01, 9e11), Relation::Refutes);
        assert_eq!(relation(0.1 + 0.2, 0.3), Relation::DiffersByRounding);
        assert_eq!(relation(9e11f64.next_up(), 9e11), Relation::DiffersByRounding);
        assert_eq!(relation(0.33333334, 0.33333333), Relation::DiffersByRounding);
    }
}
