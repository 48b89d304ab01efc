//! The numbers of the core that can be random, and how a stoch file names them.

use super::records::expected;
use super::time::Periods;
use crate::format::draft::{Draft, NameSet, keyword};
use crate::format::error::{Fault, FileErrorKind, quoted};

/// One number of the core. Those of a column sort together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Element {
    Coefficient {
        column: usize,
        row: usize,
    },
    Cost(usize),
    Lower(usize),
    Upper(usize),
    Rhs(usize),
    /// The right-hand side of the objective, which is minus its constant.
    ObjectiveRhs,
}

/// The core file, with its names indexed.
pub(super) struct Core<'a> {
    pub draft: &'a Draft<'a>,
    rows: NameSet<'a>,
    columns: NameSet<'a>,
}

impl<'c> Core<'c> {
    pub fn new(draft: &'c Draft<'c>) -> Self {
        let rows = draft.row_names.iter().map(|name| &**name).collect();
        Self { draft, rows, columns: draft.column_names.iter().map(|name| &**name).collect() }
    }

    pub fn column<'a>(&self, name: &'a str) -> Result<usize, Fault<'a>> {
        self.columns.get_index_of(name).ok_or_else(|| expected("a column of the core file", name))
    }

    /// `None` for the objective.
    pub fn row<'a>(&self, name: &'a str) -> Result<Option<usize>, Fault<'a>> {
        match self.rows.get_index_of(name) {
            None if name != self.draft.objective_name => {
                Err(expected("a row of the core file", name))
            }
            row => Ok(row),
        }
    }

    /// The element in the column or the set of right-hand sides `first`, and in `row`.
    pub fn element<'a>(&self, first: &'a str, row: &'a str) -> Result<Element, Fault<'a>> {
        // Only the core's own name for the set, or the usual one: any other is a misspelt column.
        let is_rhs = match self.draft.rhs_set {
            Some(set) => set == first || first.eq_ignore_ascii_case("RHS"),
            None => keyword(first, &[("RHS", ()), ("RHS1", ()), ("RIGHT", ())]).is_some(),
        };
        Ok(match (self.columns.get_index_of(first), self.row(row)) {
            (Some(column), row) => {
                row?.map_or(Element::Cost(column), |row| Element::Coefficient { column, row })
            }
            (None, row) if is_rhs => row?.map_or(Element::ObjectiveRhs, Element::Rhs),
            (None, _) if self.draft.range_set == Some(first) => {
                let message = "random ranges cannot be read: write the row as two".into();
                return Err(Fault { kind: FileErrorKind::Unsupported, at: first, message });
            }
            (None, _) => {
                let set = quoted(self.draft.rhs_set.unwrap_or("RHS"));
                return Err(expected(&format!("a column of the core file or {set}"), first));
            }
        })
    }

    /// The bounds that a line of these `fields` makes random, if it starts as a bound's does: with
    /// UP, LO or FX, a set's name and a column.
    pub fn bounds(&self, fields: &[&str]) -> Option<Vec<Element>> {
        let &[kind, _, column, ..] = fields else { return None };
        let sides = [("LO", [true, false]), ("UP", [false, true]), ("FX", [true, true])];
        let (sides, column) = (keyword(kind, &sides)?, self.columns.get_index_of(column)?);
        let is_coefficient = self.columns.contains(kind) && self.row(fields[1]).is_ok();
        let elements = [Element::Lower(column), Element::Upper(column)].into_iter().zip(sides);
        (!is_coefficient).then(|| elements.filter(|it| it.1).map(|it| it.0).collect())
    }

    /// The value in the core file.
    pub fn value(&self, element: Element) -> f64 {
        let problem = &self.draft.problem;
        match element {
            Element::Coefficient { column, row } => {
                problem.matrix.entries(column).find(|it| it.0 == row).map_or(0.0, |it| it.1)
            }
            Element::Cost(column) => problem.cost[column],
            Element::Lower(column) => problem.column_lower[column],
            Element::Upper(column) => problem.column_upper[column],
            Element::Rhs(row) if self.is_rhs_upper(row) => problem.row_upper[row],
            Element::Rhs(row) => problem.row_lower[row],
            Element::ObjectiveRhs => 0.0 - problem.offset,
        }
    }

    fn is_rhs_upper(&self, row: usize) -> bool {
        self.draft.problem.row_lower[row].is_infinite()
            || self.draft.ranged_downward.binary_search(&row).is_ok()
    }

    /// The bounds of `row` if its right-hand side is `rhs`. A range keeps its width.
    pub fn sides(&self, row: usize, rhs: f64) -> (f64, f64) {
        let width = self.draft.problem.row_upper[row] - self.draft.problem.row_lower[row];
        match (self.is_rhs_upper(row), width.is_finite()) {
            (true, true) => (rhs - width, rhs),
            (true, false) => (f64::NEG_INFINITY, rhs),
            (false, true) => (rhs, rhs + width),
            (false, false) => (rhs, f64::INFINITY),
        }
    }
}

impl Element {
    /// Whether it may differ between scenarios. A cost of the first stage may: its mean counts.
    pub fn may_be_random(self, periods: &Periods<'_>) -> bool {
        match self {
            Self::Coefficient { row, .. } | Self::Rhs(row) => periods.is_second_row[row],
            Self::Lower(column) | Self::Upper(column) => periods.is_second_column[column],
            Self::Cost(_) | Self::ObjectiveRhs => true,
        }
    }
}
