//! The BOUNDS section of an MPS file, and the conventions for bounds that it leaves out.

use super::columns::Columns;
use super::first_set::FirstSet;
use super::rows::wrong_count;
use crate::format::draft::{Draft, keyword};
use crate::format::encoding::NO_BREAK_SPACE;
use crate::format::error::{Fault, and_more, quoted};
use crate::format::number::{self, Sides};

/// What a type of bound does to one side.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Kept,
    Given,
    Set(f64),
}

#[derive(Clone, Copy)]
struct Kind {
    lower: Side,
    upper: Side,
    integer: bool,
}

const NO_LOWER: Side = Side::Set(f64::NEG_INFINITY);
const NO_UPPER: Side = Side::Set(f64::INFINITY);
const KINDS: [(&str, Kind); 9] = [
    ("UP", Kind { lower: Side::Kept, upper: Side::Given, integer: false }),
    ("LO", Kind { lower: Side::Given, upper: Side::Kept, integer: false }),
    ("FX", Kind { lower: Side::Given, upper: Side::Given, integer: false }),
    ("FR", Kind { lower: NO_LOWER, upper: NO_UPPER, integer: false }),
    ("MI", Kind { lower: NO_LOWER, upper: Side::Kept, integer: false }),
    ("PL", Kind { lower: Side::Kept, upper: NO_UPPER, integer: false }),
    ("BV", Kind { lower: Side::Set(0.0), upper: Side::Set(1.0), integer: true }),
    ("LI", Kind { lower: Side::Given, upper: Side::Kept, integer: true }),
    ("UI", Kind { lower: Side::Kept, upper: Side::Given, integer: true }),
];

#[derive(Default)]
pub(super) struct Bounds<'a> {
    /// The lower and upper bound of each column, where the file gives them.
    given: Vec<[Option<f64>; 2]>,
    negative_uppers: Vec<(usize, &'a str)>,
    latest: usize,
    first_new_column: Option<&'a str>,
    set: FirstSet<'a>,
    sides: Sides<'a>,
}

impl<'a> Bounds<'a> {
    pub fn read(&mut self, fields: &[&'a str], columns: &mut Columns<'a>) -> Result<(), Fault<'a>> {
        self.read_line(fields, columns, false)
    }

    /// Like `read`, but declares the column. OR-Tools leaves an unused one out of COLUMNS.
    pub fn read_new_column(
        &mut self,
        fields: &[&'a str],
        columns: &mut Columns<'a>,
    ) -> Result<(), Fault<'a>> {
        self.read_line(fields, columns, true)
    }

    fn read_line(
        &mut self,
        fields: &[&'a str],
        columns: &mut Columns<'a>,
        may_declare: bool,
    ) -> Result<(), Fault<'a>> {
        let Some(&word) = fields.first() else { return Ok(()) };
        let kind = keyword(word, &KINDS).ok_or_else(|| unknown_kind(word))?;
        let needs_number = kind.lower == Side::Given || kind.upper == Side::Given;
        let is_column = |name| columns.names.contains(name);
        let (set, name, number) = match (&fields[1..], needs_number) {
            (&[set, name, number], _) => (Some(set), name, Some(number)),
            (&[name], false) => (None, name, None),
            (&[name, number], false) if !is_column(number) && is_column(name) => {
                (None, name, Some(number))
            }
            (&[set, name], false) => (Some(set), name, None),
            (&[name, number], true) if is_column(name) || !is_column(number) => {
                (None, name, Some(number))
            }
            _ => {
                return Err(wrong_count(
                    fields,
                    4,
                    "a bound's type, its set, a column and a number",
                ));
            }
        };
        let column = match self.find(name, columns) {
            Err(_) if may_declare && !name.contains(NO_BREAK_SPACE) => None,
            found => Some(found?),
        };
        let value = match number {
            Some(number) if needs_number => self.sides.read(number::parse(number)?, number),
            Some(number) => number::parse(number)?,
            None => 0.0,
        };
        let [lower, upper] = [kind.lower, kind.upper].map(|side| match side {
            Side::Kept => None,
            Side::Given => Some(value),
            Side::Set(value) => Some(value),
        });
        let at = number.unwrap_or(name);
        number::check_sides(lower.unwrap_or(0.0), upper.unwrap_or(0.0), at)?;
        if !self.set.admits(set) {
            return Ok(());
        }
        let column = column.unwrap_or_else(|| {
            self.first_new_column.get_or_insert(name);
            columns.find_or_add(name)
        });
        self.given.resize(columns.names.len(), [None; 2]);
        let given = &mut self.given[column];
        *given = [lower.or(given[0]), upper.or(given[1])];
        if given[0].is_none() && upper.is_some_and(|upper| upper < 0.0) {
            self.negative_uppers.push((column, at));
        }
        if kind.integer {
            columns.mark_integer(column, name);
        }
        Ok(())
    }

    /// Bounds mostly come in the order of the columns, which saves a look-up.
    fn find(&mut self, name: &'a str, columns: &Columns<'a>) -> Result<usize, Fault<'a>> {
        let mut nearby = self.latest..self.latest + 2;
        let nearby = nearby.find(|&column| columns.names.get_index(column) == Some(&name));
        self.latest = nearby.or_else(|| columns.names.get_index_of(name)).ok_or_else(|| {
            Fault::new(name, format!("column {} is not declared in COLUMNS", quoted(name)))
        })?;
        Ok(self.latest)
    }

    pub fn finish(mut self, draft: &mut Draft<'a>) {
        self.given.resize(draft.integer.len(), [None; 2]);
        let mut unbounded_below = self.negative_uppers.iter().filter(
            |&&(column, _)| matches!(self.given[column], [None, Some(upper)] if upper < 0.0),
        );
        if let Some(&(column, at)) = unbounded_below.next() {
            let others = and_more(unbounded_below.count());
            let message = format!(
                "{} has a negative upper bound and no lower bound, so its lower bound is taken as \
                 minus infinity, not 0{others}; an MI or LO line settles it",
                quoted(&draft.column_names[column])
            );
            draft.warnings.push(Fault::new(at, message));
        }
        for (&given, &integer) in self.given.iter().zip(&draft.integer) {
            let (lower, upper) = match given {
                [None, None] if integer => (0.0, 1.0),
                [None, Some(upper)] if upper < 0.0 => (f64::NEG_INFINITY, upper),
                [lower, upper] => (lower.unwrap_or(0.0), upper.unwrap_or(f64::INFINITY)),
            };
            draft.problem.column_lower.push(lower);
            draft.problem.column_upper.push(upper);
        }
        draft.warnings.extend(self.first_new_column.map(Fault::unused_variable));
        draft.warnings.extend(self.set.warning().into_iter().chain(self.sides.warning()));
    }
}

#[cold]
fn unknown_kind(word: &str) -> Fault<'_> {
    if word.eq_ignore_ascii_case("SC") || word.eq_ignore_ascii_case("SI") {
        return Fault::unsupported(word, "a semi-continuous variable");
    }
    let kinds = "UP, LO, FX, FR, MI, PL, BV, LI or UI";
    Fault::new(word, format!("expected a bound type ({kinds}), found {}", quoted(word)))
}
