//! Sums of sparse vectors.

use super::sum::{Sum, is_negligible};
use super::tolerance::CANCELLED;

/// Scratch space in which sparse vectors of one length are added up.
pub(crate) struct Accumulator {
    sums: Vec<Sum>,
    /// A bit for each index that has a term.
    touched: Vec<u64>,
}

impl Accumulator {
    pub fn new(len: usize) -> Self {
        Self { sums: vec![Sum::default(); len], touched: vec![0; len.div_ceil(64)] }
    }

    #[inline]
    pub fn add(&mut self, terms: impl Iterator<Item = (usize, f64)>) {
        for (index, term) in terms {
            self.sums[index].add(term);
            self.touched[index / 64] |= 1 << (index % 64);
        }
    }

    /// The sums that have not cancelled, in increasing order of index. Leaves all sums at zero.
    pub fn take(&mut self) -> Vec<(usize, f64)> {
        let count: u32 = self.touched.iter().map(|bits| bits.count_ones()).sum();
        let mut entries = Vec::with_capacity(count as usize);
        for (word, bits) in self.touched.iter_mut().enumerate() {
            while *bits != 0 {
                let index = 64 * word + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let Sum { value, size } = std::mem::take(&mut self.sums[index]);
                if !is_negligible(value, CANCELLED, size) {
                    entries.push((index, value));
                }
            }
        }
        entries
    }
}
