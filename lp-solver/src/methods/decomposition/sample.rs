//! First duals from a sample of the blocks.
//!
//! Where many blocks draw on the same rows, a share of the blocks with that share of each row has
//! nearly the duals of the whole. It is solved first, roughly, and itself starts from a sample.
//! The rounds in which prices swing widely are then made on few blocks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::block::Block;
use super::origins::Origins;
use super::peers::Peers;
use super::pricer::BlockPricer;
use crate::methods::generation::{Ending, Generation, Master};
use crate::numerics::random::Random;
use crate::numerics::sort::Sort;
use crate::numerics::threads::Threads;
use crate::{Control, Method, Problem, Settings};

/// Each sample has one in this many of the blocks of the next; the smallest up to twice that.
const THINNING: usize = 8;

/// A sample that is smaller than this says little about the whole.
const MIN_BLOCKS: usize = 4;
const MIN_BLOCKS_PER_ROW: f64 = 0.1;
const MIN_ENTRIES_PER_ROW: f64 = 16.0;
/// The scenarios of Benders decomposition are more alike than other blocks, so fewer will do.
const MIN_SCENARIOS_PER_ROW: f64 = 4.0;

/// A sample is solved to this gap, about its own error, or given up after these rounds.
const ROUGH_GAP: f64 = 3e-3;
const MAX_ROUNDS: u64 = 60;

/// The solves of the samples, from the smallest up.
pub(super) struct Sampling {
    master: Problem,
    settings: Settings,
    /// This process's blocks among the `total`.
    own: Range<usize>,
    total: usize,
    /// The blocks in a random order, of which each sample is a prefix.
    order: Vec<usize>,
    /// The sizes of the samples that are not solved yet, largest first.
    sizes: Vec<usize>,
    /// The solve of the smallest of those, once it has begun.
    current: Option<(Generation, Origins)>,
    /// The duals of the last sample that was solved.
    duals: Option<Vec<f64>>,
    finished_work: u64,
}

impl Sampling {
    /// Plans the samples. There are none if the blocks are too few, or have few linking entries.
    pub fn new(peers: &dyn Peers, master: Problem, blocks: &[Block], settings: &Settings) -> Self {
        let (own, total) = peers.number(blocks.len());
        let entries = peers.number(blocks.iter().map(|block| block.linking.nonzeros()).sum()).1;
        let are_scenarios = settings.method == Method::Benders;
        let least_entries = if are_scenarios { MIN_SCENARIOS_PER_ROW } else { MIN_ENTRIES_PER_ROW };
        let mut sampling = Self {
            sizes: sample_sizes(master.rows(), total, entries, least_entries),
            master,
            settings: Settings { gap: ROUGH_GAP, ..settings.clone() },
            own,
            total,
            order: (0..blocks.len()).collect(),
            current: None,
            duals: None,
            finished_work: 0,
        };
        let largest = sampling.sizes.iter().map(|&size| sampling.own_share(size)).max();
        let mut random = Random::new(total as u64);
        let shuffled =
            largest.map_or(0, |largest| if are_scenarios { blocks.len() } else { largest });
        for place in 0..shuffled {
            sampling.order.swap(place, place + random.below(blocks.len() - place));
        }
        if are_scenarios {
            stratify(&mut sampling.order, blocks, &mut random);
        }
        sampling
    }

    /// Each process gives to a sample in proportion to its blocks.
    fn own_share(&self, size: usize) -> usize {
        self.own.end * size / self.total - self.own.start * size / self.total
    }

    pub fn work(&self) -> u64 {
        self.finished_work + self.current.as_ref().map_or(0, |(generation, _)| generation.work())
    }

