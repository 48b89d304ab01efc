//! The vector under solution, whose elements are single numbers or pairs of them.

use std::ops::{Add, Mul, Sub};

use crate::numerics::sparse::Entry;
use crate::numerics::tolerance::ZERO;

pub(super) const WORD: usize = 64;

/// The words of marks that are tested at once, with vector instructions.
const STRIDE: usize = 8;

/// What a slot holds. The default is zero.
pub(super) trait Element:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
    fn is_nonzero(self) -> bool;

    /// Whether it is more than rounding noise.
    fn is_significant(self) -> bool;
}

impl Element for f64 {
    #[inline(always)]
    fn is_nonzero(self) -> bool {
        self != 0.0
    }

    #[inline(always)]
    fn is_significant(self) -> bool {
        self.abs() > ZERO
    }
}

/// An element of each of two vectors. A solve's time goes into finding the next line and not into
/// arithmetic, so two that pass the same lines cost little more than one.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Pair(pub [f64; 2]);

impl Element for Pair {
    #[inline(always)]
    fn is_nonzero(self) -> bool {
        self.0[0].is_nonzero() | self.0[1].is_nonzero()
    }

    #[inline(always)]
    fn is_significant(self) -> bool {
        self.0[0].abs() + self.0[1].abs() > ZERO
    }
}

impl Add for Pair {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
    }
}

impl Mul<f64> for Pair {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor])
    }
}

/// The elements by slots. They are zero between solves.
#[derive(Clone, Default)]
pub(super) struct Scratch<E> {
    // Invariant: `values` has `WORD` elements for each of `marks`.
    pub values: Vec<E>,
    pub marks: Vec<u64>,
}

impl<E: Element> Scratch<E> {
    pub fn resize(&mut self, slots: usize) {
        self.marks.resize(slots.div_ceil(WORD), 0);
        self.values.resize(self.marks.len() * WORD, E::default());
    }

    #[inline(always)]
    pub fn set<const MARK: bool>(&mut self, slot: usize, value: E) {
        self.values[slot] = value;
        if MARK {
            self.marks[slot / WORD] |= 1 << (slot % WORD);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, slot: usize) -> E {
        std::mem::take(&mut self.values[slot])
    }

    #[inline(always)]
    pub fn dot(&self, entries: &[Entry]) -> E {
        let term = |entry: &Entry| self.values[entry.index as usize] * entry.value;
        let (quads, rest) = entries.as_chunks::<4>();
        // Separate sums keep the additions from waiting for each other.
        let (mut even, mut odd) = (E::default(), E::default());
        for [a, b, c, d] in quads {
            even = even + (term(a) + term(b));
            odd = odd + (term(c) + term(d));
        }
        rest.iter().fold(even + odd, |sum, entry| sum + term(entry))
    }

    #[inline(always)]
    pub fn add_multiple<const MARK: bool>(&mut self, multiple: E, entries: &[Entry]) {
        for (slot, value) in entries.iter().map(|entry| entry.parts()) {
            self.set::<MARK>(slot, self.values[slot] + multiple * value);
        }
    }

    /// Visits the nonzeros among the first `slots`; `DRAIN` also clears them.
    #[inline(always)]
    pub fn visit<const MARK: bool, const DRAIN: bool>(
        &mut self,
        slots: usize,
        mut visit: impl FnMut(usize, E),
    ) {
        let mut step = 0;
        while let Some(word) = self.next_word::<MARK, true>(step, slots.div_ceil(WORD)) {
            step = word + 1;
            let mut pending = self.candidates::<MARK>(word);
            if MARK && DRAIN && pending != 0 {
                self.marks[word] = 0;
            }
            while pending != 0 {
                let slot = word * WORD + pending.trailing_zeros() as usize;
                pending &= pending - 1;
                let value = if DRAIN { self.take(slot) } else { self.values[slot] };
                if value.is_significant() {
                    visit(slot, value);
                }
            }
        }
    }

    /// The number of slots that are marked.
    #[inline(always)]
    pub fn marked(&self) -> usize {
        self.marks.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The first of the words `start..end` that may hold a nonzero, or the last unless `RISING`.
    #[inline(always)]
    pub fn next_word<const MARK: bool, const RISING: bool>(
        &self,
        mut start: usize,
        mut end: usize,
    ) -> Option<usize> {
        while start < end {
            let rest = &self.marks[start..end];
            let blanks = match if RISING { rest.first_chunk() } else { rest.last_chunk() } {
                _ if !MARK => 0,
                Some(words) => blank_words::<RISING>(words),
                None => usize::from(rest[if RISING { 0 } else { rest.len() - 1 }] == 0),
            };
            (start, end) = if RISING { (start + blanks, end) } else { (start, end - blanks) };
            if blanks == 0 || (blanks < STRIDE && rest.len() >= STRIDE) {
                return Some(if RISING { start } else { end - 1 });
            }
        }
        None
    }

    /// A bit for each slot of the word that may be nonzero.
    #[inline(always)]
    pub fn candidates<const MARK: bool>(&self, word: usize) -> u64 {
        if MARK {
            return self.marks[word];
        }
        let values = &self.values.as_chunks::<WORD>().0[word];
        let mut bits = 0;
        for (bit, &value) in values.iter().enumerate() {
            bits |= u64::from(value.is_nonzero()) << bit;
        }
        bits
    }
}

/// The number of zeros at the start of `words`, or at their end unless `RISING`.
#[inline(always)]
fn blank_words<const RISING: bool>(words: &[u64; STRIDE]) -> usize {
    let mut filled = 0u8;
    for (at, &word) in words.iter().enumerate() {
        filled |= u8::from(word != 0) << at;
    }
    (if RISING { filled.trailing_zeros() } else { filled.leading_zeros() }) as usize
}
