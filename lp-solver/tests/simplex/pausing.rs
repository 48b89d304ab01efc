//! Solves that pause at a work limit and go on.

use lp_solver::methods::network::Network;
use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::numerics::random::Random;
use lp_solver::{ColumnIndex, Control, Pricing, Problem, Settings};

use crate::models::{self, INF, bounds_around, whole};
use crate::solved;

fn any_or_degenerate(random: &mut Random, case: usize) -> Problem {
    if case.is_multiple_of(5) {
        models::partitioning(random, 40, 200)
    } else {
        models::any(random, 40)
    }
}

#[test]
fn a_paused_simplex_goes_on_along_the_same_path() {
    let (mut random, control, mut pauses) = (Random::new(11), Control::default(), 0);
    for case in 0..400 {
        let problem = any_or_degenerate(&mut random, case);
        let pricing = [Pricing::Auto, Pricing::Partial, Pricing::PositiveEdge][case % 3];
        let algorithm = [Algorithm::Primal, Algorithm::Dual][case % 2];
        let mut whole = Simplex::new(&problem, &Settings { pricing, ..Settings::default() });
        let mut pieces = whole.clone();
        let expected = whole.solve(algorithm, &control);
        let status = loop {
            let limit = pieces.work() + 1 + random.below(3000) as u64;
            match pieces.run(algorithm, limit, &control) {
                Some(status) => break status,
                None => pauses += 1,
            }
            assert!(pieces.work() >= limit);
        };
        assert_eq!((pieces.iterations(), pieces.work()), (whole.iterations(), whole.work()));
        assert_eq!(pieces.outcome(status), whole.outcome(expected));
    }
    assert!(pauses > 2000, "{pauses}");
}

#[test]
fn an_edit_during_a_pause_gives_the_cold_answer() {
    let mut random = Random::new(12);
    for case in 0..600 {
        let mut problem = any_or_degenerate(&mut random, case);
        let algorithm = [Algorithm::Primal, Algorithm::Dual][case % 2];
        let mut simplex = Simplex::new(&problem, &Settings::default());
        for _ in (0..3).filter(|_| !problem.cost.is_empty()) {
            simplex.run(
                algorithm,
                simplex.work() + random.below(30_000) as u64,
                &Control::default(),
            );
            let (column, (lower, upper)) =
                (random.below(problem.cost.len()), bounds_around(&mut random, 0.0));
            (problem.column_lower[column], problem.column_upper[column]) = (lower, upper);
            simplex.set_bounds(ColumnIndex(column), lower, upper);
        }
        let cold = &mut Simplex::new(&problem, &Settings::default());
        assert_eq!(solved(&problem, &mut simplex, algorithm), solved(&problem, cold, algorithm));
    }
}

#[test]
fn a_paused_network_simplex_goes_on_along_the_same_path() {
    let (mut random, control, mut pauses, mut optima) = (Random::new(13), Control::default(), 0, 0);
    for _ in 0..200 {
        let mut problem = Problem::default();
        for _ in 0..30 {
            let supply = whole(&mut random, 3);
            problem.add_row(supply - random.below(2) as f64, supply + random.below(2) as f64);
        }
        for _ in 0..200 {
            let (tail, upper) = (random.below(30), [3.0, 5.0, INF][random.below(3)]);
            let entries = [(tail, 1.0), ((tail + 1 + random.below(29)) % 30, -1.0)];
            problem.add_column(random.below(20) as f64 - 1.0, 0.0, upper, entries);
        }
        let mut whole = Network::recognize(&problem).unwrap();
        let mut pieces = whole.clone();
        let expected = whole.solve(&control);
        let status = loop {
            match pieces.run(pieces.work() + 1 + random.below(500) as u64, &control) {
                Some(status) => break status,
                None => pauses += 1,
            }
        };
        assert_eq!(
            (status, pieces.work(), pieces.values()),
            (expected, whole.work(), whole.values())
        );
        optima += usize::from(status == Status::Optimal);
    }
    assert!(pauses > 2000 && optima > 50, "{pauses} pauses, {optima} optima");
}
