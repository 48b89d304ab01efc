//! What every answer, explanation and report prints with.

mod numbers;
mod table;

use std::borrow::Cow;

pub(crate) use numbers::{Decimals, Exact};
pub(crate) use table::Table;

/// The lines of a list that leave a message on one screen.
pub(crate) const SHORT_LIST: usize = 20;

/// `1 bound`, or `2 bounds`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A name that cannot break a line or steer a terminal.
pub(crate) fn inert(name: Cow<'_, str>) -> Cow<'_, str> {
    if !name.contains(char::is_control) {
        return name;
    }
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    name.chars().map(escaped).collect()
}
