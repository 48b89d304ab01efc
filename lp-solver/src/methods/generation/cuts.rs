//! Rows that the pricer adds to the master.

use rustc_hash::FxHashMap;

use super::column::merge_entries;
use super::pricing_interface::{Fault, Mix, Row};
use crate::Problem;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::{Sum, negligible};
use crate::numerics::tolerance::PRIMAL;

/// How far along a ray the pricer is asked for violated rows.
const RAY_LENGTH: f64 = 1e9;

/// Checks `rows`, and returns whether `mix` violates one: a pricer that repeats rows which the
/// master meets cannot keep the loop going.
pub(super) fn any_violated(rows: &[Row], mix: &Mix) -> Result<bool, Fault> {
    let weights: FxHashMap<u64, f64> = mix.weights.iter().copied().collect();
    let mut any = false;
    for row in rows {
        let own = row
            .own
            .iter()
            .map(|&(column, entry)| entry * mix.values.get(column.0).unwrap_or(&f64::NAN));
        let generated =
            row.generated.iter().map(|(id, entry)| entry * weights.get(id).unwrap_or(&0.0));
        let Sum { value: activity, size } = Sum::of(own.chain(generated));
        let open =
            row.lower <= row.upper && row.lower < f64::INFINITY && row.upper > f64::NEG_INFINITY;
        if !open || !size.is_finite() {
            return Err(Fault::BadRow);
        }
        any |= (row.lower - activity).max(activity - row.upper) > negligible(PRIMAL, 1.0 + size);
    }
    Ok(any)
}

/// Appends `rows` to `problem`, with their entries in its columns.
pub(crate) fn append(problem: &mut Problem, rows: &[Row]) {
    let mut added = vec![Vec::new(); problem.columns()];
    for row in rows {
        let index = problem.add_row(row.lower, row.upper);
        for &(column, value) in &row.own {
            added[column.0].push((index, value));
        }
    }
    let mut matrix = SparseMatrix::new(problem.rows());
    for (column, mut added) in added.into_iter().enumerate() {
        merge_entries(&mut added);
        matrix.push_column(problem.matrix.entries(column).chain(added));
    }
    problem.matrix = matrix;
}

/// A point far out on `ray` from `start`.
pub(super) fn far_along(mut start: Mix, ray: &Mix) -> Mix {
    let steps = ray.values.iter().chain(ray.weights.iter().map(|(_, step)| step));
    let length = RAY_LENGTH / steps.fold(0.0, |largest: f64, step| largest.max(step.abs()));
    start.values.iter_mut().zip(&ray.values).for_each(|(value, step)| *value += length * step);
    for &(id, step) in &ray.weights {
        match start.weights.iter_mut().find(|(other, _)| *other == id) {
            Some((_, weight)) => *weight += length * step,
            None => start.weights.push((id, length * step)),
        }
    }
    start
}
