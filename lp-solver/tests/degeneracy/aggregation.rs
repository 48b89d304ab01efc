//! Dynamic constraint aggregation.

use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::{Tally, aggregate, partitioning_rows};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Hints, Outcome, Problem, Run, Settings};

use crate::{Endings, optimum, problems};

fn solve(problem: &Problem, control: &Control) -> (Run, Tally) {
    let (run, tally) = aggregate(problem, &Settings::default(), Hints::default(), control).unwrap();
    verify::outcome(problem, &run.outcome).unwrap();
    (run, tally)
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
        let (run, tally) = solve(&problem, &Control::default());
        assert!(optimum(&problem, &run).is_finite());
        assert!(tally.reduced_rows.iter().all(|&rows| rows < problem.rows()), "{tally:?}");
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
    let (run, tally) = solve(&problem, &Control::default());
    assert_eq!(optimum(&problem, &run), 6.0);
    assert!(tally.reduced_rows.iter().all(|&rows| rows == 3), "{tally:?}");
}

#[test]
fn a_limit_ends_the_rounds() {
    let problem = problems::pairings(&mut Random::new(0), 30, 6);
    let (run, _) = solve(&problem, &Control { iteration_limit: Some(1), ..Control::default() });
    assert!(matches!(run.outcome, Outcome::Stopped { .. }) && run.iterations == 1);
}
