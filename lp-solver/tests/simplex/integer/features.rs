//! Limits, starts, lazy rows, the memory budget, and models that are known to mislead.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use lp_solver::integer::{self, IntegerRun, Request, Row};
use lp_solver::{Control, Outcome, Progress, Settings, StopReason};

use super::models::{Dice, Model, knapsacks};
use super::{checked, is_near, optimum};

const INFINITY: f64 = f64::INFINITY;

fn solved(model: &Model) -> IntegerRun {
    checked(&model.problem, Request::new(&model.integer), &Settings::default())
}

/// The optimum, which must be the same with and without presolve, and take few nodes.
#[track_caller]
fn verdict(model: &Model) -> f64 {
    let request = Request { node_limit: Some(5000), ..Request::new(&model.integer) };
    let [with, without] = [true, false].map(|presolve| {
        let settings = Settings { presolve, ..Settings::default() };
        optimum(&model.problem, &checked(&model.problem, request, &settings))
    });
    assert!(is_near(with, without), "{with} and {without}");
    with
}

/// A model that takes hundreds of nodes, with its optimum.
fn hard() -> (Model, IntegerRun, f64) {
    let mut model = knapsacks(&mut Dice::new(4), 40, 5);
    model.integer.fill(true);
    let found = solved(&model);
    assert!(found.nodes > 100, "{}", found.nodes);
    let value = optimum(&model.problem, &found);
    (model, found, value)
}

#[test]
fn limits_give_the_best_point_and_a_true_bound() {
    let (model, whole, value) = hard();
    for limit in [1, 2, 30] {
        let request = Request { node_limit: Some(limit), ..Request::new(&model.integer) };
        let found = checked(&model.problem, request, &Settings::default());
        let Outcome::Stopped { reason, values: Some(values), bound, .. } = &found.run.outcome
        else {
            panic!("{found:?}")
        };
        assert_eq!((*reason, found.nodes), (StopReason::NodeLimit, limit));
        assert!(
            1.1 * value < *bound
                && *bound < value
                && value <= model.problem.objective(values) + 1e-9
        );
    }
    let settings = Settings { gap: 0.05, ..Settings::default() };
    let found = checked(&model.problem, Request::new(&model.integer), &settings);
    let Outcome::WithinGap { point, bound } = &found.run.outcome else { panic!("{found:?}") };
    let objective = model.problem.objective(&point.values);
    assert!(
        *bound < value && objective - bound <= 0.05 * objective.abs() && found.nodes < whole.nodes
    );
    assert_eq!(solved(&model), whole, "a second run differs");
}

#[test]
fn progress_only_improves_and_a_cancelled_search_keeps_its_point() {
    let (model, whole, value) = hard();
    assert!(
        whole
            .history
            .windows(2)
            .all(|it| it[1].objective <= it[0].objective && it[1].bound >= it[0].bound)
    );
    assert!(whole.history.len() > 2 && whole.history.iter().all(|it| it.bound <= value));
    let (flag, seen) = (Arc::new(AtomicBool::new(false)), Arc::new(Mutex::new(None)));
    let (cancel, latest) = (Arc::clone(&flag), Arc::clone(&seen));
    let watcher = move |progress: &Progress| {
        *latest.lock().unwrap() = progress.objective;
        cancel.store(progress.objective.is_some() && progress.nodes.is_some(), Ordering::Relaxed);
    };
    let control =
        Control { cancel: Some(flag), progress: Some(Arc::new(watcher)), ..Control::default() };
    let found = integer::solve(
        &model.problem,
        Request::new(&model.integer),
        &Settings::default(),
        &control,
    );
    let Outcome::Stopped { reason: StopReason::Cancelled, values, bound, .. } =
        found.unwrap().run.outcome
    else {
        panic!("it was not cancelled")
    };
    assert_eq!(values.map(|it| model.problem.objective(&it)), *seen.lock().unwrap());
    assert!(bound <= value);
}

