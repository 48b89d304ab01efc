//! The example of Desrosiers, Gauthier and Lübbecke: six rows, of which three are degenerate.

use lp_solver::BasisStatus::{AtLower, Basic};
use lp_solver::methods::degeneracy::{Candidate, DescentStep, Subspace, check_partitioning};
use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::{Basis, Control, Hints, Pricing, Problem, Settings};

use crate::{assert_near, optimum, trace};

/// At `x4 = 100/13` and a weight of `190/13` on the text's combination of `x6`, `x7` and `x8`.
const OPTIMUM: f64 = 965.0 / 13.0;

fn example() -> (Problem, Basis) {
    let columns: [(f64, [f64; 6]); 8] = [
        (2.0, [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
        (3.0, [0.0, 1.0, 0.0, 0.0, 0.0, 0.0]),
        (1.0, [0.0, 0.0, 1.0, 0.0, 0.0, 0.0]),
        (10.0, [2.0, 4.0, -3.0, 0.0, 0.0, 0.0]),
        (17.0, [2.0, 3.0, 1.0, 0.0, 0.0, 0.0]),
        (-20.0, [1.0, -5.0, 2.0, 6.0, 3.0, 3.0]),
        (14.0, [-5.0, 10.0, 3.0, 5.0, 4.0, -4.0]),
        (-4.0, [7.0, -10.0, 11.0, -13.0, -8.0, 0.0]),
    ];
    let mut problem = Problem::default();
    for side in [30.0, 25.0, 50.0, 0.0, 0.0, 0.0] {
        problem.add_row(side, side);
    }
    for (cost, entries) in columns {
        problem.add_column(cost, 0.0, f64::INFINITY, entries.into_iter().enumerate());
    }
    let basis = Basis {
        columns: [vec![Basic; 3], vec![AtLower; 5]].concat(),
        rows: [[AtLower; 3], [Basic; 3]].concat(),
    };
    (problem, basis)
}

/// The steps from the text's point, which costs 185, to the optimum.
fn steps(subspace: Subspace<'_>) -> Vec<DescentStep> {
    let (problem, basis) = example();
    let (run, steps) = trace(&problem, subspace, Hints { basis: Some(&basis), ..Hints::default() });
    assert_near(optimum(&problem, &run), OPTIMUM);
    steps
}

#[test]
fn the_basis_rule_starts_with_a_degenerate_pivot() {
    let first = steps(Subspace::Rule(&mut |candidate: Candidate| candidate.basic))[0];
    assert_near(first.mean, -9.0);
    assert_eq!((first.length, first.objective), (0.0, 185.0));
}

#[test]
fn the_interior_rule_finds_the_convex_combination_of_the_text() {
    // 0.4 x6 + 0.3 x7 + 0.3 x8 has a reduced cost of -6, and x3 ends its step at 10.
    let first = steps(Subspace::Rule(&mut |candidate: Candidate| candidate.interior))[0];
    assert_near(first.mean, -6.0);
    assert_near(first.length, 10.0);
    assert_near(first.objective, 125.0);
}

#[test]
fn ips_needs_one_step_after_the_compatible_variables() {
    assert_eq!(steps(Subspace::Interior).len(), 1);
}

#[test]
fn mmcc_starts_along_an_interior_ray() {
    // That combination with half a unit of x4 moves x1 by 2 and x3 by 3.5: -7.5 over a length of 7.
    assert_near(steps(Subspace::Empty)[0].mean, -7.5 / 7.0);
}

#[test]
fn positive_edge_reaches_the_optimum() {
    let (problem, basis) = example();
    let settings = Settings { pricing: Pricing::PositiveEdge, ..Settings::default() };
    let mut simplex = Simplex::new(&problem, &settings);
    simplex.set_basis(&basis);
    assert!(matches!(simplex.solve(Algorithm::Primal, &Control::default()), Status::Optimal));
    assert_near(simplex.objective(), OPTIMUM);
}

#[test]
fn dca_does_not_apply() {
    let refusal = check_partitioning(&example().0).unwrap_err();
    assert!(refusal.to_string().contains("set-partitioning rows"));
}
