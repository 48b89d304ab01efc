//! Bounds that stand for "no limit", and large offsets that cancel.

use std::sync::{Arc, Mutex};

use lp_solver::certify::verify;
use lp_solver::methods::decomposition::DantzigWolfe;
use lp_solver::{Control, Hints, Method, Outcome, Progress, Settings};

use crate::models::{Model, Sizes};
use crate::{INF, close, decompose, value, whole_value};

const SMALL: Sizes = Sizes { linking: 4, blocks: 5, rows: 4, columns: 7, open: 1.0 };

/// `model` with `limit` in place of each missing bound of a column.
fn limited(mut model: Model, limit: f64) -> Model {
    model.problem.column_lower.iter_mut().for_each(|lower| *lower = lower.max(-limit));
    model.problem.column_upper.iter_mut().for_each(|upper| *upper = upper.min(limit));
    model
}

/// `model` with `offset` added to every column. Its data are whole numbers, so this is exact, and
/// the optimum stays.
fn shifted(mut model: Model, offset: f64) -> Model {
    let problem = &mut model.problem;
    let shift = vec![offset; problem.columns()];
    let activities = problem.matrix.times(&shift);
    for bounds in [&mut problem.row_lower, &mut problem.row_upper] {
        bounds.iter_mut().zip(&activities).for_each(|(bound, activity)| *bound += activity);
    }
    for bounds in [&mut problem.column_lower, &mut problem.column_upper] {
        bounds.iter_mut().for_each(|bound| *bound += offset);
    }
    problem.offset -= offset * problem.cost.iter().sum::<f64>();
    model
}

fn solved(model: &Model) -> Result<f64, String> {
    let run = decompose(model, &Settings::default(), &Control::default())?;
    Ok(value(&model.problem, &run.outcome))
}

#[test]
fn wide_bounds_that_do_not_bind_change_nothing() {
    let rows = [
        (Some(0), -INF, &[2.0, -2.0, 0.0, 0.0][..], 3.0),
        (Some(1), -INF, &[0.0, 0.0, 4.0, -4.0], 4.0),
        (None, -INF, &[2.0, 2.0, 4.0, 2.0], 20.0),
    ];
    let two_blocks = || Model::dense(&[-4.0, -3.0, 3.0, 4.0], &rows);
    for limit in [1e5, 1e7, 1e10, 1e15, 1e20] {
        assert_eq!(solved(&limited(two_blocks(), limit)).map(|it| close(it, -35.75)), Ok(true));
        for seed in 0..150 {
            let optimum = whole_value(&Model::random(&SMALL, seed).problem);
            if optimum > -INF {
                let found = solved(&limited(Model::random(&SMALL, seed), limit));
                assert!(
                    found.clone().is_ok_and(|it| close(it, optimum)),
                    "{limit}, {seed}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn wide_bounds_that_bind_are_put_back() {
    let mut repeated = 0;
    for seed in 0..300 {
        if whole_value(&Model::random(&SMALL, seed).problem) == -INF {
            let model = limited(Model::random(&SMALL, seed), 1e7);
            let (found, optimum) = (solved(&model), whole_value(&model.problem));
            assert!(
                found.clone().is_ok_and(|it| close(it, optimum)),
                "{seed}: {found:?}, {optimum}"
            );
            repeated += 1;
        }
    }
    assert!(repeated > 20, "{repeated}");
}

#[test]
fn a_large_offset_gives_the_right_answer() {
    let forced = Settings { method: Method::DantzigWolfe, ..Settings::default() };
    for offset in [1.7e9, 1.7e12] {
        for seed in 0..200 {
            let optimum = whole_value(&Model::random(&SMALL, seed).problem);
            let Model { problem, blocks } = shifted(Model::random(&SMALL, seed), offset);
            let hints = Hints { blocks: Some(&blocks), ..Hints::default() };
            let run = lp_solver::solve(&problem, &forced, hints, &Control::default());
            let found = value(&problem, &run.unwrap_or_else(|it| panic!("{seed}: {it}")).outcome);
            // A value near 1.7e12 has a last digit of 2e-4.
            let is_right = close(found, optimum) || (found - optimum).abs() <= 1e-14 * offset;
            assert!(is_right, "{offset}, {seed}: {found}, not {optimum}");
        }
    }
}

#[test]
fn no_bound_of_a_stop_or_a_report_is_above_the_optimum() {
    let mut bounds = 0;
    for (seed, offset) in (0..300).zip([0.0, 1.7e12, 1e15].into_iter().cycle()) {
        let optimum = whole_value(&Model::random(&SMALL, seed).problem);
        let model = shifted(Model::random(&SMALL, seed), offset);
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = seen.clone();
        let watch = Arc::new(move |now: &Progress| log.lock().unwrap().extend(now.bound));
        let control =
            Control { iteration_limit: Some(3), progress: Some(watch), ..Control::default() };
        let mut method = DantzigWolfe::new(&model.problem, &model.blocks, &Settings::default());
        let run = method.run(u64::MAX, &control);
        let mut seen = seen.lock().unwrap();
        if let Ok(Some(run)) = run
            && let Outcome::Stopped { reason, duals, bound, .. } = run.outcome
        {
            let without_point = Outcome::Stopped { reason, values: None, duals, bound };
            verify::outcome(&model.problem, &without_point).unwrap();
            seen.extend(run.decomposition.unwrap().rounds.iter().map(|it| it.bound).chain([bound]));
        }
        for &bound in seen.iter().filter(|bound| bound.is_finite()) {
            assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} is above {optimum}");
            bounds += 1;
        }
    }
    assert!(bounds > 300, "{bounds}");
}
