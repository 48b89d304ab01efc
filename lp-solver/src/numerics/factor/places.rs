//! Where each row's entry lies in a long column of the kernel.
//!
//! A dense column meets most pivot rows. Without this index, each of those steps would go through the
//! whole column, and the elimination would take quadratic time.

use super::elimination::refill;
use crate::numerics::sparse::Entry;

/// A column gets an index if it has this many entries, and the second number for each that a step changes.
const LONG: usize = 100;
const ENTRIES_PER_CHANGE: usize = 8;
/// All indices together have at most this many elements.
const MAX_PLACES: usize = 4_000_000;

const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Places {
    height: usize,
    /// For each column, where its index starts in `places`.
    starts: Vec<u32>,
    /// Stale for a row that has no entry in the column, so nothing has to be cleared.
    places: Vec<u32>,
    used: usize,
}

impl Places {
    pub fn reset(&mut self, height: usize, width: usize) {
        (self.height, self.used) = (height, 0);
        refill(&mut self.starts, width, NONE);
    }

    /// The index of a column that has these `entries`. It is made if a step with so many `changes`
    /// shows the need.
    #[inline]
    pub fn of(&mut self, column: usize, entries: &[Entry], changes: usize) -> Option<&mut [u32]> {
        if self.starts[column] == NONE {
            let is_long = entries.len() >= LONG.max(ENTRIES_PER_CHANGE * changes);
            if !is_long || self.used + self.height > MAX_PLACES {
                return None;
            }
            self.make(column, entries);
        }
        Some(&mut self.places[self.starts[column] as usize..][..self.height])
    }

    #[cold]
    fn make(&mut self, column: usize, entries: &[Entry]) {
        self.starts[column] = self.used as u32;
        self.places.resize(self.places.len().max(self.used + self.height), 0);
        for (place, entry) in (0..).zip(entries) {
            self.places[self.used + entry.index as usize] = place;
        }
        self.used += self.height;
    }

    /// The value at `row`, which must be one of the column's `entries`.
    #[inline]
    pub fn value(&self, column: usize, entries: &[Entry], row: usize) -> Option<f64> {
        match self.starts[column] {
            NONE => entries.iter().find(|entry| entry.index as usize == row),
            start => entries.get(self.places[start as usize + row] as usize),
        }
        .map(|entry| entry.value)
    }
}
