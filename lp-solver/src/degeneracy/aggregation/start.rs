//! Which rows may be aggregated, and the columns that shape the first clusters.

use crate::Problem;

/// Marks the set-partitioning rows: equations in nonnegative variables, whose coefficients all
/// equal the right-hand side.
pub fn partitioning_rows(problem: &Problem) -> Vec<bool> {
    let bounds = problem.row_lower.iter().zip(&problem.row_upper);
    let mut fits: Vec<bool> = bounds.map(|(lower, upper)| lower == upper).collect();
    let mut used = vec![false; problem.rows()];
    for column in 0..problem.columns() {
        let nonnegative = problem.column_lower[column] >= 0.0;
        for (row, entry) in problem.matrix.entries(column) {
            fits[row] &= nonnegative && entry == problem.row_lower[row];
            used[row] = true;
        }
    }
    fits.into_iter().zip(used).map(|(fits, used)| fits && used).collect()
}

/// Columns that share no mergeable row, taken greedily by their cost per row.
pub(super) fn greedy_packing(problem: &Problem, mergeable: &[bool]) -> Vec<usize> {
    let rows = |column| {
        let rows = problem.matrix.entries(column).map(|(row, _)| row);
        rows.filter(|&row| mergeable[row])
    };
    let rate = |column| (problem.cost[column] / rows(column).count() as f64, column);
    let mut order: Vec<_> = (0..problem.columns()).map(rate).filter(|x| x.0.is_finite()).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut covered = vec![false; problem.rows()];
    let mut packing = Vec::new();
    for (_, column) in order {
        if rows(column).all(|row| !covered[row]) {
            rows(column).for_each(|row| covered[row] = true);
            packing.push(column);
        }
    }
    packing
}
