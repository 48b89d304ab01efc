//! Gaps, limits and budgets end a decomposition with what it has proved.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lp_solver::Start;
use lp_solver::certify::verify;
use lp_solver::methods::decomposition::DantzigWolfe;
use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::{Control, Outcome, Progress, Settings, StopReason};

use crate::models::{Model, Sizes};
use crate::{INF, close, decompose, whole_value};

fn model() -> Model {
    Model::workshops(40, 6.0, true, 3)
}

fn rounds_to_optimum(model: &Model) -> u64 {
    decompose(model, &Settings::default(), &Control::default()).unwrap().iterations
}

#[test]
fn a_gap_saves_rounds_and_is_guaranteed() {
    let (model, gap) = (model(), 0.02);
    let run = decompose(&model, &Settings { gap, ..Settings::default() }, &Control::default());
    let run = run.unwrap();
    let Outcome::WithinGap { point, bound } = &run.outcome else { panic!("{:?}", run.outcome) };
    let (objective, optimum) =
        (model.problem.objective(&point.values), whole_value(&model.problem));
    assert!(*bound <= optimum && objective - bound <= gap * objective.abs());
    assert!(run.iterations < rounds_to_optimum(&model));
}

#[test]
fn every_limit_on_rounds_leaves_a_valid_bound() {
    let model = model();
    let (optimum, mut points) = (whole_value(&model.problem), 0);
    for limit in 0..rounds_to_optimum(&model) {
        let control = Control { iteration_limit: Some(limit), ..Control::default() };
        let run = decompose(&model, &Settings::default(), &control).unwrap();
        let Outcome::Stopped { reason, values, bound, .. } = run.outcome else { panic!("{limit}") };
        assert_eq!((reason, run.iterations), (StopReason::IterationLimit, limit));
        assert!(bound <= optimum || close(bound, optimum));
        assert_eq!(bound > -INF, limit > 0);
        points += usize::from(values.is_some());
    }
    assert!(points > 0);
}

#[test]
fn a_cancelled_solve_stops_at_once() {
    let control = Control { cancel: Some(Arc::new(AtomicBool::new(true))), ..Control::default() };
    let run = decompose(&Model::workshops(300, 6.0, true, 3), &Settings::default(), &control);
    let stopped = Outcome::stopped(StopReason::Cancelled, None);
    assert_eq!(run.unwrap().outcome, stopped);
}

#[test]
fn a_solve_that_is_cancelled_midway_proves_its_best_bound() {
    // These blocks are too large for a tableau, so they save their duals and are not solved again.
    let large = Sizes { linking: 6, blocks: 4, rows: 70, columns: 110, open: 0.0 };
    let mut stops = 0;
    for model in (0..10).map(|seed| Model::random(&large, seed)).chain([model()]) {
        let whole = decompose(&model, &Settings::default(), &Control::default()).unwrap();
        let rounds = whole.decomposition.unwrap().rounds;
        for (round, expected) in (1..).zip(&rounds).take(rounds.len().saturating_sub(2)).step_by(2)
        {
            let flag = Arc::new(AtomicBool::new(false));
            let cancel = Some(flag.clone());
            let watch =
                move |now: &Progress| flag.store(now.iterations >= round, Ordering::Relaxed);
            let control = Control { cancel, progress: Some(Arc::new(watch)), ..Control::default() };
            let run = decompose(&model, &Settings::default(), &control).unwrap();
            let Outcome::Stopped { bound, .. } = run.outcome else { panic!("round {round}") };
            assert!(close(bound, expected.bound), "round {round}: {bound}, not {expected:?}");
            stops += 1;
        }
    }
    assert!(stops >= 10, "{stops}");
}

#[test]
fn a_spent_budget_gives_the_simplex_a_start() {
    let (model, settings, control) = (model(), Settings::default(), Control::default());
    let (optimum, mut points, mut bases) = (whole_value(&model.problem), 0, 0);
    let mut method = DantzigWolfe::new(&model.problem, &model.blocks, &settings);
    while method.run(method.work(), &control).unwrap().is_none() {
        let mut simplex = Simplex::new(&model.problem, &settings);
        match method.hand_over() {
            Start::Cold | Start::Optimum(_) => panic!("no start"),
            Start::Point(values) => {
                verify::feasible(&model.problem, &values).unwrap();
                simplex.set_point(&values);
                points += 1;
            }
            Start::Basis(basis) => {
                simplex.set_basis(&basis);
                bases += 1;
            }
        }
        assert_eq!(simplex.solve(Algorithm::Auto, &control), Status::Optimal);
        assert!(close(simplex.objective(), optimum));
    }
    assert!(points > 0 && bases > 0, "{points} points, {bases} bases");
}
