//! The row etas of Forrest-Tomlin updates.
//!
//! Each is the combination of earlier slots that a new slot holds. A forward solve takes its product
//! with every eta. In a large basis, most of those meet no nonzero of the vector, so the entries are
//! also linked by slot.

use super::product_form::EtaFile;
use super::scratch::{Element, Scratch, WORD};
use crate::numerics::sparse::Entry;
use crate::numerics::tolerance::ZERO;

const NONE: u32 = u32::MAX;

/// The links are followed if the basis has this many rows for each nonzero of the vector.
const ROWS_PER_NONZERO: usize = 16;

/// They are not made for a basis with fewer rows.
const LEAST_ROWS: usize = 2000;

/// An entry of the eta that fills `slot`.
#[derive(Clone, Copy)]
struct Link {
    value: f64,
    slot: u32,
    /// The entry before it in the same slot.
    previous: u32,
}

#[derive(Clone, Default)]
pub(super) struct RowEtas {
    /// The slot that the first eta fills.
    rows: usize,
    /// Each has the slot that it retires as its index.
    pub file: EtaFile,
    /// The last link of each slot.
    last: Vec<u32>,
    links: Vec<Link>,
    /// The etas that have their links.
    linked: usize,
    /// A bit for each slot that one of those retires.
    retired: Vec<u64>,
}

impl RowEtas {
    pub fn reset(&mut self, rows: usize) {
        self.file.clear();
        self.last.clear();
        self.links.clear();
        self.retired.clear();
        (self.rows, self.linked) = (rows, 0);
    }

    pub fn push(&mut self, retired: usize, entries: &[Entry]) {
        self.file.push(retired, entries.iter().copied());
    }

    /// Applies the etas, oldest first. Returns the work.
    #[inline(always)]
    pub fn solve<const MARK: bool>(&mut self, scratch: &mut Scratch<impl Element>) -> u64 {
        if MARK
            && self.rows >= LEAST_ROWS
            && self.file.work() > scratch.marks.len() as u64
            && ROWS_PER_NONZERO * scratch.marked() <= self.rows
        {
            return self.link(scratch.values.len()) + self.follow_links(scratch);
        }
        for (age, (retired, entries)) in self.file.iter().enumerate() {
            let sum = scratch.dot(entries);
            scratch.take(retired);
            if sum.is_significant() {
                scratch.set::<MARK>(self.rows + age, sum);
            }
        }
        self.file.work()
    }

    /// Links the entries of the etas that are new. Returns the work.
    fn link(&mut self, slots: usize) -> u64 {
        self.last.resize(slots, NONE);
        self.retired.resize(slots.div_ceil(WORD), 0);
        let before = self.links.len();
        for age in self.linked..self.file.len() {
            let (retired, entries) = self.file.get(age);
            self.retired[retired / WORD] |= 1 << (retired % WORD);
            for (source, value) in entries.iter().map(|entry| entry.parts()) {
                let previous = std::mem::replace(&mut self.last[source], self.links.len() as u32);
                self.links.push(Link { value, slot: (self.rows + age) as u32, previous });
            }
        }
        self.linked = self.file.len();
        3 * (self.links.len() - before) as u64
    }

    #[inline(always)]
    fn follow_links(&self, scratch: &mut Scratch<impl Element>) -> u64 {
        let (mut work, mut word) = (0, 0);
        while let Some(next) = scratch.next_word::<true, true>(word, self.retired.len()) {
            let mut done = 0;
            // A link may lead to a later slot of the same word.
            while let pending @ 1.. = scratch.marks[next] & !done {
                let bit = pending & pending.wrapping_neg();
                let slot = next * WORD + bit.trailing_zeros() as usize;
                let value = scratch.values[slot];
                if self.retired[next] & bit != 0 || !value.is_significant() {
                    scratch.take(slot);
                }
                let mut at = if value.is_significant() { self.last[slot] } else { NONE };
                while let Some(link) = self.links.get(at as usize) {
                    let sum = scratch.values[link.slot as usize] + value * link.value;
                    scratch.set::<true>(link.slot as usize, sum);
                    (at, work) = (link.previous, work + 4);
                }
                (done, work) = (done | bit, work + 4);
            }
            word = next + 1;
        }
        work
    }

    /// Applies the transposed etas, newest first. Returns the work.
    #[inline(always)]
    pub fn solve_transposed<const MARK: bool>(&self, scratch: &mut Scratch<f64>) -> u64 {
        let (first, end) = (self.rows, self.rows + self.file.len());
        let mut work = 0;
        for word in (first / WORD..end.div_ceil(WORD)).rev() {
            // The slots of this word that the etas fill, and that are still to come.
            let mut open = u64::MAX << first.saturating_sub(word * WORD);
            open &= u64::MAX >> ((word + 1) * WORD).saturating_sub(end);
            while let pending @ 1.. = if MARK { scratch.marks[word] & open } else { open } {
                open &= (1 << pending.ilog2()) - 1;
                let slot = word * WORD + pending.ilog2() as usize;
                let value = scratch.take(slot);
                if value.abs() > ZERO {
                    let (_, entries) = self.file.get(slot - first);
                    scratch.add_multiple::<MARK>(value, entries);
                    work += entries.len();
                }
                work += 1;
            }
        }
        work as u64
    }
}
