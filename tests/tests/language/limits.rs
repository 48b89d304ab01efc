//! Limits, cancellation and progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use lp_model::{Method, Model, Options, SolveError, StopReason, Stopped, lp};

use crate::Outcome;
use crate::editing::transport;

fn stopped(model: &Model, options: &Options) -> Box<Stopped> {
    match model.solve_with(options) {
        Err(SolveError::Stopped(stopped)) => stopped,
        other => panic!("not stopped: {other:?}"),
    }
}

/// A dense maximisation that takes hundreds of pivots, from a feasible start.
fn packing() -> Model {
    let weight = |i: usize, j: usize| 1 + (i * i * 31 + j * j * 17 + i * j * j * 7) % 997;
    let built = lp! {
        var x[j in 0..400] >= 0;
        maximize sum(sum(weight(i, j) for i in 0..200) * x[j] for j in 0..400);
        [i in 0..200]: sum(weight(i, j) * x[j] for j in 0..400) <= 1000 + i;
    };
    built.unwrap().0
}

#[test]
fn an_iteration_limit_leaves_a_feasible_point() -> Outcome {
    let model = packing();
    let options = Options::default().method(Method::Primal).iteration_limit(10);
    assert_eq!(model.solve_with(&options).unwrap_err().statistics().unwrap().iterations, 10);
    let stop = stopped(&model, &options);
    assert_eq!(stop.reason(), StopReason::IterationLimit);
    let best = stop.best().expect("the primal simplex stays feasible");
    assert!(0.0 < best.objective() && best.objective() < model.solve()?.objective());
    assert!(model.constraints().all(|row| best.activity(row) <= model.bounds(row).upper + 1e-6));
    Ok(())
}

#[test]
fn a_time_limit_that_has_passed_stops_the_solve() -> Outcome {
    let model = transport(20, 0.0);
    let stop = stopped(&model, &Options::default().time_limit(Duration::ZERO));
    assert_eq!(stop.reason(), StopReason::TimeLimit);
    assert!(model.solve_with(&Options::default().time_limit(Duration::MAX))?.is_optimal());
    Ok(())
}

#[test]
fn another_thread_cancels_a_running_solve() {
    let flag = Arc::new(AtomicBool::new(false));
    let (started, running) = mpsc::channel();
    let seen = flag.clone();
    // The solve waits in its first report, so that it cannot end before it is cancelled.
    let options = Options::default().cancel_flag(flag.clone()).on_progress(move |_| {
        _ = started.send(());
        while !seen.load(Ordering::Relaxed) {
            thread::yield_now();
        }
    });
    let solver = thread::spawn(move || stopped(&packing(), &options).reason());
    running.recv().expect("a report");
    flag.store(true, Ordering::Relaxed);
    assert_eq!(solver.join().unwrap(), StopReason::Cancelled);
}

#[test]
fn progress_is_in_the_sense_of_the_model() -> Outcome {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = reports.clone();
    let options = Options::default().method(Method::Primal);
    let options = options.on_progress(move |progress| log.lock().unwrap().push(*progress));
    let optimum = packing().solve_with(&options)?.objective();
    let reports = reports.lock().unwrap();
    assert!(reports.is_sorted_by_key(|report| report.iterations));
    let objectives: Vec<f64> = reports.iter().filter_map(|report| report.objective).collect();
    assert!(objectives.iter().any(|&objective| objective > 0.0), "{reports:?}");
    assert!(objectives.iter().all(|&objective| objective <= optimum * 1.0001));
    Ok(())
}

#[test]
fn a_gap_that_means_nothing_is_refused() {
    for gap in [-0.1, f64::NAN] {
        let result = Model::new().solve_with(&Options::default().gap(gap));
        assert!(matches!(result, Err(SolveError::InvalidOption(_))));
    }
}
