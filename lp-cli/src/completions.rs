//! `lpmodel completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::ending::{Exit, Failure};
use crate::terminal;

pub fn run(shell: Shell) -> Result<Exit, Failure> {
    // The generator panics if its output fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lpmodel", &mut script);
    terminal::print(|out| out.write_all(&script)).map(|()| Exit::Success)
}
