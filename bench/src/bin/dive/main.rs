//! A bound change and a re-solve, over a dive on the relaxations of integer models, beside HiGHS.
//!
//! `cargo run --release -p lp-bench --bin dive -- miplib3`, with `highspy` installed.
//!
//! The dive rounds the integer variable that is nearest to a whole number, and the other way if
//! that is infeasible. It ends at an integer point, where both ways fail, or after 200 steps. Both
//! solvers then replay the same changes from their own optimum of the relaxation, without presolve,
//! and their objectives are compared at every step. Each time is the least of several replays.
//! HiGHS's includes two calls from Python for each step, which take a few microseconds.

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use clap::Parser;
use lp_bench::instances::{self, Instance};
use lp_model::{Model, Sense};
use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::{ColumnIndex, Control, Settings};

type Fallible<T> = Result<T, Box<dyn Error>>;

const MAX_STEPS: usize = 200;
/// A value this near to a whole number needs no rounding, and objectives agree to this share.
const TOLERANCE: f64 = 1e-6;

#[derive(Parser)]
struct Arguments {
    /// Model files, or folders of them.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// How often each dive is replayed.
    #[arg(long, default_value_t = 3)]
    repeats: usize,
    /// Leaves HiGHS out.
    #[arg(long)]
    alone: bool,
}

/// A column with its new bounds.
type Change = (ColumnIndex, f64, f64);

struct Replay {
    seconds: f64,
    pivots: u64,
    /// After each change, as a minimisation; infinite where there is no optimum.
    objectives: Vec<f64>,
}

fn dive(mut simplex: Simplex, integers: &[ColumnIndex]) -> Vec<Change> {
    let mut changes = Vec::new();
    while changes.len() < MAX_STEPS {
        let distance = |&column: &_| (simplex.value(column) - simplex.value(column).round()).abs();
        let fractional = integers.iter().copied().filter(|column| distance(column) > TOLERANCE);
        let Some(column) = fractional.min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
            break;
        };
        let (value, (lower, upper)) = (simplex.value(column), simplex.bounds(column));
        let mut ways = [(lower, value.floor()), (value.ceil(), upper)];
        ways.rotate_left(usize::from(value.round() > value));
        let is_feasible = ways.into_iter().any(|(lower, upper)| {
            changes.push((column, lower, upper));
            simplex.set_bounds(column, lower, upper);
            simplex.solve(Algorithm::Dual, &Control::default()) == Status::Optimal
        });
        if !is_feasible {
            break;
        }
    }
    changes
}

fn ours(mut simplex: Simplex, changes: &[Change]) -> Replay {
    let (control, before, started) = (Control::default(), simplex.iterations(), Instant::now());
    let step = |&(column, lower, upper): &Change| {
        simplex.set_bounds(column, lower, upper);
        let is_optimal = simplex.solve(Algorithm::Dual, &control) == Status::Optimal;
        if is_optimal { simplex.objective() } else { f64::INFINITY }
    };
    let objectives = changes.iter().map(step).collect();
    let seconds = started.elapsed().as_secs_f64();
    Replay { seconds, pivots: simplex.iterations() - before, objectives }
}

fn highs(model: &Model, changes: &[Change]) -> Fallible<Replay> {
    let folder = tempfile::tempdir()?;
    let (file, steps) = (folder.path().join("model.mps"), folder.path().join("steps"));
    model.write(&file)?;
    let line = |(column, lower, upper): &Change| format!("{} {lower} {upper}\n", column.0);
    fs::write(&steps, changes.iter().map(line).collect::<String>())?;
    let mut python = Command::new("python3");
    python
        .args(["-c", include_str!("highs.py")])
        .args([file, steps])
        .env("OPENBLAS_NUM_THREADS", "1");
    let output = python.output()?;
    let text = String::from_utf8(output.stdout)?;
    // Some builds of HiGHS print a banner first, whatever their options.
    let line = |line: &str| line.split_whitespace().map(str::parse).collect::<Result<Vec<_>, _>>();
    let numbers: Vec<f64> = text.lines().filter_map(|it| line(it).ok()).flatten().collect();
    let [seconds, pivots, objectives @ ..] = &numbers[..] else {
        return Err(format!("HiGHS failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    };
    let is_negated = model.sense() == Sense::Maximize;
    let orient = |&it: &f64| if is_negated && it.is_finite() { -it } else { it };
    let objectives = objectives.iter().map(orient).collect();
    Ok(Replay { seconds: *seconds, pivots: *pivots as u64, objectives })
}

/// Prints a row of the table, and returns the two times.
fn compare(instance: &Instance, arguments: &Arguments) -> Fallible<Option<[f64; 2]>> {
    let model = Model::read(&instance.path)?;
    let integers = model.variables().enumerate().filter(|&(_, var)| model.is_integer(var));
    let integers: Vec<_> = integers.map(|(column, _)| ColumnIndex(column)).collect();
    let mut root = Simplex::new(&lp_bench::sparse::of(&model), &Settings::default());
    if root.solve(Algorithm::Dual, &Control::default()) != Status::Optimal {
        return Ok(None);
    }
    let changes = dive(root.clone(), &integers);
    if changes.is_empty() {
        return Ok(None);
    }
    let fastest = |replay: &dyn Fn() -> Fallible<Replay>| -> Fallible<Replay> {
        let replays = (0..arguments.repeats).map(|_| replay()).collect::<Fallible<Vec<_>>>()?;
        Ok(replays.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no replay")?)
    };
    let cells =
        |it: &Replay| format!("{} | {:.1}", it.pivots, 1e6 * it.seconds / changes.len() as f64);
    let own = fastest(&|| Ok(ours(root.clone(), &changes)))?;
    if arguments.alone {
        println!("| {} | {} | {} |", instance.name, changes.len(), cells(&own));
        return Ok(None);
    }
    let peer = fastest(&|| highs(&model, &changes))?;
    let agree =
        |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= TOLERANCE * (1.0 + a.min(*b).abs());
    if !own.objectives.iter().zip(&peer.objectives).all(agree) {
        eprintln!("{}: the objectives differ", instance.name);
    }
    let (name, share) = (&instance.name, own.seconds / peer.seconds);
    println!("| {name} | {} | {} | {} | {share:.2} |", changes.len(), cells(&own), cells(&peer));
    Ok(Some([own.seconds, peer.seconds]))
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    println!("| model | steps | pivots | µs a step | HiGHS's pivots | µs a step | our share |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    let mut times = Vec::new();
    for path in &arguments.paths {
        for instance in instances::find(path)? {
            times.extend(compare(&instance, &arguments)?);
        }
    }
    if !times.is_empty() {
        let logs = times.iter().map(|[own, peer]| (own / peer).ln());
        let mean = (logs.sum::<f64>() / times.len() as f64).exp();
        let [own, peer] = [0, 1].map(|at| times.iter().map(|it| it[at]).sum::<f64>());
        println!(
            "\nOur share of HiGHS's time: {mean:.2} in the geometric mean, {:.2} in total.",
            own / peer
        );
    }
    Ok(())
}
