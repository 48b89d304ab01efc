//! Compares the tools for degenerate LPs with the primal simplex and with the default method.
//!
//! A cell gives the CPU seconds of one thread, presolve included, and the share of all simplex
//! pivots, inner ones included, that made no progress.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::{Parser, ValueEnum};
use cpu_time::ProcessTime;
use lp_bench::instances::{self, Verdict};
use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::{Aggregation, Descent, Subspace, check_partitioning};
use lp_solver::prepare::presolve::{Presolved, presolve};
use lp_solver::{Control, Failure, Hints, Method, Outcome, Pricing, Problem, Run, Settings};

/// The authors of the Positive Edge call an LP degenerate above this share of pivots.
const DEGENERATE: f64 = 0.25;

/// Short runs are repeated until they have taken this many seconds, and the fastest counts.
const ENOUGH: f64 = 0.05;

#[derive(Parser)]
#[command(about = "Compares the tools for degenerate LPs")]
struct Arguments {
    /// Model files, or folders of them.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The tools to compare with the primal simplex under Devex.
    #[arg(long, value_delimiter = ',', default_value = "positive-edge,ips,mmcc,dca,default")]
    tools: Vec<Tool>,
    /// The CPU seconds that a run may take.
    #[arg(long, default_value_t = 5)]
    time_limit: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Tool {
    Devex,
    PositiveEdge,
    SteepestEdge,
    Ips,
    Mmcc,
    Dca,
    Default,
}

impl Tool {
    fn settings(self) -> Settings {
        let (method, pricing) = match self {
            Self::Devex => (Method::Primal, Pricing::Devex),
            Self::PositiveEdge => (Method::Primal, Pricing::PositiveEdge),
            Self::SteepestEdge => (Method::Primal, Pricing::SteepestEdge),
            Self::Ips => (Method::Ips, Pricing::Auto),
            Self::Mmcc => (Method::Mmcc, Pricing::Auto),
            Self::Dca => (Method::Dca, Pricing::Auto),
            Self::Default => (Method::Auto, Pricing::Auto),
        };
        Settings { method, pricing, threads: Some(1), ..Settings::default() }
    }
}

#[derive(Clone, Copy)]
struct Measure {
    seconds: f64,
    degenerate_share: f64,
    objective: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let tools = [&[Tool::Devex], &arguments.tools[..]].concat();
    let limit = Duration::from_secs(arguments.time_limit.into());
    let header: String = tools.iter().map(|tool| format!(" {tool:?} |")).collect();
    println!("| LP | rows |{header}\n| --- |{}", " ---: |".repeat(tools.len() + 1));
    let mut table = Vec::new();
    for path in &arguments.paths {
        for instance in instances::find(path)? {
            let problem = lp_bench::sparse::read(&instance.path)?;
            let row: Vec<_> = tools.iter().map(|&tool| fastest(&problem, tool, limit)).collect();
            let optima: Vec<_> =
                row.iter().flatten().map(|x| Verdict::Optimal(x.objective)).collect();
            if !optima.iter().all(|optimum| optimum.agrees_with(optima[0])) {
                return Err(format!("{}: the optima differ: {optima:?}", instance.name).into());
            }
            let cells: String = row.iter().map(cell).collect();
            println!("| {} | {} |{cells}", instance.name, problem.rows());
            table.push(row);
        }
    }
    for (label, degenerate) in [("over 25% degenerate", true), ("the others", false)] {
        let cells: String = (0..tools.len()).map(|at| speedup(&table, at, degenerate)).collect();
        println!("| speed-up over Devex, {label} | |{cells}");
    }
    Ok(())
}

fn fastest(problem: &Problem, tool: Tool, limit: Duration) -> Result<Measure, &'static str> {
    let started = ProcessTime::now();
    let mut best = measure(problem, &tool.settings(), limit)?;
    while started.elapsed().as_secs_f64() < ENOUGH {
        best.seconds = best.seconds.min(measure(problem, &tool.settings(), limit)?.seconds);
    }
    Ok(best)
}

