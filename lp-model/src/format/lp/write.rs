//! Writes an LP file, in the part of the format that its common readers agree on.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use lp_solver::numerics::sparse::SparseMatrix;
use rustc_hash::FxHashSet;

use super::tokens::is_reserved;
use super::{PROBLEM_NAME, UPPER_SIDE};
use crate::Sense;
use crate::format::export::{check_bounds, column_names, row_names};
use crate::format::names::{Alphabet, Spelling, unused_name};
use crate::format::number::Exact;
use crate::model::Lowered;

/// A line ends after the term that passes this length.
const LINE_BYTES: usize = 78;

const ALPHABET: Alphabet = Alphabet {
    comment: '\\',
    holds: |letter| letter.is_ascii_alphanumeric() || "!\"#$%&(),.;?@_`'{}~".contains(letter),
    is_mistakable,
    max_bytes: 255,
};

/// Readers built on `strtod` find a number at the start of `inflow` and `nanny`.
fn is_mistakable(name: &str) -> bool {
    let starts_as = |number: &str| name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(number));
    name.starts_with(|first: char| first.is_ascii_digit() || ".,;".contains(first))
        || starts_as("inf")
        || starts_as("nan")
        || is_reserved(name)
}

/// A model that is known to fit the format.
pub(in crate::format) struct Writer<'a> {
    lowered: &'a Lowered<'a>,
    /// The objective follows its rows, if it has a name.
    names: Spelling<'a>,
    by_row: SparseMatrix,
}

impl<'a> Writer<'a> {
    pub fn new(lowered: &'a Lowered<'a>) -> Result<Self, String> {
        check_bounds(lowered)?;
        let (model, mut rows) = (lowered.model, row_names(lowered.model));
        if !model.objective_name().is_empty() {
            let is_taken = |name: &str| model.constraint(name).is_some();
            rows.push(unused_name(model.objective_name(), is_taken).into());
        }
        let names = Spelling::new(ALPHABET, model.name(), rows, column_names(lowered.model));
        Ok(Self { lowered, names, by_row: lowered.problem.matrix.transpose() })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.names.announce(out)?;
        if !self.names.title.is_empty() {
            writeln!(out, "{PROBLEM_NAME} {}", self.names.title)?;
        }
        self.objective(out)?;
        self.constraints(out)?;
        self.bounds(out)?;
        let mut header = "Generals\n";
        for (var, name) in self.lowered.model.variables().zip(&self.names.columns) {
            if self.lowered.model.is_integer(var) {
                writeln!(out, "{} {name}", std::mem::take(&mut header))?;
            }
        }
        writeln!(out, "End")
    }

    fn objective(&self, out: &mut dyn Write) -> io::Result<()> {
        let (problem, sense) = (&self.lowered.problem, self.lowered.model.sense());
        writeln!(out, "{}", if sense == Sense::Maximize { "Maximize" } else { "Minimize" })?;
        let label = self.names.rows.get(problem.rows()).map(|name| &**name);
        let mut sum = Sum::new(out, label);
        for (name, &cost) in self.names.columns.iter().zip(&problem.cost).take(self.listed()) {
            sum.term(sense.orient(cost), name)?;
        }
        if problem.offset != 0.0 {
            sum.term(sense.orient(problem.offset), "")?;
        }
        sum.end(format_args!(""))
    }

    /// Readers number the variables as they first appear. This many, with zero costs where need
    /// be, must be in the objective for the rows to name the rest in order.
    fn listed(&self) -> usize {
        let cost = &self.lowered.problem.cost;
        let priced = cost.iter().rposition(|&cost| cost != 0.0).map_or(0, |last| last + 1);
        let mut mentions = (0..self.by_row.columns()).flat_map(|row| self.by_row.entries(row));
        let known = mentions.try_fold(priced.max(1), |known, (column, _)| {
            (column <= known).then_some(known.max(column + 1))
        });
        if known == Some(cost.len()) { priced.max(1) } else { cost.len() }
    }

    /// Few readers take `1 <= x + y <= 2`, so a range becomes two rows, which our reader joins.
    fn constraints(&self, out: &mut dyn Write) -> io::Result<()> {
        const SUFFIX: &str = "~upper";
        let problem = &self.lowered.problem;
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
                    let name = unused_name(&format!("{name}{SUFFIX}"), |it| taken.contains(it));
                    self.row(out, &name, row, "<=", upper)?;
                    taken.insert(name);
                }
            }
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
        let mut sum = Sum::new(out, Some(label));
        for (column, value) in self.by_row.entries(row) {
            sum.term(value, &self.names.columns[column])?;
        }
        if self.by_row.column_len(row) == 0 {
            sum.term(0.0, self.names.columns.first().map_or("", |name| name))?;
        }
        sum.end(format_args!(" {relation} {}", Exact(side)))
    }

    fn bounds(&self, out: &mut dyn Write) -> io::Result<()> {
        let problem = &self.lowered.problem;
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
    line: String,
    is_empty: bool,
}

impl<'a> Sum<'a> {
    fn new(out: &'a mut dyn Write, label: Option<&str>) -> Self {
        Self {
            out,
            line: label.map_or(String::new(), |label| format!(" {label}:")),
            is_empty: true,
        }
    }

    /// A constant has an empty name.
    fn term(&mut self, coefficient: f64, name: &str) -> io::Result<()> {
        if self.line.len() > LINE_BYTES && !self.is_empty {
            writeln!(self.out, "{}", self.line)?;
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
        writeln!(self.out, "{}{ending}", self.line)
    }
}
