//! MPS basis files, which list how a basis differs from that of all slacks.
//!
//! `XU` and `XL` make a column basic, and put a row's activity at its upper or lower side. `UL` and
//! `LL` put a column at a bound. Other rows are basic, and other columns at their lower bounds.

use std::io::{self, Write};

use lp_solver::{Basis, BasisStatus};

use super::fields::Fields;
use super::rows::wrong_count;
use super::{ALPHABET, spelling};
use crate::format::draft::{keyword, lines};
use crate::format::error::{Fault, quoted};
use crate::format::export::Finder;
use crate::model::Lowered;

/// The status of a line's column, and of its row if it has one. `BS` is COIN-OR's.
const KINDS: [(&str, (BasisStatus, Option<BasisStatus>)); 5] = [
    ("XU", (BasisStatus::Basic, Some(BasisStatus::AtUpper))),
    ("XL", (BasisStatus::Basic, Some(BasisStatus::AtLower))),
    ("UL", (BasisStatus::AtUpper, None)),
    ("LL", (BasisStatus::AtLower, None)),
    ("BS", (BasisStatus::Basic, None)),
];

pub(in crate::format) fn read<'t>(text: &'t str, lowered: &Lowered) -> Result<Basis, Fault<'t>> {
    let problem = &lowered.problem;
    let mut reader = Reader {
        finder: Finder::new(lowered, text),
        columns: vec![None; problem.columns()],
        rows: vec![None; problem.rows()],
    };
    for line in lines(text) {
        let free = Fields::free(line);
        match free.get().first() {
            None => {}
            Some(first) if first.starts_with('*') || first.eq_ignore_ascii_case("NAME") => {}
            Some(first) if first.eq_ignore_ascii_case("ENDATA") => return Ok(reader.finish()),
            Some(_) => reader.line(free.get()).or_else(|fault| {
                let mut readings = Fields::fixed(line).into_iter().chain([Fields::pasted(line)]);
                readings.find_map(|fields| reader.line(fields.get()).ok()).ok_or(fault)
            })?,
        }
    }
    Err(Fault::at_end(text, "the file ends before ENDATA, so it may be cut short"))
}

struct Reader<'a> {
    finder: Finder<'a>,
    columns: Vec<Option<BasisStatus>>,
    rows: Vec<Option<BasisStatus>>,
}

impl Reader<'_> {
    /// Some writers add a placeholder for the row, or the column's value. Both are ignored.
    fn line<'t>(&mut self, fields: &[&'t str]) -> Result<(), Fault<'t>> {
        let Some(&kind) = fields.first() else { return Ok(()) };
        let (column_status, row_status) = keyword(kind, &KINDS).ok_or_else(|| {
            Fault::new(kind, format!("expected XU, XL, UL, LL or ENDATA, found {}", quoted(kind)))
        })?;
        let (expected, needed) = match row_status {
            Some(_) => ("a variable and a constraint", 3),
            None => ("a variable", 2),
        };
        if !(needed..=4).contains(&fields.len()) {
            return Err(wrong_count(fields, 4, &format!("{expected} after {kind}")));
        }
        if row_status.is_none() && self.finder.is_constant(fields[1]) {
            return Ok(());
        }
        let twice = |name| Fault::new(name, format!("{} is listed twice", quoted(name)));
        let column = self.finder.column(fields[1])?;
        if self.columns[column].is_some() {
            return Err(twice(fields[1]));
        }
        if let Some(status) = row_status
            && self.rows[self.finder.row(fields[2])?].replace(status).is_some()
        {
            return Err(twice(fields[2]));
        }
        self.columns[column] = Some(column_status);
        Ok(())
    }

    fn finish(self) -> Basis {
        let problem = &self.finder.lowered.problem;
        let settle = |given: Vec<Option<BasisStatus>>, default, lower: &[f64], upper: &[f64]| {
            let status = |(at, given): (usize, Option<_>)| {
                at_finite_bound(given.unwrap_or(default), lower[at], upper[at])
            };
            given.into_iter().enumerate().map(status).collect()
        };
        let (lower, upper) = (&problem.column_lower, &problem.column_upper);
        Basis {
            columns: settle(self.columns, BasisStatus::AtLower, lower, upper),
            rows: settle(self.rows, BasisStatus::Basic, &problem.row_lower, &problem.row_upper),
        }
    }
}

/// The format has no word for "free", and writers differ on which side a one-sided row is at.
fn at_finite_bound(status: BasisStatus, lower: f64, upper: f64) -> BasisStatus {
    match (lower.is_finite(), upper.is_finite()) {
        _ if status == BasisStatus::Basic => status,
        (true, true) => status,
        (true, false) => BasisStatus::AtLower,
        (false, true) => BasisStatus::AtUpper,
        (false, false) => BasisStatus::Free,
    }
}

pub(in crate::format) fn write(
    out: &mut dyn Write,
    basis: &Basis,
    lowered: &Lowered,
) -> io::Result<()> {
    // Other solvers look for the names of the free MPS file.
    let names = spelling(lowered.model, ALPHABET);
    names.announce(out)?;
    writeln!(out, "{}", format!("NAME          {}", names.title).trim_end())?;
    let rows = basis.rows.iter().zip(&names.rows);
    let mut tight_rows = rows.filter(|(status, _)| **status != BasisStatus::Basic);
    for (status, column) in basis.columns.iter().zip(&names.columns) {
        match status {
            BasisStatus::Basic => match tight_rows.next() {
                Some((BasisStatus::AtUpper, row)) => writeln!(out, " XU {column:8}  {row}")?,
                Some((_, row)) => writeln!(out, " XL {column:8}  {row}")?,
                None => writeln!(out, " BS {column:8}  _dummy_")?,
            },
            // CLP ignores a line that has only one name.
            BasisStatus::AtUpper => writeln!(out, " UL {column:8}  _dummy_")?,
            _ => {}
        }
    }
    writeln!(out, "ENDATA")
}
