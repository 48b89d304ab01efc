//! Writes a generated LP, for the benchmarks and the other programs that need a file.
//!
//!     cargo run --release -p lp-bench --bin generate -- plants:200 plants-200.mps

use std::path::PathBuf;

use clap::Parser;
use lp_bench::generators::Generated;

/// Writes a generated LP.
#[derive(Parser)]
struct Arguments {
    /// FAMILY:SIZE or FAMILY:SIZE:SEED
    name: Generated,
    /// The file, whose extension names the format
    out: PathBuf,
}

fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let Arguments { name, out } = Arguments::parse();
    name.write(&out)
}
