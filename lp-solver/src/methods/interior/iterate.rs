//! A point of the method, and how far it is from an optimum.

use super::form::Form;
use super::parts::{Part, Parts, Pieces};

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

    /// Each part's piece of the values, the duals, the slacks and the multipliers.
    pub fn pieces<'a>(&'a mut self, parts: &'a Parts) -> [Pieces<'a>; 4] {
        [
            parts.of_variables(&mut self.values),
            parts.of_rows(&mut self.duals),
            parts.of_sides(&mut self.slacks),
            parts.of_sides(&mut self.multipliers),
        ]
    }

    /// The slacks and the multipliers of a part.
    #[inline]
    pub fn sides(&self, part: &Part) -> [&[f64]; 2] {
        [&self.slacks[part.sides.clone()], &self.multipliers[part.sides.clone()]]
    }

    pub fn set_after(&mut self, form: &Form, point: &Self, direction: &Self, steps: [f64; 2]) {
        let [primal, dual] = steps;
        form.pass(self.pieces(&form.parts), |part, [values, duals, slacks, multipliers]| {
            let set = |new: &mut [f64], first: usize, step: f64, of: fn(&Self) -> &[f64]| {
                let pairs = of(point)[first..].iter().zip(&of(direction)[first..]);
                new.iter_mut().zip(pairs).for_each(|(new, (old, by))| *new = old + step * by);
            };
            set(values, part.variables.start, primal, |it| &it.values);
            set(slacks, part.sides.start, primal, |it| &it.slacks);
            set(duals, part.rows.start, dual, |it| &it.duals);
            set(multipliers, part.sides.start, dual, |it| &it.multipliers);
        });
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
        let parts = &form.parts;
        let vectors = [
            parts.of_rows(&mut self.rows),
            parts.of_sides(&mut self.sides),
            parts.of_variables(&mut self.costs),
        ];
        let of_parts = form.pass(vectors, |part, pieces| residuals_of(form, part, point, pieces));
        let start =
            Measures { objective: form.offset, dual_objective: form.offset, ..Measures::default() };
        of_parts.into_iter().fold(start, |sum, part| Measures {
            primal: larger(sum.primal, part.primal),
            dual: larger(sum.dual, part.dual),
            unscaled: larger(sum.unscaled, part.unscaled),
            complementarity: sum.complementarity + part.complementarity,
            objective: sum.objective + part.objective,
            dual_objective: sum.dual_objective + part.dual_objective,
        })
    }
}

/// Computes the residuals of one part, and returns its share of the measures.
fn residuals_of(
    form: &Form,
    part: &Part,
    point: &Iterate,
    [rows, sides, costs]: [&mut [f64]; 3],
) -> Measures {
    let (mut measures, first) = (Measures::default(), part.variables.start);
    let (values, units) = (&point.values[part.variables.clone()], &form.unit[first..]);
    if part.is_of_rows() {
        form.products(part, &point.values, rows, |at, row, product| *row = values[at] - product);
        for ((variable, cost), &dual) in
            (first..).zip(&mut *costs).zip(&point.duals[part.rows.clone()])
        {
            let is_equation = form.is_fixed(variable);
            *cost = if is_equation { 0.0 } else { dual };
            measures.dual_objective += if is_equation { dual * form.lower[variable] } else { 0.0 };
        }
    } else {
        let own = &form.cost[part.variables.clone()];
        form.products(part, &point.duals, costs, |at, cost, product| *cost = own[at] - product);
        measures.objective = dot(own, values);
    }
    let ([slacks, multipliers], bounds) =
        (point.sides(part), &form.sides.bound[part.sides.clone()]);
    for (side, (at, sign)) in form.sides.within(part).enumerate() {
        let residual = sign * (values[at] - bounds[side]) - slacks[side];
        // Beside a distant bound, this much is the rounding of the slack.
        sides[side] =
            if residual.abs() <= 4.0 * f64::EPSILON * slacks[side] { 0.0 } else { residual };
        costs[at] -= sign * multipliers[side];
        measures.dual_objective += sign * multipliers[side] * bounds[side];
        measures.unscaled = larger(measures.unscaled, sides[side].abs() * units[at]);
    }
    let of_rows = fold_pairs(rows, &units[..rows.len()], |it, unit| (it * unit).abs(), larger);
    let of_costs = fold_pairs(costs, &units[..costs.len()], |it, unit| (it / unit).abs(), larger);
    Measures {
        primal: largest(rows).max(largest(sides)),
        dual: largest(costs),
        unscaled: measures.unscaled.max(of_rows).max(of_costs),
        complementarity: dot(slacks, multipliers) / form.sides.len().max(1) as f64,
        ..measures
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
