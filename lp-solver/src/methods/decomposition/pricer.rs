//! The blocks as a source of columns.

use super::block::{Block, BlockError};
use super::origins::{Origin, Origins};
use super::peers::Peers;
use super::proposal::Scratch;
use super::recourse::Scenario;
use super::schedule::{leaders_and_others, teams};
use crate::methods::generation::{
    Column, Interruption, Offer, Pricer, Prices, ProvenBound, clamp_signs,
};
use crate::numerics::accumulator::Accumulator;
use crate::numerics::threads::Threads;
use crate::prepare::structure::Split;
use crate::{Blocks, Control, Problem};

/// A ray whose priced cost is below minus this share of its terms is sure to enter the master.
const CLEARLY_IMPROVING: f64 = 1e-5;

/// The blocks that had rays are priced first only if they are at most one in this many.
const BLOCKS_PER_RAY: usize = 4;

/// This process's part of the problem.
#[derive(Clone, Copy)]
pub(super) struct Whole<'a> {
    pub problem: &'a Problem,
    pub blocks: &'a Blocks,
    pub split: &'a Split,
    pub peers: &'a dyn Peers,
}

/// Prices blocks in parallel, and records the points behind its columns.
pub(super) struct BlockPricer<'a> {
    pub blocks: Vec<&'a mut Block>,
    pub origins: &'a mut Origins,
    pub threads: &'a Threads,
    /// The problem that the blocks were cut from, unless they are only a sample of it.
    pub whole: Option<Whole<'a>>,
    /// After [`Interruption::Aborted`]: the first block that had no proposal, and why.
    pub error: Option<(usize, BlockError)>,
}

impl BlockPricer<'_> {
    /// Prices the blocks that `is_chosen` accepts, with their index. Returns the counted work.
    pub fn solve_blocks(
        &mut self,
        prices: Prices<'_>,
        is_chosen: impl Fn(usize, &Block) -> bool,
        control: &Control,
    ) -> Result<u64, Interruption> {
        let blocks = self.blocks.iter_mut().map(|block| &mut **block).enumerate();
        let chosen = blocks.filter(|(index, block)| is_chosen(*index, block)).collect();
        let solve = |scratch: &mut Scratch, members: &mut [(usize, &mut Block)]| {
            let price = |(index, block): &mut (usize, &mut Block)| {
                block.price(prices, scratch, control).map_err(|error| Box::new((*index, error)))
            };
            members.iter_mut().map(price).sum::<Result<u64, _>>()
        };
        let solve_all = |blocks: &mut [(usize, &mut Block)]| {
            self.threads.map_with(teams(blocks), || Scratch::new(prices.duals.len()), solve)
        };
        let (mut leaders, mut others) = leaders_and_others(chosen);
        let mut results = solve_all(&mut leaders);
        if results.iter().all(Result::is_ok) {
            leaders.iter().filter_map(|it| it.1.solver.scenario()).for_each(Scenario::share_basis);
            results.extend(solve_all(&mut others));
        }
        results.into_iter().sum::<Result<u64, _>>().map_err(|error| match *error {
            (_, BlockError::Stopped(reason)) => Interruption::Stopped(reason),
            error => {
                self.error = Some(error);
                Interruption::Aborted
            }
        })
    }

    /// The multipliers of all rows of `whole`: those of the `linking` rows, and `of_block`'s.
    pub fn all_duals(
        &self,
        whole: &Problem,
        split: &Split,
        linking: &[f64],
        of_block: impl Fn(&Block) -> Vec<f64> + Send + Sync,
    ) -> Vec<f64> {
        let by_block = self.threads.map(&self.blocks[..], |block| of_block(block));
        let mut duals = split.join_rows(linking, &by_block);
        clamp_signs(whole, &mut duals);
        duals
    }

    /// A column for each ray of the blocks that were just priced.
    fn rays(&mut self) -> Vec<Column> {
        let mut columns = Vec::new();
        for first in 0..self.blocks.len() {
            if self.origins.had_ray[first]
                && let Some(ray) = self.blocks[first].ray.clone()
            {
                let (cost, entries) = (ray.cost, ray.linking.to_vec());
                let id = self.origins.register(Origin { first, proposals: vec![ray] });
                columns.push(Column { id, group: None, cost, entries });
            }
        }
        columns
    }

    /// A column for each group.
    fn points(&mut self) -> Vec<Column> {
        let Origins { group_size, linking_rows, .. } = *self.origins;
        let sum = |sums: &mut Accumulator, group: usize| {
            let first = group * group_size;
            let blocks = self.blocks[first..].iter().take(group_size);
            let proposals: Vec<_> = blocks.map(|block| block.point.clone()).collect();
            proposals.iter().for_each(|point| sums.add(point.linking.iter().copied()));
            let cost = proposals.iter().map(|point| point.cost).sum();
            let column = Column { id: 0, group: Some(group), cost, entries: sums.take() };
            (column, Origin { first, proposals })
        };
        let groups = 0..self.origins.groups();
        let sums = self.threads.map_with(groups, || Accumulator::new(linking_rows), sum);
        let register = |(column, origin)| Column { id: self.origins.register(origin), ..column };
        sums.into_iter().map(register).collect()
    }
}

impl Pricer for BlockPricer<'_> {
    fn price(&mut self, prices: Prices<'_>, control: &Control) -> Result<Offer, Interruption> {
        // One ray is enough to rule the prices out, and rays recur in the same few blocks.
        let mut work = 0;
        let with_rays = self.origins.had_ray.iter().filter(|&&had| had).count();
        let are_few = with_rays <= self.blocks.len() / BLOCKS_PER_RAY;
        if with_rays > 0 && are_few {
            let had_ray = self.origins.had_ray.clone();
            work += self.solve_blocks(prices, |index, _| had_ray[index], control)?;
            let mut rays = self.blocks.iter().filter_map(|block| block.ray.as_ref());
            if rays.any(|ray| ray.improves(prices, CLEARLY_IMPROVING)) {
                return Ok(Offer { columns: self.rays(), least: None, work });
            }
        }

        work += self.solve_blocks(prices, |_, _| true, control)?;
        for (had, block) in self.origins.had_ray.iter_mut().zip(&self.blocks) {
            *had = (*had && are_few) || block.ray.is_some();
        }
        let (mut columns, rays) = (self.points(), self.rays());
        let costs = columns.iter().map(|column| prices.charge(column.cost, &column.entries).0);
        let least = rays.is_empty().then(|| costs.sum());
        columns.extend(rays);
        Ok(Offer { columns, least, work })
    }

    fn release(&mut self, ids: &[u64]) {
        for id in ids {
            self.origins.by_id.remove(id);
        }
    }

    fn mark_best_prices(&mut self) {
        if self.whole.is_some() {
            self.blocks.iter_mut().for_each(|block| block.save_duals());
        }
    }

    fn prove(&mut self, _master: &Problem, duals: &[f64], _least: f64) -> ProvenBound {
        let Some(Whole { problem, blocks, split, peers }) = self.whole else {
            return ProvenBound { bound: f64::NEG_INFINITY, work: 0 };
        };
        let duals = self.all_duals(problem, split, duals, |block| block.solver.duals());
        ProvenBound::on(problem, peers.proven_bound(problem, blocks, &duals))
    }
}
