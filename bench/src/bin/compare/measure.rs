//! One solve in a process of its own: its answer, time, iterations and peak memory.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use lp_bench::instances::Verdict;

use crate::Fallible;
use crate::arguments::Arguments;
use crate::solver::Solver;

/// Below this many seconds, one run is mostly noise and another costs little.
pub const WORTH_REPEATING: f64 = 0.2;

const READING_LIMIT: Duration = Duration::from_secs(300);

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Answered(Verdict),
    CutOff,
    Wrong,
    Failed,
}

#[derive(Clone, Copy)]
pub struct Measurement {
    pub ending: Ending,
    /// For a solve that was cut off or failed, the limit.
    pub seconds: f64,
    pub iterations: u64,
    /// For a solve that was cut off, the peak until then.
    pub peak_kib: u64,
}

impl Measurement {
    pub fn is_solved(&self) -> bool {
        matches!(self.ending, Ending::Answered(_))
    }
}

/// A line of a solver's output, and when it came.
type Timed = (Instant, String);

pub fn best_of(
    solver: Solver,
    file: &Path,
    limit: f64,
    arguments: &Arguments,
) -> Fallible<Measurement> {
    let mut best = once(solver, file, limit, arguments)?;
    for _ in 1..arguments.repeats {
        if best.is_solved() && best.seconds < WORTH_REPEATING {
            best.seconds = best.seconds.min(once(solver, file, limit, arguments)?.seconds);
        }
    }
    Ok(best)
}

fn once(solver: Solver, file: &Path, limit: f64, arguments: &Arguments) -> Fallible<Measurement> {
    let mut command = solver.command(file, arguments)?;
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot start {solver}: {error}"))?;
    let output = BufReader::new(child.stdout.take().ok_or("no pipe from the solver")?);
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        output
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send((Instant::now(), line)))
    });
    let measurement = watch(solver, &mut child, &lines, limit, arguments.cpu_time);
    child.kill()?;
    child.wait()?;
    let unread = || format!("{solver} did not read the model; choose others with --solvers").into();
    measurement.ok_or_else(unread)
}

/// Follows a solver's output; `None` if it never got as far as solving.
fn watch(
    solver: Solver,
    child: &mut Child,
    lines: &Receiver<Timed>,
    limit: f64,
    cpu_time: bool,
) -> Option<Measurement> {
    let is_clp = solver == Solver::Clp;
    let opening = if is_clp { "Switching to line mode" } else { "read " };
    let (mut start, read) =
        wait_for(lines, Instant::now() + READING_LIMIT, |line| line.starts_with(opening)).ok()?;
    let process = child.id();
    let of_process = |file: &str| fs::read_to_string(format!("/proc/{process}/{file}")).ok();
    let processor_seconds = || Some(number_after(&of_process("schedstat")?, "")? / 1e9);
    // CLP's own clock ticks in hundredths of a second, so it waits for our word and we time it.
    let reading_seconds = processor_seconds();
    if is_clp {
        start = Instant::now();
        child.stdin.as_mut()?.write_all(b"solve\n").ok()?;
    }
    let other_kib = if is_clp { 0.0 } else { number_after(&read, "read")? };
    let peak_kib = || Some((number_after(&of_process("status")?, "VmHWM:")? - other_kib) as u64);
    let is_last = |line: &str| line.starts_with("solved ") || line.contains(" iterations time ");
    let unsolved = |ending| Measurement { ending, seconds: limit, iterations: 0, peak_kib: 0 };
    let (end, last) = match wait_for(lines, start + Duration::from_secs_f64(limit), is_last) {
        Ok(line) => line,
        Err(RecvTimeoutError::Timeout) => {
            let peak_kib = peak_kib().unwrap_or(0);
            return Some(Measurement { peak_kib, ..unsolved(Ending::CutOff) });
        }
        Err(RecvTimeoutError::Disconnected) => return Some(unsolved(Ending::Failed)),
    };
    let answer = || {
        let words: Vec<_> = last.split_whitespace().collect();
        let (verdict, iterations, seconds) = match words[..] {
            ["solved", status, objective, iterations, seconds] => {
                (Verdict::parse(status, objective)?, iterations, seconds.parse().ok()?)
            }
            [status, "objective", objective, "-", iterations, ..] => {
                let seconds = if cpu_time {
                    processor_seconds()? - reading_seconds?
                } else {
                    (end - start).as_secs_f64()
                };
                (clp_verdict(status, objective)?, iterations, seconds)
            }
            _ => return None,
        };
        let (ending, iterations) = (Ending::Answered(verdict), iterations.parse().ok()?);
        Some(Measurement { ending, seconds, iterations, peak_kib: peak_kib()? })
    };
    Some(answer().unwrap_or(unsolved(Ending::Failed)))
}

fn wait_for(
    lines: &Receiver<Timed>,
    deadline: Instant,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Timed, RecvTimeoutError> {
    loop {
        let line = lines.recv_timeout(deadline.saturating_duration_since(Instant::now()))?;
        if is_wanted(&line.1) {
            return Ok(line);
        }
    }
}

fn clp_verdict(status: &str, objective: &str) -> Option<Verdict> {
    match status {
        "Optimal" => Verdict::parse("optimal", objective),
        "PrimalInfeasible" => Some(Verdict::Infeasible),
        "DualInfeasible" => Some(Verdict::Unbounded),
        _ => None,
    }
}

fn number_after(text: &str, label: &str) -> Option<f64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}
