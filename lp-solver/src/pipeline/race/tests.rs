//! Each candidate as the winner, and the independence of the threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::methods::interior::tests::{fit, packing};
use crate::numerics::random::Random;
use crate::pipeline::plan::Plan;
use crate::pipeline::solvers::{Extension, SolverKind};
use crate::pipeline::{Job, solve};
use crate::{Hints, Point, Stabilization, Start};

fn winner(run: &Run) -> Option<Winner> {
    let credited =
        |step: &FollowUp| if let Remedy::Race(it) = step.remedy { Some(it) } else { None };
    run.reason.follow_ups.iter().find_map(credited)
}

fn solved(problem: &Problem, method: Method, threads: usize) -> Run {
    let settings = Settings { method, threads: Some(threads), ..Settings::default() };
    solve(problem, &settings, Hints::default(), &Control::default()).unwrap()
}

#[test]
fn a_small_problem_has_no_race() {
    let problem = packing(80, 300, 1);
    let (raced, alone) = (solved(&problem, Method::Auto, 2), solved(&problem, Method::Primal, 2));
    assert_eq!((winner(&raced), raced.iterations), (None, alone.iterations));
}

#[test]
fn the_winner_and_its_answer_are_the_same_on_any_number_of_threads() {
    let problem = packing(800, 3000, 1);
    let alone = solved(&problem, Method::Auto, 1);
    assert_eq!(winner(&alone), Some(Winner::Method(Method::InteriorPoint)));
    assert!(alone.reason.to_string().contains("the interior-point method finished first"));
    assert!(matches!(alone.outcome, Outcome::Optimal(Point { basis: Some(_), .. })));
    assert!(solved(&problem, Method::Auto, 2) == alone);
}

#[test]
fn the_rounds_are_the_same_whether_or_not_a_thread_takes_steps_early() {
    for problem in [packing(240, 900, 1), packing(400, 1500, 2), fit(3000, 10, 1)] {
        let [alone, beside, third] = [1, 2, 3].map(|count| {
            let (settings, threads) = (Settings::default(), Threads::exactly(Some(count)).into());
            let mut race = Race::new(&problem, &settings, &threads);
            let run = race.run(u64::MAX, &Control::default()).unwrap().unwrap();
            assert!(race.rounds.work() > race.rounds.head_start());
            (run, race.rounds.first.limit)
        });
        assert!(alone == beside && alone == third);
    }
}

#[test]
fn the_dual_problem_wins_on_a_fit_and_gives_a_basis() {
    let problem = fit(3000, 10, 1);
    let run = solved(&problem, Method::Simplex, 2);
    assert_eq!(winner(&run), Some(Winner::DualProblem));
    assert!(matches!(run.outcome, Outcome::Optimal(Point { basis: Some(_), .. })));
    assert_eq!(run.reason.follow_ups.len(), 1, "its answer needed a retry");
}

#[test]
fn a_stop_gives_the_best_point_and_the_best_bound() {
    let (problem, flag) = (packing(800, 3000, 1), Arc::new(AtomicBool::new(false)));
    let control = Control { cancel: Some(flag.clone()), ..Control::default() };
    let (settings, threads) = (Settings::default(), OnceCell::new());
    let mut race = Race::new(&problem, &settings, &threads);
    let head_start = race.rounds.head_start();
    assert_eq!(race.run(8 * head_start, &control), Ok(None));
    flag.store(true, Ordering::Relaxed);
    let mut outcome = race.run(u64::MAX, &control).unwrap().unwrap().outcome;
    verify::keep_proven(&problem, &mut outcome);
    let Outcome::Stopped { values: Some(values), bound, .. } = outcome else { panic!("no point") };
    assert!(bound.is_finite() && bound < problem.objective(&values));
}

#[test]
fn progress_is_reported_while_the_first_simplex_gives_way() {
    let reports = Arc::new(std::sync::Mutex::new(Vec::new()));
    let log = reports.clone();
    let progress: crate::ProgressCallback =
        Arc::new(move |it| log.lock().unwrap().push(it.iterations));
    let control = Control { progress: Some(progress), ..Control::default() };
    let (problem, settings, threads) =
        (packing(800, 3000, 1), Settings::default(), OnceCell::new());
    let mut race = Race::new(&problem, &settings, &threads);
    race.run(u64::MAX, &control).unwrap().unwrap();
    let own = race.rounds.first.limit / crate::methods::simplex::WORK_PER_REPORT;
    let reports = reports.lock().unwrap();
    assert!(reports.len() as u64 > own + 1 && reports.is_sorted(), "{reports:?}");
}

