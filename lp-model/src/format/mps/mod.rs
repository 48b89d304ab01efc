//! The MPS format, fixed and free, and its basis files.

pub(super) mod basis;
mod bounds;
mod columns;
mod fields;
mod first_set;
mod name_key;
mod read;
mod rows;
mod write;

pub(super) use fields::Fields;
pub(super) use read::{is_section, read};
pub(super) use write::Writer;

use super::draft::keyword;
use super::export;
use super::names::{Alphabet, Spelling, is_visible};
use crate::Model;

/// Starts a comment that gives the last bits of the range on the line above.
const EXACT_SIDE: &str = "* lpmodel: the other side is exactly ";

/// A comment that keeps the N row above it in the model. Other readers drop such a row.
const FREE_ROW: &str = "* lpmodel: the row above is a constraint with no bounds";

/// The names that every reader of free MPS takes. CLP crashes on longer ones.
pub(super) const ALPHABET: Alphabet =
    Alphabet { comment: '*', holds: is_visible, is_ambiguous, max_bytes: 159 };

/// The names of `model` in its MPS file, where the objective must have one.
pub(super) fn spelling(model: &Model, alphabet: Alphabet) -> Spelling<'_> {
    export::spelling(model, alphabet, Some("obj"))
}

/// Some readers take these for a comment, a marker, a section or the next number's sign.
fn is_ambiguous(name: &str) -> bool {
    let words = ["MARKER", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"];
    name.starts_with(['*', '$'])
        || matches!(name, "+" | "-")
        || keyword(name.trim_matches(['\'', '"']), &words.map(|word| (word, ()))).is_some()
}
