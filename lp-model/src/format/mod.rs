//! Reading and writing model, basis and decomposition files.

// Parts of the readers serve the `Model` front, which follows.
#![allow(dead_code)]

mod draft;
mod error;
mod lp;
mod mps;
mod number;
mod source;

use std::path::Path;

pub use error::{FileError, FileErrorKind, FileWarning};
use source::{MAX_BYTES, Source};

/// The sparse form of a model file, with integers relaxed, as a minimisation.
#[doc(hidden)]
pub fn read_problem(path: impl AsRef<Path>) -> Result<lp_solver::Problem, FileError> {
    let source = Source::open(path.as_ref(), MAX_BYTES)?;
    let parse = if source.name.contains(".lp") { lp::read } else { mps::read };
    let draft = parse(&source.text).map_err(|fault| source.error(fault))?;
    let mut problem = draft.problem;
    if draft.maximize {
        problem.cost.iter_mut().chain([&mut problem.offset]).for_each(|cost| *cost = 0.0 - *cost);
    }
    Ok(problem)
}
