//! The coefficients that were given by rows, or changed one by one.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use lp_solver::numerics::sparse::SparseMatrix;

/// What a model's matrix holds beyond `loaded`: the part that came by columns from a file, which
/// is never changed, so that it can go to the solver as it is.
#[derive(Clone, Default)]
pub(crate) struct Coefficients {
    loaded_by_rows: OnceLock<SparseMatrix>,
    /// The rows after the loaded ones, each in increasing order of columns and without zeros.
    ends: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<f64>,
    /// By `(row, column)`: overrides of both.
    edits: BTreeMap<(u32, u32), f64>,
}

impl Coefficients {
    /// Whether the loaded part is all there is.
    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty() && self.edits.is_empty()
    }

    /// No fewer than the entries stored here.
    pub(crate) fn stored(&self) -> usize {
        self.values.len() + self.edits.len()
    }

    pub(crate) fn push_row(&mut self, entries: impl ExactSizeIterator<Item = (u32, f64)> + Clone) {
        self.columns.extend(entries.clone().map(|entry| entry.0));
        self.values.extend(entries.map(|entry| entry.1));
        self.ends.push(self.values.len() as u32);
    }

    /// Keeps the first `rows` of the pushed rows.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.ends.truncate(rows);
        let end = self.ends.last().map_or(0, |&end| end as usize);
        self.columns.truncate(end);
        self.values.truncate(end);
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, value: f64) {
        self.edits.insert((row as u32, column as u32), value);
    }

    fn unedited<'a>(&'a self, loaded: &SparseMatrix, row: usize) -> (&'a [u32], &'a [f64]) {
        let Some(pushed) = row.checked_sub(loaded.rows()) else {
            return self.loaded_by_rows.get_or_init(|| loaded.transpose()).column(row);
        };
        let start = pushed.checked_sub(1).map_or(0, |before| self.ends[before]);
        let range = start as usize..self.ends[pushed] as usize;
        (&self.columns[range.clone()], &self.values[range])
    }

    pub(crate) fn get(&self, loaded: &SparseMatrix, row: usize, column: usize) -> f64 {
        self.edits.get(&(row as u32, column as u32)).copied().unwrap_or_else(|| {
            let (columns, values) = self.unedited(loaded, row);
            columns.binary_search(&(column as u32)).map_or(0.0, |at| values[at])
        })
    }

    /// Visits the nonzero `(column, value)` of a row, in increasing order of columns.
    pub(crate) fn visit_row(
        &self,
        loaded: &SparseMatrix,
        row: usize,
        mut visit: impl FnMut(usize, f64),
    ) {
        let (columns, values) = self.unedited(loaded, row);
        let mut entries = columns.iter().zip(values).peekable();
        for (&(_, edited), &value) in self.edits.range((row as u32, 0)..=(row as u32, u32::MAX)) {
            while let Some((&column, &old)) = entries.next_if(|entry| *entry.0 <= edited) {
                if column < edited {
                    visit(column as usize, old);
                }
            }
            if value != 0.0 {
                visit(edited as usize, value);
            }
        }
        entries.for_each(|(&column, &value)| visit(column as usize, value));
    }
}
