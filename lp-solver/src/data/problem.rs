//! The sparse form that every method solves.

use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::CompensatedSum;

/// `min cost·x + offset` subject to `row_lower <= A x <= row_upper` and
/// `column_lower <= x <= column_upper`.
///
/// A missing bound is an infinity. Costs and entries are finite, and nothing is NaN.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Problem {
    /// `A`.
    pub matrix: SparseMatrix,
    /// The cost of each column.
    pub cost: Vec<f64>,
    /// The objective's constant.
    pub offset: f64,
    /// The lower bound of each column.
    pub column_lower: Vec<f64>,
    /// The upper bound of each column.
    pub column_upper: Vec<f64>,
    /// The lower bound of each row.
    pub row_lower: Vec<f64>,
    /// The upper bound of each row.
    pub row_upper: Vec<f64>,
}

impl Problem {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.row_lower.len()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.cost.len()
    }

    /// Appends an empty row, and returns its index.
    pub fn add_row(&mut self, lower: f64, upper: f64) -> usize {
        self.matrix.add_empty_rows(1);
        self.row_lower.push(lower);
        self.row_upper.push(upper);
        self.rows() - 1
    }

    /// Appends a column with its `(row, value)` entries, and returns its index.
    pub fn add_column(
        &mut self,
        cost: f64,
        lower: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        self.matrix.push_column(entries);
        self.cost.push(cost);
        self.column_lower.push(lower);
        self.column_upper.push(upper);
        self.columns() - 1
    }

    /// The objective at `values`, constant included.
    pub fn objective(&self, values: &[f64]) -> f64 {
        self.objective_sum(values).value()
    }

    pub(crate) fn objective_sum(&self, values: &[f64]) -> CompensatedSum {
        let terms = self.cost.iter().zip(values).map(|(cost, value)| cost * value);
        CompensatedSum::of([self.offset].into_iter().chain(terms))
    }

    /// `A x`.
    pub(crate) fn row_sums(&self, values: &[f64]) -> Vec<CompensatedSum> {
        let mut sums = vec![CompensatedSum::default(); self.rows()];
        for (column, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            for (row, entry) in self.matrix.entries(column) {
                sums[row].add(entry * value);
            }
        }
        sums
    }

    /// `cost` less the entries of `column` times `multipliers`.
    #[inline]
    pub(crate) fn reduced_sum(
        &self,
        column: usize,
        cost: f64,
        multipliers: &[f64],
    ) -> CompensatedSum {
        let mut sum = CompensatedSum::of([cost]);
        self.matrix.entries(column).for_each(|(row, entry)| sum.add(-entry * multipliers[row]));
        sum
    }

    /// How far `activity` is outside the bounds of `row`; negative if it is inside.
    pub(crate) fn row_violation(&self, row: usize, activity: &CompensatedSum) -> f64 {
        (-activity.minus(self.row_lower[row])).max(activity.minus(self.row_upper[row]))
    }

    /// The bound of `row` at which `weight` times its activity is least.
    pub(crate) fn row_side(&self, row: usize, weight: f64) -> f64 {
        if weight > 0.0 { self.row_lower[row] } else { self.row_upper[row] }
    }

    /// The bound of `column` at which `weight` times its value is least.
    pub(crate) fn column_side(&self, column: usize, weight: f64) -> f64 {
        if weight > 0.0 { self.column_lower[column] } else { self.column_upper[column] }
    }

    /// `c - A'y`.
    pub fn reduced_costs(&self, duals: &[f64]) -> Vec<f64> {
        let reduced = |(column, cost)| cost - self.matrix.dot(column, duals);
        self.cost.iter().enumerate().map(reduced).collect()
    }

    /// Whether the bounds of some single row or column admit no value.
    pub fn has_crossed_bounds(&self) -> bool {
        let columns = self.column_lower.iter().zip(&self.column_upper);
        let rows = self.row_lower.iter().zip(&self.row_upper);
        columns.chain(rows).any(|(&lower, &upper)| bounds_cross(lower, upper))
    }
}

/// Whether two bounds admit no value.
pub(crate) fn bounds_cross(lower: f64, upper: f64) -> bool {
    lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY
}
