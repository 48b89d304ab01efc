//! The `lpmodel` command: solve, inspect and convert MPS and LP files.

mod arguments;
mod completions;
mod convert;
mod ending;
mod explain;
mod files;
mod inspect;
mod interrupt;
mod json;
mod json_explanation;
mod memory;
mod progress;
mod ranks;
mod solve;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    interrupt::listen();
    let ending = match &arguments.command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Inspect(arguments) => inspect::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Completions { shell } => completions::run(*shell),
    };
    let exit = ending.unwrap_or_else(|failure| {
        terminal::error(&failure.message);
        failure.exit
    });
    ExitCode::from(exit as u8)
}
