//! Integer models beside HiGHS, SCIP and GCG, on one thread unless two are named, and at a gap of 1e-6.
//!
//! `cargo run --release -p lp-bench --bin integer -- miplib3`, with `highspy` and `pyscipopt`
//! installed.
//!
//! All solvers read the same file, and reading is not timed. A run that is stopped counts as the
//! time limit. A model on which a peer crashes is left out of that peer's means. Memory is the growth
//! of the process's peak from before it reads the model.

mod run;

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::Parser;
use lp_bench::{instances, sparse};
use lp_model::{Bounds, Expr, Model};
use lp_solver::numerics::random::Random;
use run::{Figures, Solver};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Two optima agree to this share: each may be off by the gap.
const TOLERANCE: f64 = 2e-6;
/// Times are shifted by this many seconds in a geometric mean.
const SHIFT: f64 = 1.0;

#[derive(Parser)]
struct Arguments {
    /// Model files, folders of them, or generated models such as bins:120:2.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The seconds that one solve may take.
    #[arg(long, default_value_t = 120.0)]
    time_limit: f64,
    /// A lower limit for the peers. That makes our share of their time an upper bound.
    #[arg(long)]
    peer_time_limit: Option<f64>,
    /// The orders of rows and columns that each model is solved in. The first is the file's.
    #[arg(long, default_value_t = 1)]
    shuffles: u64,
    /// The solvers to run.
    #[arg(long, value_delimiter = ',', default_value = "ours,highs,scip")]
    solvers: Vec<Solver>,
    /// Solves each root again by itself, for the share of the relaxation's gap that it closes.
    #[arg(long)]
    root: bool,
}

impl Arguments {
    fn limit(&self, solver: Solver) -> f64 {
        self.peer_time_limit.filter(|_| !solver.is_ours()).unwrap_or(self.time_limit)
    }
}

/// The order of `count` items; the given one for seed zero.
fn order(count: usize, seed: u64) -> Vec<usize> {
    let (mut order, mut random) = ((0..count).collect::<Vec<_>>(), Random::new(seed));
    (1..count).filter(|_| seed > 0).for_each(|at| order.swap(at, random.below(at + 1)));
    order
}

/// `model` as a minimisation, in another order.
fn shuffled(model: &Model, seed: u64) -> Fallible<Model> {
    let (problem, variables) = (sparse::of(model), model.variables().collect::<Vec<_>>());
    let (mut result, mut objective) = (Model::new(), Expr::new() + problem.offset);
    let mut rows = vec![Expr::new(); problem.rows()];
    for column in order(problem.columns(), seed) {
        let var = result.add_variable("", model.bounds(variables[column]))?;
        result.set_integer(var, model.is_integer(variables[column]))?;
        objective.add_scaled(problem.cost[column], var);
        problem.matrix.entries(column).for_each(|(row, entry)| rows[row].add_scaled(entry, var));
    }
    for row in order(problem.rows(), seed) {
        let bounds = Bounds::new(problem.row_lower[row], problem.row_upper[row]);
        result.add_constraint("", std::mem::take(&mut rows[row]).within(bounds))?;
    }
    result.minimize(objective)?;
    Ok(result)
}

/// Prints a row for each solver, and returns the times of those that did not crash.
fn compare(name: &str, file: &Path, arguments: &Arguments) -> Fallible<Vec<Option<f64>>> {
    let measure = |&solver: &Solver| run::measure(solver, file, arguments.limit(solver), false);
    let all = arguments.solvers.iter().map(measure).collect::<Fallible<Vec<_>>>()?;
    let best = all.iter().flatten().map(|it| it.objective).fold(f64::INFINITY, f64::min);
    let mut relaxed = Model::read(file)?;
    relaxed.relax();
    let relaxation =
        arguments.root.then(|| relaxed.solve().ok()).flatten().map(|it| it.objective());
    for (&solver, figures) in arguments.solvers.iter().zip(&all) {
        let Some(figures) = figures else {
            println!("| {name} | {solver:?} | | | | | | crashed |");
            continue;
        };
        let Figures { is_solved, seconds, nodes, objective, seconds_to_first, megabytes, .. } =
            *figures;
        let tolerance = TOLERANCE * (1.0 + best.abs());
        let status = match is_solved {
            true if objective > best + tolerance => "WRONG".into(),
            true => "solved".into(),
            false => format!("stopped, {:.6} to {objective:.6}", figures.bound),
        };
        let mut closed = String::new();
        if let Some(relaxation) = relaxation.filter(|it| best - it > tolerance)
            && let Some(root) = run::measure(solver, file, arguments.time_limit, true)?
        {
            let gain = root.bound.min(best) - relaxation;
            closed = format!("{:.0}%", 100.0 * gain / (best - relaxation));
        }
        println!(
            "| {name} | {solver:?} | {seconds:.2} | {nodes} | {closed} | {seconds_to_first:.2} | \
             {megabytes:.0} | {status} |"
        );
    }
    let time = |(figures, &solver): (Option<Figures>, &Solver)| {
        figures.map(|it| if it.is_solved { it.seconds } else { arguments.limit(solver) })
    };
    Ok(all.into_iter().zip(&arguments.solvers).map(time).collect())
}

fn summarize(runs: &[Vec<Option<f64>>], arguments: &Arguments) {
    let mean = |times: &[f64], shift: f64| {
        let logs: f64 = times.iter().map(|time| (time + shift).ln()).sum();
        (logs / times.len() as f64).exp() - shift
    };
    println!(
        "\n| solver | solved | shifted geometric mean | the first solver's share | unshifted |"
    );
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (at, solver) in arguments.solvers.iter().enumerate() {
        let (first, own): (Vec<_>, Vec<_>) =
            runs.iter().filter_map(|times| times[0].zip(times[at])).unzip();
        let solved = own.iter().filter(|&&time| time < arguments.limit(*solver)).count();
        let (count, seconds) = (own.len(), mean(&own, SHIFT));
        let [share, plain] = [SHIFT, 0.0].map(|shift| mean(&first, shift) / mean(&own, shift));
        println!("| {solver:?} | {solved} of {count} | {seconds:.2} | {share:.3} | {plain:.3} |");
    }
    println!();
}

fn main() -> Fallible<()> {
    if let [_, flag, method, file, limit, extent] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == run::WORKER
    {
        return run::work(method, file, limit, extent);
    }
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir()?);
    let file = folder.path().join("model.mps");
    let (folders, others): (Vec<_>, Vec<_>) = arguments.paths.iter().partition(|it| it.is_dir());
    for paths in folders.chunks(1).chain([&others[..]]).filter(|paths| !paths.is_empty()) {
        let found =
            paths.iter().map(|path| instances::find(path)).collect::<Result<Vec<_>, _>>()?;
        println!(
            "| model | solver | seconds | nodes | closed at the root | first point | MB | status |"
        );
        println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | --- |");
        let mut runs = Vec::new();
        for instance in found.iter().flatten() {
            let model = Model::read(&instance.path)?;
            for seed in 0..arguments.shuffles {
                shuffled(&model, seed)?.write(&file)?;
                runs.push(compare(&instance.name, &file, &arguments)?);
            }
        }
        summarize(&runs, &arguments);
    }
    Ok(())
}
