//! One solve, in a process of its own so that its peak memory can be read.

use std::path::Path;
use std::process::Command;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use lp_model::{Method, Model, Options, SolveError};

use crate::Fallible;

/// The first argument of a process that is to make one solve of ours.
pub const WORKER: &str = "--worker";

#[derive(Clone, Copy, PartialEq, Debug, clap::ValueEnum)]
pub enum Solver {
    /// Our default
    Ours,
    /// Our default on two threads
    TwoThreads,
    /// Our branch-and-cut
    Cuts,
    Highs,
    Scip,
    /// GCG, with the rows that only count as its master. `GCG_PYTHON` names a Python that has `pygcgopt`
    Gcg,
}

impl Solver {
    pub fn is_ours(self) -> bool {
        matches!(self, Self::Ours | Self::TwoThreads | Self::Cuts)
    }
}

/// A missing objective or time is infinite.
pub struct Figures {
    pub is_solved: bool,
    pub seconds: f64,
    pub nodes: f64,
    pub objective: f64,
    pub bound: f64,
    pub seconds_to_first: f64,
    pub megabytes: f64,
}

/// Solves the minimisation in `file`, or only its root. `None` if a peer was ended by a signal.
pub fn measure(
    solver: Solver,
    file: &Path,
    limit: f64,
    is_root: bool,
) -> Fallible<Option<Figures>> {
    let is_ours = solver.is_ours();
    let mut command = match solver {
        _ if is_ours => Command::new(std::env::current_exe()?),
        Solver::Gcg => Command::new(std::env::var_os("GCG_PYTHON").unwrap_or("python3".into())),
        _ => Command::new("python3"),
    };
    match solver {
        Solver::Ours => command.args([WORKER, "default"]),
        Solver::TwoThreads => command.args([WORKER, "two"]),
        Solver::Cuts => command.args([WORKER, "cuts"]),
        Solver::Gcg => command.args(["-c", include_str!("peers.py"), "gcg"]),
        Solver::Highs => command.args(["-c", include_str!("peers.py"), "highs"]),
        Solver::Scip => command.args(["-c", include_str!("peers.py"), "scip"]),
    };
    command.arg(file).arg(limit.to_string()).arg(if is_root { "root" } else { "whole" });
    let output = command.env("OPENBLAS_NUM_THREADS", "1").output()?;
    if output.status.code().is_none() && !is_ours {
        return Ok(None);
    }
    let text = String::from_utf8(output.stdout)?;
    let words = text.lines().last().unwrap_or_default().split_whitespace();
    let numbers: Vec<f64> = words.map_while(|word| word.parse().ok()).collect();
    let [solved, seconds, nodes, objective, bound, seconds_to_first, megabytes] = numbers[..]
    else {
        return Err(
            format!("{solver:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into()
        );
    };
    Ok(Some(Figures {
        is_solved: solved == 1.0,
        seconds,
        nodes,
        objective,
        bound,
        seconds_to_first,
        megabytes,
    }))
}

/// Does for our solver what `peers.py` does for the others.
pub fn work(method: &str, file: &str, limit: &str, extent: &str) -> Fallible<()> {
    let (before, model, first) = (megabytes(), Model::read(file)?, Arc::new(OnceLock::new()));
    let seen = Arc::clone(&first);
    let options = Options::default()
        .method(if method == "cuts" { Method::BranchAndCut } else { Method::Auto })
        .threads(if method == "two" { 2 } else { 1 })
        .time_limit(Duration::from_secs_f64(limit.parse()?))
        .node_limit(if extent == "root" { 1 } else { u64::MAX })
        .on_progress(move |it| _ = it.objective.map(|_| seen.set(it.elapsed.as_secs_f64())));
    let started = Instant::now();
    let answer = model.solve_with(&options);
    let seconds = started.elapsed().as_secs_f64();
    let (solved, objective, bound, statistics) = match &answer {
        Ok(solution) => (1, solution.objective(), solution.bound(), solution.statistics()),
        Err(SolveError::Infeasible(proof)) => (1, f64::INFINITY, f64::INFINITY, proof.statistics()),
        Err(SolveError::Stopped(it)) => {
            let objective = it.best().map_or(f64::INFINITY, |best| best.objective());
            (0, objective, it.bound().unwrap_or(f64::NEG_INFINITY), it.statistics())
        }
        Err(error) => return Err(error.to_string().into()),
    };
    let (nodes, first) = (statistics.nodes.unwrap_or(0), first.get().unwrap_or(&f64::INFINITY));
    println!("{solved} {seconds} {nodes} {objective} {bound} {first} {}", megabytes() - before);
    Ok(())
}

/// The peak memory of this process so far; NaN where the system does not tell.
fn megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with("VmHWM"));
    let kilobytes = line.and_then(|line| line.split_whitespace().nth(1)?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) / 1024.0
}
