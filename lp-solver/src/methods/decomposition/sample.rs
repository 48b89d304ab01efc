//! First duals from a sample of the blocks.
//!
//! Where many blocks draw on the same rows, a share of the blocks with that share of each row has
//! nearly the duals of the whole. It is solved first, roughly, and itself starts from a sample.
//! The rounds in which prices swing widely are then made on few blocks.

use super::block::Block;
use super::peers::Peers;
use super::pricer::BlockPricer;
use crate::methods::generation::{Ending, Master};
use crate::numerics::random::Random;
use crate::{Control, Problem, Settings};

/// Each sample has one in this many of the blocks of the next; the smallest up to twice that.
const THINNING: usize = 8;

/// A sample that is smaller than this says little about the whole.
const LEAST_BLOCKS: usize = 4;
const LEAST_BLOCKS_PER_ROW: f64 = 0.1;
const LEAST_ENTRIES_PER_ROW: f64 = 16.0;

/// A sample is solved to this gap, about its own error, or given up after these rounds.
const ROUGH_GAP: f64 = 3e-3;
const MOST_ROUNDS: u64 = 60;

/// An estimate of the linking rows' duals, and what it cost.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Estimate {
    /// `None` if the blocks are too few or too unlike, or their sample has no optimum.
    pub duals: Option<Vec<f64>>,
    /// The counted work.
    pub work: u64,
}

/// Estimates the duals of `master` from some of its `blocks`, which stay warm.
pub(super) fn estimate_duals(
    peers: &dyn Peers,
    master: &Problem,
    blocks: &mut [Block],
    settings: &Settings,
    work_budget: Option<u64>,
    control: &Control,
) -> Estimate {
    let (own, total) = peers.line_up(blocks.len());
    let entries = peers.line_up(blocks.iter().map(|block| block.linking.nonzeros()).sum()).1;
    let mut estimate = Estimate::default();
    let sizes = sample_sizes(master.rows(), total, entries);
    // Each process gives to a sample in proportion to its blocks.
    let given = |size: usize| own.end * size / total - own.start * size / total;
    let Some(largest) = sizes.iter().map(|&size| given(size)).max() else { return estimate };

    let mut shuffled: Vec<&mut Block> = blocks.iter_mut().collect();
    let mut random = Random::new(total as u64);
    (0..largest).for_each(|place| shuffled.swap(place, place + random.below(own.len() - place)));
    let settings = Settings { gap: ROUGH_GAP, ..settings.clone() };
    let control = Control { iteration_limit: Some(MOST_ROUNDS), ..control.inner() };
    for &size in sizes.iter().rev() {
        let problem = share_of(master, size as f64 / total as f64);
        let sample = shuffled[..given(size)].iter_mut().map(|block| &mut **block).collect();
        let mut pricer = BlockPricer::new(sample, size, master.rows());
        let stated = Master {
            problem: &problem,
            groups: pricer.groups(),
            guess: estimate.duals.as_deref(),
            work_budget: work_budget.map(|budget| (budget / 2).saturating_sub(estimate.work)),
        };
        // Whatever went wrong is met again, and reported, by the solve of the whole.
        let Ok(generated) = peers.generate(stated, &mut pricer, &settings, &control) else {
            break;
        };
        estimate.work += generated.work;
        match generated.ending {
            Ending::Optimal { duals, .. } | Ending::WithinGap { duals, .. } => {
                estimate.duals = Some(duals);
            }
            _ => break,
        }
    }
    estimate
}

/// The sizes of the samples, largest first.
fn sample_sizes(rows: usize, blocks: usize, entries: usize) -> Vec<usize> {
    let per_row_and_block = entries as f64 / (rows * blocks) as f64;
    let represents = |&size: &usize| {
        size as f64 >= rows as f64 * LEAST_BLOCKS_PER_ROW
            && size as f64 * per_row_and_block >= LEAST_ENTRIES_PER_ROW
    };
    let thinned = |&size: &usize| {
        Some((size / THINNING).max(LEAST_BLOCKS)).filter(|less| less * THINNING <= 2 * size)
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
