//! `lpmodel convert`.

use std::io::{self, ErrorKind};

use lp_model::format::{FileErrorKind, Format, Writer};

use crate::arguments::Convert;
use crate::ending::{Exit, Failure};
use crate::files::{Integers, is_standard_stream, read_model};
use crate::{interrupt, terminal};

pub fn run(arguments: &Convert) -> Result<Exit, Failure> {
    let output = &arguments.output;
    let format = arguments.to.or_else(|| Format::of_path(output)).ok_or_else(|| {
        let fix = "end it in .mps or .lp, or add --to mps or --to lp";
        Failure::usage(format!("the name `{}` tells no format: {fix}", output.display()))
    })?;
    let integers = if arguments.relax { Integers::Relax } else { Integers::Keep };
    let model = read_model(&arguments.input, &arguments.smps, integers)?;
    let writer = Writer::new().minimize(arguments.minimize);
    let written = if is_standard_stream(output) {
        writer.write(&model, io::stdout().lock(), format)
    } else {
        interrupt::defer();
        writer.save(&model, output, format)
    };
    match written {
        // The only warning about a model file is that it maximises.
        Ok(warnings) => warnings.iter().for_each(|warning| {
            terminal::warning(format_args!("{warning}\nhelp: --minimize negates the objective"));
        }),
        Err(error) if error.kind() == FileErrorKind::Io(ErrorKind::BrokenPipe) => {}
        Err(error) => return Err(error.into()),
    }
    Ok(Exit::Success)
}
