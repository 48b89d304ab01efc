//! Writes an LP file, in the part of the format that its common readers agree on.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use lp_solver::numerics::sparse::SparseMatrix;
use rustc_hash::FxHashSet;

use super::keywords::is_reserved;
use super::{FREE_ROW, PLACEHOLDER, PROBLEM_NAME, UPPER_SIDE};
use crate::Sense;
use crate::format::export::{Export, spelling};
use crate::format::names::{Alphabet, Spelling, unused_name};
use crate::format::number::Exact;

/// A line ends after the term that passes this length.
const LINE_BYTES: usize = 78;

const ALPHABET: Alphabet = Alphabet {
    comment: '\\',
    holds: |letter| letter.is_ascii_alphanumeric() || "!\"#$%&(),.;?@_`'{}~".contains(letter),
    is_ambiguous,
    // CPLEX and GLPK take 255. CLP drops every name if one is longer than this.
    max_bytes: 100,
};

/// Readers built on `strtod` find a number at the start of `inflow` and `nanny`. CPLEX joins
/// `e`, `e1x` and `eels` to the coefficient before them, as its exponent.
fn is_ambiguous(name: &str) -> bool {
    let starts_as = |number: &str| name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(number));
    name.starts_with(|first: char| first.is_ascii_digit() || ".,;".contains(first))
        || matches!(
            name.as_bytes(),
            [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'.' | b'e' | b'E', ..]
        )
        || starts_as("inf")
        || starts_as("nan")
        || is_reserved(name)
}

/// A model that is known to fit the format.
pub(in crate::format) struct Writer<'a> {
    export: &'a Export<'a>,
    /// The objective follows its rows, if it has a name.
    names: Spelling<'a>,
    by_row: SparseMatrix,
}

impl<'a> Writer<'a> {
    pub fn new(export: &'a Export<'a>) -> Self {
        let names = spelling(export.model, ALPHABET, None);
        Self { export, names, by_row: export.problem.matrix.transpose() }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.export.announce(out, &self.names)?;
        if !self.names.title.is_empty() {
            writeln!(out, "{PROBLEM_NAME} {}", self.names.title)?;
        }
        self.objective(out)?;
        self.constraints(out)?;
        self.bounds(out)?;
        let mut header = "Generals\n";
        for (&integer, name) in self.export.integer.iter().zip(&self.names.columns) {
            if integer {
                writeln!(out, "{} {name}", std::mem::take(&mut header))?;
            }
        }
        writeln!(out, "End")
    }

    fn objective(&self, out: &mut dyn Write) -> io::Result<()> {
        let (problem, sense) = (&self.export.problem, self.export.sense);
        writeln!(out, "{}", if sense == Sense::Maximize { "Maximize" } else { "Minimize" })?;
        let label = self.names.rows.get(problem.rows()).map(|name| &**name);
        let mut sum = Sum::new(out, "", label);
        for (column, name) in self.names.columns.iter().enumerate().take(self.listed()) {
            sum.term(self.export.cost(column), name)?;
        }
        sum.end(format_args!(""))
    }

    /// Readers number the variables as they first appear. This many, with zero costs where need
    /// be, must be in the objective for the rows to name the rest in order.
    fn listed(&self) -> usize {
        let cost = &self.export.problem.cost;
        let with_cost = cost.iter().rposition(|&cost| cost != 0.0).map_or(0, |last| last + 1);
        let mut mentions = (0..self.by_row.columns()).flat_map(|row| self.by_row.entries(row));
        let known = mentions.try_fold(with_cost.max(1), |known, (column, _)| {
            (column <= known).then_some(known.max(column + 1))
        });
        let others_see_all = (0..self.by_row.columns()).all(|row| !self.is_free(row));
        if known == Some(cost.len()) && others_see_all { with_cost.max(1) } else { cost.len() }
    }

    /// GLPK would take the side of such a row for a finite one, so others do not see it at all.
    fn is_free(&self, row: usize) -> bool {
        let problem = &self.export.problem;
        problem.row_lower[row].is_infinite() && problem.row_upper[row].is_infinite()
    }

