//! Exact answers, beside GLPK's exact simplex.
//!
//! `cargo run --release -p lp-bench --bin exact -- netlib --glpsol=--exact --glpsol=--xcheck`
//!
//! Our time covers the floating-point solve, the exact one and its check. GLPK's is what `glpsol`
//! reports as "Time used", which leaves out reading. With `--xcheck` it starts from its own
//! floating-point basis, as we do; with `--exact` it makes every pivot in fractions.

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use clap::Parser;
use lp_bench::instances::{self, Instance, Verdict};
use lp_model::Model;
use lp_solver::certify::exact::Answer;
use lp_solver::{Control, Hints, Settings};

type Fallible<T> = Result<T, Box<dyn Error>>;

#[derive(Parser)]
struct Arguments {
    /// Model files, or folders of them.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Also runs `glpsol` with this flag.
    #[arg(long, value_name = "FLAG")]
    glpsol: Vec<String>,
    /// The seconds that each solve may take.
    #[arg(long, default_value_t = 60)]
    limit: u64,
    /// Asks for the canonical answer.
    #[arg(long)]
    canonical: bool,
}

/// Our seconds, unless the limit passed. Prints the first cells of the table's row.
fn ours(instance: &Instance, arguments: &Arguments) -> Fallible<Option<f64>> {
    let (problem, expected) = instance.read()?;
    let settings =
        Settings { threads: Some(1), canonical: arguments.canonical, ..Settings::default() };
    let started = Instant::now();
    let deadline = Some(started + Duration::from_secs(arguments.limit));
    let control = Control { deadline, ..Control::default() };
    let (mut floating, mut first_pivots) = (0.0, 0);
    let (run, answer) = lp_solver::solve_exactly(&problem, &settings, &control, |settings| {
        let run = lp_solver::solve(&problem, settings, Hints::default(), &control);
        floating = started.elapsed().as_secs_f64();
        run.inspect(|run| first_pivots = run.iterations)
    })?;
    let seconds = started.elapsed().as_secs_f64();
    let (verdict, digits) = match &answer {
        Some(Answer::Optimal(optimum)) => {
            let objective = &optimum.objective;
            (Some(Verdict::Optimal(objective.to_f64())), objective.denominator().len())
        }
        Some(Answer::Infeasible { .. }) => (Some(Verdict::Infeasible), 0),
        Some(Answer::Unbounded { .. }) => (Some(Verdict::Unbounded), 0),
        None => (None, 0),
    };
    if let Some((found, expected)) = verdict.zip(expected).filter(|it| !it.0.agrees_with(it.1)) {
        eprintln!("{}: the exact answer is {found}, and the table has {expected}", instance.name);
    }
    print!("| {} | {digits} | {} | {floating:.3} ", instance.name, run.iterations - first_pivots);
    Ok(answer.map(|_| seconds))
}

/// The seconds that `glpsol` reports, unless it fails or the limit passes.
fn glpsol(file: &Path, flag: &str, limit: u64) -> Fallible<Option<f64>> {
    let log = file.with_extension("log");
    let mut command = Command::new("glpsol");
    command.args([flag, "--nomip", "--freemps"]).arg(file).stdout(File::create(&log)?);
    let mut child = command.spawn().map_err(|error| format!("cannot start glpsol: {error}"))?;
    let started = Instant::now();
    while child.try_wait()?.is_none() {
        if started.elapsed().as_secs() >= limit {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    let log = fs::read_to_string(log)?;
    let used = log.lines().find_map(|line| line.strip_prefix("Time used:"));
    Ok(used.and_then(|used| used.split_whitespace().next()?.parse().ok()))
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    let peers: String = arguments.glpsol.iter().map(|flag| format!(" glpsol {flag} s |")).collect();
    println!("| model | denominator's digits | further pivots | floating s | exact s |{peers}");
    println!("| --- |{}", " ---: |".repeat(4 + arguments.glpsol.len()));
    let folder = tempfile::tempdir()?;
    let (file, mut table) = (folder.path().join("model.mps"), Vec::new());
    for path in &arguments.paths {
        for instance in instances::find(path)? {
            let mut row = vec![ours(&instance, &arguments)?];
            for flag in &arguments.glpsol {
                Model::read(&instance.path)?.write(&file)?;
                row.push(glpsol(&file, flag, arguments.limit)?);
            }
            let cell = |it: &Option<f64>| it.map_or("| - ".into(), |it| format!("| {it:.3} "));
            println!("{}|", row.iter().map(cell).collect::<String>());
            table.push(row);
        }
    }
    let solved: Vec<f64> = table.iter().filter_map(|row| row[0]).collect();
    let total: f64 = solved.iter().sum();
    println!("\nlp-model: {} of {} in {total:.1} s", solved.len(), table.len());
    for (at, flag) in arguments.glpsol.iter().enumerate() {
        let count = table.iter().filter(|row| row[at + 1].is_some()).count();
        let both = table.iter().filter_map(|row| row[0].zip(row[at + 1]));
        let (ours, theirs) = both.fold((0.0, 0.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        println!(
            "glpsol {flag}: {count}; on those that both finish, {theirs:.1} s to our {ours:.1} s"
        );
    }
    Ok(())
}