    /// Solves the samples, whose `blocks` stay warm. Returns false if it pauses at `work_limit`.
    pub fn run(
        &mut self,
        peers: &dyn Peers,
        blocks: &mut [Block],
        threads: &Threads,
        work_limit: u64,
        control: &Control,
    ) -> bool {
        let control = Control { iteration_limit: Some(MAX_ROUNDS), ..control.inner() };
        while let Some(&size) = self.sizes.last() {
            let (mut generation, mut origins) = self.current.take().unwrap_or_else(|| {
                let master = share_of(&self.master, size as f64 / self.total as f64);
                self.start(&master, size, &self.settings)
            });
            let mut all: Vec<Option<&mut Block>> = blocks.iter_mut().map(Some).collect();
            let sample = self.order[..self.own_share(size)].iter();
            let blocks = sample.filter_map(|&index| all[index].take()).collect();
            let mut pricer =
                BlockPricer { blocks, origins: &mut origins, threads, whole: None, error: None };
            let limit = work_limit.saturating_sub(self.finished_work);
            let generated = peers.generate(&mut generation, &mut pricer, limit, &control);
            let ending = match generated {
                Ok(None) => {
                    self.current = Some((generation, origins));
                    return false;
                }
                Ok(Some(generated)) => Some(generated.ending),
                Err(_) => None,
            };
            self.finished_work += generation.work();
            self.sizes.pop();
            match ending {
                Some(Ending::Optimal { duals, .. } | Ending::WithinGap { duals, .. }) => {
                    self.duals = Some(duals);
                }
                // Whatever went wrong is met again, and reported, by the solve of the whole.
                _ => self.sizes.clear(),
            }
        }
        true
    }

    /// The master of all blocks, which starts from the duals of the last sample.
    pub fn whole_master(&self, settings: &Settings) -> (Generation, Origins) {
        self.start(&self.master, self.total, settings)
    }

    fn start(&self, problem: &Problem, size: usize, settings: &Settings) -> (Generation, Origins) {
        let own = if size == self.total { self.own.len() } else { self.own_share(size) };
        let origins = Origins::new(own, size, problem.rows());
        let master = Master { problem, groups: origins.groups(), guess: self.duals.as_deref() };
        (Generation::new(master, settings), origins)
    }
}

/// Spreads the blocks of each shape evenly over a random `order`. A scenario may fall into several
/// blocks, and a sample must have its share of each kind.
fn stratify(order: &mut [usize], blocks: &[Block], random: &mut Random) {
    let shape = |block: usize| blocks[block].solver.scenario().map(|scenario| scenario.shape);
    let mut strata = FxHashMap::default();
    for &block in order.iter() {
        strata.entry(shape(block)).or_insert_with(|| (random.unit(), 0.0)).1 += 1.0;
    }
    let mut places = vec![0.0; blocks.len()];
    for &block in order.iter() {
        let (rank, count) = strata.get_mut(&shape(block)).expect("it was counted");
        (places[block], *rank) = (*rank / *count, *rank + 1.0);
    }
    order.sort_rising(|&at| places[at]);
}

/// The sizes of the samples, largest first.
fn sample_sizes(rows: usize, blocks: usize, entries: usize, least_entries: f64) -> Vec<usize> {
    let per_row_and_block = entries as f64 / (rows * blocks) as f64;
    let represents = |&size: &usize| {
        size as f64 >= rows as f64 * MIN_BLOCKS_PER_ROW
            && size as f64 * per_row_and_block >= least_entries
    };
    let thinned = |&size: &usize| {
        Some((size / THINNING).max(MIN_BLOCKS)).filter(|less| less * THINNING <= 2 * size)
    };
    let sizes = std::iter::successors(thinned(&blocks), thinned);
    if rows == 0 { Vec::new() } else { sizes.take_while(represents).collect() }
}

/// The master that goes with `share` of the blocks.
fn share_of(master: &Problem, share: f64) -> Problem {
    let mut part = master.clone();
    let Problem { row_lower, row_upper, column_lower, column_upper, .. } = &mut part;
    for bounds in [row_lower, row_upper, column_lower, column_upper] {
        bounds.iter_mut().for_each(|bound| *bound *= share);
    }
    part.offset *= share;
    part
}
