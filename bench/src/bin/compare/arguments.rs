//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use lp_model::Method;

use crate::solver::Solver;

/// Runs lp-model and its peers side by side, and prints Markdown.
#[derive(Parser)]
pub struct Arguments {
    /// Folders or files of LPs, or generated ones such as plants:200. An `expected.tsv` beside a file gives its right answer
    #[arg(required = true)]
    pub paths: Vec<PathBuf>,
    /// Who runs; peers in this order
    #[arg(long, value_delimiter = ',', default_value = "ours,highs,highs-ipm,clp,microlp")]
    pub solvers: Vec<Name>,
    /// Our method
    #[arg(long, default_value = "auto")]
    pub method: OurMethod,
    /// More of our methods, each with columns of its own, to compare the first with
    #[arg(long, value_delimiter = ',')]
    pub forced: Vec<OurMethod>,
    /// The threads of HiGHS
    #[arg(long, default_value_t = 1)]
    pub peer_threads: usize,
    /// Our threads; a list such as 2,1 gives a column for each
    #[arg(long, value_delimiter = ',', default_value = "1")]
    pub threads: Vec<usize>,
    /// Seconds for each solve. One that is cut off counts as having taken this long
    #[arg(long, default_value_t = 30.0, value_parser = positive)]
    pub time_limit: f64,
    /// Cut a peer off once it is slower than an earlier peer, and a forced method once it is slower than our first, for when only the fastest matters
    #[arg(long)]
    pub race: bool,
    /// Cut a peer off once it has taken this many times as long as our first solver
    #[arg(long, value_name = "FACTOR", value_parser = positive)]
    pub patience: Option<f64>,
    /// Take the best of this many runs of each solve that is over in a fifth of a second
    #[arg(long, default_value_t = 1)]
    pub repeats: usize,
    /// Measure processor time, not wall time: steadier on a busy machine
    #[arg(long)]
    pub cpu_time: bool,
    /// One table and summary for all paths, not one for each folder
    #[arg(long)]
    pub together: bool,
    /// Draw the performance profile of all instances
    #[arg(long, value_name = "OUT.svg")]
    pub profile: Option<PathBuf>,
    /// The paths are multicommodity files. We generate paths, and peers solve the node-arc LP
    #[arg(long)]
    pub multicommodity: bool,
    /// Be the process in which one solver solves one file
    #[arg(long, hide = true)]
    pub worker: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Name {
    Ours,
    Highs,
    HighsIpm,
    HighsIpx,
    HighsHipo,
    Clp,
    Microlp,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum OurMethod {
    Auto,
    Simplex,
    Primal,
    Dual,
    InteriorPoint,
    DantzigWolfe,
}

impl From<OurMethod> for Method {
    fn from(method: OurMethod) -> Self {
        match method {
            OurMethod::Auto => Self::Auto,
            OurMethod::Simplex => Self::Simplex,
            OurMethod::Primal => Self::Primal,
            OurMethod::Dual => Self::Dual,
            OurMethod::InteriorPoint => Self::InteriorPoint,
            OurMethod::DantzigWolfe => Self::DantzigWolfe,
        }
    }
}

impl Arguments {
    /// The columns of the table, ours first.
    pub fn solvers(&self) -> Vec<Solver> {
        let ours =
            |forced| self.threads.iter().map(move |&threads| Solver::Ours { threads, forced });
        let methods = [None].into_iter().chain(self.forced.iter().copied().map(Some));
        let columns = |name: &Name| match name {
            Name::Ours => methods.clone().flat_map(ours).collect(),
            Name::Highs => vec![Solver::HighsSimplex],
            Name::HighsIpm => vec![Solver::HighsInteriorPoint],
            Name::HighsIpx => vec![Solver::HighsIpx],
            Name::HighsHipo => vec![Solver::HighsHipo],
            Name::Clp => vec![Solver::Clp],
            Name::Microlp => vec![Solver::Microlp],
        };
        let mut solvers: Vec<_> = self.solvers.iter().flat_map(columns).collect();
        solvers.sort_by_key(|solver| !solver.is_ours());
        solvers
    }
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|&number| number > 0.0 && number <= 1e9);
    number.ok_or("expected a positive number")
}