#[test]
fn a_start_is_completed_and_a_bad_one_is_ignored() {
    let (model, whole, value) = hard();
    let from = |start: &[f64], node_limit| {
        let request = Request { start: Some(start), node_limit, ..Request::new(&model.integer) };
        let found = checked(&model.problem, request, &Settings::default());
        found.run.outcome.values().map(|values| model.problem.objective(values))
    };
    let mut start = whole.run.outcome.values().unwrap().to_vec();
    assert!(is_near(from(&start, Some(0)).unwrap(), value));
    start[..10].fill(f64::NAN);
    assert!(is_near(from(&start, Some(0)).unwrap(), value));
    assert_eq!(from(&model.problem.column_upper, Some(0)), None);
    assert!(is_near(from(&model.problem.column_upper, None).unwrap(), value));
}

#[test]
fn with_no_memory_the_search_is_depth_first_and_as_right() {
    let (model, whole, value) = hard();
    let request = Request { memory_budget: 0, ..Request::new(&model.integer) };
    let found = checked(&model.problem, request, &Settings::default());
    assert!(is_near(optimum(&model.problem, &found), value));
    assert_ne!(found.nodes, whole.nodes);
}

#[test]
fn lazy_rows_give_the_optimum_of_the_whole_model() {
    for seed in 0..40 {
        let whole = super::models::medium(seed);
        let by_rows = whole.problem.matrix.transpose();
        let row = |at: usize| {
            let (lower, upper) = (whole.problem.row_lower[at], whole.problem.row_upper[at]);
            Row { lower, upper, entries: by_rows.entries(at).collect() }
        };
        let (mut part, hidden) = (whole.problem.clone(), (0..whole.problem.rows()).step_by(3));
        hidden
            .clone()
            .for_each(|at| (part.row_lower[at], part.row_upper[at]) = (-INFINITY, INFINITY));
        let violated = |values: &[f64]| {
            let is_violated = |row: &Row| {
                let activity: f64 = row.entries.iter().map(|it| it.1 * values[it.0]).sum();
                activity < row.lower - 1e-6 || activity > row.upper + 1e-6
            };
            hidden.clone().map(row).filter(is_violated).take(2).collect()
        };
        let request = Request { lazy_rows: Some(&violated), ..Request::new(&whole.integer) };
        let found = optimum(&part, &checked(&part, request, &Settings::default()));
        assert!(is_near(found, optimum(&whole.problem, &solved(&whole))), "seed {seed}");
    }
}

#[test]
fn a_switch_near_zero_does_not_open_a_big_m_row() {
    let mut model = Model::default();
    let (flow, open) = (model.column(-3.0, 0.0, 20.0, false), model.column(45.0, 0.0, 1.0, true));
    model.row(-INFINITY, [(flow, 1.0), (open, -1e9)], 0.0);
    assert_eq!(verdict(&model), -15.0);
}

#[test]
fn free_integers_are_infeasible_or_unbounded_as_divisibility_says() {
    let with = |rows: &[([f64; 3], f64, f64)], cost: f64| {
        let mut model = Model::default();
        [cost, 0.0, 0.0]
            .into_iter()
            .for_each(|cost| _ = model.column(cost, -INFINITY, INFINITY, true));
        for &(entries, lower, upper) in rows {
            model.row(lower, entries.into_iter().enumerate().filter(|it| it.1 != 0.0), upper);
        }
        verdict(&model)
    };
    for cost in [0.0, 1.0] {
        assert_eq!(
            with(&[([3.0, 4.0, 0.0], 1.0, 1.0), ([5.0, 0.0, 6.0], 2.0, 2.0)], cost),
            INFINITY
        );
        assert_eq!(with(&[([0.3, -0.6, 0.9], 0.1, 0.2)], cost), INFINITY);
    }
    let solvable = [([3.0, 4.0, 0.0], 1.0, 1.0), ([5.0, 0.0, 7.0], 2.0, 2.0)];
    assert_eq!((with(&solvable, 0.0), with(&solvable, 1.0)), (0.0, -INFINITY));
}

#[test]
fn an_exact_search_takes_no_point_that_needs_the_tolerance() {
    let mut model = Model::default();
    let count = model.column(-1.0, 0.0, 9.0, true);
    model.row(-INFINITY, [(count, 0.33333334)], 1.0);
    let request = Request { is_exact: true, ..Request::new(&model.integer) };
    assert_eq!(
        optimum(&model.problem, &checked(&model.problem, request, &Settings::default())),
        -2.0
    );
}