#[test]
fn either_side_can_win_a_contest() {
    // Shops of two products share one material.
    let mut problem = Problem::default();
    let shared = problem.add_row(f64::NEG_INFINITY, 30.0);
    for shop in 0..20 {
        let own = problem.add_row(f64::NEG_INFINITY, 2.0);
        for (profit, used) in [(1.0, 1.0), (2.0 + f64::from(shop), 3.0)] {
            problem.add_column(-profit, 0.0, f64::INFINITY, [(shared, used), (own, 1.0)]);
        }
    }
    let of_row = [None].into_iter().chain((0..20).map(Some)).collect();
    let blocks = crate::prepare::structure::blocks_from_rows(&problem, of_row).ok();
    let control = Control::default();
    let contest = |head_start| {
        let (mut job, choice, whole) =
            Job::new(&problem, &Settings::default(), Hints::default(), &control).unwrap();
        job.blocks = blocks.clone();
        let apart = Plan::new(SolverKind::DantzigWolfe(Stabilization::Auto), Start::Cold);
        let plan = Plan { rival: Some(Rival { plan: whole, head_start }.into()), ..apart };
        let run = job.solve(choice, plan, Extension::None).unwrap();
        // The five best shops make two units each of their second product.
        assert!((problem.objective(run.outcome.values().unwrap()) + 190.0).abs() < 1e-7);
        (run.method == Method::DantzigWolfe, winner(&run).is_some())
    };
    assert_eq!([contest(100), contest(1_000_000_000)], [(false, true), (true, false)]);
}

#[test]
fn a_simplex_that_is_far_from_its_end_gives_way() {
    let (problem, settings, threads) =
        (packing(1500, 5000, 1), Settings::default(), OnceCell::new());
    let mut race = Race::new(&problem, &settings, &threads);
    let run = race.run(u64::MAX, &Control::default()).unwrap().unwrap();
    assert_eq!(winner(&run), Some(Winner::Method(Method::InteriorPoint)));
    let lost = race.rounds.first.limit + race.rounds.second.limit;
    assert!(
        race.rounds.second.limit > 0 && 4 * lost < race.rounds.work(),
        "{lost} of {}",
        race.rounds.work()
    );
}

#[test]
fn a_dual_problem_that_is_a_network_runs_alone_and_wins() {
    // The total variation of a noisy picture: each row is a pixel's error or a difference of two.
    let (side, mut problem, mut random) = (70, Problem::default(), Random::new(1));
    let mut pixels = vec![Vec::new(); side * side];
    for pixel in 0..side * side {
        let neighbours = [pixel + 1, pixel + side].map(|it| Some(it % (side * side)));
        for other in neighbours.into_iter().chain([None]) {
            let seen = if other.is_none() { random.unit() } else { 0.0 };
            let row = problem.add_row(seen, seen);
            for sign in [1.0, -1.0] {
                problem.add_column(0.6, 0.0, f64::INFINITY, [(row, sign)]);
            }
            pixels[pixel].push((row, 1.0));
            other.into_iter().for_each(|other| pixels[other].push((row, -1.0)));
        }
    }
    pixels
        .into_iter()
        .for_each(|it| _ = problem.add_column(0.0, f64::NEG_INFINITY, f64::INFINITY, it));
    let (settings, threads) = (Settings::default(), OnceCell::new());
    let mut race = Race::new(&problem, &settings, &threads);
    let run = race.run(u64::MAX, &Control::default()).unwrap().unwrap();
    assert_eq!(winner(&run), Some(Winner::DualProblem));
    assert_eq!(verify::outcome(&problem, &run.outcome), Ok(()));
    let beyond_head_start = race.rounds.first.limit - race.rounds.head_start();
    assert!(
        4 * beyond_head_start < race.rounds.second.limit,
        "{beyond_head_start} {}",
        race.rounds.second.limit
    );
}

#[test]
fn a_wide_problem_on_which_sifting_is_slow_goes_to_the_race() {
    // Shifts cover seven random tasks each, and their costs hardly tell them apart.
    let (rows, mut problem, mut random) = (420, Problem::default(), Random::new(1));
    (0..rows).for_each(|_| _ = problem.add_row(1.0, f64::INFINITY));
    for _ in 0..21 * rows {
        let cost = 1.0 + 0.01 * random.unit();
        let tasks = (0..7).map(|part| (part * rows / 7 + random.below(rows / 7), 1.0));
        problem.add_column(cost, 0.0, f64::INFINITY, tasks);
    }
    let control = Control::default();
    let (job, choice, mut plan) =
        Job::new(&problem, &Settings::default(), Hints::default(), &control).unwrap();
    assert_eq!(plan.solver, SolverKind::Sifting);
    plan.rival.as_mut().unwrap().head_start = 1_000_000;
    let run = job.solve(choice, plan, Extension::None).unwrap();
    assert_eq!(winner(&run), Some(Winner::Method(Method::InteriorPoint)));
    let sifted = solved(&problem, Method::Simplex, 1);
    let [raced, sifted] = [run, sifted].map(|it| problem.objective(it.outcome.values().unwrap()));
    assert!((raced - sifted).abs() < 1e-7 * sifted, "{raced} {sifted}");
}

#[test]
fn a_solve_with_no_limit_on_threads_keeps_to_that_of_its_control() {
    let caller = std::thread::current().id();
    let progress: crate::ProgressCallback =
        Arc::new(move |_| assert_eq!(std::thread::current().id(), caller));
    let control = Control { threads: Some(1), progress: Some(progress), ..Control::default() };
    let settings = Settings { method: Method::InteriorPoint, ..Settings::default() };
    let run = solve(&packing(400, 1500, 1), &settings, Hints::default(), &control).unwrap();
    assert!(run.iterations > 3);
    assert_eq!(control.inner().threads, Some(1));
}
