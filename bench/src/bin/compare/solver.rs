//! The solvers, and how each is started.

use std::path::Path;
use std::process::Command;
use std::{env, fmt, io};

use clap::ValueEnum;

use crate::arguments::Arguments;

#[derive(Clone, Copy, PartialEq)]
pub enum Solver {
    Ours { threads: usize },
    HighsSimplex,
    HighsInteriorPoint,
    Clp,
    Microlp,
}

impl Solver {
    pub fn is_ours(self) -> bool {
        matches!(self, Self::Ours { .. })
    }

    /// A process that solves `file`, and stays until its input ends so that its memory can be read.
    pub fn command(self, file: &Path, arguments: &Arguments) -> io::Result<Command> {
        let own_worker = |name: &str, threads: usize| -> io::Result<Command> {
            let mut command = Command::new(env::current_exe()?);
            command.arg(file).args(["--worker", "--solvers", name]);
            command.arg(format!("--threads={threads}"));
            let method = arguments.method.to_possible_value();
            command.args(method.map(|method| format!("--method={}", method.get_name())));
            command.args(arguments.cpu_time.then_some("--cpu-time"));
            let by_paths = arguments.multicommodity && self.is_ours();
            command.args(by_paths.then_some("--multicommodity"));
            Ok(command)
        };
        let highs = |algorithm: &str| {
            let clock = if arguments.cpu_time { "process_time" } else { "perf_counter" };
            let mut command = Command::new("python3");
            command.args(["-c", include_str!("highs.py")]).arg(file).args([algorithm, clock]);
            command.env("OPENBLAS_NUM_THREADS", "1");
            command
        };
        match self {
            Self::Ours { threads } => own_worker("ours", threads),
            Self::Microlp => own_worker("microlp", 1),
            Self::HighsSimplex => Ok(highs("simplex")),
            Self::HighsInteriorPoint => Ok(highs("ipm")),
            Self::Clp => {
                let mut command = Command::new("stdbuf");
                command.args(["-oL", "clp"]).arg(file).arg("-");
                command.env("OPENBLAS_NUM_THREADS", "1");
                Ok(command)
            }
        }
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ours { threads: 1 } => write!(out, "lp-model"),
            Self::Ours { threads } => write!(out, "lp-model, {threads} threads"),
            Self::HighsSimplex => write!(out, "HiGHS simplex"),
            Self::HighsInteriorPoint => write!(out, "HiGHS IPM"),
            Self::Clp => write!(out, "CLP"),
            Self::Microlp => write!(out, "microlp"),
        }
    }
}
