//! What a scenario keeps of its solves, in the terms of its block.

use std::sync::Arc;

use super::form::{Bound, Form, charge};
use crate::ColumnIndex;
use crate::methods::simplex::{FrozenBasis, Simplex};
use crate::numerics::tolerance::CANCELLED;

#[derive(Default)]
pub(super) struct Answer {
    /// Those of the last optimum; empty before the first.
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    /// The scenario's basis there, and the reduced cost of each column that has singletons.
    pub basis: Option<Arc<FrozenBasis>>,
    reduced: Vec<f64>,
    /// Whether the values have changed since this was cleared.
    pub has_moved: bool,
    /// The last ray, or proof of infeasibility.
    pub certificate: Vec<f64>,
}

impl Answer {
    /// Takes the optimum of a `simplex` whose costs are the scenario's divided by `factor`.
    pub fn take_optimum(
        &mut self,
        simplex: &Simplex,
        form: &Form,
        factor: f64,
        bounds: &[[Bound; 2]],
    ) {
        let signs = &form.pattern.of_columns;
        self.values.resize(signs.len(), 0.0);
        for (&column, dual) in form.rows.iter().zip(simplex.duals()) {
            let value = factor * signs[column].clamp(dual);
            self.has_moved |= differs(std::mem::replace(&mut self.values[column], value), value);
        }
        let reduced = |(at, _): &(usize, _)| factor * simplex.reduced_cost(ColumnIndex(*at));
        self.reduced = form.bounded.iter().map(reduced).collect();
        self.take_point(simplex.values(), form, bounds);
    }

    /// Takes the scenario's `point` at the same basis as before, under other `bounds`.
    pub fn take_point(&mut self, mut point: Vec<f64>, form: &Form, bounds: &[[Bound; 2]]) {
        point.iter_mut().for_each(|value| *value = 0.0 - *value);
        self.duals = point;
        for (((_, singletons), bounds), &reduced) in
            form.bounded.iter().zip(bounds).zip(&self.reduced)
        {
            let source = bounds[usize::from(reduced < 0.0)].source.map(|source| source.column);
            for singleton in singletons {
                let is_source = source == Some(singleton.column);
                let value = if is_source { reduced / singleton.entry } else { 0.0 };
                let before = std::mem::replace(&mut self.values[singleton.column], value);
                self.has_moved |= differs(before, value);
            }
        }
    }

    /// Takes the proof that the scenario is infeasible, which is a ray of the block.
    pub fn take_farkas(&mut self, farkas: &[f64], form: &Form, bounds: &[[Bound; 2]]) {
        let signs = &form.pattern.of_columns;
        self.certificate = vec![0.0; signs.len()];
        for (&column, multiplier) in form.rows.iter().zip(farkas) {
            self.certificate[column] = signs[column].clamp(*multiplier);
        }
        let sums = form.pattern.matrix.times(&self.certificate);
        for ((at, _), &bounds) in form.bounded.iter().zip(bounds) {
            charge(bounds, -sums[*at], &mut self.certificate);
        }
    }
}

fn differs(old: f64, new: f64) -> bool {
    (old - new).abs() > CANCELLED * old.abs()
}
