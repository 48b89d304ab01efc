//! The points and rays of the blocks that the master's columns stand for.
//!
//! Neighbouring blocks form a group with one convexity row, whose column is the sum of their
//! points. More groups make fewer rounds and a larger master. Each ray is a column of its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::proposal::Proposal;

/// Blocks are grouped once they outnumber this many, and so many more for each linking row.
const MIN_GROUPS: usize = 100;
const GROUPS_PER_ROW: usize = 2;

/// What a column stands for: a proposal of each block from `first` on.
#[derive(Clone)]
pub(super) struct Origin {
    pub first: usize,
    pub proposals: Vec<Arc<Proposal>>,
}

/// The origin of each column that the loop may still name.
#[derive(Clone)]
pub(super) struct Origins {
    pub by_id: FxHashMap<u64, Origin>,
    next_id: u64,
    pub group_size: usize,
    pub linking_rows: usize,
    /// Whether each block had a ray when all were last priced, or before that.
    pub had_ray: Vec<bool>,
}

impl Origins {
    /// For this process's `blocks`, of `total` under a master of `linking_rows` rows.
    pub fn new(blocks: usize, total: usize, linking_rows: usize) -> Self {
        Self {
            by_id: FxHashMap::default(),
            next_id: 0,
            group_size: total.div_ceil(MIN_GROUPS + GROUPS_PER_ROW * linking_rows).max(1),
            linking_rows,
            had_ray: vec![false; blocks],
        }
    }

    /// The number of convexity rows that the master needs.
    pub fn groups(&self) -> usize {
        self.had_ray.len().div_ceil(self.group_size)
    }

    /// Returns the id of the new column.
    pub fn register(&mut self, origin: Origin) -> u64 {
        self.next_id += 1;
        self.by_id.insert(self.next_id, origin);
        self.next_id
    }
}
