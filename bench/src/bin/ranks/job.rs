//! One run, in processes of its own, which report in lines of numbers.

use std::error::Error;
use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};

use lp_model::mpi::{Cluster, Traffic};
use lp_model::{Method, Model, Options, Solution};

#[derive(Clone, Copy)]
pub enum Workers {
    TwoThreads,
    Ranks(usize),
}

impl fmt::Display for Workers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TwoThreads => f.write_str("2 threads"),
            Self::Ranks(1) => f.write_str("1 rank"),
            Self::Ranks(count) => write!(f, "{count} ranks"),
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Role {
    Threads,
    Rank,
}

/// Times are in seconds, from the read model to the verified answer.
pub struct Measured {
    pub ranks: f64,
    pub objective: f64,
    pub blocks: f64,
    pub seconds: f64,
    pub rounds: f64,
    pub bytes_out: f64,
    pub bytes_back: f64,
    pub master: f64,
    pub pricing: f64,
    /// Of the largest rank other than 0.
    pub worker: Option<Memory>,
}

/// Peak resident megabytes.
#[derive(Clone, Copy)]
pub struct Memory {
    /// With MPI started, and no blocks yet.
    pub idle: f64,
    pub peak: f64,
}

pub fn measure(workers: Workers, file: &Path) -> Result<Measured, Box<dyn Error>> {
    let program = std::env::current_exe()?;
    let (mut command, role) = match workers {
        Workers::TwoThreads => (Command::new(program), "threads"),
        Workers::Ranks(count) => {
            let mut mpirun = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/mpirun"));
            mpirun.args(["-n", &count.to_string()]).arg(program);
            (mpirun, "rank")
        }
    };
    let output = command.args(["--role", role]).arg(file).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("the run on {workers} failed").into());
    }
    let (mut solved, mut workers) = (None, Vec::new());
    for line in String::from_utf8(output.stdout)?.lines() {
        match line.split(' ').map(str::parse).collect::<Result<Vec<f64>, _>>()?[..] {
            [idle, peak] => workers.push(Memory { idle, peak }),
            ref numbers => solved = Some(<[f64; 8]>::try_from(numbers)?),
        }
    }
    let [objective, blocks, seconds, rounds, bytes_out, bytes_back, master, pricing] =
        solved.ok_or("the run reported no solve")?;
    let ranks = 1.0 + workers.len() as f64;
    let worker = workers.into_iter().max_by(|a, b| a.peak.total_cmp(&b.peak));
    Ok(Measured {
        ranks,
        objective,
        blocks,
        seconds,
        rounds,
        bytes_out,
        bytes_back,
        master,
        pricing,
        worker,
    })
}

pub fn play(role: Role, file: &Path) -> Result<(), Box<dyn Error>> {
    let options = Options::default().method(Method::DantzigWolfe);
    if let Role::Threads = role {
        report(&Model::read(file)?.solve_with(&options.threads(2))?, Traffic::default());
        return Ok(());
    }
    let (mut cluster, options) = (Cluster::join()?, options.threads(1));
    if cluster.rank() == 0 {
        report(&cluster.solve(&Model::read(file)?, &options)?, cluster.traffic());
    } else {
        let idle = peak_megabytes()?;
        cluster.serve(&options)?;
        println!("{idle} {}", peak_megabytes()?);
    }
    Ok(())
}

fn report(solution: &Solution, traffic: Traffic) {
    let Traffic { rounds, bytes_out, bytes_back, master, pricing, .. } = traffic;
    let [seconds, master, pricing] =
        [solution.statistics().elapsed, master, pricing].map(|time| time.as_secs_f64());
    let (objective, blocks) =
        (solution.objective(), solution.decomposition().map_or(0, |it| it.blocks.count()));
    println!("{objective} {blocks} {seconds} {rounds} {bytes_out} {bytes_back} {master} {pricing}");
}

fn peak_megabytes() -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}
