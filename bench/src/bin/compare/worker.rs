//! The process in which lp-model or microlp solves one file.
//!
//! It prints `read KIB`, with the memory that is not the solver's, then
//! `solved STATUS OBJECTIVE ITERATIONS SECONDS`, and waits for its input to end.

use std::io::{self, Read};
use std::path::Path;
use std::time::Instant;

use cpu_time::ProcessTime;
use lp_bench::instances::Verdict;
use lp_model::{Model, Options, SolveError};

use crate::arguments::{Arguments, Name};
use crate::{Fallible, multicommodity};

pub fn run(arguments: &Arguments) -> Fallible<()> {
    let file = &arguments.paths[0];
    if arguments.solvers == [Name::Microlp] {
        microlp(file, arguments)
    } else if arguments.multicommodity {
        by_paths(file, arguments)
    } else {
        ours(file, arguments)
    }
}

fn ours(file: &Path, arguments: &Arguments) -> Fallible<()> {
    let model = Model::read(file)?;
    let options = Options::default().method(arguments.method.into()).threads(arguments.threads[0]);
    timed(arguments, || match model.solve_with(&options) {
        Ok(found) => Ok((Verdict::Optimal(found.objective()), found.statistics().iterations)),
        Err(error) => {
            let iterations = error.statistics().map_or(0, |work| work.iterations);
            match error {
                SolveError::Infeasible(_) => Ok((Verdict::Infeasible, iterations)),
                SolveError::Unbounded(_) => Ok((Verdict::Unbounded, iterations)),
                _ => Err(error.into()),
            }
        }
    })
}

fn by_paths(file: &Path, arguments: &Arguments) -> Fallible<()> {
    let instance = multicommodity::read(file)?;
    let options = Options::default().threads(arguments.threads[0]);
    timed(arguments, || {
        let flow = multicommodity::route(&instance, &options)?;
        Ok((Verdict::Optimal(flow.objective()), flow.solution().statistics().iterations))
    })
}

fn microlp(file: &Path, arguments: &Arguments) -> Fallible<()> {
    let source = lp_bench::sparse::read(file)?;
    let (problem, offset) = (lp_bench::peer::for_microlp(&source).0, source.offset);
    drop(source);
    timed(arguments, || match problem.solve() {
        Ok(outcome) => {
            let solution = outcome.solution().ok_or("microlp was interrupted")?;
            Ok((Verdict::Optimal(solution.objective() + offset), outcome.stats().lp_iterations))
        }
        Err(microlp::Error::Infeasible) => Ok((Verdict::Infeasible, 0)),
        Err(microlp::Error::Unbounded) => Ok((Verdict::Unbounded, 0)),
        Err(error) => Err(error.into()),
    })
}

fn timed(arguments: &Arguments, solve: impl FnOnce() -> Fallible<(Verdict, u64)>) -> Fallible<()> {
    println!("read 0");
    let (processor, wall) = (ProcessTime::now(), Instant::now());
    let (verdict, iterations) = solve()?;
    let elapsed = if arguments.cpu_time { processor.elapsed() } else { wall.elapsed() };
    println!("solved {verdict} {iterations} {}", elapsed.as_secs_f64());
    io::stdin().read_to_end(&mut Vec::new())?;
    Ok(())
}
