//! A problem with its integer columns, and rows apart from any problem.

use crate::Problem;
use crate::numerics::sum::CompensatedSum;

/// A bound of an integer column that misses a whole number by this share, as 0.1 * 3 * 10 does, is
/// taken to be that number.
const ROUNDED_BOUND: f64 = 1e-14;

/// `lower <= entries·x <= upper`.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// Its lower bound.
    pub lower: f64,
    /// Its upper bound.
    pub upper: f64,
    /// Its `(column, value)` entries, each column at most once.
    pub entries: Vec<(usize, f64)>,
}

impl Row {
    pub(super) fn at_most(entries: Vec<(usize, f64)>, upper: f64) -> Self {
        Self { lower: f64::NEG_INFINITY, upper, entries }
    }

    pub(super) fn is_equation(&self) -> bool {
        self.lower == self.upper
    }

    pub(super) fn sum(&self, values: &[f64]) -> CompensatedSum {
        CompensatedSum::of(self.entries.iter().map(|&(column, entry)| entry * values[column]))
    }

    /// How far `values` is outside its bounds; negative if it is inside.
    pub(super) fn violation(&self, values: &[f64]) -> f64 {
        let activity = self.sum(values).value();
        (self.lower - activity).max(activity - self.upper)
    }
}

/// Appends `rows` to `problem`.
pub fn append_rows(problem: &mut Problem, rows: &[Row]) {
    if rows.is_empty() {
        return;
    }
    let mut transposed = problem.matrix.transpose();
    for row in rows {
        transposed.push_column(row.entries.iter().copied());
        problem.row_lower.push(row.lower);
        problem.row_upper.push(row.upper);
    }
    problem.matrix = transposed.transpose();
}

/// The LP that is left when the `integer` columns are fixed at their rounded `values`.
pub fn fix_integers(problem: &Problem, integer: &[bool], values: &[f64]) -> Problem {
    let mut fixed = problem.clone();
    for column in (0..problem.columns()).filter(|&column| integer[column]) {
        let value = values[column].round() + 0.0;
        (fixed.column_lower[column], fixed.column_upper[column]) = (value, value);
    }
    fixed
}

/// A problem whose integer columns have whole bounds.
#[derive(Clone, Debug)]
pub(super) struct Mip {
    pub problem: Problem,
    pub integer: Vec<bool>,
    /// The integer columns that are whole once the others are, so that they need no branching.
    pub implied: Vec<bool>,
}

impl Mip {
    pub fn new(mut problem: Problem, integer: Vec<bool>) -> Self {
        let up = |bound: f64| match bound.round() {
            whole if (bound - whole).abs() <= ROUNDED_BOUND * bound.abs().clamp(1.0, 1e6) => whole,
            _ => bound.ceil(),
        };
        for column in (0..problem.columns()).filter(|&column| integer[column]) {
            problem.column_lower[column] = up(problem.column_lower[column]) + 0.0;
            problem.column_upper[column] = -up(-problem.column_upper[column]) + 0.0;
        }
        Self { problem, implied: vec![false; integer.len()], integer }
    }

    pub fn rows(&self) -> Vec<Row> {
        let (Problem { row_lower, row_upper, .. }, by_rows) =
            (&self.problem, self.problem.matrix.transpose());
        let row = |at: usize| Row {
            lower: row_lower[at],
            upper: row_upper[at],
            entries: by_rows.entries(at).collect(),
        };
        (0..self.problem.rows()).map(row).collect()
    }

    pub fn integer_columns(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.integer.len()).filter(|&column| self.integer[column])
    }

    pub fn bounds(&self, column: usize) -> (f64, f64) {
        (self.problem.column_lower[column], self.problem.column_upper[column])
    }

    /// `[lower, upper]` for each column.
    pub fn all_bounds(&self) -> Vec<[f64; 2]> {
        (0..self.integer.len()).map(|column| self.bounds(column).into()).collect()
    }

    pub fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        (self.problem.column_lower[column], self.problem.column_upper[column]) = (lower, upper);
    }
}
