//! Points and rays of a block, with their cost and their entries in the master.

use crate::methods::generation::Prices;
use crate::numerics::accumulator::Accumulator;
use crate::numerics::sparse::SparseMatrix;

/// A value below this is what rounding has left of a zero. As an entry of the master, it would
/// ruin the scaling.
const NEGLIGIBLE_VALUE: f64 = 1e-11;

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
        scratch: &mut Scratch,
    ) -> Self {
        // Each value is written and only a nonzero is kept, which needs no branch.
        scratch.values.resize(cost.len(), (0, 0.0));
        let mut kept = 0;
        for (column, value) in (0..).zip(values) {
            scratch.values[kept] = (column, value);
            kept += usize::from(value != 0.0);
        }
        scratch.values.truncate(kept);
        let largest = scratch.values.iter().fold(0.0, |largest: f64, at| largest.max(at.1.abs()));
        scratch.values.retain(|(_, value)| value.abs() > NEGLIGIBLE_VALUE * largest.min(1.0));
        let values: Box<[(u32, f64)]> = scratch.values.as_slice().into();
        let mut total = 0.0;
        for &(column, value) in &values {
            total += cost[column as usize] * value;
            scratch
                .sums
                .add(linking.entries(column as usize).map(|(row, entry)| (row, entry * value)));
        }
        Self { cost: total, values, linking: scratch.sums.take().into() }
    }

    /// Adds `weight` times the proposal to the block's `values`.
    pub fn add_to(&self, values: &mut [f64], weight: f64) {
        self.values.iter().for_each(|&(column, value)| values[column as usize] += weight * value);
    }

    /// Whether the cost at `prices` is negative by more than `share` of its terms.
    pub fn improves(&self, prices: Prices<'_>, share: f64) -> bool {
        let (cost, size) = prices.charge(self.cost, &self.linking);
        cost < -share * size
    }
}

/// Space that one thread reuses for the proposals of many blocks.
pub(super) struct Scratch {
    sums: Accumulator,
    values: Vec<(u32, f64)>,
    /// What the prices charge for each column.
    pub charges: Vec<f64>,
}

impl Scratch {
    pub fn new(linking_rows: usize) -> Self {
        Self { sums: Accumulator::new(linking_rows), values: Vec::new(), charges: Vec::new() }
    }
}
