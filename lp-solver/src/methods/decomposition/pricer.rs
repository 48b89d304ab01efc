//! The blocks as a source of columns.
//!
//! Neighbouring blocks form a group with one convexity row, whose column is the sum of their
//! points. More groups make fewer rounds and a larger master. Rays always stay apart.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::block::{Block, Trouble, falls};
use super::proposal::{Proposal, Tally};
use crate::Control;
use crate::methods::generation::{Column, Interruption, Offer, Pricer, Prices};

/// A ray that falls by this share of its terms is sure to be taken by the master.
const STEEP: f64 = 1e-5;

/// The blocks that had rays are priced first only if they are at most one in this many.
const FEW: usize = 4;

/// Blocks are grouped once they outnumber this many, and so many more for each linking row.
const LEAST_GROUPS: usize = 100;
const GROUPS_PER_ROW: f64 = 2.0;

/// What a column stands for: a proposal of each block from `first` on.
struct Origin {
    first: usize,
    proposals: Vec<Arc<Proposal>>,
}

/// Prices blocks in parallel, and remembers the points behind its columns.
pub struct BlockPricer<'a> {
    pub(super) blocks: Vec<&'a mut Block>,
    linking_rows: usize,
    group_size: usize,
    origins: FxHashMap<u64, Origin>,
    next_id: u64,
    /// The blocks that had a ray when all were last priced, or before that.
    had_ray: Vec<bool>,
    trouble: Option<(usize, Trouble)>,
}

impl<'a> BlockPricer<'a> {
    /// A pricer for `blocks`, of `total` under a master of `linking_rows` rows.
    pub fn new(blocks: Vec<&'a mut Block>, total: usize, linking_rows: usize) -> Self {
        let groups = LEAST_GROUPS + (GROUPS_PER_ROW * linking_rows as f64) as usize;
        Self {
            linking_rows,
            group_size: total.div_ceil(groups).max(1),
            origins: FxHashMap::default(),
            next_id: 0,
            had_ray: vec![false; blocks.len()],
            trouble: None,
            blocks,
        }
    }

    /// The number of convexity rows that the master needs.
    pub fn groups(&self) -> usize {
        self.blocks.len().div_ceil(self.group_size)
    }

    /// After [`Interruption::Aborted`]: the first block that had no proposal, and why.
    pub(super) fn trouble(&self) -> Option<&(usize, Trouble)> {
        self.trouble.as_ref()
    }

    /// The values of each block's columns under the `(id, weight)` of a mix.
    pub fn values(&self, weights: &[(u64, f64)]) -> Vec<Vec<f64>> {
        let mut values: Vec<_> = self.blocks.iter().map(|b| vec![0.0; b.columns()]).collect();
        for (id, weight) in weights {
            let Origin { first, proposals } = &self.origins[id];
            for (proposal, values) in proposals.iter().zip(&mut values[*first..]) {
                proposal.add_to(values, *weight);
            }
        }
        values
    }

    /// The duals of each block's rows at `prices`. No limit applies: the blocks have been solved
    /// at these prices before, and an answer is at stake.
    pub(super) fn duals(&mut self, prices: Prices<'_>) -> Result<Vec<Vec<f64>>, Interruption> {
        self.solve_blocks(prices, false, &Control::default())?;
        Ok(self.blocks.par_iter().map(|block| block.engine.duals()).collect())
    }

    /// Prices all blocks, or only those that have had a ray. Returns the counted work.
    fn solve_blocks(
        &mut self,
        prices: Prices<'_>,
        only_with_rays: bool,
        control: &Control,
    ) -> Result<u64, Interruption> {
        let solve = |tally: &mut Tally, (index, block): (usize, &mut &mut Block)| {
            if only_with_rays && !self.had_ray[index] {
                return Ok(0);
            }
            block.price(prices, tally, control).map_err(|trouble| (index, trouble))
        };
        let blocks = self.blocks.par_iter_mut().enumerate();
        let results = blocks.map_init(|| Tally::new(self.linking_rows), solve);
        match results.reduce(|| Ok(0), |earlier, later| Ok(earlier? + later?)) {
            Ok(work) => Ok(work),
            Err((_, Trouble::Stopped(reason))) => Err(Interruption::Stopped(reason)),
            Err(trouble) => {
                self.trouble = Some(trouble);
                Err(Interruption::Aborted)
            }
        }
    }

    fn register(&mut self, origin: Origin) -> u64 {
        self.next_id += 1;
        self.origins.insert(self.next_id, origin);
        self.next_id
    }

    /// A column for each ray of the blocks that were just priced.
    fn rays(&mut self) -> Vec<Column> {
        let mut columns = Vec::new();
        for first in 0..self.blocks.len() {
            if self.had_ray[first]
                && let Some(ray) = self.blocks[first].ray.clone()
            {
                let (cost, entries) = (ray.cost, ray.linking.to_vec());
                let id = self.register(Origin { first, proposals: vec![ray] });
                columns.push(Column { id, group: None, cost, entries });
            }
        }
        columns
    }

    /// A column for each group.
    fn points(&mut self) -> Vec<Column> {
        let sum = |tally: &mut Tally, (group, blocks): (usize, &[&mut Block])| {
            let proposals: Vec<_> = blocks.iter().map(|block| block.point.clone()).collect();
            proposals.iter().for_each(|point| tally.add(point.linking.iter().copied()));
            let cost = proposals.iter().map(|point| point.cost).sum();
            let column = Column { id: 0, group: Some(group), cost, entries: tally.take() };
            (column, Origin { first: group * self.group_size, proposals })
        };
        let groups = self.blocks.par_chunks(self.group_size).enumerate();
        let sums: Vec<_> = groups.map_init(|| Tally::new(self.linking_rows), sum).collect();
        let register = |(column, origin)| Column { id: self.register(origin), ..column };
        sums.into_iter().map(register).collect()
    }
}

impl Pricer for BlockPricer<'_> {
    fn price(&mut self, prices: Prices<'_>, control: &Control) -> Result<Offer, Interruption> {
        // One ray is enough to rule the prices out, and rays recur in the same few blocks.
        let mut work = 0;
        let suspects = self.had_ray.iter().filter(|&&had| had).count();
        if (1..=self.blocks.len() / FEW).contains(&suspects) {
            work += self.solve_blocks(prices, true, control)?;
            let mut rays = self.blocks.iter().filter_map(|block| block.ray.as_ref());
            if rays.any(|ray| falls(ray, prices, STEEP)) {
                return Ok(Offer { columns: self.rays(), least: None, work });
            }
        }

        work += self.solve_blocks(prices, false, control)?;
        let forget = suspects > self.blocks.len() / FEW;
        for (had, block) in self.had_ray.iter_mut().zip(&self.blocks) {
            *had = (*had && !forget) || block.ray.is_some();
        }
        let (mut columns, rays) = (self.points(), self.rays());
        let costs = columns.iter().map(|column| prices.charge(column.cost, &column.entries).0);
        let least = rays.is_empty().then(|| costs.sum());
        columns.extend(rays);
        Ok(Offer { columns, least, work })
    }

    fn release(&mut self, ids: &[u64]) {
        for id in ids {
            self.origins.remove(id);
        }
    }
}
