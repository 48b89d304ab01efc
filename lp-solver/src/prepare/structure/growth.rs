//! Blocks that grow as linking rows are moved into them.
//!
//! The simplex needs about a pivot a row, and a pivot costs up to a pass over the entries. So the
//! cost of an LP is taken as `rows * nonzeros`, and that of a decomposition as
//!
//! ```text
//! sum over blocks of rows * nonzeros  +  MASTER_WEIGHT * linking rows * their nonzeros.
//! ```
//!
//! Moving rows into the blocks lowers the second term and raises the first, steeply if they join
//! many blocks. The blocks are a union-find forest over the rows. It does not compress paths, so
//! that a move can be undone as soon as it is seen to cost more than it saves.

use super::candidates::Grouping;
use super::pattern::Pattern;
use crate::Blocks;
use crate::numerics::sort::Sort;

/// A master's columns are sums of many original ones, so its rows cost more than a block's.
const MASTER_WEIGHT: f64 = 4.0;

/// A block with more than this share of the rows is no easier than the whole problem.
const LARGEST_SHARE: f64 = 0.8;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct BlockSize {
    rows: u32,
    nonzeros: u32,
}

impl BlockSize {
    fn cost(self) -> f64 {
        f64::from(self.rows) * f64::from(self.nonzeros)
    }

    fn plus(self, other: Self) -> Self {
        Self { rows: self.rows + other.rows, nonzeros: self.nonzeros + other.nonzeros }
    }

    fn minus(self, other: Self) -> Self {
        Self { rows: self.rows - other.rows, nonzeros: self.nonzeros - other.nonzeros }
    }
}

#[derive(Clone, Copy)]
struct PartitionCost {
    blocks: usize,
    block_cost: f64,
    linking: BlockSize,
}

enum UndoRecord {
    Placed { row: u32 },
    Claimed { column: u32 },
    Joined { child: u32 },
}

pub(super) struct Growth<'a> {
    pattern: &'a Pattern,
    /// Of each row: `NONE` while it links, and itself at the root of a block.
    parent: Vec<u32>,
    /// Of the tree under each row.
    size: Vec<BlockSize>,
    /// Of each column: a block row that holds it, or `NONE`.
    holder: Vec<u32>,
    totals: PartitionCost,
    used_rows: u32,
    changes: Vec<UndoRecord>,
}

impl<'a> Growth<'a> {
    /// The blocks that grow from the groups in this `order`, and then from single rows.
    pub fn in_order(pattern: &'a Pattern, grouping: &Grouping, order: &[usize]) -> Self {
        let mut growth = Self::new(pattern);
        order.iter().for_each(|&group| growth.try_rows(&grouping.groups[group]));
        growth.try_remaining_rows();
        growth
    }

    /// No blocks yet: every row links.
    fn new(pattern: &'a Pattern) -> Self {
        let used_rows = pattern.used_rows().count() as u32;
        let linking = BlockSize { rows: used_rows, nonzeros: pattern.nonzeros() as u32 };
        Self {
            pattern,
            parent: vec![NONE; pattern.rows()],
            size: vec![BlockSize::default(); pattern.rows()],
            holder: vec![NONE; pattern.columns()],
            totals: PartitionCost { blocks: 0, block_cost: 0.0, linking },
            used_rows,
            changes: Vec::new(),
        }
    }

    pub fn blocks(&self) -> usize {
        self.totals.blocks
    }

    /// Moves all of the linking `rows` into the blocks if that lowers the cost, or else none.
    fn try_rows(&mut self, rows: &[u32]) {
        let before = self.totals;
        let nonzeros = rows.iter().map(|&row| self.pattern.row(row).len() as u32).sum();
        self.totals.linking = before.linking.minus(BlockSize { rows: rows.len() as u32, nonzeros });
        let saving = MASTER_WEIGHT * (before.linking.cost() - self.totals.linking.cost());
        self.changes.clear();
        if !rows.iter().all(|&row| self.place(row, before.block_cost + saving)) {
            self.undo();
            self.totals = before;
        }
    }

