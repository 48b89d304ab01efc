//! Shows what presolve removes from each LP and how long it takes, and checks that the postsolved
//! answer needs no further pivot.
//!
//!     cargo run --release -p lp-bench --bin presolve -- FOLDER_OR_FILE...

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use clap::Parser;
use lp_bench::instances;
use lp_solver::certify::verify;
use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::prepare::presolve::{Postsolve, Presolved, presolve};
use lp_solver::{Control, Failure, Outcome, Point, Problem, Settings};

/// Presolves each LP, solves what is left with the dual simplex, and postsolves.
#[derive(Parser)]
struct Arguments {
    /// Folders or files of LPs
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Only presolve
    #[arg(long)]
    no_solve: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    println!("| instance | rows, columns, entries | left | ms | pivots | after postsolve |");
    println!("| --- | ---: | ---: | ---: | ---: | --- |");
    for path in &arguments.paths {
        for instance in instances::find(path)? {
            let problem = lp_bench::sparse::read(&instance.path)?;
            let start = Instant::now();
            let presolved = presolve(&problem, &Control::default());
            let milliseconds = 1e3 * start.elapsed().as_secs_f64();
            let (left, solved) = match &presolved {
                Presolved::Unchanged => (&problem, None),
                Presolved::Reduced(reduced, _) if arguments.no_solve => (reduced, None),
                Presolved::Reduced(reduced, postsolve) => {
                    let solved = round_trip(&problem, reduced, postsolve);
                    (reduced, Some(solved.unwrap_or_else(|failure| format!("- | {failure}"))))
                }
            };
            let (name, before, after) = (instance.name, size(&problem), size(left));
            let solved = solved.as_deref().unwrap_or("- | -");
            println!("| {name} | {before} | {after} | {milliseconds:.2} | {solved} |");
        }
    }
    Ok(())
}

fn size(problem: &Problem) -> String {
    format!("{}, {}, {}", problem.rows(), problem.columns(), problem.matrix.nonzeros())
}

/// The last two cells of a line.
fn round_trip(
    problem: &Problem,
    reduced: &Problem,
    postsolve: &Postsolve,
) -> Result<String, Failure> {
    let mut inner = Simplex::new(reduced, &Settings::default());
    let status = inner.solve(Algorithm::Dual, &Control::default());
    inner.refine();
    let outcome = postsolve.outcome(problem, reduced, inner.outcome(status)?);
    let check = verify::outcome(problem, &outcome);
    let mut report = check.map_or_else(|flaw| flaw.to_string(), |()| "verified".into());
    if let Outcome::Optimal(Point { basis: Some(basis), .. }) = &outcome {
        let mut whole = Simplex::new(problem, &Settings::default());
        whole.set_basis(basis);
        let status = whole.solve(Algorithm::Auto, &Control::default());
        report += &format!("; {status:?} after {} pivots", whole.iterations());
    }
    Ok(format!("{} | {report}", inner.iterations()))
}
