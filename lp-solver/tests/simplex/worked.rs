//! Examples whose course is known by hand.

use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::{BasisStatus, Control, Hints, Method, Pricing, Problem, Settings, solve};

use crate::models::{INF, dense};
use crate::{Verdict, solved, verdict};

fn textbook(problem: &Problem, pricing: Pricing) -> Simplex {
    Simplex::new(problem, &Settings { pricing, scaling: false, ..Settings::default() })
}

fn assert_close(found: &[f64], expected: &[f64]) {
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

/// Three products compete for two resources. The lowest-index rule brings them in one by one.
#[test]
fn three_products_pass_through_the_known_prices() {
    let rows = [(-INF, vec![4.0, 1.0, 2.0], 20.0), (-INF, vec![3.0, 3.0, 3.0], 30.0)];
    let problem = dense(&[-4.0, -2.0, -3.0], &rows);
    let mut simplex = textbook(&problem, Pricing::Bland);
    let one_pivot = Control { iteration_limit: Some(1), ..Control::default() };
    for (values, duals) in
        [([5.0, 0.0, 0.0], [-1.0, 0.0]), ([10.0 / 3.0, 20.0 / 3.0, 0.0], [-2.0 / 3.0, -4.0 / 9.0])]
    {
        simplex.solve(Algorithm::Primal, &one_pivot);
        assert_close(&simplex.values(), &values);
        assert_close(&simplex.duals(), &duals);
    }
    assert_eq!(solved(&problem, &mut simplex, Algorithm::Primal), Verdict::Optimal(-30.0));
    assert_close(&simplex.values(), &[0.0, 0.0, 10.0]);
}

/// Klee and Minty's cube, on which the largest reduced cost leads through every vertex.
fn klee_minty(dimension: i32) -> Problem {
    let cost: Vec<f64> = (1..=dimension).map(|j| -(2f64.powi(dimension - j))).collect();
    let entry = |i: i32, j: i32| if j < i { 2f64.powi(i - j + 1) } else { f64::from(i == j) };
    let row = |i| (-INF, (1..=dimension).map(|j| entry(i, j)).collect(), 5f64.powi(i));
    dense(&cost, &(1..=dimension).map(row).collect::<Vec<_>>())
}

#[test]
fn dantzigs_rule_visits_every_vertex_of_the_cube() {
    let (method, pricing) = (Method::Primal, Pricing::Dantzig);
    let settings =
        Settings { method, pricing, presolve: false, scaling: false, ..Settings::default() };
    let run = solve(&klee_minty(10), &settings, Hints::default(), &Control::default()).unwrap();
    assert_eq!(verdict(&klee_minty(10), &run.outcome), Verdict::Optimal(-(5f64.powi(10))));
    assert_eq!(run.iterations, 1023);
}

#[test]
fn the_default_crosses_the_cube_in_a_few_pivots() {
    for presolve in [true, false] {
        let settings = Settings { presolve, ..Settings::default() };
        let run = solve(&klee_minty(10), &settings, Hints::default(), &Control::default()).unwrap();
        assert_eq!(verdict(&klee_minty(10), &run.outcome), Verdict::Optimal(-(5f64.powi(10))));
        assert!(run.iterations <= 12, "{} pivots", run.iterations);
    }
}

/// Each side of this cube leans by a share of the previous coordinate; the last one is maximised.
#[test]
fn blands_rule_visits_every_vertex_of_the_leaning_cube() {
    let (dimension, lean) = (6, 1.0 / 3.0);
    let side = |i: usize, sign: f64| -> Vec<f64> {
        (0..dimension).map(|j| f64::from(j == i) + sign * lean * f64::from(j + 1 == i)).collect()
    };
    let sides = |i| {
        let first = lean * f64::from(i == 0);
        [(first, side(i, -1.0), INF), (-INF, side(i, 1.0), 1.0 - first)]
    };
    let cost: Vec<f64> = (0..dimension).map(|j| -f64::from(j + 1 == dimension)).collect();
    let problem = dense(&cost, &(0..dimension).flat_map(sides).collect::<Vec<_>>());
    let mut simplex = textbook(&problem, Pricing::Bland);
    let rows = [BasisStatus::AtLower, BasisStatus::Basic].repeat(dimension);
    simplex.set_basis(&lp_solver::Basis { columns: vec![BasisStatus::Basic; dimension], rows });
    let top = 1.0 - lean.powi(dimension as i32);
    assert_eq!(solved(&problem, &mut simplex, Algorithm::Primal), Verdict::Optimal(-top));
    assert_eq!(simplex.iterations(), (1 << dimension) - 1);
}

#[test]
fn a_long_dual_step_flips_the_bounds_that_it_passes() {
    let costs: Vec<f64> = (1..=200).map(f64::from).collect();
    let mut problem = dense(&costs, &[(150.5, vec![1.0; 200], INF)]);
    problem.column_upper.fill(1.0);
    let mut simplex = textbook(&problem, Pricing::Auto);
    assert_eq!(solved(&problem, &mut simplex, Algorithm::Dual), Verdict::Optimal(11325.0 + 75.5));
    assert_eq!(simplex.iterations(), 1);
}
