//! `lpmodel convert`.

use std::io::{self, ErrorKind};

use lp_model::format::{FileErrorKind, Format};

use crate::arguments::Convert;
use crate::ending::{Exit, Failure};
use crate::files::{Integers, is_standard_stream, read_model};
use crate::interrupt;

pub fn run(arguments: &Convert) -> Result<Exit, Failure> {
    let output = &arguments.output;
    let format = arguments.to.or_else(|| Format::of_path(output)).ok_or_else(|| {
        let fix = "end it in .mps or .lp, or add --to mps or --to lp";
        Failure::usage(format!("the name `{}` tells no format: {fix}", output.display()))
    })?;
    let integers = if arguments.relax { Integers::Relax } else { Integers::Keep };
    let model = read_model(&arguments.input, integers)?;
    let written = if is_standard_stream(output) {
        model.write_to(io::stdout().lock(), format)
    } else {
        interrupt::defer();
        model.write_as(output, format)
    };
    match written {
        Err(error) if error.kind() != FileErrorKind::Io(ErrorKind::BrokenPipe) => Err(error.into()),
        _ => Ok(Exit::Success),
    }
}
