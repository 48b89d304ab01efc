//! Triangular solves that visit only the nonzeros.
//!
//! Slots are taken 64 at a time, with a bit for each that may be nonzero. A very sparse solve
//! (`MARK`) sets those bits as it scatters; a denser one reads them off the values with vector
//! comparisons. Either way no branch asks "is this zero?" of every slot, and no graph is searched.

use super::scratch::{Element, Scratch, WORD};
use crate::numerics::sparse::Entry;

/// A row or a column of a triangle, without its pivot.
#[derive(Clone, Copy, Default)]
struct Line {
    start: u32,
    len: u32,
    /// The bits of the entries that lie in this line's own word.
    near: u64,
    inverse_pivot: f64,
}

#[inline(always)]
fn near_bit(slot: usize, entry: u32) -> u64 {
    u64::from(entry as usize / WORD == slot / WORD) << (entry as usize % WORD)
}

/// A triangular matrix as the lines that a solve scatters.
#[derive(Clone, Default)]
pub(super) struct Triangle {
    // Invariant: every entry's index is below `slots`, and every line lies within `entries`.
    slots: usize,
    lines: Vec<Line>,
    entries: Vec<Entry>,
    /// How many entries each line can hold where it lies.
    room: Vec<u32>,
    /// A bit for each line that has entries.
    occupied: Vec<u64>,
    built_nonzeros: usize,
}

