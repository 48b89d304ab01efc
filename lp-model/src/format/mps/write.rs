//! Writes an MPS file. Fields start in the columns of the fixed layout wherever they fit.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{ALPHABET, EXACT_SIDE, FREE_ROW, spelling};
use crate::Sense;
use crate::format::error::quoted;
use crate::format::export::Export;
use crate::format::names::{Alphabet, Spelling, unused_name};
use crate::format::number::{Exact, FILE_INFINITY, narrowest};

const FIXED_NAME_BYTES: usize = 8;
const FIXED_NUMBER_BYTES: usize = 12;
const FIXED_ALPHABET: Alphabet =
    Alphabet { holds: |letter| letter.is_ascii_graphic(), max_bytes: FIXED_NAME_BYTES, ..ALPHABET };

/// A row's two sides, as MPS states them.
#[derive(Clone, Copy)]
struct Row {
    kind: &'static str,
    rhs: f64,
    range: Option<f64>,
    /// The other side, where no range gives it to the last bit.
    exact_side: Option<f64>,
}

impl Row {
    /// `None` if the sides cross, or are too far apart.
    fn new(lower: f64, upper: f64) -> Option<Self> {
        let plain = |kind, rhs| Self { kind, rhs, range: None, exact_side: None };
        match (lower.is_finite(), upper.is_finite()) {
            // GLPK would take a side of 1e30 for a finite one, and lose all accuracy.
            (false, false) => return Some(plain("N", 0.0)),
            (false, true) => return Some(plain("L", upper)),
            (true, false) => return Some(plain("G", lower)),
            _ if lower == upper => return Some(plain("E", lower)),
            _ => {}
        }
        let width = upper - lower;
        let rounded = (0..16).filter_map(|digits| format!("{width:.digits$e}").parse().ok());
        let mut widths = rounded.chain([width, width.next_down(), width.next_up()]);
        let exact = widths.find_map(|width| {
            let ranged = |kind, rhs| Self { range: Some(width), ..plain(kind, rhs) };
            let upward = (lower + width == upper).then(|| ranged("G", lower));
            upward.or((upper - width == lower).then(|| ranged("L", upper)))
        });
        let row = exact.unwrap_or(Self {
            range: Some(width),
            exact_side: Some(upper),
            ..plain("G", lower)
        });
        row.range.is_some_and(|width| (0.0..FILE_INFINITY).contains(&width)).then_some(row)
    }
}

/// A model that is known to fit the format.
pub(in crate::format) struct Writer<'a> {
    export: &'a Export<'a>,
    /// The objective is the last of its rows.
    names: Spelling<'a>,
    rows: Vec<Row>,
    fixed: bool,
}

impl<'a> Writer<'a> {
    pub fn new(export: &'a Export<'a>, fixed: bool) -> Result<Self, String> {
        let (model, problem) = (export.model, &export.problem);
        let row = |(row, constraint)| {
            Row::new(problem.row_lower[row], problem.row_upper[row]).ok_or_else(|| {
                let cause = "cross or are 1e30 apart, which MPS cannot state; LP format can";
                format!("the sides of {} {cause}", quoted(&model.name_of(constraint)))
            })
        };
        let rows = model.constraints().enumerate().map(row).collect::<Result<_, _>>()?;
        let alphabet = if fixed { FIXED_ALPHABET } else { ALPHABET };
        let names = spelling(model, alphabet);
        let writer = Self { export, names, rows, fixed };
        if fixed {
            writer.write(&mut io::sink()).map_err(|too_wide| too_wide.to_string())?;
        }
        Ok(writer)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.export.announce(out, &self.names)?;
        // COIN-OR's readers must be told of the free format, by a word after the name.
        let title = &self.names.title;
        let free = if self.fixed || title.is_empty() { "" } else { " FREE" };
        writeln!(out, "{}", format!("NAME          {title}{free}").trim_end())?;
        if self.export.sense == Sense::Maximize {
            writeln!(out, "OBJSENSE\n    MAX")?;
        }
        writeln!(out, "ROWS\n N  {}", self.objective())?;
        for (row, name) in self.rows.iter().zip(&self.names.rows) {
            writeln!(out, " {}  {name}", row.kind)?;
            if row.kind == "N" {
                writeln!(out, "{FREE_ROW}")?;
            }
        }
        self.columns(out)?;
        self.right_hand_sides(out)?;
        self.ranges(out)?;
        self.bounds(out)?;
        writeln!(out, "ENDATA")
    }

    fn objective(&self) -> &str {
        &self.names.rows[self.rows.len()]
    }

