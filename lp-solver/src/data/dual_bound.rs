//! The lower bound that any duals prove, optimal or not.
//!
//! With `d = c - A'y`, every feasible point costs at least `min y·r + min d·x`, taken over the
//! bounds of the rows `r` and the columns `x`. The duals of an unfinished solve often leave a small
//! `d` on a column that lacks the bound it needs. The rows usually imply one, which then serves
//! (Neumaier and Shcherbina).

use std::cell::LazyCell;

use crate::Problem;
use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::{CANCELLED, LARGE_TERMS, ROUNDED, VERIFIED, VERIFIED_SHARE};

/// Each pass carries bounds one row further. Most columns that get one at all have it after two.
const PROPAGATION_PASSES: usize = 3;

/// Beside data of this size, rounding noise in a reduced cost is worth something.
const LARGE_DATA: f64 = 1e6;

/// A bound from this size on stands for a missing one.
const HUGE_BOUND: f64 = 1e15;

/// A reduced cost that is taken for zero is worth its size times a value that is not known. Above
/// this, only what rounding alone can explain is ignored.
const LARGEST_IGNORED: f64 = 1e-9;

/// The error of duals that were not refined, as a share of the terms of a reduced cost.
const UNREFINED: f64 = 1e-10;

/// The bound that `duals` prove, less its own rounding error. Minus infinity if they prove none.
pub fn proven_bound(problem: &Problem, duals: &[f64]) -> f64 {
    proven_share(problem, duals, &|_| false)
}

/// The same for a `problem` that has only some of the columns of a larger one. A row that
/// `is_shared` has other terms too, so it implies no bound on a column.
pub fn proven_share(problem: &Problem, duals: &[f64], is_shared: &dyn Fn(usize) -> bool) -> f64 {
    bound_ignoring(problem, duals, is_shared, LARGEST_IGNORED)
}

/// Like [`proven_bound`], for duals that come from no basis. Their reduced costs are not meant to be
/// zero, so a small one is a true slope, and only rounding is ignored.
pub(crate) fn proven_bound_of_iterate(problem: &Problem, duals: &[f64]) -> f64 {
    bound_ignoring(problem, duals, &|_| false, 0.0)
}

fn bound_ignoring(
    problem: &Problem,
    duals: &[f64],
    is_shared: &dyn Fn(usize) -> bool,
    largest_ignored: f64,
) -> f64 {
    if duals.len() != problem.rows() || !duals.iter().all(|dual| dual.is_finite()) {
        return f64::NEG_INFINITY;
    }
    let mut bound = CompensatedSum::of([problem.offset]);
    let mut duals = duals.to_vec();
    for (row, dual) in duals.iter_mut().enumerate() {
        let side = problem.row_side(row, *dual);
        if side.is_finite() { bound.add_product(*dual, side) } else { *dual = 0.0 }
    }
    let (noise, implied) =
        (Noise::of(problem), LazyCell::new(|| implied_bounds(problem, is_shared)));
    let reach = reach(problem);
    for (column, &cost) in problem.cost.iter().enumerate() {
        let sum = problem.reduced_sum(column, cost, &duals);
        let (reduced, size) = (sum.value(), sum.size());
        let stated = [problem.column_lower[column], problem.column_upper[column]];
        let side = problem.column_side(column, reduced);
        let ignored = noise.in_sum(size).min(largest_ignored.max(ROUNDED * size));
        let is_noise = size < LARGE_TERMS && reduced.abs() <= ignored;
        if is_noise && reach < LARGE_DATA {
            let nearest_zero = stated[0].max(stated[1].min(0.0));
            bound.add(reduced * if side.abs() < HUGE_BOUND { side } else { nearest_zero });
            continue;
        }
        let within_reach = [-reach, reach].map(|end| stated[0].max(stated[1].min(end)));
        let (stated, (reduced, error)) = match is_noise {
            true => (within_reach, sharp_reduced_cost(problem, column, &duals)),
            false => (stated, (reduced, f64::EPSILON * size)),
        };
        let least = |[lower, upper]: [f64; 2]| {
            let at = |weight: f64| weight * if weight > 0.0 { lower } else { upper };
            at(reduced - error).min(at(reduced + error))
        };
        let term = least(stated);
        bound.add(if term.is_finite() { term } else { least(implied[column]) });
    }
    // An error in the last digits is left in, so that a round bound stays round.
    let error = f64::EPSILON * bound.size();
    let proven = bound.value() - if error > CANCELLED * bound.value().abs() { error } else { 0.0 };
    if proven.is_finite() { proven } else { f64::NEG_INFINITY }
}

