//! Mehrotra's starting point: the least-squares solutions of the primal and the dual equations, with
//! slacks and multipliers raised until they are positive and their products are even.

use super::form::Form;
use super::iterate::{Iterate, dot, largest};
use super::system::System;

/// A bound is distant if it is this many times further away than the largest value is large. It then
/// has no say in the shifts, which it would swamp.
const DISTANT: f64 = 1e3;

/// Bounds that are mostly larger than this stand for no bound.
const LARGEST_MEDIAN: f64 = 1e5;

/// `system` is factorised with equal weights.
pub(super) fn starting_point(form: &Form, system: &mut System) -> Iterate {
    let mut point = Iterate::zero(form);
    nearest_values(form, system, &mut point.values);
    let reduced = least_reduced_costs(form, system, &mut point.duals);
    // Where the right sides are zero, only the bounds show the size of the values.
    let mut bounds: Vec<f64> =
        form.sides.bound.iter().map(|it| it.abs()).filter(|&it| it > 0.0).collect();
    let middle = bounds.len() / 2;
    let median = if bounds.is_empty() {
        0.0
    } else {
        *bounds.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let reach = DISTANT * (1.0 + largest(&point.values).max(median.min(LARGEST_MEDIAN)));
    let mut near = Vec::new();
    for (side, (variable, sign)) in form.sides.iter().enumerate() {
        point.slacks[side] = sign * (point.values[variable] - form.sides.bound[side]);
        let is_boxed = form.upper[variable] - form.lower[variable] <= 2.0 * reach;
        point.multipliers[side] = sign * reduced[variable] * if is_boxed { 0.5 } else { 1.0 };
        if point.slacks[side] <= reach {
            near.push(side);
        }
    }

    let positive = |numbers: &[f64]| -> Vec<f64> {
        let shift = 1.0 + 1.5 * near.iter().fold(0f64, |most, &side| most.max(-numbers[side]));
        near.iter().map(|&side| numbers[side] + shift).collect()
    };
    let (mut slacks, mut multipliers) = (positive(&point.slacks), positive(&point.multipliers));
    let product = dot(&slacks, &multipliers);
    let [of_slacks, of_multipliers] =
        [&multipliers, &slacks].map(|it| 0.5 * product / it.iter().sum::<f64>());
    slacks.iter_mut().for_each(|it| *it += of_slacks);
    multipliers.iter_mut().for_each(|it| *it += of_multipliers);

    let typical =
        if near.is_empty() { reach } else { dot(&slacks, &multipliers) / near.len() as f64 };
    point.multipliers.iter_mut().zip(&point.slacks).for_each(|(it, slack)| *it = typical / slack);
    for (at, &side) in near.iter().enumerate() {
        (point.slacks[side], point.multipliers[side]) = (slacks[at], multipliers[at]);
    }
    point
}

/// The solution of the rows that is nearest to the smallest values within the bounds.
fn nearest_values(form: &Form, system: &mut System, values: &mut [f64]) {
    for (value, (lower, upper)) in values.iter_mut().zip(form.lower.iter().zip(&form.upper)) {
        *value = lower.max(upper.min(0.0));
    }
    let (mut right, mut solution) = (vec![0.0; values.len()], vec![0.0; values.len()]);
    let (values, activities) = values.split_at_mut(form.columns());
    let gaps = activities.iter().zip(form.matrix.times(values)).map(|(wanted, it)| wanted - it);
    right[form.columns()..].iter_mut().zip(gaps).for_each(|(right, gap)| *right = gap);
    system.solve(form, &right, &mut solution);
    let (steps, duals) = solution.split_at(form.columns());
    values.iter_mut().zip(steps).for_each(|(value, step)| *value += step);
    for (row, activity) in activities.iter_mut().enumerate() {
        *activity -= if form.is_fixed(form.columns() + row) { 0.0 } else { duals[row] };
    }
}

/// Sets the `duals`, which are zero, to those that make the reduced costs of all variables smallest.
/// Returns the reduced costs.
fn least_reduced_costs(form: &Form, system: &mut System, duals: &mut [f64]) -> Vec<f64> {
    let (right, mut reduced) = ([&form.cost[..], &*duals].concat(), vec![0.0; form.variables()]);
    system.solve(form, &right, &mut reduced);
    let (of_columns, of_rows) = reduced.split_at_mut(form.columns());
    of_columns.iter_mut().for_each(|it| *it = -*it);
    duals.copy_from_slice(of_rows);
    reduced
}
