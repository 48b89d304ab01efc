//! Edits, starting bases and starting points.

use lp_solver::methods::simplex::{Algorithm, NewColumn, NewRow, Simplex};
use lp_solver::numerics::random::Random;
use lp_solver::numerics::sparse::SparseMatrix;
use lp_solver::{Basis, BasisStatus, ColumnIndex, Problem, RowIndex, Settings, Variable};

use crate::models::{self, bounds_around, line, whole};
use crate::{Verdict, solved};

fn fresh(problem: &Problem) -> Simplex {
    Simplex::new(problem, &Settings::default())
}

fn basic_count(basis: &Basis) -> usize {
    basis.columns.iter().chain(&basis.rows).filter(|&&status| status == BasisStatus::Basic).count()
}

fn two_marks(random: &mut Random, len: usize) -> Vec<bool> {
    let marked = [random.below(len), random.below(len)];
    (0..len).map(|at| marked.contains(&at)).collect()
}

/// The matrix without the marked columns, which are removed from the lists too.
fn without<const N: usize>(
    marks: &[bool],
    matrix: &SparseMatrix,
    lists: [&mut Vec<f64>; N],
) -> SparseMatrix {
    let (kept, mut rest) =
        ((0..marks.len()).filter(|&at| !marks[at]), SparseMatrix::new(matrix.rows()));
    kept.clone().for_each(|at| rest.push_column(matrix.entries(at)));
    lists.into_iter().for_each(|list| *list = kept.clone().map(|at| list[at]).collect());
    rest
}

/// Makes one random edit to both.
fn edit(random: &mut Random, problem: &mut Problem, simplex: &mut Simplex) {
    let (row, column) = (random.below(problem.rows()), random.below(problem.columns()));
    let (cost, centre) = (whole(random, 4), whole(random, 2));
    let (lower, upper) = bounds_around(random, centre);
    match random.below(9) {
        0 => {
            problem.cost[column] = cost;
            simplex.set_cost(ColumnIndex(column), cost);
        }
        1 => {
            problem.cost.iter_mut().for_each(|cost| *cost = whole(random, 4));
            simplex.set_costs(&problem.cost);
        }
        2 => {
            (problem.column_lower[column], problem.column_upper[column]) = (lower, upper);
            simplex.set_bounds(ColumnIndex(column), lower, upper);
        }
        3 => {
            (problem.row_lower[row], problem.row_upper[row]) = (lower, upper);
            simplex.set_bounds(RowIndex(row), lower, upper);
        }
        4 => {
            let first = problem.columns();
            for _ in 0..random.below(3) {
                problem.add_column(cost, lower, upper, line(random, problem.rows()));
            }
            let added =
                (first..problem.columns()).map(|at| NewColumn::of(problem, ColumnIndex(at)));
            simplex.add_columns(added);
        }
        5 => {
            let lines: Vec<_> =
                (0..random.below(3)).map(|_| line(random, problem.columns())).collect();
            let mut by_rows = problem.matrix.transpose();
            simplex.add_rows(lines.into_iter().map(|entries| {
                by_rows.push_column(entries.clone());
                problem.add_row(lower, upper);
                let entries =
                    entries.into_iter().map(|(column, value)| (ColumnIndex(column), value));
                NewRow { lower, upper, entries }
            }));
            problem.matrix = by_rows.transpose();
        }
        6 => {
            let mut matrix = SparseMatrix::new(problem.rows());
            for at in 0..problem.columns() {
                let others =
                    problem.matrix.entries(at).filter(|entry| (entry.0, at) != (row, column));
                matrix.push_column(others.chain((at == column).then_some((row, cost))));
            }
            problem.matrix = matrix;
            simplex.set_coefficient(RowIndex(row), ColumnIndex(column), cost);
        }
        7 if problem.rows() > 2 => {
            let marks = two_marks(random, problem.rows());
            simplex.remove_rows(&marks);
            let lists = [&mut problem.row_lower, &mut problem.row_upper];
            problem.matrix = without(&marks, &problem.matrix.transpose(), lists).transpose();
        }
        8 if problem.columns() > 2 => {
            let marks = two_marks(random, problem.columns());
            simplex.remove_columns(&marks);
            let lists = [&mut problem.cost, &mut problem.column_lower, &mut problem.column_upper];
            problem.matrix = without(&marks, &problem.matrix, lists);
        }
        _ => {}
    }
}