/// A reduced cost from exact products, and its error: that of the data which are not whole.
fn sharp_reduced_cost(problem: &Problem, column: usize, duals: &[f64]) -> (f64, f64) {
    let error_of = |datum: f64| if datum.fract() == 0.0 { 0.0 } else { f64::EPSILON * datum.abs() };
    let cost = problem.cost[column];
    let (mut sum, mut error) = (CompensatedSum::of([cost]), error_of(cost));
    for (row, entry) in problem.matrix.entries(column) {
        sum.add_product(-entry, duals[row]);
        error += error_of(entry) * duals[row].abs();
    }
    (sum.value(), error)
}

/// How large a column without a bound is taken to get, where only rounding noise is charged on it:
/// a few times the largest side or bound.
fn reach(problem: &Problem) -> f64 {
    let Problem { row_lower, row_upper, column_lower, column_upper, .. } = problem;
    let sizes = [row_lower, row_upper, column_lower, column_upper].into_iter().flatten();
    4.0 * sizes.map(|it| it.abs()).filter(|&it| it < HUGE_BOUND).fold(0.0, f64::max)
}

/// The bound that some [shares](proven_share) prove together. Each may be wrong in its last digits,
/// which counts where they cancel.
pub fn sum_of_shares(shares: &[f64]) -> f64 {
    let sum = CompensatedSum::of(shares.iter().copied());
    let error = ROUNDED * sum.size();
    let proven = sum.value() - if error > CANCELLED * sum.value().abs() { error } else { 0.0 };
    if proven.is_finite() { proven } else { f64::NEG_INFINITY }
}

/// How much of a reduced cost is rounding noise.
#[derive(Clone, Copy)]
pub(crate) struct Noise {
    /// What is negligible beside the least cost.
    negligible: f64,
}

impl Noise {
    /// The noise in sums that have no costs.
    pub const WITHOUT_COSTS: Self = Self { negligible: f64::INFINITY };

    pub fn of(problem: &Problem) -> Self {
        let costs = problem.cost.iter().filter(|&&cost| cost != 0.0);
        Self {
            negligible: VERIFIED * costs.fold(f64::INFINITY, |least, cost| least.min(cost.abs())),
        }
    }

    /// The noise in a sum whose terms' magnitudes add up to `size`. Under the duals of a huge
    /// penalty, a sum that has cancelled can still be a whole cost, and that is not noise.
    pub fn in_sum(self, size: f64) -> f64 {
        self.negligible.max(ROUNDED * size).min(CANCELLED * size)
    }

    /// Whether a `sum` is more than that noise, but no more than a solve without refinement leaves.
    pub fn is_faint(self, sum: f64, size: f64) -> bool {
        self.in_sum(size) < sum.abs() && sum.abs() <= self.negligible.min(UNREFINED * size)
    }
}

/// The lower and upper bound of each column, with missing ones replaced by what the rows imply.
fn implied_bounds(problem: &Problem, is_shared: &dyn Fn(usize) -> bool) -> Vec<[f64; 2]> {
    let stated = problem.column_lower.iter().zip(&problem.column_upper);
    let mut bounds: Vec<[f64; 2]> = stated.map(|(&lower, &upper)| [lower, upper]).collect();
    for _ in 0..PROPAGATION_PASSES {
        // The least and the largest activity of each row.
        let mut activities = vec![[Activity::default(); 2]; problem.rows()];
        for (column, &bounds) in bounds.iter().enumerate() {
            for (row, entry) in problem.matrix.entries(column) {
                let terms = term_range(entry, bounds);
                (0..2).for_each(|end| activities[row][end].add(terms[end]));
            }
        }
        let mut has_gained = false;
        for (column, bounds) in bounds.iter_mut().enumerate() {
            let (before, mut implied) = (*bounds, [f64::NEG_INFINITY, f64::INFINITY]);
            for (row, entry) in problem.matrix.entries(column).filter(|it| !is_shared(it.0)) {
                let ([least, largest], own) = (activities[row], term_range(entry, before));
                let room = [
                    largest.room_for(own[1], problem.row_lower[row], -1.0),
                    least.room_for(own[0], problem.row_upper[row], 1.0),
                ];
                let [lower, upper] = term_range(1.0 / entry, room);
                implied = [implied[0].max(lower), implied[1].min(upper)];
            }
            *bounds =
                [0, 1].map(|end| if before[end].is_finite() { before[end] } else { implied[end] });
            has_gained |= *bounds != before;
        }
        if !has_gained {
            break;
        }
    }
    bounds
}

