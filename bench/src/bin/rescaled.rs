//! Checks that each LP keeps its answer when its rows and columns are shuffled, and when they are
//! also multiplied by random powers of ten.
//!
//!     cargo run --release -p lp-bench --bin rescaled -- FOLDER_OR_FILE...

use std::error::Error;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Parser;
use lp_bench::instances::{self, Verdict};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Hints, Outcome, Problem, Settings};

/// Solves each LP as it is, shuffled, and shuffled and rescaled.
#[derive(Parser)]
struct Arguments {
    /// Folders or files of LPs. An `expected.tsv` beside a file gives its right answer
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Chooses the shuffle and the factors
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Factors range from ten to the minus this power to ten to this power
    #[arg(long, default_value_t = 3)]
    powers: u8,
    /// Whole seconds for each solve
    #[arg(long, default_value_t = 120)]
    time_limit: u32,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    println!("| instance | iterations, shuffled | also rescaled |\n| --- | ---: | ---: |");
    let (mut runs, mut faults) = (0, 0);
    for path in &arguments.paths {
        for instance in instances::find(path)? {
            let (problem, expected) = instance.read()?;
            let right = match expected {
                Some(verdict) => verdict,
                None => solve(&problem, &arguments)?.0,
            };
            let [shuffled, rescaled] = [0, arguments.powers].map(|powers| {
                let disguised = disguise(&problem, powers, &mut Random::new(arguments.seed));
                runs += 1;
                let fault = match solve(&disguised, &arguments) {
                    Ok((found, iterations)) if found.agrees_with(right) => {
                        return iterations.to_string();
                    }
                    Ok((found, _)) => format!("WRONG: {found:?}, not {right:?}"),
                    Err(error) => error.to_string(),
                };
                faults += 1;
                fault
            });
            println!("| {} | {shuffled} | {rescaled} |", instance.name);
        }
    }
    println!("\n{} of {runs} right", runs - faults);
    if faults == 0 { Ok(()) } else { Err("some answers are missing or wrong".into()) }
}

fn solve(problem: &Problem, arguments: &Arguments) -> Result<(Verdict, u64), Box<dyn Error>> {
    let deadline = Instant::now() + Duration::from_secs(arguments.time_limit.into());
    let control = Control { deadline: Some(deadline), ..Control::default() };
    let settings = Settings { threads: Some(1), ..Settings::default() };
    let run = lp_solver::solve(problem, &settings, Hints::default(), &control)?;
    let verdict = match run.outcome {
        Outcome::Optimal(point) => Verdict::Optimal(problem.objective(&point.values)),
        Outcome::Infeasible { .. } => Verdict::Infeasible,
        Outcome::Unbounded { .. } => Verdict::Unbounded,
        Outcome::WithinGap { .. } | Outcome::Stopped { .. } => return Err("out of time".into()),
    };
    Ok((verdict, run.iterations))
}

/// The same LP in another order and other units.
fn disguise(problem: &Problem, powers: u8, random: &mut Random) -> Problem {
    let mut shuffled_with_factors = |len: usize| {
        let mut order: Vec<usize> = (0..len).collect();
        (1..len).for_each(|at| order.swap(at, random.below(at + 1)));
        let mut power = || random.below(2 * usize::from(powers) + 1) as i32 - i32::from(powers);
        order.into_iter().map(|index| (index, 10f64.powi(power()))).collect::<Vec<_>>()
    };
    let mut disguised = Problem { offset: problem.offset, ..Problem::default() };
    let mut new_rows = vec![(0, 0.0); problem.rows()];
    for (row, factor) in shuffled_with_factors(problem.rows()) {
        let (lower, upper) = (problem.row_lower[row] * factor, problem.row_upper[row] * factor);
        new_rows[row] = (disguised.add_row(lower, upper), factor);
    }
    for (column, factor) in shuffled_with_factors(problem.columns()) {
        let moved =
            |(row, entry): (usize, f64)| (new_rows[row].0, entry * new_rows[row].1 * factor);
        let mut entries: Vec<_> = problem.matrix.entries(column).map(moved).collect();
        entries.sort_by_key(|entry| entry.0);
        let [lower, upper] =
            [&problem.column_lower, &problem.column_upper].map(|bounds| bounds[column] / factor);
        disguised.add_column(problem.cost[column] * factor, lower, upper, entries);
    }
    disguised
}
