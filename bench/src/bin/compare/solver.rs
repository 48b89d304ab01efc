//! The solvers, and how each is started.

use std::path::Path;
use std::process::Command;
use std::{env, fmt, io};

use clap::ValueEnum;

use crate::arguments::{Arguments, OurMethod};

#[derive(Clone, Copy, PartialEq)]
pub enum Solver {
    /// By the method of the arguments, unless another is `forced`.
    Ours {
        threads: usize,
        forced: Option<OurMethod>,
    },
    HighsSimplex,
    HighsInteriorPoint,
    HighsIpx,
    HighsHipo,
    Clp,
    Microlp,
}

impl Solver {
    pub fn is_ours(self) -> bool {
        matches!(self, Self::Ours { .. })
    }

    pub fn forced(self) -> Option<OurMethod> {
        if let Self::Ours { forced, .. } = self { forced } else { None }
    }

    pub fn threads(self) -> Option<usize> {
        if let Self::Ours { threads, .. } = self { Some(threads) } else { None }
    }

    /// A process that solves `file`, and stays until its input ends so that its memory can be read.
    pub fn command(self, file: &Path, arguments: &Arguments) -> io::Result<Command> {
        let own_worker = |name: &str, threads: usize| -> io::Result<Command> {
            let mut command = Command::new(env::current_exe()?);
            command.arg(file).args(["--worker", "--solvers", name]);
            command.arg(format!("--threads={threads}"));
            let method = self.forced().unwrap_or(arguments.method).to_possible_value();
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
            command.arg(arguments.peer_threads.to_string());
            command.env("OPENBLAS_NUM_THREADS", "1");
            command
        };
        match self {
            Self::Ours { threads, .. } => own_worker("ours", threads),
            Self::Microlp => own_worker("microlp", 1),
            Self::HighsSimplex => Ok(highs("simplex")),
            Self::HighsInteriorPoint => Ok(highs("ipm")),
            Self::HighsIpx => Ok(highs("ipx")),
            Self::HighsHipo => Ok(highs("hipo")),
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
        let method = self.forced().and_then(|method| method.to_possible_value());
        let ours = method.as_ref().map_or("lp-model", |method| method.get_name());
        match self {
            Self::Ours { threads: 1, .. } => write!(out, "{ours}"),
            Self::Ours { threads, .. } => write!(out, "{ours}, {threads} threads"),
            Self::HighsIpx => write!(out, "HiGHS IPX"),
            Self::HighsHipo => write!(out, "HiGHS HiPO"),
            Self::HighsSimplex => write!(out, "HiGHS simplex"),
            Self::HighsInteriorPoint => write!(out, "HiGHS IPM"),
            Self::Clp => write!(out, "CLP"),
            Self::Microlp => write!(out, "microlp"),
        }
    }
}
