//! The MPS format, fixed and free.

mod bounds;
mod columns;
mod fields;
mod read;
mod rows;

pub(super) use read::read;

/// Starts a comment that gives the last bits of the range on the line above.
const EXACT_SIDE: &str = "* lpmodel: the other side is exactly ";
