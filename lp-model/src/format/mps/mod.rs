//! The MPS format, fixed and free, and its basis files.

pub(super) mod basis;
mod bounds;
mod columns;
mod fields;
mod name_key;
mod read;
mod rows;
mod write;

pub(super) use read::{is_section, read};
pub(super) use write::Writer;

use super::draft::keyword;
use super::names::{Alphabet, is_visible};

/// Starts a comment that gives the last bits of the range on the line above.
const EXACT_SIDE: &str = "* lpmodel: the other side is exactly ";

/// The names that every reader of free MPS takes.
pub(super) const ALPHABET: Alphabet =
    Alphabet { comment: '*', holds: is_visible, is_mistakable, max_bytes: 255 };

/// Some readers take these for a comment, a marker or a section wherever they start a field.
fn is_mistakable(name: &str) -> bool {
    let words = ["MARKER", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"];
    name.starts_with(['*', '$'])
        || keyword(name.trim_matches(['\'', '"']), &words.map(|word| (word, ()))).is_some()
}
