//! Shows how well blocks are found and methods chosen, and prints Markdown.
//!
//!     cargo run --release -p lp-bench --bin routing -- [--planted] FOLDER_OR_FILE...

mod planted;
mod times;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use lp_bench::instances;

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Times the automatic choice against the simplex and Dantzig-Wolfe.
#[derive(Parser)]
struct Arguments {
    /// Folders or files of LPs
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Instead, compare the detected blocks with those of the `.dec` beside each file
    #[arg(long)]
    planted: bool,
    /// Seconds for each solve
    #[arg(long, default_value_t = 30)]
    time_limit: u32,
    /// Measure processor time on one thread, not wall time on all: steadier on a busy machine
    #[arg(long)]
    cpu_time: bool,
    /// List every model, not just those that are decomposed or miss the target
    #[arg(long)]
    all: bool,
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    let mut found = Vec::new();
    for path in &arguments.paths {
        found.extend(instances::find(path)?);
    }
    if arguments.planted { planted::print(&found) } else { times::print(&found, &arguments) }
}
