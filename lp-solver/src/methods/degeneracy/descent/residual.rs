//! The residual problem: a feasible point, and how far each variable can move from it.
//!
//! Variables are the columns and then the rows' activities, so the rows read `[A -I] x = 0`.
//! Everything here is scaled.

use crate::numerics::sparse::SparseMatrix;
use crate::{ColumnIndex, Problem, RowIndex, Variable};

/// A variable this near a bound is at it. Well inside the simplex's tolerance, so that the point
/// stays feasible, and well above rounding, so that a step is a real one.
const AT_BOUND: f64 = 1e-9;

/// The nonzero `(variable, change)` of a move.
pub(super) type Direction = Vec<(usize, f64)>;

pub(super) struct Residual {
    /// `[A -I]`.
    pub matrix: SparseMatrix,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub values: Vec<f64>,
    offset: f64,
    /// What the costs are multiplied by, so that small ones do not all pass for zero.
    pub cost_factor: f64,
    /// A variable's unscaled value is its scaled one times this.
    unit: Vec<f64>,
}

impl Residual {
    /// At the point `values`, with each row and column of the matrix multiplied by its scale.
    pub fn new(problem: &Problem, values: &[f64], row_scale: &[f64], column_scale: &[f64]) -> Self {
        let (rows, columns) = (problem.rows(), problem.columns());
        let mut matrix =
            SparseMatrix::with_capacity(rows, columns + rows, problem.matrix.nonzeros() + rows);
        for (column, scale) in column_scale.iter().enumerate() {
            let entries = problem.matrix.entries(column);
            matrix.push_column(entries.map(|(row, entry)| (row, row_scale[row] * entry * scale)));
        }
        (0..rows).for_each(|row| matrix.push_column([(row, -1.0)]));

        let row_units = row_scale.iter().map(|scale| 1.0 / scale);
        let unit: Vec<f64> = column_scale.iter().copied().chain(row_units).collect();
        let scaled = |columns: &[f64], rows: &[f64]| -> Vec<f64> {
            columns.iter().chain(rows).zip(&unit).map(|(value, unit)| value / unit).collect()
        };
        let mut lower = scaled(&problem.column_lower, &problem.row_lower);
        let mut upper = scaled(&problem.column_upper, &problem.row_upper);
        for variable in (0..unit.len()).filter(|&variable| unit[variable] < 0.0) {
            std::mem::swap(&mut lower[variable], &mut upper[variable]);
        }
        let mut cost: Vec<f64> = problem.cost.iter().zip(&unit).map(|(c, unit)| c * unit).collect();
        let largest = cost.iter().fold(0.0, |largest, cost| cost.abs().max(largest));
        let doublings = if largest.is_normal() { -largest.log2().ceil().min(0.0) } else { 0.0 };
        let cost_factor = doublings.exp2();
        cost.iter_mut().for_each(|cost| *cost *= cost_factor);
        cost.resize(unit.len(), 0.0);
        let values = scaled(values, &problem.matrix.times(values));
        Self { matrix, cost, lower, upper, values, offset: problem.offset, cost_factor, unit }
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    pub fn columns(&self) -> usize {
        self.variables() - self.rows()
    }

    pub fn variables(&self) -> usize {
        self.values.len()
    }

    /// The column or the row behind a variable.
    pub fn identify(&self, variable: usize) -> Variable {
        let row = variable.checked_sub(self.columns());
        row.map_or(ColumnIndex(variable).into(), |row| RowIndex(row).into())
    }

    pub fn can_rise(&self, variable: usize) -> bool {
        self.upper[variable] - self.values[variable] > AT_BOUND && !self.is_fixed(variable)
    }

    pub fn can_fall(&self, variable: usize) -> bool {
        self.values[variable] - self.lower[variable] > AT_BOUND && !self.is_fixed(variable)
    }

    pub fn is_fixed(&self, variable: usize) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    pub fn is_interior(&self, variable: usize) -> bool {
        self.can_rise(variable) && self.can_fall(variable)
    }

    /// Whether the variable has room to change with the sign of `change`.
    pub fn can_move(&self, variable: usize, change: f64) -> bool {
        if change > 0.0 { self.can_rise(variable) } else { self.can_fall(variable) }
    }

    /// The bounds on the variable's change.
    pub fn room(&self, variable: usize) -> (f64, f64) {
        let room = |sign: f64| match self.can_move(variable, sign) {
            true => self.bound_ahead(variable, sign) - self.values[variable],
            false => 0.0,
        };
        (room(-1.0), room(1.0))
    }

    pub fn objective(&self) -> f64 {
        let terms = self.cost.iter().zip(&self.values);
        terms.fold(self.offset, |sum, (cost, value)| sum + cost / self.cost_factor * value)
    }

    /// The longest step along `direction` and the variable that ends it, unless none does.
    pub fn ratio_test(&self, direction: &Direction) -> Option<(f64, usize)> {
        let ratio = |&(variable, change): &(usize, f64)| {
            let room = self.bound_ahead(variable, change) - self.values[variable];
            let length = if self.can_move(variable, change) { room / change } else { 0.0 };
            (length, change.abs(), variable)
        };
        // Of equal ratios, the largest change makes the steadiest pivot.
        let ratios = direction.iter().map(ratio).filter(|ratio| ratio.0.is_finite());
        let least = ratios.min_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
        least.map(|(length, _, variable)| (length, variable))
    }

    /// Takes the step that [`ratio_test`](Self::ratio_test) found.
    pub fn advance(&mut self, direction: &Direction, length: f64, blocker: usize) {
        for &(variable, change) in direction {
            self.values[variable] = if variable == blocker && length > 0.0 {
                self.bound_ahead(variable, change)
            } else {
                self.values[variable] + length * change
            };
        }
    }

    fn bound_ahead(&self, variable: usize, change: f64) -> f64 {
        if change > 0.0 { self.upper[variable] } else { self.lower[variable] }
    }

    /// A variable's value before scaling.
    pub fn unscaled_value(&self, variable: usize) -> f64 {
        self.values[variable].clamp(self.lower[variable], self.upper[variable])
            * self.unit[variable]
    }

    pub fn unscaled_values(&self) -> Vec<f64> {
        (0..self.columns()).map(|column| self.unscaled_value(column)).collect()
    }

    pub fn unscaled_ray(&self, direction: &Direction) -> Vec<f64> {
        let mut ray = vec![0.0; self.columns()];
        for &(column, change) in direction.iter().filter(|entry| entry.0 < self.columns()) {
            ray[column] = change * self.unit[column];
        }
        ray
    }

    pub fn unscaled_duals(&self, duals: &[f64]) -> Vec<f64> {
        let units = &self.unit[self.columns()..];
        duals.iter().zip(units).map(|(dual, unit)| dual / (unit * self.cost_factor)).collect()
    }
}