#[test]
fn edits_give_the_cold_answer_in_fewer_pivots() {
    let (mut random, mut warm_pivots, mut cold_pivots) = (Random::new(5), 0, 0);
    for _ in 0..300 {
        let (mut problem, _) = models::feasible(&mut random, 14, 14);
        let mut warm = fresh(&problem);
        for _ in 0..12 {
            (0..=random.below(2)).for_each(|_| edit(&mut random, &mut problem, &mut warm));
            let mut cold = fresh(&problem);
            let expected = solved(&problem, &mut cold, Algorithm::Auto);
            let algorithm = [Algorithm::Auto, Algorithm::Primal, Algorithm::Dual][random.below(3)];
            assert_eq!(solved(&problem, &mut warm, algorithm), expected);
            cold_pivots += cold.iterations();
        }
        warm_pivots += warm.iterations();
    }
    assert!(2 * warm_pivots < cold_pivots, "{warm_pivots} warm, {cold_pivots} cold");
}

#[test]
fn an_optimal_basis_needs_no_pivot_and_any_other_is_mended() {
    use BasisStatus::{AtLower, AtUpper, Basic, Free};
    let mut random = Random::new(6);
    for _ in 0..600 {
        let problem = models::any(&mut random, 16);
        let (mut first, mut second) = (fresh(&problem), fresh(&problem));
        let expected = solved(&problem, &mut first, Algorithm::Auto);
        if let Verdict::Optimal(_) = expected {
            second.set_basis(&first.basis());
            assert_eq!(solved(&problem, &mut second, Algorithm::Auto), expected);
            assert_eq!(second.iterations(), 0);
        }
        let mut statuses = |len| {
            (0..len).map(|_| [Basic, Basic, AtLower, AtUpper, Free][random.below(5)]).collect()
        };
        second.set_basis(&Basis {
            columns: statuses(problem.columns()),
            rows: statuses(problem.rows()),
        });
        assert_eq!(solved(&problem, &mut second, Algorithm::Auto), expected);
        assert_eq!(basic_count(&second.basis()), problem.rows());
    }
}

#[test]
fn a_point_is_taken_to_a_vertex() {
    let mut random = Random::new(7);
    for case in 0..600 {
        let (mut problem, point) = models::feasible(&mut random, 10, 16);
        if case % 2 == 0 {
            problem.cost.fill(0.0);
        }
        let expected = solved(&problem, &mut fresh(&problem), Algorithm::Auto);
        let mut simplex = fresh(&problem);
        simplex.set_point(&point);
        assert_eq!(solved(&problem, &mut simplex, Algorithm::Primal), expected);
        for column in (0..problem.columns()).filter(|_| expected != Verdict::Unbounded) {
            let place = match simplex.status(ColumnIndex(column)) {
                BasisStatus::AtLower => problem.column_lower[column],
                BasisStatus::AtUpper => problem.column_upper[column],
                BasisStatus::Free => 0.0,
                _ => continue,
            };
            assert_eq!(simplex.value(ColumnIndex(column)), place);
        }
    }
}

#[test]
fn tableau_columns_keep_the_rows_and_agree_with_tableau_rows() {
    let (problem, _) = models::feasible(&mut Random::new(8), 12, 18);
    let mut simplex = fresh(&problem);
    solved(&problem, &mut simplex, Algorithm::Auto);
    let basis = simplex.basis();
    let statuses = basis.columns.iter().chain(&basis.rows).enumerate();
    for (nonbasic, _) in statuses.filter(|(_, status)| **status != BasisStatus::Basic) {
        let mut steps = [0.0; 30];
        steps[nonbasic] = 1.0;
        let nonbasic = Variable::from_number(nonbasic, 18);
        for (basic, step) in simplex.tableau_column(nonbasic) {
            steps[basic.number(18)] = step;
            let by_row = simplex.tableau_row(basic).into_iter().find(|entry| entry.0 == nonbasic);
            assert!((by_row.map_or(0.0, |entry| entry.1) - step).abs() < 1e-9);
        }
        let activities = problem.matrix.times(&steps[..18]);
        assert!(activities.iter().zip(&steps[18..]).all(|(sum, step)| (sum - step).abs() < 1e-9));
    }
}
