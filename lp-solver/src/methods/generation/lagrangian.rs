//! The master's part of the Lagrangian function.

use super::column::priced_cost;
use super::pricing_interface::{Column, Offer, Prices};
use crate::Problem;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::{CANCELLED, CERTIFICATE, VERIFIED};

/// Phase I ends early once its prices prove that this share of its value cannot be removed.
const PROVEN_INFEASIBILITY: f64 = 0.01;

/// Sets to zero each dual whose sign, through rounding, belongs to a bound that its row lacks.
pub(crate) fn clamp_signs(problem: &Problem, duals: &mut [f64]) {
    for (row, dual) in duals.iter_mut().enumerate() {
        let side = if *dual > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] };
        if side.is_infinite() || !dual.is_finite() {
            *dual = 0.0;
        }
    }
}

/// Whether the `offer` at the `prices` of phase I, whose value is `infeasibility`, proves that the
/// master has no feasible point.
pub(super) fn proves_infeasible(
    problem: &Problem,
    prices: Prices<'_>,
    offer: &Offer,
    infeasibility: f64,
) -> bool {
    let margin = bound(problem, prices, offer);
    margin.value > (PROVEN_INFEASIBILITY * infeasibility).max(VERIFIED * (1.0 + margin.size))
}

/// The Lagrangian bound at `prices`, given the `offer` there.
pub(super) fn bound(problem: &Problem, prices: Prices<'_>, offer: &Offer) -> Sum {
    let least = offer.least.unwrap_or(f64::NEG_INFINITY);
    let rows =
        prices.duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0).map(|(row, &y)| {
            y * if y > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] }
        });
    let columns = (0..problem.columns()).map(|column| {
        let (reduced, value) = cheapest_value(problem, column, prices);
        reduced * value
    });
    let terms = rows.chain(columns).chain([least, prices.cost_weight * problem.offset]);
    Sum::of(terms)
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
        let sign = if dual == 0.0 { step } else { dual };
        if step != 0.0 {
            slope +=
                step * if sign > 0.0 { problem.row_lower[row] } else { problem.row_upper[row] };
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
    // Rounding noise times a huge or missing bound would outweigh all other terms.
    let noise = if side.is_finite() { CANCELLED * size } else { CERTIFICATE * size + CANCELLED };
    if reduced.abs() <= noise { (0.0, 0f64.clamp(lower, upper)) } else { (reduced, side) }
}
