//! The command line.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use clap_complete::Shell;
use lp_model::format::Format;
use lp_model::{BasisUpdate, Method, Model, Pricing, Stabilization};

use crate::ending::Failure;
use crate::files::{Integers, Smps, read_model};

const METHODS: &[(&str, Method)] = &[
    ("auto", Method::Auto),
    ("simplex", Method::Simplex),
    ("primal", Method::Primal),
    ("dual", Method::Dual),
    ("interior-point", Method::InteriorPoint),
    ("dantzig-wolfe", Method::DantzigWolfe),
    ("benders", Method::Benders),
    ("ips", Method::Ips),
    ("mmcc", Method::Mmcc),
    ("dca", Method::Dca),
    ("branch-and-cut", Method::BranchAndCut),
    ("branch-and-price", Method::BranchAndPrice),
];
const PRICINGS: &[(&str, Pricing)] = &[
    ("auto", Pricing::Auto),
    ("dantzig", Pricing::Dantzig),
    ("partial", Pricing::Partial),
    ("bland", Pricing::Bland),
    ("devex", Pricing::Devex),
    ("steepest-edge", Pricing::SteepestEdge),
    ("positive-edge", Pricing::PositiveEdge),
];
const UPDATES: &[(&str, BasisUpdate)] =
    &[("forrest-tomlin", BasisUpdate::ForrestTomlin), ("product-form", BasisUpdate::ProductForm)];
const STABILIZATIONS: &[(&str, Stabilization)] = &[
    ("auto", Stabilization::Auto),
    ("off", Stabilization::Off),
    ("smoothing", Stabilization::Smoothing),
    ("box", Stabilization::Box),
];
const FORMATS: &[(&str, Format)] =
    &[("mps", Format::Mps), ("fixed-mps", Format::FixedMps), ("lp", Format::Lp)];

const EXAMPLES: &str = "\
Examples:
  lpmodel solve plan.mps                  a summary of the optimum
  lpmodel solve plan.lp.gz --json         every value and dual, for a program
  lpmodel inspect plan.mps --svg plan.svg its size and blocks, with a picture
  lpmodel convert plan.mps plan.lp        the same model in the other format

Exit codes:
  0 optimal or within the gap   1 bad input or failure   2 usage
  3 infeasible                  4 unbounded              5 stopped";
const SOLVE_EXAMPLES: &str = "\
Examples:
  lpmodel solve plan.mps --full
  lpmodel solve plan.mps --explain --ranging
  lpmodel solve plan.mps --report plan.html
  lpmodel solve plan.mps --gap 0.001 --time-limit 60 --json
  lpmodel solve plan.mps --method dantzig-wolfe --dec plan.dec
  lpmodel solve monday.mps --write-basis plan.bas
  lpmodel solve tuesday.mps --read-basis plan.bas

Ctrl-C stops the solve and shows the best point so far.";
const INSPECT_EXAMPLES: &str = "\
Examples:
  lpmodel inspect plan.mps --svg plan.svg
  lpmodel inspect plan.mps --write-dec plan.dec";
const CONVERT_EXAMPLES: &str = "\
Examples:
  lpmodel convert plan.lp plan.mps.gz
  lpmodel convert plan.mps - --to lp | less";
const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  lpmodel completions bash > ~/.local/share/bash-completion/completions/lpmodel
  lpmodel completions zsh > \"${fpath[1]}/_lpmodel\"
  lpmodel completions fish > ~/.config/fish/completions/lpmodel.fish";

/// Solves linear programs from MPS and LP files, and verifies every answer.
#[derive(Parser)]
#[command(name = "lpmodel", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a model
    #[command(after_help = SOLVE_EXAMPLES, args_override_self = true)]
    Solve(Box<Solve>),
    /// Describe a model and its blocks, without solving it
    #[command(after_help = INSPECT_EXAMPLES, args_override_self = true)]
    Inspect(Inspect),
    /// Write a model in another format, exact to the last bit
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Convert),
    /// Print the script that makes a shell complete this command's words
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell that will run the script
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Input {
    /// An MPS, LP or SMPS stoch file, plain or compressed; `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub smps: Smps,
    /// Take the LP relaxation of a model with integer variables
    #[arg(long)]
    pub relax: bool,
    /// Take the blocks from a GCG .dec file, and do not look for others
    #[arg(long, value_name = "FILE")]
    pub dec: Option<PathBuf>,
}

impl Input {
    /// The files that it names.
    pub fn paths(&self) -> [Option<&Path>; 4] {
        [
            Some(&self.file),
            self.dec.as_deref(),
            self.smps.core.as_deref(),
            self.smps.time.as_deref(),
        ]
    }

    pub fn read(&self) -> Result<Model, Failure> {
        let integers = if self.relax { Integers::Relax } else { Integers::Keep };
        let mut model = read_model(&self.file, &self.smps, integers)?;
        if let Some(path) = &self.dec {
            model.read_blocks(path)?;
        }
        Ok(model)
    }
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,

