//! Runs lp-model and its peers side by side on folders or files of LPs, and prints Markdown.
//!
//!     cargo run --release -p lp-bench --features compare --bin compare -- FOLDER_OR_FILE...
//!
//! Each LP is written once as a plain MPS minimisation with its integers relaxed, and each solver
//! reads that file in a process of its own. Times run from the read model to the answer. Peak
//! memory is that of the whole process, reading included; for HiGHS, less Python's own.
//!
//! Needs Linux, `python3` with `highspy` for HiGHS, and `clp` and `stdbuf` for CLP.

mod arguments;
mod measure;
mod multicommodity;
mod profile;
mod results;
mod solver;
mod summary;
mod worker;

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use lp_bench::instances::{self, Instance};
use lp_model::{Model, Sense};

use arguments::Arguments;
use measure::{Ending, Measurement};
use results::Line;
use solver::Solver;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let ended = if arguments.worker { worker::run(&arguments) } else { compare(&arguments) };
    if let Err(error) = &ended {
        eprintln!("error: {error}");
    }
    ExitCode::from(u8::from(ended.is_err()))
}

fn compare(arguments: &Arguments) -> Fallible<()> {
    let solvers = arguments.solvers();
    let scratch = tempfile::tempdir()?;
    let (mut lines, mut out) = (Vec::new(), io::stdout());
    for (title, instances) in groups(arguments)? {
        writeln!(out, "### {title}\n\n{}", results::header(&solvers))?;
        let first = lines.len();
        for instance in instances {
            let line = run_all(&instance, &solvers, arguments, &scratch.path().join("model.mps"))?;
            writeln!(out, "{}", line.markdown(&solvers))?;
            lines.push(line);
        }
        writeln!(out, "\n{}", summary::markdown(&lines[first..], &solvers))?;
    }
    if let Some(path) = &arguments.profile {
        profile::draw(&lines, &solvers, path)?;
    }
    let is_ours_wrong = |line: &&Line| {
        let mut runs = solvers.iter().zip(&line.runs);
        runs.any(|(solver, run)| {
            solver.is_ours() && matches!(run.ending, Ending::Wrong | Ending::Failed)
        })
    };
    let wrong: Vec<_> = lines.iter().filter(is_ours_wrong).map(|line| &*line.name).collect();
    if wrong.is_empty() { Ok(()) } else { Err(format!("no right answer on {wrong:?}").into()) }
}

/// Each folder is a group, and the loose files are one more.
fn groups(arguments: &Arguments) -> Fallible<Vec<(String, Vec<Instance>)>> {
    let (mut groups, mut loose) = (Vec::new(), Vec::new());
    for path in &arguments.paths {
        let found = instances::find(path)?;
        if path.is_dir() && !arguments.together {
            groups.push((path.file_name().unwrap_or_default().to_string_lossy().into(), found));
        } else {
            loose.extend(found);
        }
    }
    groups.extend((!loose.is_empty()).then(|| ("Instances".to_owned(), loose)));
    Ok(groups)
}

fn run_all(
    instance: &Instance,
    solvers: &[Solver],
    arguments: &Arguments,
    file: &Path,
) -> Fallible<Line> {
    let mut model = if arguments.multicommodity {
        multicommodity::node_arc(&multicommodity::read(&instance.path)?)?
    } else {
        Model::read(&instance.path)?
    };
    let mut right = instance.expected;
    model.relax();
    if model.sense() == Sense::Maximize {
        model.minimize(-model.objective())?;
        right = right.map(|verdict| verdict.negated());
    }
    model.write(file)?;
    let mut peer_limit = arguments.time_limit;
    let mut runs: Vec<Measurement> = Vec::new();
    for &solver in solvers {
        let unforced = solvers.iter().zip(&runs).find(|(it, _)| it.threads() == solver.threads());
        let limit = match unforced {
            _ if !solver.is_ours() => peer_limit,
            Some((_, run)) if arguments.race => run.seconds.max(measure::WORTH_REPEATING),
            _ => arguments.time_limit,
        };
        let by_paths = arguments.multicommodity && solver.is_ours();
        let file = if by_paths { &instance.path } else { file };
        let mut run = measure::best_of(solver, file, limit, arguments)?;
        // With no table, the first answer stands. Ours comes first, and has been verified.
        if let Ending::Answered(verdict) = run.ending {
            if !verdict.agrees_with(*right.get_or_insert(verdict)) {
                eprintln!("{}: {solver} says {verdict:?}, not {right:?}", instance.name);
                run.ending = Ending::Wrong;
            } else if arguments.race && !solver.is_ours() {
                peer_limit = peer_limit.min(run.seconds.max(measure::WORTH_REPEATING));
            }
        }
        if let Some(factor) = arguments.patience.filter(|_| runs.is_empty() && solver.is_ours()) {
            peer_limit = peer_limit.min((factor * run.seconds).max(measure::WORTH_REPEATING));
        }
        runs.push(run);
    }
    let size = [model.constraint_count(), model.variable_count()];
    Ok(Line { name: instance.name.clone(), size, runs })
}
