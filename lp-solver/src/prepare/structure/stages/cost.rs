//! Predicted work of Benders decomposition, and of the simplex on a problem with stages, in the units
//! of [`cost`](crate::prepare::structure::cost).

use super::Stages;
use crate::Problem;
use crate::prepare::structure::cost::{MIN_EVEN_BLOCKS, MIN_ROUNDS, SIMPLEX_SETUP};
use crate::prepare::structure::shape::Size;

/// Forming the dual, setting the blocks up and verifying, for each entry, row and column.
const BENDERS_SETUP: f64 = 150.0;

/// Further rounds for each linking column per block.
const ROUNDS_PER_COLUMN: f64 = 3.0;

/// A round in a block, for each entry, row and column.
const BLOCK_ROUND: f64 = 10.0;

/// The pivots inside a block, for each product of a row and an entry, and the share of them that each
/// later round repeats.
const BLOCK_PIVOTING: f64 = 0.6;
const REPEATED_PIVOTS: f64 = 0.04;

/// The shares of a linking row do not average out over the blocks, and move each far in every round.
const ROUNDS_PER_LINKING_ROW: f64 = 50.0;
const REPEATED_UNDER_SHARES: f64 = 0.5;

/// A round of the master, for each entry of its cuts, and each product of a row and such an entry.
const MASTER_ENTRY: f64 = 100.0;
const MASTER_PIVOTING: f64 = 1.0;

/// The loop sums the cuts of blocks once they outnumber this many, and so many for each row.
const MIN_GROUPS: f64 = 100.0;
const GROUPS_PER_ROW: f64 = 2.0;

/// The simplex's pivots, for each product of a row and a linking entry.
const SIMPLEX_COUPLING: f64 = 3.0;

/// The few numbers about stages that predict how fast they solve.
pub(super) struct StagedShape {
    /// Without their entries in linking columns.
    blocks: Vec<Size>,
    /// The linking columns with their entries, and the rows of no block.
    master: Size,
    /// The columns that the master gets for the blocks' shares of linking rows.
    shares: f64,
}

impl StagedShape {
    pub fn new(problem: &Problem, stages: &Stages) -> Self {
        let blocks = &stages.blocks;
        let mut counts = vec![[0usize; 3]; blocks.count + 1];
        let part = |block: Option<u32>| block.map_or(blocks.count, |block| block as usize);
        blocks.of_row.iter().for_each(|&block| counts[part(block)][0] += 1);
        for (column, &block) in blocks.of_column.iter().enumerate() {
            let [_, columns, nonzeros] = &mut counts[part(block)];
            (*columns, *nonzeros) = (*columns + 1, *nonzeros + problem.matrix.column_len(column));
        }
        let size = |[rows, columns, nonzeros]: [f64; 3]| Size { rows, columns, nonzeros };
        let mut parts: Vec<_> =
            counts.iter().map(|it| size(it.map(|count| count as f64))).collect();
        let master = parts.pop().unwrap_or_default();
        Self { blocks: parts, master, shares: (stages.linking_rows.len() * blocks.count) as f64 }
    }

    fn total(&self, measure: impl Fn(Size) -> f64) -> f64 {
        self.blocks.iter().copied().map(measure).sum()
    }

    /// The number of equal blocks that would share the entries as evenly.
    fn even_blocks(&self) -> f64 {
        let sum = |power| self.total(|block| block.nonzeros.powi(power));
        (sum(1).powi(2) / sum(2).max(1.0)).max(1.0)
    }

    fn block_pivots(&self) -> f64 {
        BLOCK_PIVOTING * self.total(|block| block.rows * (block.nonzeros + block.columns))
    }

    /// Infinite if one block is nearly the whole problem, however many tiny ones there are.
    pub fn benders_work(&self) -> f64 {
        if self.even_blocks() < MIN_EVEN_BLOCKS {
            return f64::INFINITY;
        }
        let Self { master, shares, .. } = *self;
        let extent = master.nonzeros + self.total(|it| it.nonzeros + it.rows + it.columns);
        // Only the blocks that a column reaches can average out in it.
        let reached = (master.nonzeros / master.columns.max(1.0)).clamp(1.0, self.even_blocks());
        let linking_rows = shares / self.blocks.len().max(1) as f64;
        let rounds = MIN_ROUNDS
            + ROUNDS_PER_COLUMN * master.columns / reached
            + ROUNDS_PER_LINKING_ROW * linking_rows;
        let repeated = if shares > 0.0 { REPEATED_UNDER_SHARES } else { REPEATED_PIVOTS };
        let groups = reached.min(MIN_GROUPS + GROUPS_PER_ROW * (master.columns + shares));
        let cut_entries = groups * master.columns + shares;
        let master_round =
            cut_entries * (MASTER_ENTRY + MASTER_PIVOTING * (master.columns + shares));
        let pricing = BLOCK_ROUND * extent + repeated * self.block_pivots();
        BENDERS_SETUP * extent + self.block_pivots() + rounds * (pricing + master_round)
    }

    /// Through the linking columns, a pivot reaches into other blocks than its own.
    pub fn simplex_work(&self) -> f64 {
        let nonzeros = self.master.nonzeros + self.total(|block| block.nonzeros);
        let rows = self.total(|block| block.rows);
        SIMPLEX_SETUP * nonzeros
            + self.block_pivots()
            + SIMPLEX_COUPLING * rows * self.master.nonzeros
    }
}
