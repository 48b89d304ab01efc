//! Dantzig-Wolfe on single-threaded MPI ranks of this host, beside two threads: time, traffic and
//! memory, and what they predict for 64 ranks. Needs Open MPI and Linux.

mod job;
mod prediction;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;

use job::{Measured, Workers};

#[derive(Parser)]
struct Arguments {
    /// A model with blocks
    file: PathBuf,
    /// Of this many runs, the one with the median time counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    repeats: u16,
    /// Be a process of one run
    #[arg(long, hide = true)]
    role: Option<job::Role>,
}

const RUNS: [Workers; 5] = [
    Workers::TwoThreads,
    Workers::Ranks(1),
    Workers::Ranks(2),
    Workers::Ranks(4),
    Workers::Ranks(8),
];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    if let Some(role) = arguments.role {
        return job::play(role, &arguments.file);
    }
    // The runs take turns, so that a slow minute hits them alike.
    let mut samples = RUNS.map(|_| Vec::new());
    for _ in 0..arguments.repeats {
        for (workers, samples) in RUNS.iter().zip(&mut samples) {
            samples.push(job::measure(*workers, &arguments.file)?);
        }
    }
    let medians = samples.map(|mut samples: Vec<Measured>| {
        samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        samples.swap_remove(samples.len() / 2)
    });
    let [threads, one_rank, .., most_ranks] = &medians;
    let differs = |run: &&Measured| {
        (run.objective - threads.objective).abs() > 1e-6 * threads.objective.abs().max(1.0)
    };
    if let Some(run) = medians.iter().find(differs) {
        return Err(
            format!("the optima differ: {} and {}", threads.objective, run.objective).into()
        );
    }
    print_table(&medians);
    prediction::print(one_rank, most_ranks);
    Ok(())
}

fn print_table(runs: &[Measured]) {
    println!(
        "| run | seconds | ÷ 2 threads | rounds | bytes out a round | bytes back a round \
         | master's share | worker's peak MB | above idle | × ranks |"
    );
    println!("| --- |{}", " ---: |".repeat(9));
    for (workers, run) in RUNS.iter().zip(runs) {
        print!("| {workers} | {:.3} | {:.2} |", run.seconds, run.seconds / runs[0].seconds);
        if let Workers::TwoThreads = workers {
            println!("{}", " |".repeat(7));
            continue;
        }
        let [out, back] = [run.bytes_out, run.bytes_back].map(|bytes| bytes / run.rounds);
        let share = 100.0 * run.master / run.seconds;
        print!(" {} | {out:.0} | {back:.0} | {share:.1}% |", run.rounds);
        match run.worker {
            Some(job::Memory { idle, peak }) => {
                let used = peak - idle;
                println!(" {peak:.1} | {used:.1} | {:.0} |", used * run.ranks);
            }
            None => println!("{}", " |".repeat(3)),
        }
    }
}
