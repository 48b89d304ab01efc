//! Standard output and standard error, either of which may be closed or full.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use console::style;

use crate::ending::{Exit, Failure};

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

pub fn error(message: impl Display) {
    note(format_args!("{} {message}", style("error:").for_stderr().red().bold()));
}

pub fn warning(message: impl Display) {
    note(format_args!("{} {message}", style("warning:").for_stderr().yellow().bold()));
}

pub fn note(message: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Ends the process from wherever it is, with a message that needs no memory.
pub fn quit(exit: Exit, message: std::fmt::Arguments<'_>) -> ! {
    lp_model::format::remove_unfinished_files();
    note(message);
    std::process::exit(exit as i32)
}
