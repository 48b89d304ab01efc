//! Bounds from dynamic programming over one knapsack row.
//!
//! The table has the greatest profit of each tail of the items in each capacity. Weights that are
//! not small multiples of a unit are rounded down to a grid, which can only raise the profit.

use super::Knapsack;
use crate::integer::numbers::floor;

/// The most cells for each item, and in all, of a table with exact weights.
pub(super) const MAX_WIDTH: usize = 1 << 16;
const MAX_CELLS: usize = 1 << 21;
/// The cells for each item where weights are rounded.
const GRID: f64 = 500.0;
/// A weight this near below a cell's edge is on it. A capacity gets that for all its copies at once.
const WEIGHT_ERROR: f64 = 1e-9;
const CAPACITY_ERROR: f64 = 1e-3;

#[derive(Default)]
pub(super) struct Table {
    pub knapsack: usize,
    /// The cells in one unit of weight.
    scale: f64,
    width: usize,
    profits: Vec<f64>,
    spare: Vec<f64>,
}

impl Table {
    /// Fills it for items with these `[profit, weight, copies]`. Returns the counted work.
    pub fn fill(
        &mut self,
        knapsack: &Knapsack,
        items: impl DoubleEndedIterator<Item = [f64; 3]> + ExactSizeIterator,
    ) -> u64 {
        let (count, most) = (items.len(), MAX_WIDTH.min(MAX_CELLS / (items.len() + 1)) as f64);
        let exact = knapsack.unit.map(f64::recip).filter(|scale| knapsack.capacity * scale < most);
        self.scale = exact.unwrap_or(GRID / knapsack.capacity);
        let width = (knapsack.capacity * self.scale + CAPACITY_ERROR) as usize + 1;
        self.width = width;
        self.profits.resize(self.profits.len().max((count + 1) * width), 0.0);
        self.profits[count * width..][..width].fill(0.0);
        let mut passes = 0;
        for (at, [profit, weight, mut copies]) in items.enumerate().rev() {
            let (row, next) = self.profits[at * width..].split_at_mut(width);
            let (cells, mut bundle) = (floor(weight * self.scale + WEIGHT_ERROR), 1f64);
            add_bundle(row, &next[..width], cells as usize, profit);
            copies -= 1.0;
            // Bundles of 1, 2, 4 and so on add up to any number of copies.
            while copies > 0.0 {
                bundle = (2.0 * bundle).min(copies);
                self.spare.clear();
                self.spare.extend_from_slice(row);
                add_bundle(row, &self.spare, (bundle * cells) as usize, bundle * profit);
                (copies, passes) = (copies - bundle, passes + 1);
            }
        }
        ((count + passes) * (10 + width / 2)) as u64
    }

    /// A bound on the profit of the items from `first` on, in this much `room`.
    #[inline]
    pub fn bound(&self, first: usize, room: f64) -> f64 {
        let cell = ((room * self.scale + CAPACITY_ERROR) as usize).min(self.width - 1);
        self.profits[first * self.width + cell]
    }
}

fn add_bundle(row: &mut [f64], without: &[f64], cells: usize, profit: f64) {
    let cells = cells.min(row.len());
    row[..cells].copy_from_slice(&without[..cells]);
    for ((best, &left), &rest) in row[cells..].iter_mut().zip(&without[cells..]).zip(without) {
        *best = if rest + profit > left { rest + profit } else { left };
    }
}
