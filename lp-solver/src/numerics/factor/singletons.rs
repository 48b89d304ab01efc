//! The triangular part of a basis, which needs no arithmetic.
//!
//! A column with one entry in the open rows is a pivot without multipliers, and a row with one
//! entry in the open columns is a pivot that changes nothing else. Most of a basis goes this way.

use super::elimination::{Elimination, refill};
use crate::numerics::sparse::{Entry, SparseMatrix};

#[derive(Clone, Default)]
pub(super) struct Singletons {
    row_start: Vec<u32>,
    /// The basis by rows, without its unit columns.
    row_entries: Vec<Entry>,
    open_entries: Vec<u32>,
    queue: Vec<u32>,
}

impl Singletons {
    pub fn eliminate(&mut self, matrix: &SparseMatrix, basic: &[u32], steps: &mut Elimination) {
        self.transpose(matrix, basic);
        self.eliminate_columns(matrix, basic, steps);
        if steps.len() < matrix.rows() {
            self.eliminate_rows(matrix, basic, steps);
        }
        steps.work += 10 * self.row_entries.len() as u64;
    }

    fn transpose(&mut self, matrix: &SparseMatrix, basic: &[u32]) {
        let rows = matrix.rows();
        let structural = || {
            let all = basic.iter().enumerate();
            all.filter_map(|(position, &variable)| {
                ((variable as usize) < matrix.columns()).then_some((position, variable as usize))
            })
        };
        refill(&mut self.row_start, rows + 2, 0);
        refill(&mut self.open_entries, basic.len(), 0);
        for (position, column) in structural() {
            self.open_entries[position] = matrix.column_len(column) as u32;
            matrix.column(column).0.iter().for_each(|&row| self.row_start[row as usize + 2] += 1);
        }
        for row in 2..rows + 2 {
            self.row_start[row] += self.row_start[row - 1];
        }
        self.row_entries.resize(self.row_start[rows + 1] as usize, Entry::default());
        for (position, column) in structural() {
            for (row, value) in matrix.entries(column) {
                self.row_entries[self.row_start[row + 1] as usize] = Entry::new(position, value);
                self.row_start[row + 1] += 1;
            }
        }
    }

    fn row_range(&self, row: usize) -> std::ops::Range<usize> {
        self.row_start[row] as usize..self.row_start[row + 1] as usize
    }

    fn queue_singletons(&mut self) {
        self.queue.clear();
        let counts = self.open_entries.iter().enumerate();
        self.queue.extend(counts.filter(|(_, count)| **count == 1).map(|(index, _)| index as u32));
    }

    fn eliminate_columns(&mut self, matrix: &SparseMatrix, basic: &[u32], steps: &mut Elimination) {
        self.queue_singletons();
        for (position, &variable) in basic.iter().enumerate() {
            if let Some(row) = (variable as usize).checked_sub(matrix.columns()) {
                self.pivot_on_column(row, position, 1.0, steps);
            }
        }
        let mut next = 0;
        while let Some(&position) = self.queue.get(next) {
            next += 1;
            let mut entries = matrix.entries(basic[position as usize] as usize);
            if let Some((row, pivot)) = entries.find(|&(row, _)| steps.row_is_open(row))
                && pivot.abs() >= steps.least_pivot
            {
                self.pivot_on_column(row, position as usize, pivot, steps);
            }
        }
    }

    #[inline]
    fn pivot_on_column(
        &mut self,
        row: usize,
        position: usize,
        pivot: f64,
        steps: &mut Elimination,
    ) {
        // A column that was pivoted earlier had no entry in this row, which was open then.
        for &entry in &self.row_entries[self.row_range(row)] {
            let other = entry.index as usize;
            if other != position {
                steps.upper_entries.push(entry);
                self.open_entries[other] -= 1;
                if self.open_entries[other] == 1 {
                    self.queue.push(entry.index);
                }
            }
        }
        steps.close_step(row, position, pivot);
    }

    fn eliminate_rows(&mut self, matrix: &SparseMatrix, basic: &[u32], steps: &mut Elimination) {
        let rows = matrix.rows();
        refill(&mut self.open_entries, rows, 0);
        for row in (0..rows).filter(|&row| steps.row_is_open(row)) {
            self.open_entries[row] = self.row_range(row).len() as u32;
        }
        self.queue_singletons();
        let mut next = 0;
        while let Some(&row) = self.queue.get(next) {
            next += 1;
            let row = row as usize;
            let mut entries =
                self.row_entries[self.row_range(row)].iter().map(|entry| entry.parts());
            let Some((position, pivot)) = entries.find(|&(at, _)| steps.column_is_open(at)) else {
                continue;
            };
            if pivot.abs() < steps.least_pivot {
                continue;
            }
            for (other, value) in matrix.entries(basic[position] as usize) {
                if other != row && steps.row_is_open(other) {
                    steps.lower_entries.push(Entry::new(other, value / pivot));
                    self.open_entries[other] -= 1;
                    if self.open_entries[other] == 1 {
                        self.queue.push(other as u32);
                    }
                }
            }
            steps.close_step(row, position, pivot);
        }
    }
}
