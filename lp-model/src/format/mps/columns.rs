//! The COLUMNS section of an MPS file.

use std::borrow::Cow;

use lp_solver::numerics::sparse::SparseMatrix;

use super::rows::{Entry, Rows, Target, repeated};
use crate::format::draft::{Draft, NameSet, keyword};
use crate::format::error::{Fault, quoted};
use crate::format::number;

#[derive(Default)]
pub(super) struct Columns<'a> {
    pub names: NameSet<'a>,
    integer: Vec<bool>,
    first_integer: Option<&'a str>,
    among_integers: bool,
    /// NaN until the file gives one.
    cost: Vec<f64>,
    start: Vec<u32>,
    index: Vec<u32>,
    value: Vec<f64>,
    /// For each row, how many columns there were at its latest entry.
    latest_entry: Vec<u32>,
    /// Entries apart from the first run of their column: column, row, and the entry.
    scattered: Vec<(usize, u32, Entry<'a>)>,
}

impl<'a> Columns<'a> {
    #[inline]
    pub fn read(&mut self, fields: &[&'a str], rows: &Rows<'a>) -> Result<(), Fault<'a>> {
        let entries = match rows.entries(fields, &fields[1..]) {
            Ok(entries) => entries,
            Err(fault) => return self.marker(fields).unwrap_or(Err(fault)),
        };
        for entry in entries.iter().flatten() {
            number::coefficient(entry.value, entry.number)?;
        }
        self.latest_entry.resize(rows.count(), 0);
        let column = self.find_or_add(fields[0]);
        let count = self.names.len() as u32;
        let is_latest = column + 1 == self.names.len();
        let is_repeated = |entry: &&Entry| match entry.target {
            Target::Constraint(row) => is_latest && self.latest_entry[row as usize] == count,
            Target::Objective => !self.cost[column].is_nan(),
            Target::Ignored => false,
        };
        if let Some(entry) = entries.iter().flatten().find(is_repeated) {
            return Err(repeated(entry.row));
        }
        for &entry in entries.iter().flatten() {
            match entry.target {
                Target::Constraint(_) if entry.value == 0.0 => {}
                Target::Constraint(row) if is_latest => {
                    self.latest_entry[row as usize] = count;
                    self.index.push(row);
                    self.value.push(entry.value);
                }
                Target::Constraint(row) => self.scattered.push((column, row, entry)),
                Target::Objective => self.cost[column] = entry.value,
                Target::Ignored => {}
            }
        }
        Ok(())
    }

    #[inline]
    pub fn find_or_add(&mut self, name: &'a str) -> usize {
        if self.names.last() == Some(&name) {
            return self.names.len() - 1;
        }
        let (column, is_new) = self.names.insert_full(name);
        if is_new {
            self.start.push(self.index.len() as u32);
            self.cost.push(f64::NAN);
            self.integer.push(false);
            if self.among_integers {
                self.mark_integer(column, name);
            }
        }
        column
    }

    pub fn mark_integer(&mut self, column: usize, at: &'a str) {
        self.integer[column] = true;
        self.first_integer.get_or_insert(at);
    }

    /// `None` if the line is no marker.
    fn marker(&mut self, fields: &[&'a str]) -> Option<Result<(), Fault<'a>>> {
        let bare = |word: &'a str| word.trim_matches(['\'', '"']);
        let &[.., marker, kind] = fields else { return None };
        if !bare(marker).eq_ignore_ascii_case("MARKER") {
            return None;
        }
        Some(match keyword(bare(kind), &[("INTORG", true), ("INTEND", false)]) {
            Some(opens) => {
                self.among_integers = opens;
                Ok(())
            }
            None if bare(kind).starts_with("SOS") => {
                Err(Fault::unsupported(kind, "special ordered sets"))
            }
            None => {
                let message = format!("expected 'INTORG' or 'INTEND', found {}", quoted(kind));
                Err(Fault::new(kind, message))
            }
        })
    }

    pub fn finish(mut self, draft: &mut Draft<'a>) -> Result<(), Fault<'a>> {
        self.start.push(self.index.len() as u32);
        let rows = draft.problem.rows();
        let matrix = SparseMatrix::from_parts(rows, self.start, self.index, self.value);
        draft.problem.matrix = if self.scattered.is_empty() {
            matrix
        } else {
            with_scattered(&matrix, self.scattered)?
        };
        self.cost.iter_mut().filter(|cost| cost.is_nan()).for_each(|cost| *cost = 0.0);
        draft.problem.cost = self.cost;
        draft.column_names = self.names.into_iter().map(Cow::Borrowed).collect();
        (draft.integer, draft.first_integer) = (self.integer, self.first_integer);
        Ok(())
    }
}

fn with_scattered<'a>(
    matrix: &SparseMatrix,
    mut scattered: Vec<(usize, u32, Entry<'a>)>,
) -> Result<SparseMatrix, Fault<'a>> {
    scattered.sort_by_key(|entry| entry.0);
    let mut scattered = scattered.into_iter().peekable();
    let mut whole = SparseMatrix::new(matrix.rows());
    let mut latest_column = vec![None; matrix.rows()];
    for column in 0..matrix.columns() {
        let mut entries: Vec<_> = matrix.entries(column).collect();
        entries.iter().for_each(|&(row, _)| latest_column[row] = Some(column));
        while let Some((_, row, entry)) = scattered.next_if(|entry| entry.0 == column) {
            if latest_column[row as usize].replace(column) == Some(column) {
                return Err(repeated(entry.row));
            }
            entries.push((row as usize, entry.value));
        }
        whole.push_column(entries);
    }
    Ok(whole)
}
