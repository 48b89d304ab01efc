//! The files that a command reads and writes.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use lp_model::Model;
use lp_model::format::Reader;

use crate::ending::Failure;
use crate::{memory, terminal};

/// What becomes of the variables that a file marks as integer.
#[derive(Clone, Copy, PartialEq)]
pub enum Integers {
    Relax,
    Keep,
}

#[derive(Args)]
pub struct Smps {
    /// The core file of an SMPS problem [default: NAME.cor beside NAME.sto]
    #[arg(long, value_name = "FILE")]
    pub core: Option<PathBuf>,
    /// The time file of an SMPS problem [default: NAME.tim beside NAME.sto]
    #[arg(long, value_name = "FILE")]
    pub time: Option<PathBuf>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads the model, and shows the warnings about its file.
pub fn read_model(path: &Path, smps: &Smps, integers: Integers) -> Result<Model, Failure> {
    let reader = smps.core.iter().fold(Reader::new(), Reader::core_file);
    let reader = smps.time.iter().fold(reader, Reader::time_file);
    let (mut model, warnings) = if is_standard_stream(path) {
        memory::working_on("<stdin>");
        reader.read("<stdin>", io::stdin().lock())?
    } else {
        memory::working_on(&path.display().to_string());
        reader.open(path)?
    };
    warnings.iter().for_each(terminal::warning);
    if integers == Integers::Relax {
        model.relax();
    }
    Ok(model)
}

/// Finds, before any long work, an output that has no folder or would replace another file in use.
pub fn check_outputs(inputs: &[Option<&Path>], outputs: &[Option<&Path>]) -> Result<(), Failure> {
    let mut in_use: Vec<_> = inputs.iter().flatten().filter_map(|path| resolved(path)).collect();
    for output in outputs.iter().flatten() {
        let refuse = |why| Err(Failure::new(format!("{}: cannot write: {why}", output.display())));
        match resolved(output) {
            _ if is_standard_stream(output) => {
                return Err(Failure::usage("this output needs a file's name, not `-`"));
            }
            None => return refuse("its folder does not exist"),
            Some(path) if path.is_dir() => return refuse("it is a folder"),
            Some(path) if path.exists() && !path.is_file() => {}
            Some(path) if in_use.contains(&path) => return refuse("this run also uses that file"),
            Some(path) => in_use.push(path),
        }
    }
    Ok(())
}

/// The one spelling of a path whose folder exists.
fn resolved(path: &Path) -> Option<PathBuf> {
    let in_folder = || {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder)
}
