//! The time file: which rows and columns of the core are in the second stage.

use super::element::Core;
use super::records::{Sections, expected, expected_fields, walk};
use crate::format::draft::keyword;
use crate::format::error::{Fault, FileErrorKind, quoted};

/// The two stages.
pub(super) struct Periods<'a> {
    pub names: Vec<&'a str>,
    pub is_second_row: Vec<bool>,
    pub is_second_column: Vec<bool>,
}

impl Periods<'_> {
    /// Whether the period `name` is the second.
    pub fn is_second<'a>(&self, name: &'a str) -> Result<bool, Fault<'a>> {
        is_second(&self.names, name)
    }
}

fn is_second<'a>(names: &[&str], name: &'a str) -> Result<bool, Fault<'a>> {
    let place = names.iter().position(|known| known.eq_ignore_ascii_case(name));
    place.map(|place| place == 1).ok_or_else(|| expected("a period of the time file", name))
}

#[derive(Clone, Copy)]
enum Header {
    Title,
    Periods,
    Rows,
    Columns,
}

struct Reader<'a, 'c> {
    core: &'c Core<'c>,
    section: Header,
    names: Vec<&'a str>,
    /// Whether each row and column is in the second stage, where the file has said so.
    rows: Vec<Option<bool>>,
    columns: Vec<Option<bool>>,
}

pub(super) fn read<'a>(text: &'a str, core: &Core<'_>) -> Result<Periods<'a>, Fault<'a>> {
    let (draft, problem) = (core.draft, &core.draft.problem);
    let (rows, columns) = (vec![None; problem.rows()], vec![None; problem.columns()]);
    let mut reader = Reader { core, section: Header::Title, names: Vec::new(), rows, columns };
    let end = walk(text, &mut reader)?;
    let Reader { names, rows, columns, .. } = reader;
    let &[_, second] = &names[..] else {
        return Err(Fault::new(end, format!("expected two periods, found {}", names.len())));
    };
    let complete = |stages: Vec<Option<bool>>, names: &[std::borrow::Cow<'_, str>]| {
        let missing = |name: &str| Fault::new(end, format!("{} is in no period", quoted(name)));
        let pairs = stages.into_iter().zip(names);
        pairs.map(|(stage, name)| stage.ok_or_else(|| missing(name))).collect::<Result<Vec<_>, _>>()
    };
    let is_second_row = complete(rows, &draft.row_names)?;
    let is_second_column = complete(columns, &draft.column_names)?;
    for column in (0..problem.columns()).filter(|&column| is_second_column[column]) {
        if let Some((row, _)) = problem.matrix.entries(column).find(|it| !is_second_row[it.0]) {
            let (column, row) =
                (quoted(&draft.column_names[column]), quoted(&draft.row_names[row]));
            let message = format!("column {column} of this period is in row {row} of the first");
            return Err(Fault::new(second, message));
        }
    }
    Ok(Periods { names, is_second_row, is_second_column })
}

impl<'a> Sections<'a> for Reader<'a, '_> {
    type Header = Header;
    const HEADERS: &'static [(&'static str, Header)] = &[
        ("TIME", Header::Title),
        ("NAME", Header::Title),
        ("PERIODS", Header::Periods),
        ("ROWS", Header::Rows),
        ("COLUMNS", Header::Columns),
    ];

    fn open(&mut self, header: Header, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        self.section = header;
        match (header, fields) {
            (Header::Periods, &[_, word, ..]) if keyword(word, &[("NETWORK", ())]).is_some() => {
                Err(expected("IMPLICIT or EXPLICIT", word))
            }
            _ => Ok(()),
        }
    }

    fn data(&mut self, fields: &[&'a str]) -> Result<(), Fault<'a>> {
        match (self.section, fields) {
            (Header::Title, _) => return Err(expected("TIME or PERIODS", fields[0])),
            (Header::Periods, &[name]) => self.add_period(name)?,
            (Header::Periods, &[column, row, name]) => {
                // The objective is the first row of all.
                let (column, row) = (self.core.column(column)?, self.core.row(row)?.unwrap_or(0));
                self.add_period(name)?;
                let (is_second, first) = (self.names.len() == 2, |at| at * (self.names.len() - 1));
                self.columns[first(column)..].fill(Some(is_second));
                self.rows[first(row)..].fill(Some(is_second));
            }
            (Header::Periods, _) => {
                return Err(expected_fields("a column, a row and a period's name", fields));
            }
            (Header::Rows, &[row, name]) => {
                let is_second = is_second(&self.names, name)?;
                if let Some(row) = self.core.row(row)? {
                    self.rows[row] = Some(is_second);
                }
            }
            (Header::Columns, &[column, name]) => {
                self.columns[self.core.column(column)?] = Some(is_second(&self.names, name)?);
            }
            _ => return Err(expected_fields("a name and its period", fields)),
        }
        Ok(())
    }
}

impl<'a> Reader<'a, '_> {
    fn add_period(&mut self, name: &'a str) -> Result<(), Fault<'a>> {
        if self.names.len() == 2 {
            let message = "this is a third stage, and only problems of two stages can be read";
            return Err(Fault {
                kind: FileErrorKind::Unsupported,
                at: name,
                message: message.into(),
            });
        }
        if is_second(&self.names, name).is_ok() {
            return Err(Fault::new(name, format!("period {} is declared twice", quoted(name))));
        }
        self.names.push(name);
        Ok(())
    }
}