/// A verified run, or the word for why there is none.
fn measure(
    problem: &Problem,
    settings: &Settings,
    limit: Duration,
) -> Result<Measure, &'static str> {
    if settings.method == Method::Dca {
        check_partitioning(problem).map_err(|_| "n/a")?;
    }
    let started = ProcessTime::now();
    let ended = alarm(started, limit);
    let control = Control { cancel: Some(ended.clone()), ..Control::default() };
    let solved = if matches!(settings.method, Method::Primal | Method::Auto) {
        lp_solver::solve(problem, settings, Hints::default(), &control)
    } else {
        solve_counting_pivots(problem, settings, &control)
    };
    let seconds = started.elapsed().as_secs_f64();
    ended.store(true, Ordering::Relaxed);
    let run = solved.inspect_err(|failure| eprintln!("{failure}")).map_err(|_| "failed")?;
    let degenerate_share = run.degenerate_iterations as f64 / run.iterations.max(1) as f64;
    match run.outcome {
        Outcome::Optimal(point) => {
            Ok(Measure { seconds, degenerate_share, objective: problem.objective(&point.values) })
        }
        Outcome::Stopped { .. } => Err("limit"),
        _ => Err("no optimum"),
    }
}

/// A run of IPS, MMCC or DCA whose iterations are the inner pivots, not the rounds.
fn solve_counting_pivots(
    problem: &Problem,
    settings: &Settings,
    control: &Control,
) -> Result<Run, Failure> {
    let solve = |problem: &Problem| {
        let (run, effort) = if settings.method == Method::Dca {
            let mut method = Aggregation::new(problem, settings, None);
            (method.run(u64::MAX, control)?, method.effort().clone())
        } else {
            let is_ips = settings.method == Method::Ips;
            let subspace = if is_ips { Subspace::Interior } else { Subspace::Empty };
            let mut method = Descent::new(problem, subspace, settings, None);
            (method.run(u64::MAX, control)?, method.effort().clone())
        };
        let run = run.expect("no work is above the limit");
        verify::outcome(problem, &run.outcome)
            .map_err(|flaw| Failure::Numerical(flaw.to_string()))?;
        Ok(Run {
            iterations: effort.pivots,
            degenerate_iterations: effort.degenerate_pivots,
            ..run
        })
    };
    let Presolved::Reduced(reduced, postsolve) = presolve(problem, control) else {
        return solve(problem);
    };
    let run = solve(&reduced)?;
    Ok(Run { outcome: postsolve.outcome(problem, &reduced, run.outcome), ..run })
}

/// A flag that is set once `limit` of CPU time has passed, so that a busy machine cuts no run short.
fn alarm(started: ProcessTime, limit: Duration) -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let ended = flag.clone();
    std::thread::spawn(move || {
        while !ended.load(Ordering::Relaxed) && started.elapsed() < limit {
            std::thread::sleep(Duration::from_millis(50));
        }
        ended.store(true, Ordering::Relaxed);
    });
    flag
}

fn cell(result: &Result<Measure, &str>) -> String {
    match result {
        Ok(run) => format!(" {:.3} ({:.0}%) |", run.seconds, 100.0 * run.degenerate_share),
        Err(word) => format!(" {word} |"),
    }
}

/// The geometric mean over the LPs of one kind that both Devex and the tool in column `at` solved.
fn speedup(table: &[Vec<Result<Measure, &str>>], at: usize, degenerate: bool) -> String {
    let pairs = table.iter().filter_map(|row| row[0].ok().zip(row[at].ok()));
    let pairs = pairs.filter(|(devex, _)| (devex.degenerate_share > DEGENERATE) == degenerate);
    let logs: Vec<f64> = pairs.map(|(devex, own)| (devex.seconds / own.seconds).ln()).collect();
    match logs.len() {
        0 => " |".into(),
        count => format!(" {:.2} on {count} |", (logs.iter().sum::<f64>() / count as f64).exp()),
    }
}
