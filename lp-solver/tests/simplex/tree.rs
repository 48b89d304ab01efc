//! What a search tree does with the simplex, judged by cold solves.

use lp_solver::methods::simplex::{Algorithm, NewRow, Reoptimized, Simplex, Status};
use lp_solver::numerics::random::Random;
use lp_solver::{BasisStatus, ColumnIndex, Control, Problem, RowIndex, Settings, Variable};

use crate::models::{self, INF, bounds_around, whole};
use crate::{Verdict, solved, verdict};

fn fresh(problem: &Problem) -> Simplex {
    Simplex::new(problem, &Settings::default())
}

fn cold(problem: &Problem) -> Verdict {
    solved(problem, &mut fresh(problem), Algorithm::Auto)
}

/// A problem with an optimum, and a simplex that has found it.
fn at_optimum(random: &mut Random, case: usize) -> (Problem, Simplex) {
    loop {
        let mut problem = match case % 3 {
            0 => models::partitioning(random, 25, 150),
            1 => models::feasible(random, 12, 16).0,
            _ => models::feasible(random, 70, 90).0,
        };
        for column in (0..problem.columns()).filter(|column| column % 7 > 0 || case % 3 == 2) {
            problem.column_lower[column] = problem.column_lower[column].max(-6.0);
            problem.column_upper[column] = problem.column_upper[column].min(6.0);
        }
        let mut simplex = fresh(&problem);
        if let Verdict::Optimal(_) = solved(&problem, &mut simplex, Algorithm::Dual) {
            return (problem, simplex);
        }
    }
}

/// Tightens, fixes, frees or moves the bounds of a column or a row, near its value.
fn change_bounds(random: &mut Random, problem: &mut Problem, simplex: &mut Simplex) {
    let number = random.below(problem.columns() + problem.rows() / 3);
    let variable = Variable::from_number(number, problem.columns());
    let centre = simplex.value(variable).round().clamp(-6.0, 6.0) + whole(random, 1);
    let (lower, upper) =
        if random.below(3) == 0 { (centre, centre) } else { bounds_around(random, centre) };
    match variable {
        Variable::Column(ColumnIndex(at)) => {
            (problem.column_lower[at], problem.column_upper[at]) = (lower, upper)
        }
        Variable::Row(RowIndex(at)) => {
            (problem.row_lower[at], problem.row_upper[at]) = (lower, upper)
        }
    }
    simplex.set_bounds(variable, lower, upper);
}

#[test]
fn a_search_with_checkpoints_gives_the_cold_answer_at_every_node() {
    let (mut random, mut optima) = (Random::new(21), 0);
    for case in 0..90 {
        let (mut problem, mut simplex) = at_optimum(&mut random, case);
        let mut path = vec![(problem.clone(), simplex.checkpoint())];
        for _ in 0..40 {
            (0..=random.below(3))
                .for_each(|_| change_bounds(&mut random, &mut problem, &mut simplex));
            if random.below(8) == 0 {
                let column = random.below(problem.columns());
                problem.cost[column] = whole(&mut random, 4);
                simplex.set_cost(ColumnIndex(column), problem.cost[column]);
            }
            // Some checkpoints hold changes that have not been solved yet.
            if random.below(8) == 0 {
                path.push((problem.clone(), simplex.checkpoint()));
            }
            let found =
                solved(&problem, &mut simplex, [Algorithm::Dual, Algorithm::Auto][case % 2]);
            assert_eq!(found, cold(&problem));
            let is_optimal = matches!(found, Verdict::Optimal(_));
            optima += usize::from(is_optimal);
            if is_optimal && random.below(4) > 0 {
                path.push((problem.clone(), simplex.checkpoint()));
            } else {
                path.truncate(1 + random.below(path.len()));
                problem = path[path.len() - 1].0.clone();
                simplex.restore(&path[path.len() - 1].1);
            }
        }
    }
    assert!(optima > 1500, "{optima}");
}

#[test]
fn a_restored_optimum_needs_no_pivot() {
    let mut random = Random::new(22);
    for case in 0..60 {
        let (mut problem, mut simplex) = at_optimum(&mut random, case);
        let (checkpoint, before) = (simplex.checkpoint(), (simplex.values(), simplex.duals()));
        (0..8).for_each(|_| change_bounds(&mut random, &mut problem, &mut simplex));
        simplex.solve(Algorithm::Dual, &Control::default());
        simplex.restore(&checkpoint);
        let pivots = simplex.iterations();
        assert_eq!(simplex.solve(Algorithm::Dual, &Control::default()), Status::Optimal);
        assert_eq!((simplex.iterations(), (simplex.values(), simplex.duals())), (pivots, before));
    }
}

#[test]
#[should_panic(expected = "the matrix has changed")]
fn a_checkpoint_does_not_outlast_a_change_of_the_matrix() {
    let (_, mut simplex) = at_optimum(&mut Random::new(23), 0);
    let checkpoint = simplex.checkpoint();
    simplex.set_coefficient(RowIndex(0), ColumnIndex(0), 2.0);
    simplex.restore(&checkpoint);
}

