//! Fixed columns, which tie blocks together in the pattern and in nothing else.

use crate::Problem;

/// Shorter columns hide next to nothing, and are not worth a second search.
const LEAST_ENTRIES: usize = 8;

/// `problem` with the entries of its fixed columns moved into the rows' bounds, if one of them is
/// long. Both have the same points, duals, bases and certificates.
pub(super) fn without_fixed_entries(problem: &Problem) -> Option<Problem> {
    let is_fixed = |column: usize| problem.column_lower[column] == problem.column_upper[column];
    let is_long = |column: usize| problem.matrix.column_len(column) >= LEAST_ENTRIES;
    (0..problem.columns()).find(|&column| is_fixed(column) && is_long(column))?;

    let mut loosened = Problem { offset: problem.offset, ..Problem::default() };
    for (&lower, &upper) in problem.row_lower.iter().zip(&problem.row_upper) {
        loosened.add_row(lower, upper);
    }
    for (column, &cost) in problem.cost.iter().enumerate() {
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        if is_fixed(column) {
            loosened.add_column(cost, lower, upper, []);
            for (row, value) in problem.matrix.entries(column) {
                loosened.row_lower[row] -= value * lower;
                loosened.row_upper[row] -= value * lower;
            }
        } else {
            loosened.add_column(cost, lower, upper, problem.matrix.entries(column));
        }
    }
    Some(loosened)
}