    /// Few readers take `1 <= x + y <= 2`, so a range becomes two rows, which our reader joins.
    fn constraints(&self, out: &mut dyn Write) -> io::Result<()> {
        const SUFFIX: &str = "~upper";
        let problem = &self.export.problem;
        /// Leaves room for the suffix, and for a number that makes the name unique.
        const STEM_BYTES: usize = ALPHABET.max_bytes - SUFFIX.len() - 10;
        let names = self.names.rows.iter().filter(|name| name.contains(SUFFIX));
        let mut taken: FxHashSet<_> = names.map(|name| name.to_string()).collect();
        writeln!(out, "Subject To")?;
        for (row, name) in self.names.rows.iter().enumerate().take(problem.rows()) {
            let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
            match (lower.is_finite(), upper.is_finite()) {
                (_, false) => self.row(out, name, row, ">=", lower)?,
                (false, true) => self.row(out, name, row, "<=", upper)?,
                _ if lower == upper => self.row(out, name, row, "=", lower)?,
                (true, true) => {
                    self.row(out, name, row, ">=", lower)?;
                    writeln!(out, "{UPPER_SIDE}")?;
                    let stem = match name.len() {
                        ..=STEM_BYTES => format!("{name}{SUFFIX}"),
                        _ => format!("row{}{SUFFIX}", row + 1),
                    };
                    let name = unused_name(&stem, |it| taken.contains(it));
                    self.row(out, &name, row, "<=", upper)?;
                    taken.insert(name);
                }
            }
        }
        if let Some(name) = self.names.columns.first()
            && (0..problem.rows()).all(|row| self.is_free(row))
        {
            let label = unused_name("none", |it| self.names.rows.iter().any(|row| row == it));
            writeln!(out, "{PLACEHOLDER}\n {label}: 0 {name} >= 0")?;
        }
        Ok(())
    }

    fn row(
        &self,
        out: &mut dyn Write,
        label: &str,
        row: usize,
        relation: &str,
        side: f64,
    ) -> io::Result<()> {
        let mut sum = Sum::new(out, if side.is_finite() { "" } else { FREE_ROW }, Some(label));
        for (column, value) in self.by_row.entries(row) {
            sum.term(value, &self.names.columns[column])?;
        }
        if self.by_row.column_len(row) == 0 {
            sum.term(0.0, self.names.columns.first().map_or("", |name| name))?;
        }
        sum.end(format_args!(" {relation} {}", Exact(side)))
    }

    fn bounds(&self, out: &mut dyn Write) -> io::Result<()> {
        let problem = &self.export.problem;
        let mut header = "Bounds\n";
        for (column, name) in self.names.columns.iter().enumerate() {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            if (lower, upper) == (0.0, f64::INFINITY) {
                continue;
            }
            out.write_all(std::mem::take(&mut header).as_bytes())?;
            match (lower.is_finite(), upper.is_finite()) {
                (false, false) => writeln!(out, " {name} free")?,
                (false, true) => writeln!(out, " -inf <= {name} <= {}", Exact(upper))?,
                (true, false) => writeln!(out, " {name} >= {}", Exact(lower))?,
                _ if lower == upper => writeln!(out, " {name} = {}", Exact(lower))?,
                _ => writeln!(out, " {} <= {name} <= {}", Exact(lower), Exact(upper))?,
            }
        }
        Ok(())
    }
}

/// Terms, wrapped into lines.
struct Sum<'a> {
    out: &'a mut dyn Write,
    /// What starts each line.
    prefix: &'static str,
    line: String,
    is_empty: bool,
}

impl<'a> Sum<'a> {
    fn new(out: &'a mut dyn Write, prefix: &'static str, label: Option<&str>) -> Self {
        Self {
            out,
            prefix,
            line: label.map_or(String::new(), |label| format!(" {label}:")),
            is_empty: true,
        }
    }

    /// The name is empty only in a row of a model that has no variables.
    fn term(&mut self, coefficient: f64, name: &str) -> io::Result<()> {
        if self.line.len() > LINE_BYTES && !self.is_empty {
            writeln!(self.out, "{}{}", self.prefix, self.line)?;
            self.line.replace_range(.., "  ");
        }
        self.line += match (coefficient < 0.0, std::mem::take(&mut self.is_empty)) {
            (true, _) => " -",
            (false, true) => "",
            (false, false) => " +",
        };
        if coefficient.abs() != 1.0 || name.is_empty() {
            write!(self.line, " {}", Exact(coefficient.abs())).map_err(io::Error::other)?;
        }
        if !name.is_empty() {
            self.line.extend([" ", name]);
        }
        Ok(())
    }

    fn end(self, ending: fmt::Arguments<'_>) -> io::Result<()> {
        writeln!(self.out, "{}{}{ending}", self.prefix, self.line)
    }
}