fn lagrangian_bound(problem: &Problem, duals: &[f64]) -> f64 {
    let least = |prices: &[f64], lower: &[f64], upper: &[f64]| -> f64 {
        let priced = prices.iter().enumerate().filter(|(_, price)| price.abs() > 1e-9);
        priced.map(|(at, &price)| price * if price > 0.0 { lower[at] } else { upper[at] }).sum()
    };
    least(duals, &problem.row_lower, &problem.row_upper)
        + least(&problem.reduced_costs(duals), &problem.column_lower, &problem.column_upper)
}

#[test]
fn a_cutoff_ends_only_solves_whose_optimum_reaches_it() {
    let mut random = Random::new(24);
    let (mut above, mut cut_off, mut pivots) = (0, 0, [0, 0]);
    for case in 0..600 {
        let (mut problem, mut simplex) = at_optimum(&mut random, case);
        let cutoff = simplex.objective() + 10.0 * random.unit();
        (0..6).for_each(|_| change_bounds(&mut random, &mut problem, &mut simplex));
        let (mut uncut, before) = (simplex.clone(), simplex.iterations());
        let expected = solved(&problem, &mut uncut, Algorithm::Dual);
        above += usize::from(matches!(expected, Verdict::Optimal(optimum) if optimum > cutoff));
        match simplex.reoptimize(cutoff, &Control::default()) {
            Reoptimized::Finished(status) => {
                assert_eq!(verdict(&problem, &simplex.outcome(status).unwrap()), expected);
            }
            Reoptimized::CutOff { bound } => {
                let proven = lagrangian_bound(&problem, simplex.cutoff_duals());
                assert!(bound >= cutoff && (proven - bound).abs() < 1e-6, "{proven}, {bound}");
                cut_off += usize::from(expected != Verdict::Infeasible);
                pivots = [
                    pivots[0] + simplex.iterations() - before,
                    pivots[1] + uncut.iterations() - before,
                ];
                assert_eq!(solved(&problem, &mut simplex, Algorithm::Dual), expected);
            }
        }
    }
    assert!(above > 80 && 10 * cut_off > 8 * above, "{cut_off} of {above}");
    assert!(2 * pivots[0] < pivots[1], "{pivots:?}");
}

#[test]
fn a_bound_change_costs_what_it_touches() {
    // Separate pairs with x + y >= 1, of which one x is fixed at zero.
    let work_for = |pairs: usize| {
        let mut problem = Problem::default();
        for row in 0..pairs {
            problem.add_row(1.0, INF);
            [1.0, 2.0]
                .into_iter()
                .for_each(|cost| _ = problem.add_column(cost, 0.0, 3.0, [(row, 1.0)]));
        }
        let mut simplex = fresh(&problem);
        simplex.solve(Algorithm::Dual, &Control::default());
        let before = simplex.work();
        simplex.set_bounds(ColumnIndex(2), 0.0, 0.0);
        assert_eq!(simplex.solve(Algorithm::Dual, &Control::default()), Status::Optimal);
        assert_eq!(simplex.objective(), pairs as f64 + 1.0);
        simplex.work() - before
    };
    let work = work_for(20_000);
    assert!(work < 10_000, "{work} units of work for 60,000 variables");
}

#[test]
fn rows_that_do_not_bind_come_and_go_without_a_pivot() {
    let mut random = Random::new(25);
    for case in 0..60 {
        let (problem, mut simplex) = at_optimum(&mut random, case);
        let (objective, pivots) = (simplex.objective(), simplex.iterations());
        let cap = |column| NewRow {
            lower: -INF,
            upper: simplex.value(ColumnIndex(column)) + 1.0,
            entries: [(ColumnIndex(column), 1.0)],
        };
        simplex.add_rows((0..5).map(cap).collect::<Vec<_>>());
        assert_eq!(simplex.solve(Algorithm::Dual, &Control::default()), Status::Optimal);
        assert_eq!(simplex.rows(), problem.rows() + 5);
        let is_basic = |row| simplex.status(RowIndex(row)) == BasisStatus::Basic;
        simplex.remove_rows(&(0..simplex.rows()).map(is_basic).collect::<Vec<_>>());
        assert_eq!(simplex.solve(Algorithm::Dual, &Control::default()), Status::Optimal);
        assert_eq!(Verdict::Optimal(simplex.objective()), Verdict::Optimal(objective));
        assert_eq!(simplex.iterations(), pivots);
    }
}

#[test]
fn a_tableau_row_holds_at_every_solution_of_the_rows() {
    let mut random = Random::new(26);
    for case in 0..30 {
        let (mut problem, mut simplex) = at_optimum(&mut random, case);
        (0..10).for_each(|_| change_bounds(&mut random, &mut problem, &mut simplex));
        simplex.solve(Algorithm::Dual, &Control::default());
        let point: Vec<f64> = (0..problem.columns()).map(|_| random.unit()).collect();
        let values = [&point[..], &problem.matrix.times(&point)].concat();
        let value = |variable: Variable| values[variable.number(problem.columns())];
        for basic in simplex.basic_variables().collect::<Vec<_>>() {
            let terms = simplex.tableau_row(basic).into_iter().map(|(at, rate)| rate * value(at));
            assert!((terms.sum::<f64>() - value(basic)).abs() < 1e-7);
        }
    }
}