    /// Tries each remaining row alone, as a rejected group may have had some that cost little.
    /// A row that lies within one block links nothing, and joins it whatever that costs.
    fn try_remaining_rows(&mut self) {
        let mut rest: Vec<u32> = self.pattern.used_rows().filter(|&row| self.links(row)).collect();
        rest.sort_rising(|&row| self.pattern.row(row).len());
        for row in rest {
            if self.lies_within_a_block(row) {
                let nonzeros = self.pattern.row(row).len() as u32;
                self.totals.linking = self.totals.linking.minus(BlockSize { rows: 1, nonzeros });
                self.place(row, f64::INFINITY);
            } else {
                self.try_rows(&[row]);
            }
        }
    }

    /// The partition, with blocks numbered in the order of their first rows.
    pub fn into_blocks(self) -> Blocks {
        let mut of_row = vec![None; self.parent.len()];
        let mut count = 0;
        for row in (0..self.parent.len() as u32).filter(|&row| !self.links(row)) {
            let block = *of_row[self.root(row) as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
            of_row[row as usize] = Some(block);
        }
        let block_of = |&holder: &u32| of_row.get(holder as usize).copied().flatten();
        let of_column = self.holder.iter().map(block_of).collect();
        Blocks { count: count as usize, of_row, of_column }
    }

    fn links(&self, row: u32) -> bool {
        self.parent[row as usize] == NONE
    }

    /// Whether the row touches just one block. Its other columns can follow it there.
    fn lies_within_a_block(&self, row: u32) -> bool {
        let holders = self.pattern.row(row).iter().map(|&column| self.holder[column as usize]);
        let mut blocks = holders.filter(|&holder| holder != NONE).map(|holder| self.root(holder));
        blocks.next().is_some_and(|first| blocks.all(|block| block == first))
    }

    fn root(&self, mut row: u32) -> u32 {
        while self.parent[row as usize] != row {
            row = self.parent[row as usize];
        }
        row
    }

    /// Puts `row` in a block. Gives up, half done, once the blocks cost more than a finite
    /// `limit` or one of them is too large.
    fn place(&mut self, row: u32, limit: f64) -> bool {
        let columns = self.pattern.row(row);
        self.parent[row as usize] = row;
        self.size[row as usize] = BlockSize { rows: 1, nonzeros: columns.len() as u32 };
        self.totals.blocks += 1;
        self.totals.block_cost += columns.len() as f64;
        self.changes.push(UndoRecord::Placed { row });

        let most_rows = limit.is_finite().then(|| LARGEST_SHARE * f64::from(self.used_rows));
        let mut root = row;
        for &column in columns {
            let holder = self.holder[column as usize];
            if holder == NONE {
                self.holder[column as usize] = root;
                self.changes.push(UndoRecord::Claimed { column });
                continue;
            }
            let other = self.root(holder);
            if other != root {
                root = self.join(root, other);
                let rows = f64::from(self.size[root as usize].rows);
                if self.totals.block_cost > limit || most_rows.is_some_and(|most| rows > most) {
                    return false;
                }
            }
        }
        true
    }

    fn join(&mut self, first: u32, second: u32) -> u32 {
        let sizes = [self.size[first as usize], self.size[second as usize]];
        let (root, child) =
            if sizes[0].rows > sizes[1].rows { (first, second) } else { (second, first) };
        let joined = sizes[0].plus(sizes[1]);
        self.parent[child as usize] = root;
        self.size[root as usize] = joined;
        self.totals.blocks -= 1;
        self.totals.block_cost += joined.cost() - sizes[0].cost() - sizes[1].cost();
        self.changes.push(UndoRecord::Joined { child });
        root
    }

    fn undo(&mut self) {
        while let Some(change) = self.changes.pop() {
            match change {
                UndoRecord::Placed { row } => self.parent[row as usize] = NONE,
                UndoRecord::Claimed { column } => self.holder[column as usize] = NONE,
                UndoRecord::Joined { child } => {
                    let root = std::mem::replace(&mut self.parent[child as usize], child) as usize;
                    self.size[root] = self.size[root].minus(self.size[child as usize]);
                }
            }
        }
    }
}
