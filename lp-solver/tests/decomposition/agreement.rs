//! Decomposition agrees with the simplex on the whole problem, and every bound is valid.

use lp_solver::{Control, Outcome, Run, Settings};

use crate::models::{Model, Sizes};
use crate::{INF, STABILIZATIONS, close, decompose, value, whole_value};

const SMALL: Sizes = Sizes { linking: 4, blocks: 5, rows: 4, columns: 7, open: 1.0 };

/// Checks `model` under every stabilisation, and returns its value.
fn check(model: &Model, name: &str) -> f64 {
    let optimum = whole_value(&model.problem);
    for stabilization in STABILIZATIONS {
        let settings = Settings { stabilization, ..Settings::default() };
        let case = format!("{name}, {stabilization:?}");
        let run = decompose(model, &settings, &Control::default())
            .unwrap_or_else(|error| panic!("{case}: {error}"));
        let found = value(&model.problem, &run.outcome);
        assert!(close(found, optimum), "{case}: {found}, not {optimum}");
        check_log(model, &run, optimum, &case);
    }
    optimum
}

fn check_log(model: &Model, run: &Run, optimum: f64, case: &str) {
    let log = run.decomposition.as_ref().unwrap();
    assert_eq!(log.rounds.len() as u64, run.iterations);
    for round in &log.rounds {
        assert!(round.bound <= optimum || close(round.bound, optimum), "{case}: {round:?}");
        assert!(round.objective >= optimum || close(round.objective, optimum), "{case}: {round:?}");
    }
    let Outcome::Optimal(point) = &run.outcome else { return };
    let last = log.rounds.last().unwrap();
    assert!(close(last.bound, optimum) && close(last.objective, optimum), "{case}: {last:?}");

    // The blocks' parts and the master's own columns add up to the whole.
    let in_master = |(value, block): (&f64, &Option<u32>)| block.map_or(*value, |_| 0.0);
    let own: Vec<f64> = point.values.iter().zip(&model.blocks.of_column).map(in_master).collect();
    let (mut cost, mut activity) =
        (model.problem.objective(&own), model.problem.matrix.times(&own));
    for part in &log.uses {
        cost += part.cost;
        part.linking.iter().for_each(|&(row, used)| activity[row] += used);
    }
    assert!(close(cost, optimum), "{case}");
    for (row, whole) in model.problem.matrix.times(&point.values).into_iter().enumerate() {
        assert!(model.blocks.of_row[row].is_some() || close(activity[row], whole), "{case}");
    }
}

/// Checks `count` random models, of which at least `least` must be optimal, infeasible and
/// unbounded.
fn check_random(most: &Sizes, count: u64, least: [usize; 3]) {
    let value = |seed| check(&Model::random(most, seed), &format!("seed {seed}"));
    let values: Vec<f64> = (0..count).map(value).collect();
    let count = |wanted: fn(f64) -> bool| values.iter().filter(|&&value| wanted(value)).count();
    let counts = [count(f64::is_finite), count(|v| v == INF), count(|v| v == -INF)];
    assert!(counts.iter().zip(least).all(|(&count, least)| count >= least), "{counts:?}");
}

#[test]
fn small_models_of_every_kind() {
    check_random(&SMALL, 1000, [100; 3]);
}

#[test]
fn duals_that_move_without_a_pivot_are_priced_again() {
    assert!(close(check(&Model::random(&SMALL, 7211), "degenerate master"), -184.0 / 3.0));
}

#[test]
fn many_small_blocks_of_every_kind() {
    let most = Sizes { linking: 10, blocks: 200, rows: 3, columns: 6, open: 0.05 };
    check_random(&most, 30, [10, 2, 1]);
}

#[test]
fn blocks_too_large_for_a_tableau() {
    let most = Sizes { linking: 6, blocks: 4, rows: 70, columns: 110, open: 0.2 };
    check_random(&most, 12, [4, 1, 0]);
}

#[test]
fn enough_blocks_to_be_sampled_and_grouped() {
    for (seed, capped) in (0..).zip([true, false, true, false]) {
        assert!(check(&Model::workshops(600, 6.0, capped, seed), "workshops").is_finite());
    }
}

#[test]
fn many_blocks_that_overdraw_the_linking_rows() {
    for capped in [true, false] {
        assert_eq!(check(&Model::workshops(300, 0.25, capped, 7), "overdrawn"), INF);
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    for capped in [true, false] {
        let model = Model::workshops(700, 6.0, capped, 11);
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| decompose(&model, &Settings::default(), &Control::default())).unwrap()
        });
        assert!(one == two && one == five);
    }
}
