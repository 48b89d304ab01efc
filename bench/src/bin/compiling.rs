//! The time of a user's first debug build, and of later ones of a model whose constraints are all
//! written out.
//!
//! `cargo run --release -p lp-bench --bin compiling [-- FOLDER_OF_LP_MODEL]`
//!
//! It generates a crate that depends on this repository's `lp-model`, or on the one named.
//! `--print COUNT` shows a generated program instead.

use std::error::Error;
use std::ffi::OsString;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const COUNTS: [usize; 3] = [0, 100, 300];
const REPEATS: usize = 3;

/// A program with `count` written-out constraints on indexed variables and data. Every third is a
/// family of its own.
fn program(count: usize) -> Result<String, std::fmt::Error> {
    let mut rows = String::new();
    for row in 0..count {
        let [a, b, c, d] = [1, 3, 7, 11].map(|step| (row * step + row / 20) % 20);
        let factor = row % 9 + 2;
        let text = match row % 3 {
            0 => format!("[t in 1..20]: x[{a}, t] - x[{b}, t - 1] + cost[t] * y[t] <= room[t]"),
            _ => format!(
                ": {factor} * x[{a}, {b}] + cost[{c}] * x[{c}, {d}] - y[{a}] / 4 <= room[{b}]"
            ),
        };
        writeln!(rows, "        c{row}{text} + {row};")?;
    }
    Ok(format!(
        "fn main() -> Result<(), lp_model::ModelError> {{
    let (cost, room) = (vec![1.5; 20], [40; 20]);
    let (model, _) = lp_model::lp! {{
        var x[i in 0..20, j in 0..20] >= 0;
        var 0 <= y[i in 0..20] <= room[i];
        maximize sum(cost[i] * y[i] for i in 0..20);
{rows}    }}?;
    assert!(model.constraint_count() >= {count});
    Ok(())
}}
"
    ))
}

fn cargo_program() -> OsString {
    env::var_os("CARGO").unwrap_or("cargo".into())
}

/// The seconds that `cargo COMMAND` takes in `folder`.
fn cargo(folder: &Path, command: &str) -> Result<f64, Box<dyn Error>> {
    let started = Instant::now();
    let status = Command::new(cargo_program())
        .args([command, "--quiet", "--target-dir", "target"])
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(folder)
        .status()?;
    if !status.success() {
        return Err(format!("`cargo {command}` failed: {status}").into());
    }
    Ok(started.elapsed().as_secs_f64())
}

fn table(library: &Path) -> Result<(), Box<dyn Error>> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let package = "[package]\nname = \"written-out\"\nedition = \"2024\"\n[workspace]";
    let manifest = format!("{package}\n[dependencies]\nlp-model.path = {library:?}\n");
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::create_dir(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), program(0)?)?;
    // Downloads are no part of the first build's time.
    if !Command::new(cargo_program())
        .args(["fetch", "--quiet"])
        .current_dir(folder)
        .status()?
        .success()
    {
        return Err("`cargo fetch` failed".into());
    }
    println!("The first build takes {:.1} s.\n", cargo(folder, "build")?);
    println!("| constraints | seconds to build |\n| ---: | ---: |");
    for count in COUNTS {
        let mut least = f64::INFINITY;
        for _ in 0..REPEATS {
            fs::write(folder.join("src/main.rs"), program(count)?)?;
            least = least.min(cargo(folder, "build")?);
        }
        cargo(folder, "run")?;
        println!("| {count} | {least:.2} |");
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => table(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../lp-model")),
        [library] => table(&fs::canonicalize(library)?),
        [flag, count] if flag == "--print" => {
            print!("{}", program(count.parse()?)?);
            Ok(())
        }
        _ => Err("usage: compiling [FOLDER_OF_LP_MODEL | --print COUNT]".into()),
    }
}