    fn columns(&self, out: &mut dyn Write) -> io::Result<()> {
        const MARKER: &str = "    MARKER    'MARKER'                 ";
        let problem = &self.export.problem;
        writeln!(out, "COLUMNS")?;
        let mut among_integers = false;
        for (column, name) in self.names.columns.iter().enumerate() {
            if self.export.integer[column] != among_integers {
                among_integers = !among_integers;
                writeln!(out, "{MARKER}{}", if among_integers { "'INTORG'" } else { "'INTEND'" })?;
            }
            // A column exists only by its entries, so an empty one states its zero cost.
            if problem.cost[column] != 0.0 || problem.matrix.column_len(column) == 0 {
                self.line(out, "", name, self.objective(), self.export.cost(column))?;
            }
            for (row, value) in problem.matrix.entries(column) {
                self.line(out, "", name, &self.names.rows[row], value)?;
            }
        }
        if among_integers { writeln!(out, "{MARKER}'INTEND'") } else { Ok(()) }
    }

    fn right_hand_sides(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "RHS")?;
        let set = set_name("RHS", &self.names.rows);
        let values = self.rows.iter().map(|row| row.rhs);
        for (rhs, name) in values.zip(&self.names.rows).filter(|(rhs, _)| *rhs != 0.0) {
            self.line(out, "", &set, name, rhs)?;
        }
        Ok(())
    }

    fn ranges(&self, out: &mut dyn Write) -> io::Result<()> {
        let set = set_name("RNG", &self.names.rows);
        if self.rows.iter().any(|row| row.range.is_some()) {
            writeln!(out, "RANGES")?;
        }
        for (row, name) in self.rows.iter().zip(&self.names.rows) {
            if let Some(range) = row.range {
                self.line(out, "", &set, name, range)?;
            }
            if let Some(side) = row.exact_side {
                writeln!(out, "{EXACT_SIDE}{}", Exact(side))?;
            }
        }
        Ok(())
    }

    /// Spells out whatever readers have different defaults for.
    fn bounds(&self, out: &mut dyn Write) -> io::Result<()> {
        let (problem, set) = (&self.export.problem, set_name("BND", &self.names.columns));
        let mut header = "BOUNDS\n";
        for (column, name) in self.names.columns.iter().enumerate() {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            let lines = match (lower.is_finite(), upper.is_finite()) {
                (false, false) => [Some(("FR", None)), None],
                (false, true) => [Some(("MI", None)), Some(("UP", Some(upper)))],
                (true, false) => [
                    (lower != 0.0).then_some(("LO", Some(lower))),
                    self.export.integer[column].then_some(("PL", None)),
                ],
                _ if lower == upper => [Some(("FX", Some(lower))), None],
                // Many readers drop a lower bound of 0 at a negative upper one, so it comes after.
                (true, true) if lower == 0.0 => {
                    [Some(("UP", Some(upper))), (upper < 0.0).then_some(("LO", Some(lower)))]
                }
                // SCIP drops an integer's upper bound of 1 or less if the lower one follows it.
                (true, true) => [Some(("LO", Some(lower))), Some(("UP", Some(upper)))],
            };
            for (kind, value) in lines.into_iter().flatten() {
                out.write_all(std::mem::take(&mut header).as_bytes())?;
                match value {
                    Some(value) => self.line(out, kind, &set, name, value)?,
                    None => writeln!(out, " {kind} {set:8}  {name}")?,
                }
            }
        }
        Ok(())
    }

    fn line(
        &self,
        out: &mut dyn Write,
        kind: &str,
        first: &str,
        second: &str,
        value: f64,
    ) -> io::Result<()> {
        if !self.fixed {
            return writeln!(out, " {kind:2} {first:8}  {second:8}  {}", Exact(value));
        }
        let number = narrowest(value);
        if number.len() > FIXED_NUMBER_BYTES {
            return Err(io::Error::other(format!(
                "{number} is wider than the {FIXED_NUMBER_BYTES} characters of fixed MPS, and \
                 rounding would change the model; write free MPS"
            )));
        }
        writeln!(out, " {kind:2} {first:8}  {second:8}  {number:>FIXED_NUMBER_BYTES$}")
    }
}

/// A reader takes a set's name for missing if it is also the name of a row or a column.
fn set_name(stem: &str, names: &[Cow<str>]) -> String {
    let similar: rustc_hash::FxHashSet<_> =
        names.iter().map(|name| &**name).filter(|name| name.starts_with(stem)).collect();
    unused_name(stem, |name| similar.contains(name))
}
