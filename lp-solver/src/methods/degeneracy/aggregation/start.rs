//! Which rows may be aggregated, and the columns that shape the first clusters.

use crate::numerics::sort::Sort;
use crate::{Basis, BasisStatus, Failure, Problem};

/// Where aggregation starts.
pub(super) struct Start {
    /// The equations that may share a cluster with others of the same right-hand side.
    pub mergeable: Vec<bool>,
    /// Columns that are likely to be in use.
    pub support: Vec<usize>,
    /// An estimate of the duals.
    pub duals: Vec<f64>,
}

impl Start {
    /// From the columns that are off their lower bounds in `basis`.
    pub fn new(problem: &Problem, mergeable: Vec<bool>, basis: &Basis, duals: Vec<f64>) -> Self {
        let statuses = (0..problem.columns()).zip(&basis.columns);
        let in_use = statuses.filter(|(_, status)| **status != BasisStatus::AtLower);
        Self { mergeable, support: in_use.map(|(column, _)| column).collect(), duals }
    }

    pub fn greedy(problem: &Problem, mergeable: Vec<bool>, duals: Vec<f64>) -> Self {
        Self { support: greedy_packing(problem, &mergeable), mergeable, duals }
    }
}

/// Checks that aggregation applies to `problem`, as it is before presolve.
pub fn check_partitioning(problem: &Problem) -> Result<(), Failure> {
    require_any(&partitioning_rows(problem))
}

/// Fails unless some row is marked as a set-partitioning row.
pub(super) fn require_any(rows: &[bool]) -> Result<(), Failure> {
    let why = "dynamic constraint aggregation needs set-partitioning rows (nonnegative variables \
               that sum to exactly 1), and the model has none";
    if rows.contains(&true) { Ok(()) } else { Err(Failure::NotApplicable(why.into())) }
}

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
fn greedy_packing(problem: &Problem, mergeable: &[bool]) -> Vec<usize> {
    let rows = |column| {
        let rows = problem.matrix.entries(column).map(|(row, _)| row);
        rows.filter(|&row| mergeable[row])
    };
    let rate = |column| (problem.cost[column] / rows(column).count() as f64, column);
    let mut order: Vec<_> = (0..problem.columns()).map(rate).filter(|x| x.0.is_finite()).collect();
    order.sort_rising(|it| it.1);
    order.sort_rising(|it| it.0);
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
