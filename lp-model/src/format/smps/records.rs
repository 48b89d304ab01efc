//! The lines of a time or a stoch file: headers of sections, and data.

use crate::format::draft::{keyword, lines};
use crate::format::error::{Fault, quoted};
use crate::format::mps::Fields;

/// What reads the lines of one kind of file.
pub(super) trait Sections<'a> {
    type Header: Copy + 'static;
    const HEADERS: &'static [(&'static str, Self::Header)];

    /// Starts a section, whose line has these `fields`.
    fn open(&mut self, header: Self::Header, fields: &[&'a str]) -> Result<(), Fault<'a>>;

    /// Reads a line of data. If that fails, nothing has changed.
    fn data(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>>;
}

fn is_comment(word: &str) -> bool {
    word.starts_with('*')
}

pub(super) fn first_word(text: &str) -> Option<&str> {
    text.lines().filter_map(|line| line.split_whitespace().next()).find(|word| !is_comment(word))
}

/// Gives `reader` each line up to ENDATA, and returns that word. A line is split at blanks, and by
/// position only if that makes no sense of it.
pub(super) fn walk<'a, S: Sections<'a>>(
    text: &'a str,
    reader: &mut S,
) -> Result<&'a str, Fault<'a>> {
    let mut lines = lines(text);
    while let Some(line) = lines.next() {
        let words: Vec<_> = line.split_whitespace().collect();
        let Some(&first) = words.first().filter(|_| !is_comment(line)) else { continue };
        if words.len() == 1 && first.eq_ignore_ascii_case("ENDATA") {
            return match lines.find_map(first_word) {
                Some(word) => Err(Fault::new(word, "expected nothing after ENDATA")),
                None => Ok(first),
            };
        }
        let header = keyword(first, S::HEADERS);
        if let Some(header) = header.filter(|_| line.starts_with(first)) {
            reader.open(header, &words)?;
        } else if let Err(fault) = reader.data(&words) {
            let by_position = Fields::fixed(line).filter(|fields| !fields.get().is_empty());
            match header {
                _ if by_position.is_some_and(|fields| reader.data(fields.get()).is_ok()) => {}
                Some(header) => reader.open(header, &words)?,
                None if is_comment(first) => {}
                None => return Err(fault),
            }
        }
    }
    Err(Fault::at_end(text, "the file ends before ENDATA, so it may be cut short"))
}

pub(super) fn expected<'a>(what: &str, found: &'a str) -> Fault<'a> {
    Fault::new(found, format!("expected {what}, found {}", quoted(found)))
}

/// A complaint about a line with the wrong number of `fields`.
pub(super) fn expected_fields<'a>(what: &str, fields: &[&'a str]) -> Fault<'a> {
    Fault::new(fields[0], format!("expected {what} on this line"))
}
