//! Dynamic constraint aggregation.

use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::{Aggregation, SimplexEffort, partitioning_rows};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Outcome, Problem, Run, Settings};

use crate::{Endings, optimum, problems};

fn solve(problem: &Problem, control: &Control) -> (Run, SimplexEffort) {
    let mut method = Aggregation::new(problem, &Settings::default(), None);
    let run = method.run(u64::MAX, control).unwrap().unwrap();
    verify::outcome(problem, &run.outcome).unwrap();
    (run, method.effort().clone())
}

#[test]
fn every_ending_carries_a_proof_for_the_whole_problem() {
    let mut endings = Endings::default();
    for seed in 0..1500 {
        let problem = problems::partitioning_with_sides(&mut Random::new(seed));
        endings.count(&solve(&problem, &Control::default()).0);
    }
    endings.assert_all_seen();
}

#[test]
fn it_works_with_fewer_rows_than_the_model_has() {
    for seed in 0..10 {
        let problem = problems::pairings(&mut Random::new(seed), 30, 6);
        let (run, effort) = solve(&problem, &Control::default());
        assert!(optimum(&problem, &run).is_finite());
        assert!(effort.reduced_rows.iter().all(|&rows| rows < problem.rows()), "{effort:?}");
    }
}

#[test]
fn side_constraints_keep_their_own_rows() {
    // One column covers all four tasks, and the two side constraints are alike.
    let mut problem = Problem::default();
    (0..4).for_each(|_| _ = problem.add_row(1.0, 1.0));
    (0..2).for_each(|_| _ = problem.add_row(2.0, 2.0));
    problem.add_column(5.0, 0.0, f64::INFINITY, (0..6).map(|row| (row, 1.0)));
    problem.add_column(1.0, 0.0, f64::INFINITY, [(4, 1.0), (5, 1.0)]);
    assert_eq!(partitioning_rows(&problem), [true, true, true, true, false, false]);
    let (run, effort) = solve(&problem, &Control::default());
    assert_eq!(optimum(&problem, &run), 6.0);
    assert!(effort.reduced_rows.iter().all(|&rows| rows == 3), "{effort:?}");
}

#[test]
fn a_limit_ends_the_rounds() {
    let problem = problems::pairings(&mut Random::new(0), 30, 6);
    let (run, _) = solve(&problem, &Control { iteration_limit: Some(1), ..Control::default() });
    assert!(matches!(run.outcome, Outcome::Stopped { .. }) && run.iterations == 1);
}

#[test]
fn pausing_after_every_round_changes_nothing() {
    let (problem, control) = (problems::pairings(&mut Random::new(0), 30, 6), Control::default());
    let mut method = Aggregation::new(&problem, &Settings::default(), None);
    let mut results = std::iter::repeat_with(|| method.run(method.work(), &control).unwrap());
    assert_eq!(results.next(), Some(None));
    assert_eq!(results.flatten().next(), Some(solve(&problem, &control).0));
}
