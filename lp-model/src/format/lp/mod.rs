//! The CPLEX LP format.

mod keywords;
mod read;
mod tokens;
mod write;

pub(super) use keywords::is_reserved;
pub(super) use read::read;
pub(super) use write::Writer;

/// A comment before a row that is no row of its own, but the upper side of the one above.
const UPPER_SIDE: &str = "\\ lpmodel: the upper side of the row above";
/// Starts each line of a row that has no bounds. To our reader it is a blank, and to others a comment.
const FREE_ROW: &str = "\\ lpmodel: no bounds:";
/// A comment before an empty row, which is there because GLPK refuses a file with no row.
const PLACEHOLDER: &str = "\\ lpmodel: the row below is not part of the model";
/// The comment in which CPLEX states a model's name.
const PROBLEM_NAME: &str = "\\Problem name:";
