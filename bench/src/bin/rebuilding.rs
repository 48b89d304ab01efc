//! A rolling horizon: 1,000 battery models, each built anew, solved cold and from the last answer.
//!
//! `cargo run --release -p lp-bench --bin rebuilding`
//!
//! The models share no handles, so a warm start matches its basis by name. With hours that count
//! from the start of the run, each model has one new hour; with hours that count from its own
//! start, it has the same names as the last and shifted data. Times are CPU times, with building.

use std::error::Error;
use std::ops::Range;

use cpu_time::ProcessTime;
use lp_model::{Model, ModelError, Solution, Var, lp};

const MODELS: usize = 1000;
const HORIZONS: [usize; 2] = [24, 48];
const REPEATS: usize = 3;

fn price(hour: usize) -> f64 {
    let daily = (hour as f64 * std::f64::consts::TAU / 24.0).sin();
    30.0 + 15.0 * daily + (hour * 7919 % 101) as f64 / 10.0
}

/// The plan for `hours`, whose first is `start` hours into the run, and its level after that hour.
fn battery(hours: Range<usize>, start: usize, opening: f64) -> Result<(Model, Var), ModelError> {
    let first = hours.start;
    let (model, plan) = lp! {
        var 0 <= charge[t in hours] <= 3;
        var 0 <= give[t in hours] <= 3;
        var 0 <= level[t in hours] <= 10;
        maximize sum(price(start + t - first) * (give[t] - charge[t]) for t in hours);
        storage[t in hours]:
            level[t] == (opening if t == first else level[t - 1]) + 0.9 * charge[t] - give[t];
    }?;
    Ok((model, plan.level[first]))
}

/// The milliseconds, the pivots and the sum of the objectives of one run.
fn run(
    horizon: usize,
    is_absolute: bool,
    is_warm: bool,
) -> Result<(f64, u64, f64), Box<dyn Error>> {
    let started = ProcessTime::now();
    let (mut level, mut pivots, mut total, mut last) = (0.0, 0, 0.0, None::<Solution>);
    for start in 0..MODELS {
        let first = if is_absolute { start } else { 0 };
        let (model, next) = battery(first..first + horizon, start, level)?;
        let solution = match last.filter(|_| is_warm) {
            Some(last) => model.solve_from(&last)?,
            None => model.solve()?,
        };
        level = solution.value(next);
        pivots += solution.statistics().iterations;
        total += solution.objective();
        last = Some(solution);
    }
    Ok((1e3 * started.elapsed().as_secs_f64(), pivots, total))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| hours | counted from | cold ms | pivots | warm ms | pivots | times as fast |");
    println!("| ---: | --- | ---: | ---: | ---: | ---: | ---: |");
    for (horizon, is_absolute) in HORIZONS.into_iter().flat_map(|it| [(it, true), (it, false)]) {
        let best = |is_warm| -> Result<_, Box<dyn Error>> {
            let runs = (0..REPEATS).map(|_| run(horizon, is_absolute, is_warm));
            let runs = runs.collect::<Result<Vec<_>, _>>()?;
            Ok(runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("some repeats"))
        };
        let ((cold, cold_pivots, expected), (warm, warm_pivots, found)) =
            (best(false)?, best(true)?);
        if (found - expected).abs() > 1e-6 * expected.abs() {
            return Err(format!("warm solves earn {found}, and cold ones {expected}").into());
        }
        let origin = if is_absolute { "the run" } else { "each model" };
        println!(
            "| {horizon} | {origin} | {cold:.0} | {cold_pivots} | {warm:.0} | {warm_pivots} | {:.1} |",
            cold / warm
        );
    }
    Ok(())
}
