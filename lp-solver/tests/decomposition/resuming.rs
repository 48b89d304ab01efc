//! Pauses do not change a solve, and one that goes on after changes of bounds agrees with a cold one.

use lp_solver::certify::verify;
use lp_solver::methods::decomposition::DantzigWolfe;
use lp_solver::numerics::random::Random;
use lp_solver::{ColumnIndex, Control, Outcome, Problem, RowIndex, Run, Settings, Variable};

use crate::models::{Model, Sizes};
use crate::{INF, STABILIZATIONS, close, decompose, value, whole_value};

fn finish(method: &mut DantzigWolfe<'_>) -> Run {
    let run = method.run(u64::MAX, &Control::default()).unwrap().unwrap();
    verify::outcome(method.problem(), &run.outcome).unwrap();
    run
}

#[test]
fn pausing_after_every_round_changes_nothing() {
    let small = Sizes { linking: 4, blocks: 5, rows: 4, columns: 7, open: 1.0 };
    let sampled = [true, false].map(|capped| Model::workshops(600, 6.0, capped, 5));
    let mut pauses = 0;
    for model in (0..60).map(|seed| Model::random(&small, seed)).chain(sampled) {
        for stabilization in STABILIZATIONS {
            let (settings, control) =
                (Settings { stabilization, ..Settings::default() }, Control::default());
            let mut method = DantzigWolfe::new(&model.problem, &model.blocks, &settings);
            let run = loop {
                match method.run(method.work(), &control).unwrap() {
                    Some(run) => break run,
                    None => pauses += 1,
                }
            };
            assert!(Ok(run) == decompose(&model, &settings, &control));
        }
    }
    assert!(pauses > 500, "{pauses}");
}

/// Bounds for a random row or column that cut off its value at `values`, or else have one side open.
fn branch(problem: &Problem, values: &[f64], random: &mut Random) -> (Variable, f64, f64) {
    let at = random.below(problem.columns() + problem.rows());
    let (variable, value, lower, upper) = match at.checked_sub(problem.columns()) {
        None => {
            (ColumnIndex(at).into(), values[at], problem.column_lower[at], problem.column_upper[at])
        }
        Some(row) => {
            let activity = problem.matrix.times(values)[row];
            (RowIndex(row).into(), activity, problem.row_lower[row], problem.row_upper[row])
        }
    };
    match random.below(5) {
        0 => (variable, -INF, upper),
        1 | 2 => (variable, lower.min(value - 1.0), (value - 0.25).floor()),
        _ => (variable, (value + 0.25).ceil(), upper.max(value + 1.0)),
    }
}

#[test]
fn dives_with_changed_bounds_agree_with_the_simplex() {
    let small = Sizes { linking: 4, blocks: 5, rows: 4, columns: 7, open: 0.3 };
    let sparse = Sizes { linking: 4, blocks: 3, rows: 60, columns: 90, open: 0.02 };
    let small = (0..200).map(|seed| Model::random(&small, seed));
    let sparse = (0..6).map(|seed| Model::random(&sparse, seed));
    let grouped = [true, false].map(|capped| Model::workshops(250, 6.0, capped, 2));
    let mut endings = [0; 3];
    for (seed, model) in (0..).zip(small.chain(sparse).chain(grouped)) {
        let (mut random, stabilization) = (Random::new(seed), STABILIZATIONS[seed as usize % 4]);
        let settings = Settings { stabilization, ..Settings::default() };
        let mut method = DantzigWolfe::new(&model.problem, &model.blocks, &settings);
        let mut run = finish(&mut method);
        for depth in 0..6 {
            let Some(values) = run.outcome.values() else { break };
            let (variable, lower, upper) = branch(method.problem(), values, &mut random);
            method.set_bounds(variable, lower, upper);
            run = finish(&mut method);
            let (found, cold) =
                (value(method.problem(), &run.outcome), whole_value(method.problem()));
            assert!(close(found, cold), "model {seed}, depth {depth}: {found}, not {cold}");
            endings[usize::from(found >= INF) + 2 * usize::from(found <= -INF)] += 1;
        }
    }
    assert!(endings.iter().all(|&count| count >= 20), "{endings:?}");
}

#[test]
fn both_children_start_from_their_parent_and_take_fewer_rounds_than_cold() {
    let (model, settings) = (Model::workshops(24, 6.0, true, 8), Settings::default());
    let mut method = DantzigWolfe::new(&model.problem, &model.blocks, &settings);
    let Outcome::Optimal(root) = finish(&mut method).outcome else { panic!("not optimal") };
    let parent = method.warm_start();
    let (mut warm_rounds, mut cold_rounds) = (0, 0);
    for (column, &at) in root.values.iter().enumerate().filter(|(_, at)| **at > 1.0).take(8) {
        let (lower, upper) =
            (model.problem.column_lower[column], model.problem.column_upper[column]);
        for (lower, upper) in [(lower, at - 0.5), (at + 0.5, upper + 1.0)] {
            method.set_bounds(ColumnIndex(column), lower, upper);
            method.start_from(parent.clone());
            let (warm, problem) = (finish(&mut method), method.problem());
            let cold = finish(&mut DantzigWolfe::new(problem, &model.blocks, &settings));
            assert!(close(value(problem, &warm.outcome), value(problem, &cold.outcome)));
            (warm_rounds, cold_rounds) =
                (warm_rounds + warm.iterations, cold_rounds + cold.iterations);
        }
        method.set_bounds(ColumnIndex(column), lower, upper);
    }
    assert!(2 * warm_rounds < cold_rounds, "{warm_rounds} warm rounds, {cold_rounds} cold");
    method.start_from(parent);
    assert_eq!(finish(&mut method).iterations, 1);
}
