//! Points and rays of a block, with what the master sees of them.

use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::CANCELLED;

/// A value below this is what rounding has left of a zero. As an entry of the master, it would
/// ruin the scaling.
const DUST: f64 = 1e-11;

/// A point or a ray of one block.
#[derive(Debug, Default)]
pub(super) struct Proposal {
    pub cost: f64,
    /// The nonzero `(column, value)`.
    pub values: Box<[(u32, f64)]>,
    /// The nonzero `(row, activity)` in the master, in increasing order of row.
    pub linking: Box<[(usize, f64)]>,
}

impl Proposal {
    pub fn new(
        values: impl Iterator<Item = f64>,
        cost: &[f64],
        linking: &SparseMatrix,
        tally: &mut Tally,
    ) -> Self {
        tally.values.clear();
        tally.values.extend((0..).zip(values).filter(|&(_, value)| value != 0.0));
        let largest = tally.values.iter().fold(0.0, |largest: f64, at| largest.max(at.1.abs()));
        tally.values.retain(|(_, value)| value.abs() > DUST * largest.min(1.0));
        let values: Box<[(u32, f64)]> = tally.values.as_slice().into();
        let mut total = 0.0;
        for &(column, value) in &values {
            total += cost[column as usize] * value;
            tally.add(linking.entries(column as usize).map(|(row, entry)| (row, entry * value)));
        }
        Self { cost: total, values, linking: tally.take().into() }
    }

    /// Adds `weight` times the proposal to the block's `values`.
    pub fn add_to(&self, values: &mut [f64], weight: f64) {
        self.values.iter().for_each(|&(column, value)| values[column as usize] += weight * value);
    }
}

/// Scratch space for sums of sparse vectors over the master's rows.
pub(super) struct Tally {
    sums: Vec<Sum>,
    /// A bit for each row that has a term.
    touched: Vec<u64>,
    values: Vec<(u32, f64)>,
}

impl Tally {
    pub fn new(rows: usize) -> Self {
        Self {
            sums: vec![Sum::default(); rows],
            touched: vec![0; rows.div_ceil(64)],
            values: Vec::new(),
        }
    }

    #[inline]
    pub fn add(&mut self, terms: impl Iterator<Item = (usize, f64)>) {
        for (row, term) in terms {
            self.sums[row].add(term);
            self.touched[row / 64] |= 1 << (row % 64);
        }
    }

    /// The sums that have not cancelled, in increasing order of row. Leaves the tally empty.
    pub fn take(&mut self) -> Vec<(usize, f64)> {
        let count: u32 = self.touched.iter().map(|bits| bits.count_ones()).sum();
        let mut entries = Vec::with_capacity(count as usize);
        for (word, bits) in self.touched.iter_mut().enumerate() {
            while *bits != 0 {
                let row = 64 * word + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let Sum { value: sum, size } = std::mem::take(&mut self.sums[row]);
                if sum.abs() > CANCELLED * size {
                    entries.push((row, sum));
                }
            }
        }
        entries
    }
}
