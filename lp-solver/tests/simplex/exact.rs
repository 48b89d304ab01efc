//! The exact solver, from every kind of start.

use crate::models::{self, INF, dense};
use crate::{solved, verdict};
use lp_solver::certify::exact::{self, Answer, Ending, Fraction, Optimum};
use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::numerics::random::Random;
use lp_solver::{Basis, BasisStatus, Control, Outcome, Problem, Settings, StopReason};
use std::sync::Arc;

#[track_caller]
fn proven(problem: &Problem, start: Option<&Basis>) -> Answer {
    match exact::solve(problem, start, None, &Control::default()).ending {
        Ending::Proven(answer) => answer,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn optimum(problem: &Problem, start: Option<&Basis>) -> Optimum {
    match proven(problem, start) {
        Answer::Optimal(optimum) => *optimum,
        other => panic!("{other:?}"),
    }
}

fn any_basis(random: &mut Random, problem: &Problem) -> Basis {
    use BasisStatus::{AtLower, AtUpper, Basic, Free};
    let mut statuses = |len: usize| {
        let len = (len + 1).saturating_sub(random.below(3));
        (0..len).map(|_| [Basic, Basic, AtLower, AtUpper, Free][random.below(5)]).collect()
    };
    Basis { columns: statuses(problem.columns()), rows: statuses(problem.rows()) }
}

/// A square system of equations in free columns, with the basis of all columns.
fn equations(rows: Vec<(Vec<f64>, f64)>) -> (Problem, Basis) {
    let size = rows.len();
    let rows: Vec<_> = rows.into_iter().map(|(entries, side)| (side, entries, side)).collect();
    let mut problem = dense(&vec![1.0; size], &rows);
    problem.column_lower.fill(-INF);
    let (columns, rows) = (vec![BasisStatus::Basic; size], vec![BasisStatus::AtLower; size]);
    (problem, Basis { columns, rows })
}

fn random_equations(size: usize) -> (Problem, Basis) {
    let mut random = Random::new(5);
    equations((0..size).map(|_| ((0..size).map(|_| random.unit()).collect(), 1.0)).collect())
}

#[test]
fn any_start_leads_to_the_verdict_of_the_floating_point_simplex() {
    let mut random = Random::new(1);
    for case in 0..1500 {
        let problem = models::any(&mut random, [4, 9, 19, 45][case % 4]);
        let mut simplex = Simplex::new(&problem, &Settings::default());
        let expected = solved(&problem, &mut simplex, Algorithm::Auto);
        for start in [None, Some(simplex.basis()), Some(any_basis(&mut random, &problem))] {
            assert_eq!(verdict(&problem, &proven(&problem, start.as_ref()).rounded()), expected);
        }
    }
}

#[test]
fn numbers_are_read_as_decimals() {
    let problem = dense(&[-0.1, -0.2], &[(-INF, vec![0.3, 1.1], 0.4)]);
    let optimum = optimum(&problem, None);
    let shown = format!("{} {:?} {:?}", optimum.objective, optimum.values, optimum.duals);
    assert_eq!(shown, "-2/15 [4/3, 0] [-1/3]");
    assert_eq!(format!("{:?} {:?}", optimum.activities, optimum.reduced_costs), "[2/5] [0, 1/6]");
}

#[test]
fn the_last_digit_decides_feasibility() {
    let with_side = |side| {
        let mut problem = dense(&[0.0, 0.0], &[(side, vec![1.0, 1.0], INF)]);
        problem.column_upper = vec![0.1, 0.2];
        proven(&problem, None)
    };
    assert!(matches!(with_side(0.3), Answer::Optimal(_)));
    assert!(matches!(with_side(0.1 + 0.2), Answer::Infeasible { .. }));
}

#[test]
fn beales_example_does_not_cycle() {
    let rows = [
        (-INF, vec![0.25, -60.0, -0.04, 9.0], 0.0),
        (-INF, vec![0.5, -90.0, -0.02, 3.0], 0.0),
        (-INF, vec![0.0, 0.0, 1.0, 0.0], 1.0),
    ];
    let problem = dense(&[-0.75, 150.0, -0.02, 6.0], &rows);
    assert_eq!(optimum(&problem, None).objective.to_string(), "-1/20");
}

#[test]
fn a_hilbert_system_is_solved() {
    // The elements of the inverse of the Hilbert matrix of order n sum to n^2.
    const MULTIPLE: f64 = 80_313_433_200.0;
    let row = |i: usize| ((0..14).map(|j| MULTIPLE / (i + j + 1) as f64).collect(), MULTIPLE);
    let (problem, basis) = equations((0..14).map(row).collect());
    assert_eq!(optimum(&problem, Some(&basis)).objective.to_string(), "196");
}

#[test]
fn a_determinant_that_the_first_prime_divides_is_not_taken_for_zero() {
    // A cycle of ten equations, whose determinant is 2^62 - 57.
    let row = |i: usize| {
        let mut entries = vec![0.0; 10];
        entries[i] = if i < 2 { 2f64.powi(31) } else { 1.0 };
        entries[(i + 1) % 10] = if i == 0 { 57.0 } else { 1.0 };
        (entries, f64::from(i == 0))
    };
    let (problem, basis) = equations((0..10).map(row).collect());
    let values = optimum(&problem, Some(&basis)).values;
    assert_eq!(values[1].to_string(), "-1/4611686018427387847");
}

#[test]
fn proofs_of_any_size_round_to_usable_numbers() {
    let rows = [(1.0, vec![1e-200, 0.0], INF), (-INF, vec![1e200, 1e-200], 1.0)];
    let Outcome::Infeasible { farkas } = proven(&dense(&[0.0, 0.0], &rows), None).rounded() else {
        panic!("it is infeasible");
    };
    assert!((1e-4..1e4).contains(&farkas[0]), "{farkas:?}");
}

#[test]
fn a_decimal_rounds_back_to_its_number() {
    let mut random = Random::new(2);
    let edges = [5e-324, f64::MIN_POSITIVE, f64::MAX, 1e23, 9007199254740994.0, 0.1 + 0.2];
    let patterns = (0..5000).map(|at| f64::from_bits(random.bits() >> (at % 3 * 6)));
    for value in patterns.chain(edges).filter(|value| value.is_finite()) {
        assert_eq!(Fraction::from_decimal(value).unwrap().to_f64(), value);
    }
}

#[test]
fn limits_end_a_solve() {
    let (problem, basis) = random_equations(30);
    let free = exact::solve(&problem, Some(&basis), None, &Control::default());
    assert!(matches!(free.ending, Ending::Proven(_)));
    assert_eq!(exact::solve(&problem, Some(&basis), Some(free.work), &Control::default()), free);
    for limit in [0, free.work / 100, free.work / 2] {
        let short = exact::solve(&problem, Some(&basis), Some(limit), &Control::default());
        assert_eq!(short.ending, Ending::OutOfWork);
        assert!(short.work < limit + free.work / 50);
    }
    let cancelled = Control { cancel: Some(Arc::new(true.into())), ..Control::default() };
    let ending = exact::solve(&problem, Some(&basis), None, &cancelled).ending;
    assert_eq!(ending, Ending::Stopped(StopReason::Cancelled));

    let limited = Control { iteration_limit: Some(3), ..Control::default() };
    let stopped = exact::solve(&problem, None, None, &limited);
    assert_eq!((stopped.ending, stopped.pivots), (Ending::Stopped(StopReason::IterationLimit), 3));
    assert_eq!(exact::solve(&problem, Some(&basis), None, &limited), free);
}

#[test]
fn the_canonical_answer_is_the_same_from_any_start_and_in_floating_point() {
    let (mut random, control) = (Random::new(4), Control::default());
    // A proof's scale is arbitrary.
    let numbers = |outcome: Outcome| {
        let scaled = |proof: Vec<f64>| {
            let largest = proof.iter().fold(0.0, |largest: f64, it| largest.max(it.abs()));
            proof.into_iter().map(|it| it / largest).collect()
        };
        match outcome {
            Outcome::Optimal(point) => [point.values, point.duals].concat(),
            Outcome::Infeasible { farkas } => scaled(farkas),
            Outcome::Unbounded { values, ray } => [values, scaled(ray)].concat(),
            other => panic!("{other:?}"),
        }
    };
    for case in 0..600 {
        let mut problem = models::any(&mut random, [5, 12, 35][case % 3]);
        problem.cost.iter_mut().filter(|_| random.below(3) > 0).for_each(|cost| *cost = 0.0);
        let [cold, warm] =
            [None, Some(any_basis(&mut random, &problem))].map(
                |start| match exact::solve_canonical(&problem, start.as_ref(), None, &control)
                    .ending
                {
                    Ending::Proven(answer) => numbers(answer.rounded()),
                    other => panic!("{other:?}"),
                },
            );
        assert_eq!(cold, warm);
        let settings = Settings { canonical: true, ..Settings::default() };
        let run = lp_solver::solve(&problem, &settings, Default::default(), &control).unwrap();
        let agree =
            |(exact, rounded): (&f64, f64)| (exact - rounded).abs() < 1e-7 * (1.0 + exact.abs());
        assert!(cold.iter().zip(numbers(run.outcome)).all(agree), "{problem:?}");
    }
}
