//! A point of the method, and how far it is from an optimum.

use super::form::Form;

/// A point, or a direction. Each side has a slack and a multiplier, which stay positive.
#[derive(Clone)]
pub(super) struct Iterate {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub slacks: Vec<f64>,
    pub multipliers: Vec<f64>,
}

impl Iterate {
    pub fn zero(form: &Form) -> Self {
        Self {
            values: vec![0.0; form.variables()],
            duals: vec![0.0; form.rows()],
            slacks: vec![0.0; form.sides.len()],
            multipliers: vec![0.0; form.sides.len()],
        }
    }

    pub fn set_after(&mut self, point: &Self, direction: &Self, [primal, dual]: [f64; 2]) {
        let set = |new: &mut [f64], old: &[f64], step: f64, along: &[f64]| {
            new.iter_mut().zip(old).zip(along).for_each(|((new, old), by)| *new = old + step * by);
        };
        set(&mut self.values, &point.values, primal, &direction.values);
        set(&mut self.slacks, &point.slacks, primal, &direction.slacks);
        set(&mut self.duals, &point.duals, dual, &direction.duals);
        set(&mut self.multipliers, &point.multipliers, dual, &direction.multipliers);
    }
}

/// What a full Newton step would remove.
pub(super) struct Residuals {
    /// `s - A x`.
    pub rows: Vec<f64>,
    /// The distance of each side's variable from its bound, less its slack.
    pub sides: Vec<f64>,
    /// The reduced cost of each variable, less the multipliers of its sides.
    pub costs: Vec<f64>,
}

/// The sizes of the residuals, and the objectives.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measures {
    /// The largest residuals, in scaled units.
    pub primal: f64,
    pub dual: f64,
    /// The largest of both, in the problem's own units.
    pub unscaled: f64,
    /// The mean product of a slack and its multiplier.
    pub complementarity: f64,
    pub objective: f64,
    pub dual_objective: f64,
}

impl Residuals {
    pub fn new(form: &Form) -> Self {
        let Iterate { values, duals, slacks, .. } = Iterate::zero(form);
        Self { rows: duals, sides: slacks, costs: values }
    }

    pub fn compute(&mut self, form: &Form, point: &Iterate) -> Measures {
        let columns = form.columns();
        let mut measures =
            Measures { objective: form.offset, dual_objective: form.offset, ..Measures::default() };
        self.rows.copy_from_slice(&point.values[columns..]);
        for (column, (&cost, &value)) in form.cost.iter().zip(&point.values).enumerate() {
            let mut reduced = cost;
            for (row, entry) in form.matrix.entries(column) {
                self.rows[row] -= entry * value;
                reduced -= entry * point.duals[row];
            }
            self.costs[column] = reduced;
            measures.objective += cost * value;
        }
        for (variable, &dual) in (columns..).zip(&point.duals) {
            let is_equation = form.is_fixed(variable);
            self.costs[variable] = if is_equation { 0.0 } else { dual };
            measures.dual_objective += if is_equation { dual * form.lower[variable] } else { 0.0 };
        }
        for (side, (variable, sign)) in form.sides.iter().enumerate() {
            let (bound, slack) = (form.sides.bound[side], point.slacks[side]);
            let residual = sign * (point.values[variable] - bound) - slack;
            // Beside a distant bound, this much is the rounding of the slack.
            self.sides[side] =
                if residual.abs() <= 4.0 * f64::EPSILON * slack { 0.0 } else { residual };
            self.costs[variable] -= sign * point.multipliers[side];
            measures.dual_objective += sign * point.multipliers[side] * bound;
            measures.unscaled =
                larger(measures.unscaled, self.sides[side].abs() * form.unit[variable]);
        }
        let of_rows = self.rows.iter().zip(&form.unit[columns..]).map(|(it, unit)| it * unit);
        let of_costs = self.costs.iter().zip(&form.unit).map(|(it, unit)| it / unit);
        Measures {
            primal: largest(&self.rows).max(largest(&self.sides)),
            dual: largest(&self.costs),
            unscaled: of_rows.chain(of_costs).fold(measures.unscaled, |a, b| larger(a, b.abs())),
            complementarity: dot(&point.slacks, &point.multipliers)
                / form.sides.len().max(1) as f64,
            ..measures
        }
    }
}

/// `f64::max` without its care for NaN, which would keep loops from being vectorised.
#[inline(always)]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Combines `term` of each pair of elements, in four independent lanes.
#[inline(always)]
pub(super) fn fold_pairs(
    left: &[f64],
    right: &[f64],
    term: impl Fn(f64, f64) -> f64,
    combine: impl Fn(f64, f64) -> f64,
) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (left, right) in left.iter().zip(right) {
        (0..4).for_each(|at| lanes[at] = combine(lanes[at], term(left[at], right[at])));
    }
    let rest = left_rest.iter().zip(right_rest).map(|(&left, &right)| term(left, right));
    lanes.into_iter().chain(rest).fold(0.0, combine)
}

pub(super) fn dot(left: &[f64], right: &[f64]) -> f64 {
    fold_pairs(left, right, |a, b| a * b, |a, b| a + b)
}

/// The largest magnitude.
pub(super) fn largest(vector: &[f64]) -> f64 {
    fold_pairs(vector, vector, |it, _| it.abs(), larger)
}

/// The mean magnitude.
pub(super) fn mean(vector: &[f64]) -> f64 {
    fold_pairs(vector, vector, |it, _| it.abs(), |a, b| a + b) / vector.len().max(1) as f64
}

pub(super) fn add_multiple(target: &mut [f64], times: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += times * source);
}
