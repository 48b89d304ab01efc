//! The sets of right answers, each as a problem with no costs.

use crate::methods::simplex::Simplex;
use crate::{Basis, BasisStatus, ColumnIndex, Problem, RowIndex, Variable};

const INFINITY: f64 = f64::INFINITY;

/// The optimal points: whatever has a price at the `optimum` stays at its bound.
pub(super) fn optimal_points(problem: &Problem, optimum: &mut Simplex, noise: f64) -> Problem {
    optimum.keep_optimal_face(noise);
    let columns = problem.columns();
    let (column_lower, column_upper) =
        (0..columns).map(|at| optimum.bounds(ColumnIndex(at))).unzip();
    let (row_lower, row_upper) = (0..problem.rows()).map(|at| optimum.bounds(RowIndex(at))).unzip();
    let (matrix, cost) = (problem.matrix.clone(), vec![0.0; columns]);
    Problem { matrix, cost, offset: 0.0, column_lower, column_upper, row_lower, row_upper }
}

/// The optimal duals, with a feasible basis: only a bound that the `optimum` touches has a price.
///
/// Column `i` is the dual `y[i]`, and row `j` is `A'y` at column `j`: its cost less its price.
pub(super) fn optimal_duals(problem: &Problem, optimum: &Simplex, noise: f64) -> (Problem, Basis) {
    let prices = |variable: Variable| {
        let (value, (lower, upper)) = (optimum.value(variable), optimum.bounds(variable));
        let near = noise * (optimum.unit(variable) + value.abs());
        let (at_lower, at_upper) = (value - lower <= near, upper - value <= near);
        let is_fixed = lower == upper;
        (
            if at_upper || is_fixed { -INFINITY } else { 0.0 },
            if at_lower || is_fixed { INFINITY } else { 0.0 },
        )
    };
    let rows = problem.rows();
    let (column_lower, column_upper) = (0..rows).map(|row| prices(RowIndex(row).into())).unzip();
    let covered = |(column, cost): (usize, &f64)| {
        let (least, most) = prices(ColumnIndex(column).into());
        (cost - most, cost - least)
    };
    let (row_lower, row_upper) = problem.cost.iter().enumerate().map(covered).unzip();
    let (matrix, cost) = (problem.matrix.transpose(), vec![0.0; rows]);
    let set =
        Problem { matrix, cost, offset: 0.0, column_lower, column_upper, row_lower, row_upper };

    // A price is basic where its variable is not. The rest have one bound or none to rest at, but
    // for the row of a basic fixed column, which the first solve puts right.
    let opposite = |status| match status {
        BasisStatus::Basic => BasisStatus::Free,
        _ => BasisStatus::Basic,
    };
    let columns = (0..rows).map(|row| opposite(optimum.status(RowIndex(row)))).collect();
    let rows = (0..problem.columns()).map(|at| opposite(optimum.status(ColumnIndex(at)))).collect();
    (set, Basis { columns, rows })
}

/// The proofs of infeasibility: weights on bounds that cancel every column and sum to `0 >= 1`.
///
/// The columns are each row's lower and upper side in turn, and then likewise each column's.
pub(in crate::certify) fn proofs(problem: &Problem) -> Problem {
    let mut set = Problem::default();
    (0..problem.columns()).for_each(|_| _ = set.add_row(0.0, 0.0));
    let margin = set.add_row(1.0, 1.0);
    let mut add_sides = |entries: &[(usize, f64)], lower: f64, upper: f64| {
        for (sign, side) in [(1.0, lower), (-1.0, upper)] {
            if side.is_finite() {
                let entries = entries.iter().copied().chain([(margin, side)]);
                set.add_column(0.0, 0.0, INFINITY, entries.map(|(at, entry)| (at, sign * entry)));
            } else {
                set.add_column(0.0, 0.0, 0.0, []);
            }
        }
    };
    let by_rows = problem.matrix.transpose();
    for row in 0..problem.rows() {
        let entries: Vec<_> = by_rows.entries(row).collect();
        add_sides(&entries, problem.row_lower[row], problem.row_upper[row]);
    }
    for column in 0..problem.columns() {
        add_sides(&[(column, 1.0)], problem.column_lower[column], problem.column_upper[column]);
    }
    set
}

/// The directions that meet no bound, and lower the objective by one.
pub(in crate::certify) fn rays(problem: &Problem) -> Problem {
    let cone = |side: f64| if side.is_finite() { 0.0 } else { side };
    let mut set = Problem::default();
    for (&lower, &upper) in problem.row_lower.iter().zip(&problem.row_upper) {
        set.add_row(cone(lower), cone(upper));
    }
    let slope = set.add_row(-1.0, -1.0);
    for (column, &cost) in problem.cost.iter().enumerate() {
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        let entries = problem.matrix.entries(column).chain([(slope, cost)]);
        set.add_column(0.0, cone(lower), cone(upper), entries);
    }
    set
}
