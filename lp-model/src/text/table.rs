//! Tables of names and numbers.

use std::borrow::Cow;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Decimals, inert};

/// Names beside `N` columns of numbers, which are aligned at their decimal points.
pub(crate) struct Table<'a, const N: usize> {
    title: &'a str,
    headings: [&'a str; N],
    rows: Vec<(Cow<'a, str>, [String; N])>,
    /// Empty, or a heading and then a word for each row.
    notes: Vec<&'a str>,
    left_out: usize,
}

impl<'a, const N: usize> Table<'a, N> {
    pub(crate) fn new(
        title: &'a str,
        headings: [&'a str; N],
        rows: impl Iterator<Item = (Cow<'a, str>, [f64; N])>,
        decimals: Decimals,
    ) -> Self {
        let texts = rows.map(|(name, numbers)| (name, numbers.map(|it| decimals.text(it))));
        Self::exact(title, headings, texts)
    }

    /// A table of numbers that are shown as they display, such as fractions.
    pub(crate) fn exact<T: fmt::Display>(
        title: &'a str,
        headings: [&'a str; N],
        rows: impl Iterator<Item = (Cow<'a, str>, [T; N])>,
    ) -> Self {
        let rows = rows.map(|(name, numbers)| (inert(name), numbers.map(|it| it.to_string())));
        Self { title, headings, rows: rows.collect(), notes: Vec::new(), left_out: 0 }
    }

    /// Ends each row with a word.
    pub(crate) fn noted(mut self, heading: &'a str, words: impl Iterator<Item = &'a str>) -> Self {
        self.notes = std::iter::once(heading).chain(words).collect();
        self
    }

    /// Keeps the first `most` rows, and says how many more there are.
    pub(crate) fn cut(mut self, most: usize) -> Self {
        self.left_out = self.rows.len().saturating_sub(most);
        self.rows.truncate(most);
        self
    }

    /// Ends the line under way, and writes a blank one and the table; nothing if it has no rows.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let names = self.rows.iter().map(|row| row.0.width()).fold(self.title.width(), usize::max);
        let layouts: [(usize, usize); N] = std::array::from_fn(|column| {
            let parts = self.rows.iter().map(|row| at_point(&row.1[column]));
            let whole = parts.clone().map(|parts| parts.0.len()).fold(0, usize::max);
            let fraction = parts.map(|parts| parts.1.len()).fold(0, usize::max);
            (whole.max(self.headings[column].len().saturating_sub(fraction)), fraction)
        });
        let padded = |name: &str| name.to_owned() + &" ".repeat(names - name.width());
        let mut line = padded(self.title);
        for (heading, (whole, fraction)) in self.headings.iter().zip(layouts) {
            line += &format!("  {}{heading}", spaces(whole + fraction - heading.len()));
        }
        let mut notes = self.notes.iter();
        let mut ended = |line: String| match notes.next() {
            Some(note) => format!("{line}  {note}"),
            None => line.trim_end().to_owned(),
        };
        write!(f, "\n\n{}", ended(line))?;
        for (name, numbers) in &self.rows {
            line = padded(name);
            for (number, (whole, fraction)) in numbers.iter().zip(layouts) {
                let parts = at_point(number);
                let (before, after) = (whole - parts.0.len(), fraction - parts.1.len());
                line += &format!("  {}{number}{}", spaces(before), spaces(after));
            }
            write!(f, "\n{}", ended(line))?;
        }
        if self.left_out > 0 { write!(f, "\nand {} more", self.left_out) } else { Ok(()) }
    }
}

/// A width in a format string is at most 65,535, and a fraction may be longer.
fn spaces(count: usize) -> String {
    " ".repeat(count)
}

fn at_point(number: &str) -> (&str, &str) {
    number.split_at(number.find(['.', 'e', '/']).unwrap_or(number.len()))
}
