//! The CPLEX LP format.

mod read;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use tokens::is_reserved;
pub(super) use write::Writer;

/// A comment before a row that is no row of its own, but the upper side of the one above.
const UPPER_SIDE: &str = "\\ lpmodel: the upper side of the row above";
/// The comment in which CPLEX states a model's name.
const PROBLEM_NAME: &str = "\\Problem name:";
