//! The master's part of the Lagrangian function.

use super::column::priced_cost;
use super::seam::{Column, Prices};
use crate::Problem;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::{CANCELLED, CERTIFICATE};

/// Cuts off what rounding has left of a dual on a side that its row lacks.
pub(crate) fn clamp_signs(problem: &Problem, duals: &mut [f64]) {
    for (row, dual) in duals.iter_mut().enumerate() {
        let side = if *dual > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] };
        if side.is_infinite() || !dual.is_finite() {
            *dual = 0.0;
        }
    }
}

/// The Lagrangian bound at `prices`, given the `least` priced cost of the generated columns, and
/// the sum of the magnitudes of its terms.
pub(super) fn bound(problem: &Problem, prices: Prices<'_>, least: f64) -> (f64, f64) {
    let rows =
        prices.duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0).map(|(row, &y)| {
            y * if y > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] }
        });
    let columns = (0..problem.columns()).map(|column| {
        let (reduced, value) = cheapest_value(problem, column, prices);
        reduced * value
    });
    let terms = rows.chain(columns).chain([least, prices.cost_weight * problem.offset]);
    let sum = Sum::of(terms);
    (sum.value, sum.size)
}

/// The rate at which the bound grows from `prices` along `direction`, given the columns that were
/// offered there.
pub(super) fn slope(
    problem: &Problem,
    prices: Prices<'_>,
    direction: &[f64],
    offered: &[Column],
    groups: usize,
) -> f64 {
    let mut slope = 0.0;
    for (row, (&dual, &step)) in prices.duals.iter().zip(direction).enumerate() {
        let lean = if dual == 0.0 { step } else { dual };
        if step != 0.0 {
            slope +=
                step * if lean > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] };
        }
    }
    for column in 0..problem.columns() {
        slope -= cheapest_value(problem, column, prices).1 * problem.matrix.dot(column, direction);
    }
    let mut cheapest = vec![(f64::INFINITY, 0.0); groups];
    for column in offered {
        let Some(group) = column.group else { continue };
        let cost = priced_cost(column, prices).0;
        if cost < cheapest[group].0 {
            let rate = priced_cost(column, Prices { duals: direction, cost_weight: 0.0 }).0;
            cheapest[group] = (cost, rate);
        }
    }
    slope + cheapest.iter().map(|(_, rate)| rate).sum::<f64>()
}

/// An own column's reduced cost, and the value within its bounds at which it costs least.
fn cheapest_value(problem: &Problem, column: usize, prices: Prices<'_>) -> (f64, f64) {
    let cost = prices.cost_weight * problem.cost[column];
    let terms = problem.matrix.entries(column).map(|(row, value)| value * prices.duals[row]);
    let Sum { value: reduced, size } = Sum::remainder(cost, terms);
    let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
    let side = if reduced > 0.0 { lower } else { upper };
    // Rounding noise times a huge or missing bound would swamp the sum.
    let noise = if side.is_finite() { CANCELLED * size } else { CERTIFICATE * size + CANCELLED };
    if reduced.abs() <= noise { (0.0, 0f64.clamp(lower, upper)) } else { (reduced, side) }
}
