//! The computational form: the problem scaled, with a logical variable for each row.
//!
//! The rows read `A x + s = 0`. The columns are numbered first, as in
//! [`Variable::number`](crate::Variable::number). Variable `columns + i` is the logical `s_i`, whose
//! bounds are the row's, negated.

use super::scaling;
use crate::Problem;
use crate::data::problem::bounds_cross;
use crate::numerics::sparse::{SparseMatrix, WorkVector};

#[derive(Clone)]
pub(super) struct Form {
    pub matrix: SparseMatrix,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// What one unit of each variable is in the problem's own terms. For a logical that is its
    /// row's activity, so the unit is negative.
    pub unit: Vec<f64>,
    /// What the problem's objective is multiplied by.
    pub cost_factor: f64,
    pub offset: f64,
    /// Whether rows and columns that are added are scaled too.
    pub is_scaled: bool,
    may_scale: bool,
}

impl Form {
    pub fn new(problem: &Problem, may_scale: bool) -> Self {
        let (columns, variables) = (problem.columns(), problem.columns() + problem.rows());
        let mut form = Self {
            matrix: problem.matrix.clone(),
            cost: vec![0.0; variables],
            lower: vec![0.0; variables],
            upper: vec![0.0; variables],
            unit: vec![1.0; variables],
            cost_factor: 1.0,
            offset: problem.offset,
            is_scaled: may_scale && problem.matrix.nonzeros() == 0,
            may_scale,
        };
        form.unit[columns..].fill(-1.0);
        if may_scale
            && let Some(scaling::Factors { rows: of_rows, columns: of_columns }) =
                scaling::factors(&problem.matrix)
        {
            form.matrix.scale(&of_rows, &of_columns);
            form.unit[columns..]
                .iter_mut()
                .zip(&of_rows)
                .for_each(|(unit, factor)| *unit /= factor);
            form.unit[..columns].copy_from_slice(&of_columns);
            form.is_scaled = true;
        }
        let lower = problem.column_lower.iter().chain(&problem.row_lower);
        let upper = problem.column_upper.iter().chain(&problem.row_upper);
        for (variable, (&lower, &upper)) in lower.zip(upper).enumerate() {
            form.set_bounds(variable, lower, upper);
        }
        form.set_costs(&problem.cost);
        form
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.matrix.columns()
    }

    /// The logical variable of a row.
    #[inline(always)]
    pub fn logical(&self, row: usize) -> usize {
        self.columns() + row
    }

    pub fn variables(&self) -> usize {
        self.cost.len()
    }

    pub fn unscaled_objective(&self, scaled: f64) -> f64 {
        scaled / self.cost_factor + self.offset
    }

    /// The scaled data as a problem, without the objective's constant.
    pub fn scaled_problem(&self) -> Problem {
        let columns = self.columns();
        let negated = |bounds: &[f64]| bounds[columns..].iter().map(|bound| -bound).collect();
        Problem {
            matrix: self.matrix.clone(),
            cost: self.cost[..columns].to_vec(),
            offset: 0.0,
            column_lower: self.lower[..columns].to_vec(),
            column_upper: self.upper[..columns].to_vec(),
            row_lower: negated(&self.upper),
            row_upper: negated(&self.lower),
        }
    }

    /// Sets the bounds of a column, or of a row's activity, given in the problem's own terms.
    pub fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let unit = self.unit[variable];
        let (lower, upper) = if unit > 0.0 { (lower, upper) } else { (upper, lower) };
        (self.lower[variable], self.upper[variable]) = (lower / unit, upper / unit);
    }

    /// Whether a variable's bounds admit no value.
    pub fn is_crossed(&self, variable: usize) -> bool {
        bounds_cross(self.lower[variable], self.upper[variable])
    }

    pub fn has_crossed_bounds(&self) -> bool {
        (0..self.variables()).any(|variable| self.is_crossed(variable))
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.cost[variable] = cost * self.unit[variable] * self.cost_factor;
    }

    pub fn set_costs(&mut self, costs: &[f64]) {
        let columns = self.columns();
        let scaled = &mut self.cost[..columns];
        assert_eq!(scaled.len(), costs.len());
        for ((scaled, cost), unit) in scaled.iter_mut().zip(costs).zip(&self.unit[..columns]) {
            *scaled = cost * unit;
        }
        self.cost_factor = if self.may_scale { scaling::cost_factor(scaled) } else { 1.0 };
        scaled.iter_mut().for_each(|cost| *cost *= self.cost_factor);
    }

    /// The scale factor for a new row or column with these entries.
    pub fn new_factor(&self, entries: &[(usize, f64)]) -> f64 {
        let sizes = entries.iter().map(|&(_, value)| (0, value));
        if self.is_scaled { scaling::line_factor(sizes, &[1.0]) } else { 1.0 }
    }

    /// Turns multipliers of the scaled rows into a proof in the problem's own terms, without the
    /// rounding noise that would need a bound that the row lacks.
    pub fn write_farkas(
        &self,
        multipliers: impl Iterator<Item = (usize, f64)>,
        proof: &mut Vec<f64>,
    ) {
        proof.clear();
        proof.resize(self.rows(), 0.0);
        for (row, multiplier) in multipliers {
            let logical = self.logical(row);
            let side = if multiplier > 0.0 { self.upper[logical] } else { self.lower[logical] };
            if side.is_finite() {
                proof[row] = -multiplier / self.unit[logical];
            }
        }
    }

    /// Turns steps of the variables into a ray in the problem's own terms, without the rounding
    /// noise that would run into a bound.
    pub fn write_ray(&self, steps: impl Iterator<Item = (usize, f64)>, ray: &mut Vec<f64>) {
        ray.clear();
        ray.resize(self.matrix.columns(), 0.0);
        for (variable, step) in steps.filter(|&(variable, _)| variable < self.columns()) {
            let ahead = if step > 0.0 { self.upper[variable] } else { self.lower[variable] };
            if ahead.is_infinite() {
                ray[variable] = step * self.unit[variable];
            }
        }
    }

    #[inline(always)]
    pub fn for_each_entry(&self, variable: usize, mut visit: impl FnMut(usize, f64)) {
        match variable.checked_sub(self.columns()) {
            Some(row) => visit(row, 1.0),
            None => self.matrix.entries(variable).for_each(|(row, value)| visit(row, value)),
        }
    }

    #[inline(always)]
    pub fn load_column(&self, variable: usize, vector: &mut WorkVector) {
        vector.clear();
        self.for_each_entry(variable, |row, value| vector.set(row, value));
    }

    #[inline(always)]
    pub fn dot(&self, variable: usize, dense: &[f64]) -> f64 {
        match variable.checked_sub(self.columns()) {
            Some(row) => dense[row],
            None => self.matrix.dot(variable, dense),
        }
    }
}
