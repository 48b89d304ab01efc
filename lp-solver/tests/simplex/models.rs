//! Problems to test with.

use lp_solver::Problem;
use lp_solver::numerics::random::Random;

pub const INF: f64 = f64::INFINITY;

/// `min cost·x` over `x >= 0` and rows of `(lower, coefficients, upper)`.
pub fn dense(cost: &[f64], rows: &[(f64, Vec<f64>, f64)]) -> Problem {
    let mut problem = Problem::default();
    for row in rows {
        problem.add_row(row.0, row.2);
    }
    for (column, &cost) in cost.iter().enumerate() {
        problem.add_column(cost, 0.0, INF, rows.iter().map(|row| row.1[column]).enumerate());
    }
    problem
}

/// A whole number from `-reach` to `reach`. Small ones make ties, and so degeneracy.
pub fn whole(random: &mut Random, reach: usize) -> f64 {
    random.below(2 * reach + 1) as f64 - reach as f64
}

/// Bounds of any kind that hold `value`.
pub fn bounds_around(random: &mut Random, value: f64) -> (f64, f64) {
    let (lower, upper) = (value - random.below(3) as f64, value + random.below(3) as f64);
    match random.below(10) {
        0 => (-INF, INF),
        1 => (value, value),
        2 | 3 => (-INF, upper),
        4 | 5 => (lower, INF),
        _ => (lower, upper),
    }
}

/// About three entries for a line that crosses `len` others.
pub fn line(random: &mut Random, len: usize) -> Vec<(usize, f64)> {
    let entry = |index| (random.below(len) < 3).then(|| (index, whole(random, 6)));
    (0..len).filter_map(entry).collect()
}

/// A problem with every kind of bound, and a point that meets them all.
pub fn feasible(random: &mut Random, rows: usize, columns: usize) -> (Problem, Vec<f64>) {
    let mut problem = Problem::default();
    problem.matrix.add_empty_rows(rows);
    let point: Vec<f64> = (0..columns).map(|_| whole(random, 3)).collect();
    for &value in &point {
        let (lower, upper) = bounds_around(random, value);
        problem.add_column(whole(random, 4), lower, upper, line(random, rows));
    }
    let bounds = problem.matrix.times(&point).into_iter().map(|sum| bounds_around(random, sum));
    (problem.row_lower, problem.row_upper) = bounds.unzip();
    (problem, point)
}

/// A problem that may have any verdict.
pub fn any(random: &mut Random, size: usize) -> Problem {
    let (rows, columns) = (random.below(size), random.below(size));
    let (mut problem, _) = feasible(random, rows, columns);
    if rows > 0 && random.below(2) == 0 {
        let (row, shift) = (random.below(rows), whole(random, 30));
        problem.row_lower[row] += shift;
        problem.row_upper[row] += shift;
    }
    problem
}

/// Covering rows exactly, from `columns` random subsets of them.
pub fn partitioning(random: &mut Random, rows: usize, columns: usize) -> Problem {
    let mut problem = dense(&[], &vec![(1.0, Vec::new(), 1.0); rows]);
    for _ in 0..columns {
        let cost = 1.0 + random.below(100) as f64;
        let covered = (0..rows).filter(|_| random.below(rows) < 4);
        problem.add_column(cost, 0.0, INF, covered.map(|row| (row, 1.0)));
    }
    problem
}
