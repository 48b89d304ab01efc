//! Solving again after one changed right-hand side, against solving cold.
//!
//! `cargo run --release -p lp-bench --bin resolving -- ../shared/data/netlib/25fv47.mps.gz`
//!
//! Each of an even spread of the rows with a nonzero right-hand side and a nonzero dual is moved
//! by a tenth, in turn. Both times cover the edit, the solve and the verification.

use std::env;
use std::error::Error;
use std::time::Instant;

use lp_model::{Bounds, Constraint, Model, Solution, SolveError};

const CHANGES: usize = 21;
const REPEATS: usize = 3;

/// The least seconds that `solve` takes, with its answer if that is an optimum.
fn timed(solve: impl Fn() -> Result<Solution, SolveError>) -> (f64, Option<Solution>) {
    let runs = (0..REPEATS).map(|_| {
        let started = Instant::now();
        let answer = solve().ok();
        (started.elapsed().as_secs_f64(), answer)
    });
    runs.min_by(|one, other| one.0.total_cmp(&other.0)).expect("some repeats")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

fn compare(path: &str) -> Result<(), Box<dyn Error>> {
    let model = Model::read(path)?;
    let first = model.solve()?;
    let binds =
        |&row: &Constraint| first.dual(row).abs() > 1e-9 && first.activity(row).abs() > 1e-9;
    let rows: Vec<Constraint> = model.constraints().filter(binds).collect();
    let mut runs = Vec::new();
    for &row in rows.iter().step_by(rows.len().div_ceil(CHANGES).max(1)) {
        let edited = || {
            let (mut edited, Bounds { lower, upper }) = (model.clone(), model.bounds(row));
            edited.set_bounds(row, 1.1 * lower..=1.1 * upper).expect("the bounds were sound");
            edited
        };
        match (timed(|| edited().solve()), timed(|| edited().solve_from(&first))) {
            ((_, None), (_, None)) => {}
            ((cold, Some(fresh)), (warm, Some(again)))
                if (fresh.objective() - again.objective()).abs()
                    <= 1e-6 * (1.0 + fresh.objective().abs()) =>
            {
                let pivots = |solution: Solution| solution.statistics().iterations as f64;
                runs.push([1e3 * cold, pivots(fresh), 1e3 * warm, pivots(again), cold / warm]);
            }
            _ => return Err(format!("the solves disagree for {}", model.name_of(row)).into()),
        }
    }
    let [cold, cold_pivots, warm, warm_pivots, ratio] =
        std::array::from_fn(|figure| median(runs.iter().map(|run| run[figure]).collect()));
    let worst = runs.iter().map(|run| run[4]).fold(f64::NAN, f64::min);
    println!(
        "| {} | {} | {cold:.1} | {cold_pivots} | {warm:.2} | {warm_pivots} | {ratio:.0} | {worst:.0} |",
        model.name(),
        runs.len(),
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if env::args().len() < 2 {
        return Err("usage: resolving FILE...".into());
    }
    println!(
        "| model | changes | cold ms | pivots | warm ms | pivots | times as fast: median | worst |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    env::args().skip(1).try_for_each(|path| compare(&path))
}
