//! Options: gaps, limits, progress and threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Barrier, Mutex};
use std::time::Duration;

use lp_model::generation::{Column, Generated, GenerationError, Generator, Offer};
use lp_model::{Method, Options, SolveError, StopReason};

use crate::{best_pack, demand, is_near, unsolved};

/// The optimum of [`converge`].
const OPTIMUM: f64 = 144.0;

/// Mixes points of the parabola `x²` whose mean is 12 or more, which takes many rounds.
fn converge(options: &Options) -> Result<Generated<f64>, GenerationError<f64>> {
    let (master, demand) = demand();
    let generator = Generator::new(&master).groups(1).price_with(|prices| {
        let x = (prices.dual(demand) / 2.0).min(1000.0);
        let column = Column::new(x, x * x, [(demand, x)]).in_group(0);
        Ok(Offer::from(column).with_bound(x * x - prices.dual(demand) * x))
    });
    generator.solve_with(options)
}

#[test]
fn a_gap_ends_the_solve_early_with_a_true_bound() {
    let (exact, rough) = (converge(&Options::default()), converge(&Options::default().gap(0.01)));
    let (exact, rough) = (exact.unwrap(), rough.unwrap());
    assert!(exact.solution().is_optimal() && is_near(exact.objective(), OPTIMUM));
    assert!(!rough.solution().is_optimal() && rough.solution().gap() <= 0.01);
    assert!(rough.solution().bound() <= OPTIMUM && OPTIMUM <= rough.objective());
    assert!(rough.rounds().len() < exact.rounds().len());
}

#[test]
fn a_stop_keeps_the_best_point_with_its_payloads() {
    let rounds = converge(&Options::default()).unwrap().rounds().len() as u64;
    let (error, columns) = unsolved(converge(&Options::default().iteration_limit(rounds - 3)));
    let SolveError::Stopped(stopped) = error else { panic!("{error}") };
    assert_eq!(stopped.reason(), StopReason::IterationLimit);
    let cost = columns.iter().map(|(x, share)| share * x * x).sum();
    assert!(is_near(stopped.best().unwrap().objective(), cost));
    assert!(stopped.bound().unwrap() <= OPTIMUM && OPTIMUM <= cost);
}

#[test]
fn the_time_limit_holds() {
    let (error, _) = unsolved(converge(&Options::default().time_limit(Duration::ZERO)));
    assert!(matches!(error, SolveError::Stopped(stop) if stop.reason() == StopReason::TimeLimit));
}

#[test]
fn a_pricer_hears_of_a_cancellation_and_its_offer_is_dropped() {
    let (master, flag) = (demand().0, Arc::new(AtomicBool::new(false)));
    let options = Options::default().cancel_flag(flag.clone());
    let generator = Generator::<()>::new(&master).price_with(|prices| {
        assert!(!prices.should_stop());
        flag.store(true, Ordering::Relaxed);
        assert!(prices.should_stop());
        Err("interrupted".into())
    });
    let (error, _) = unsolved(generator.solve_with(&options));
    assert!(matches!(error, SolveError::Stopped(stop) if stop.reason() == StopReason::Cancelled));
}

#[test]
fn progress_is_reported_every_round() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let options = Options::default().on_progress(move |now| log.lock().unwrap().push(now.bound));
    let generated = converge(&options).unwrap();
    let seen = seen.lock().unwrap();
    assert_eq!(seen.len(), generated.rounds().len());
    assert!(seen.iter().all(|bound| bound.unwrap() <= OPTIMUM + 1e-9));
}

#[test]
fn pricers_run_at_the_same_time() {
    let ((master, demand), meeting) = (demand(), Barrier::new(2));
    let generator = (0..2).fold(Generator::new(&master), |generator, _| {
        generator.price_with(|prices| {
            meeting.wait();
            best_pack(demand, prices)
        })
    });
    let generated = generator.solve_with(&Options::default().threads(2)).unwrap();
    assert!(is_near(generated.objective(), 72.0));
}

#[test]
fn what_needs_all_columns_is_refused() {
    let default = Options::default;
    for options in [default().method(Method::Dual), default().canonical(true)] {
        assert!(matches!(unsolved(converge(&options)).0, SolveError::InvalidOption(_)));
    }
}
