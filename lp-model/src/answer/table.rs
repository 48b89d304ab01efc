//! Numbers without their noise, and tables of them.

use std::borrow::Cow;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::model::algebra::Exact;

/// The digits that survive a well-conditioned solve, with a few to spare.
const SIGNIFICANT: i32 = 10;

/// The most decimals to show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimals(pub(crate) usize);

impl Default for Decimals {
    /// Answers are promised to 1e-6.
    fn default() -> Self {
        Self(6)
    }
}

impl Decimals {
    /// Those of `{:.2}`, or the default.
    pub(crate) fn of(f: &fmt::Formatter<'_>) -> Self {
        f.precision().map_or_else(Self::default, Self)
    }

    /// Rounds half away from zero, and never to -0.
    pub(crate) fn round(self, value: f64) -> f64 {
        if !value.is_normal() {
            return if value.is_finite() { 0.0 } else { value };
        }
        let whole_digits = value.abs().log10().floor() as i32 + 1;
        // Noise is about 1e-16 of the data, however small the result.
        let decimals = (self.0.min(12) as i32).min(SIGNIFICANT - whole_digits);
        // Rounding at two more digits first lets noise on either side of a tie give one result.
        let units = ((value * 10f64.powi(decimals + 2)).round() / 100.0).round();
        // Parsing gives the nearest number to the decimal, which a product would not.
        format!("{units}e{}", -decimals).parse().unwrap_or(value) + 0.0
    }

    pub(crate) fn text(self, value: f64) -> String {
        match self.round(value) {
            small if small.abs() < 1.0 => small.to_string(),
            large => Exact(large).to_string(),
        }
    }
}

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
        let texts =
            |(name, numbers): (_, [f64; N])| (inert(name), numbers.map(|n| decimals.text(n)));
        Self { title, headings, rows: rows.map(texts).collect(), notes: Vec::new(), left_out: 0 }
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
            line += &format!("  {heading:>0$}", whole + fraction);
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
                line += &format!("  {:>whole$}{:<fraction$}", parts.0, parts.1);
            }
            write!(f, "\n{}", ended(line))?;
        }
        if self.left_out > 0 { write!(f, "\nand {} more", self.left_out) } else { Ok(()) }
    }
}

fn at_point(number: &str) -> (&str, &str) {
    number.split_at(number.find(['.', 'e']).unwrap_or(number.len()))
}

/// A name that cannot break a line or steer a terminal.
pub(crate) fn inert(name: Cow<'_, str>) -> Cow<'_, str> {
    if !name.contains(char::is_control) {
        return name;
    }
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    name.chars().map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::Decimals;

    #[test]
    fn noise_and_the_sign_of_zero_are_dropped() {
        for value in [-0.0, 1e-17, -1e-17, -4e-7, 5e-324] {
            assert_eq!(Decimals(6).text(value), "0");
        }
        assert_eq!(Decimals(99).text(1e-17), "0");
        assert_eq!(Decimals(6).text(0.1 + 0.2), "0.3");
        assert_eq!(Decimals(6).text(999.999_999_999), "1000");
        assert_eq!(Decimals(6).text(-2e-6), "-0.000002");
    }

    #[test]
    fn both_sides_of_a_tie_round_alike() {
        for noise in [-1e-12, 0.0, 1e-12] {
            assert_eq!(Decimals(2).text(0.125 + noise), "0.13");
            assert_eq!(Decimals(0).text(-2.5 + noise), "-3");
        }
    }

    #[test]
    fn large_numbers_keep_ten_digits() {
        assert_eq!(Decimals(6).text(-32_867_874.550_003), "-32867874.55");
        assert_eq!(Decimals(6).text(3e20 + 65536.0), "3e20");
        assert_eq!(Decimals(6).text(f64::INFINITY), "inf");
    }
}