impl Triangle {
    pub fn reset(&mut self, slots: usize) {
        self.slots = slots;
        self.lines.clear();
        self.entries.clear();
        self.room.clear();
        self.occupied.clear();
        self.occupied.resize(slots.div_ceil(WORD), 0);
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    /// Those before any line was pushed to the transposition.
    pub fn built_nonzeros(&self) -> usize {
        self.built_nonzeros
    }

    /// The share of a solve's work that is owed to lines pushed since the transposition.
    pub fn grown_share(&self) -> f64 {
        let grown = self.entries.len() - self.built_nonzeros;
        grown as f64 / (self.entries.len() + self.lines.len() + 1) as f64
    }

    #[inline]
    pub fn push_line(&mut self, inverse_pivot: f64, entries: impl Iterator<Item = Entry>) {
        let (slot, start) = (self.lines.len(), self.entries.len());
        let mut near = 0;
        self.entries.extend(entries.inspect(|entry| {
            assert!((entry.index as usize) < self.slots);
            near |= near_bit(slot, entry.index);
        }));
        let len = (self.entries.len() - start) as u32;
        self.occupied[slot / WORD] |= u64::from(len > 0) << (slot % WORD);
        self.lines.push(Line { start: start as u32, len, near, inverse_pivot });
        self.room.push(len);
    }

    #[inline]
    pub fn append(&mut self, slot: usize, entry: Entry) {
        assert!((entry.index as usize) < self.slots);
        let line = &mut self.lines[slot];
        if line.len == self.room[slot] {
            let start = self.entries.len();
            self.room[slot] = line.len + line.len / 2 + 6;
            self.entries.extend_from_within(line.start as usize..(line.start + line.len) as usize);
            self.entries.resize(start + self.room[slot] as usize, Entry::default());
            line.start = start as u32;
        }
        self.entries[(line.start + line.len) as usize] = entry;
        line.len += 1;
        line.near |= near_bit(slot, entry.index);
    }

    /// The inverse pivot and the entries of a line.
    #[inline]
    pub fn line(&self, slot: usize) -> (f64, &[Entry]) {
        let line = &self.lines[slot];
        (line.inverse_pivot, &self.entries[line.start as usize..][..line.len as usize])
    }

    pub fn retire(&mut self, slot: usize) {
        self.lines[slot].inverse_pivot = 0.0;
    }

    /// Becomes the transpose of `other`, which nothing has been appended to.
    pub fn transpose_of(&mut self, other: &Self) {
        self.reset(other.slots);
        self.room.resize(other.lines.len(), 0);
        for entry in &other.entries {
            self.room[entry.index as usize] += 1;
        }
        let mut start = 0;
        self.lines.extend(other.lines.iter().zip(&self.room).enumerate().map(
            |(slot, (line, &room))| {
                self.occupied[slot / WORD] |= u64::from(room > 0) << (slot % WORD);
                start += room;
                Line { start: start - room, len: 0, near: 0, inverse_pivot: line.inverse_pivot }
            },
        ));
        self.entries.resize(other.entries.len(), Entry::default());
        for (from, line) in other.lines.iter().enumerate() {
            for entry in &other.entries[line.start as usize..][..line.len as usize] {
                let to = &mut self.lines[entry.index as usize];
                self.entries[(to.start + to.len) as usize] = Entry::new(from, entry.value);
                to.len += 1;
                to.near |= near_bit(entry.index as usize, from as u32);
            }
        }
        self.built_nonzeros = self.entries.len();
    }

    /// Solves in place with a unit diagonal. Returns the work.
    #[inline(always)]
    pub fn solve_unit<const MARK: bool, const RISING: bool>(
        &self,
        scratch: &mut Scratch<impl Element>,
    ) -> u64 {
        let words = self.lines.len().div_ceil(WORD);
        let (mut work, mut start, mut end) = (0, 0, words);
        while let Some(word) = scratch.next_word::<MARK, RISING>(start, end) {
            (start, end) = if RISING { (word + 1, end) } else { (start, word) };
            let occupied = self.occupied[word];
            if occupied == 0 {
                continue;
            }
            let mut pending = scratch.candidates::<MARK>(word) & occupied;
            while pending != 0 {
                let slot = word * WORD + pop_bit::<RISING>(&mut pending);
                let value = scratch.values[slot];
                if value.is_significant() {
                    let line = &self.lines[slot];
                    pending |= line.near & occupied;
                    work += self.scatter::<MARK, _>(line, value, scratch);
                }
            }
        }
        work + words as u64
    }

    /// Solves, and visits each nonzero of the result; `DRAIN` clears it too. Returns the work.
    #[inline(always)]
    pub fn solve<const MARK: bool, const RISING: bool, const DRAIN: bool, E: Element>(
        &self,
        scratch: &mut Scratch<E>,
        mut visit: impl FnMut(usize, E),
    ) -> u64 {
        let words = self.lines.len().div_ceil(WORD);
        let (mut work, mut start, mut end) = (0, 0, words);
        while let Some(word) = scratch.next_word::<MARK, RISING>(start, end) {
            (start, end) = if RISING { (word + 1, end) } else { (start, word) };
            let mut pending = scratch.candidates::<MARK>(word);
            if pending == 0 {
                continue;
            }
            while pending != 0 {
                let slot = word * WORD + pop_bit::<RISING>(&mut pending);
                let line = &self.lines[slot];
                let value = scratch.take(slot) * line.inverse_pivot;
                if value.is_significant() {
                    if !DRAIN {
                        scratch.values[slot] = value;
                    }
                    visit(slot, value);
                    pending |= line.near;
                    work += self.scatter::<MARK, _>(line, value, scratch);
                }
            }
            if MARK && DRAIN {
                scratch.marks[word] = 0;
            }
        }
        work + words as u64
    }

    #[inline(always)]
    fn scatter<const MARK: bool, E: Element>(
        &self,
        line: &Line,
        multiple: E,
        scratch: &mut Scratch<E>,
    ) -> u64 {
        assert!(self.slots <= scratch.values.len());
        let range = line.start as usize..line.start as usize + line.len as usize;
        // SAFETY: a line lies within `entries`, an entry's index is below `slots`, and the scratch
        // has that many values and a mark for each.
        unsafe {
            let (values, marks) = (scratch.values.as_mut_ptr(), scratch.marks.as_mut_ptr());
            for entry in self.entries.get_unchecked(range) {
                let (slot, value) = entry.parts();
                *values.add(slot) = *values.add(slot) - multiple * value;
                if MARK {
                    *marks.add(slot / WORD) |= 1 << (slot % WORD);
                }
            }
        }
        6 + u64::from(line.len)
    }
}

#[inline(always)]
fn pop_bit<const RISING: bool>(bits: &mut u64) -> usize {
    let bit = if RISING { bits.trailing_zeros() } else { bits.ilog2() };
    *bits ^= 1 << bit;
    bit as usize
}