/// The least and the largest of `factor` times a value within `bounds`.
fn term_range(factor: f64, [lower, upper]: [f64; 2]) -> [f64; 2] {
    if factor > 0.0 { [factor * lower, factor * upper] } else { [factor * upper, factor * lower] }
}

/// One end of a row's range of activities.
#[derive(Clone, Copy, Default)]
struct Activity {
    finite_terms: CompensatedSum,
    infinite_terms: u32,
}

impl Activity {
    fn add(&mut self, term: f64) {
        if term.is_finite() { self.finite_terms.add(term) } else { self.infinite_terms += 1 }
    }

    /// What the other terms leave of `side` for the term `own`, rounded in the direction `outward`.
    fn room_for(&self, own: f64, side: f64, outward: f64) -> f64 {
        if self.infinite_terms > u32::from(own.is_infinite()) || side.is_infinite() {
            return outward * f64::INFINITY;
        }
        let room = if own.is_finite() { own } else { 0.0 } - self.finite_terms.minus(side);
        room + outward * VERIFIED_SHARE * (self.finite_terms.size() + side.abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INFINITY: f64 = f64::INFINITY;

    /// Minimise `-x - y` with `x + 2 y <= 10`: the optimum is -10, at the dual -1.
    fn packing() -> Problem {
        let mut problem = Problem::default();
        problem.add_row(-INFINITY, 10.0);
        problem.add_column(-1.0, 0.0, INFINITY, [(0, 1.0)]);
        problem.add_column(-1.0, 0.0, INFINITY, [(0, 2.0)]);
        problem
    }

    #[test]
    fn an_implied_bound_serves_where_none_is_stated() {
        assert_eq!(proven_bound(&packing(), &[-1.0]), -10.0);
        // The reduced costs are -0.75 and -0.5, on columns of at most 10 and 5.
        let bound = proven_bound(&packing(), &[-0.25]);
        assert!(-12.5 - 1e-9 < bound && bound <= -12.5, "{bound}");
    }

    #[test]
    fn a_shared_row_implies_no_bound() {
        assert_eq!(proven_share(&packing(), &[-0.25], &|_| true), -INFINITY);
        assert_eq!(proven_share(&packing(), &[-1.0], &|_| true), -10.0);
        assert_eq!(sum_of_shares(&[-10.0, 4.0]), -6.0);
        assert!(sum_of_shares(&[1e15, -1e15]) < 0.0);
    }

    #[test]
    fn a_slope_on_a_column_without_limit_proves_nothing() {
        let mut problem = packing();
        problem.add_column(0.0, 0.0, INFINITY, [(0, -1e-9)]);
        assert_eq!(proven_bound(&problem, &[-1.0]), -INFINITY);
        assert_eq!(proven_bound(&packing(), &[f64::NAN]), -INFINITY);
    }

    #[test]
    fn large_terms_that_cancel_prove_nothing_about_a_free_column() {
        let mut problem = Problem::default();
        let rows = [problem.add_row(1.0, INFINITY), problem.add_row(1.0, INFINITY)];
        let entries = [(rows[0], 4e15), (rows[1], -4e15 - 1.0)];
        problem.add_column(0.0, -INFINITY, INFINITY, entries);
        problem.add_column(2.0, -INFINITY, INFINITY, rows.map(|row| (row, 1.0)));
        assert_eq!(proven_bound(&problem, &[1.0, 1.0]), -INFINITY);
    }
}
