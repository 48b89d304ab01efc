//! The columns that each row of the kernel has entries in.
//!
//! A dense row meets most pivot columns. Searching it for each would take quadratic time, so a long
//! row keeps its closed columns until they are half of it.

use super::elimination::refill;
use super::lines::Lines;

const LONG: usize = 64;

#[derive(Clone, Default)]
pub(super) struct RowPatterns {
    listed: Lines<u32>,
    /// The open columns of each row.
    lengths: Vec<u32>,
    is_closed: Vec<bool>,
}

impl RowPatterns {
    /// Becomes empty rows, with room for about these `lengths`.
    pub fn reset(&mut self, lengths: &[u32], columns: usize) {
        self.listed.reset(lengths.iter().map(|&len| len as usize));
        refill(&mut self.lengths, lengths.len(), 0);
        refill(&mut self.is_closed, columns, false);
    }

    #[inline]
    pub fn len(&self, row: usize) -> usize {
        self.lengths[row] as usize
    }

    #[inline]
    pub fn columns(&self, row: usize) -> impl Iterator<Item = usize> {
        let (listed, is_exact) = (self.listed.get(row), self.listed.len(row) == self.len(row));
        listed.iter().map(|&it| it as usize).filter(move |&it| is_exact || !self.is_closed[it])
    }

    /// The column at a place below [`len`](Self::len) in a row that has been purged.
    #[inline]
    pub fn column(&self, row: usize, at: usize) -> usize {
        self.listed.get(row)[at] as usize
    }

    #[inline]
    pub fn push(&mut self, row: usize, column: usize) {
        self.listed.push(row, column as u32);
        self.lengths[row] += 1;
    }

    /// Takes out a `column` that is leaving all of its rows.
    #[inline]
    pub fn close(&mut self, row: usize, column: usize) {
        self.lengths[row] -= 1;
        self.is_closed[column] = true;
        if self.listed.len(row) < LONG {
            self.listed.take(row, |&held| held as usize == column);
        } else if self.listed.len(row) > 2 * self.len(row) {
            self.purge(row);
        }
    }

    /// Drops the closed columns that a row still lists.
    #[inline]
    pub fn purge(&mut self, row: usize) {
        let mut at = 0;
        while self.listed.len(row) > self.len(row) {
            if self.is_closed[self.column(row, at)] {
                self.listed.swap_remove(row, at);
            } else {
                at += 1;
            }
        }
    }
}