    /// Print the whole answer as one JSON object
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Print every variable and constraint, not a summary
    #[arg(long, help_heading = "Output")]
    pub full: bool,
    /// Of all optimal answers, give the one that no method or release changes
    #[arg(long, help_heading = "Output")]
    pub canonical: bool,
    /// Prove the answer in rational arithmetic, and give it as fractions too
    #[arg(long, help_heading = "Output")]
    pub exact: bool,
    /// Write one HTML page with the answer, its duals and a picture of the model
    #[arg(long, value_name = "OUT.html", help_heading = "Output")]
    pub report: Option<PathBuf>,
    /// Show the conflict and least relaxation if infeasible, the ray if unbounded, and likely mistakes
    #[arg(long, help_heading = "Output")]
    pub explain: bool,
    /// Add the ranges of costs and right-hand sides, with slacks and basis statuses
    #[arg(long, help_heading = "Output")]
    pub ranging: bool,
    /// Write the optimal basis as an MPS basis file
    #[arg(long, value_name = "OUT.bas", help_heading = "Output")]
    pub write_basis: Option<PathBuf>,
    /// Show no live progress on a terminal
    #[arg(long, help_heading = "Output")]
    pub no_progress: bool,

    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    pub time_limit: Option<Duration>,
    /// Stop after this many pivots, or rounds for the methods that have them
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub iteration_limit: Option<u64>,
    /// Stop an integer search after this many nodes
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub node_limit: Option<u64>,
    /// Accept a point that is proven to be within this fraction of the optimum
    #[arg(long, value_name = "FRACTION", value_parser = amount, help_heading = "Limits")]
    pub gap: Option<f64>,
    /// Use at most this many threads [default: one per core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub threads: Option<usize>,

    /// A method that is named does the work, or the run fails
    #[arg(long, value_name = "M", default_value = "auto", value_parser = one_of(METHODS))]
    #[arg(help_heading = "Method")]
    pub method: Method,
    /// The simplex's pivot rule
    #[arg(long, value_name = "P", default_value = "auto", value_parser = one_of(PRICINGS))]
    #[arg(help_heading = "Method")]
    pub pricing: Pricing,
    /// How the simplex updates its factors
    #[arg(long, value_name = "U", default_value = "forrest-tomlin", value_parser = one_of(UPDATES))]
    #[arg(help_heading = "Method")]
    pub basis_update: BasisUpdate,
    /// How Dantzig-Wolfe stabilises its duals, and Benders its plans
    #[arg(long, value_name = "S", default_value = "auto", value_parser = one_of(STABILIZATIONS))]
    #[arg(alias = "stabilisation", help_heading = "Method")]
    pub stabilization: Stabilization,
    /// End at a vertex, after a decomposition too
    #[arg(long, help_heading = "Method")]
    pub crossover: bool,
    /// Let the interior-point method end without a vertex
    #[arg(long, conflicts_with_all = ["crossover", "ranging", "write_basis"], help_heading = "Method")]
    pub no_crossover: bool,
    /// Start from an MPS basis file
    #[arg(long, value_name = "FILE", help_heading = "Method")]
    pub read_basis: Option<PathBuf>,
    /// Do not reduce the model first
    #[arg(long, help_heading = "Method")]
    pub no_presolve: bool,
    /// Do not scale rows and columns
    #[arg(long, help_heading = "Method")]
    pub no_scaling: bool,
    /// Spread the blocks over MPI processes (needs a build with the `mpi` feature)
    #[arg(long, help_heading = "Method")]
    pub mpi: bool,
}

#[derive(Args)]
pub struct Inspect {
    #[command(flatten)]
    pub input: Input,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Draw the matrix as it is written, beside its block-angular order
    #[arg(long, value_name = "OUT.svg")]
    pub svg: Option<PathBuf>,
    /// Write the blocks as a GCG .dec file
    #[arg(long, value_name = "OUT.dec")]
    pub write_dec: Option<PathBuf>,
}

#[derive(Args)]
pub struct Convert {
    /// An MPS, LP or SMPS stoch file, plain or compressed; `-` is standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// A name that ends in .mps or .lp, with or without .gz; `-` is standard output
    #[arg(value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub smps: Smps,
    /// The format to write, whatever the name
    #[arg(long, value_name = "FORMAT", value_parser = one_of(FORMATS))]
    pub to: Option<Format>,
    /// Drop the integer marks
    #[arg(long)]
    pub relax: bool,
    /// Write a maximisation as the minimisation of its negated objective, for CLP and GLPK
    #[arg(long)]
    pub minimize: bool,
}

/// The word for `method`, on the command line and in JSON.
pub fn method_word(method: Method) -> &'static str {
    METHODS.iter().find(|(_, it)| *it == method).map_or("auto", |(word, _)| word)
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(word, _)| word)).map(|chosen| {
        choices.iter().find(|(word, _)| *word == chosen).expect("clap has checked the word").1
    })
}

fn amount(text: &str) -> Result<f64, &'static str> {
    let amount = text.parse().ok().filter(|amount| (0.0..f64::INFINITY).contains(amount));
    amount.ok_or("expected a number of zero or more, such as 0.01")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::try_from_secs_f64(amount(text)?).unwrap_or(Duration::MAX))
}
