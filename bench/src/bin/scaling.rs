//! What ten times the blocks cost Dantzig-Wolfe or Benders in time and memory, detection included.
//!
//!     cargo run --release -p lp-bench --bin scaling

use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use clap::{Parser, ValueEnum};
use cpu_time::ProcessTime;
use lp_bench::generators::{Family, Generated};
use lp_solver::{Control, Hints, Method, Outcome, Settings, Stabilization};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The families with blocks, and the smaller of the two numbers of blocks that are compared.
const FAMILIES: [(Family, usize); 5] = [
    (Family::Batteries, 200),
    (Family::Plants, 20),
    (Family::Freight, 100),
    (Family::Ventures, 2000),
    (Family::TwoStage, 1000),
];

#[derive(Parser)]
struct Arguments {
    /// The families to measure; all if none is named.
    families: Vec<Family>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// One for each core if not given.
    #[arg(long)]
    threads: Option<usize>,
    #[arg(long, default_value = "auto")]
    stabilization: StabilizationName,
    /// Measure processor time, not wall time.
    #[arg(long)]
    cpu_time: bool,
    /// Solve one problem and print its figures. A process of its own has its own peak of memory.
    #[arg(long, hide = true, num_args = 2)]
    worker: Vec<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StabilizationName {
    Auto,
    Off,
    Smoothing,
    Box,
}

struct Figures {
    seconds: f64,
    mebibytes: f64,
    rounds: f64,
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    if let [family, blocks] = arguments.worker[..] {
        return work(Family::value_variants()[family], blocks, &arguments);
    }
    println!("| family | blocks | rounds | seconds | time ratio | peak MiB | memory ratio |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    if let Some(other) = arguments.families.iter().find(|it| FAMILIES.iter().all(|at| at.0 != **it))
    {
        return Err(format!("the family {other} has no blocks").into());
    }
    let is_named = |family| arguments.families.is_empty() || arguments.families.contains(&family);
    for (family, blocks) in FAMILIES.into_iter().filter(|&(family, _)| is_named(family)) {
        let (few, many) = (measure(family, blocks)?, measure(family, 10 * blocks)?);
        println!(
            "| {family} | {blocks} / {} | {} / {} | {:.2} / {:.2} | {:.1} | {:.0} / {:.0} | {:.1} |",
            10 * blocks,
            few.rounds,
            many.rounds,
            few.seconds,
            many.seconds,
            many.seconds / few.seconds,
            few.mebibytes,
            many.mebibytes,
            many.mebibytes / few.mebibytes,
        );
    }
    Ok(())
}

fn measure(family: Family, blocks: usize) -> Fallible<Figures> {
    let mut worker = Command::new(env::current_exe()?);
    worker.args(env::args().skip(1)).stderr(Stdio::inherit());
    worker.arg("--worker").args([family as usize, blocks].map(|number| number.to_string()));
    let printed = String::from_utf8(worker.output()?.stdout)?;
    let numbers: Vec<f64> = printed.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    match numbers[..] {
        [seconds, kib, rounds] => Ok(Figures { seconds, mebibytes: kib / 1024.0, rounds }),
        _ => Err(format!("{family} with {blocks} blocks was not solved").into()),
    }
}

fn work(family: Family, blocks: usize, arguments: &Arguments) -> Fallible<()> {
    let problem = Generated { family, size: blocks, seed: arguments.seed }.problem();
    let problem = problem.ok_or("the family is no LP")?;
    let stabilization = match arguments.stabilization {
        StabilizationName::Auto => Stabilization::Auto,
        StabilizationName::Off => Stabilization::Off,
        StabilizationName::Smoothing => Stabilization::Smoothing,
        StabilizationName::Box => Stabilization::Box,
    };
    let method = if family == Family::TwoStage { Method::Benders } else { Method::DantzigWolfe };
    let threads = arguments.threads;
    let settings = Settings { method, threads, stabilization, ..Settings::default() };

    let (processor, wall) = (ProcessTime::now(), Instant::now());
    let run = lp_solver::solve(&problem, &settings, Hints::default(), &Control::default())?;
    let elapsed = if arguments.cpu_time { processor.elapsed() } else { wall.elapsed() };
    if !matches!(run.outcome, Outcome::Optimal(_)) {
        return Err("the problem has no optimum".into());
    }
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    let peak = peak.ok_or("the system does not tell the peak memory")?;
    println!("{} {peak} {}", elapsed.as_secs_f64(), run.iterations);
    Ok(())
}
