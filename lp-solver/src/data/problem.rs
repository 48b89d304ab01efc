//! The sparse form that every method solves.

use crate::numerics::sparse::SparseMatrix;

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
        self.cost.iter().zip(values).fold(self.offset, |sum, (cost, value)| sum + cost * value)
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
