//! Which process gets which block.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cost;
use super::shape::Shape;
use crate::numerics::sort::Sort;
use crate::{Blocks, Problem};

/// Gives each block to one of `ranks` processes, so that their predicted work is about even.
pub fn assign_blocks(problem: &Problem, blocks: &Blocks, ranks: usize) -> Vec<usize> {
    let shape = Shape::new(problem, &problem.matrix.row_lengths(), blocks);
    owners(&shape.blocks.into_iter().map(cost::simplex).collect::<Vec<_>>(), ranks)
}

/// The rank of each block: from the most costly down, the one that has least work so far.
fn owners(work: &[f64], ranks: usize) -> Vec<usize> {
    let mut by_work: Vec<usize> = (0..work.len()).collect();
    by_work.sort_falling(|&it| work[it]);
    let mut loads: BinaryHeap<_> = (0..ranks).map(|rank| Reverse((0u128, rank))).collect();
    let mut owners = vec![0; work.len()];
    for block in by_work {
        let mut least_loaded = loads.peek_mut().expect("a job has a rank");
        let Reverse((load, rank)) = &mut *least_loaded;
        *load += work[block] as u128 + 1;
        owners[block] = *rank;
    }
    owners
}

#[cfg(test)]
mod tests {
    use super::owners;

    #[test]
    fn a_heavy_block_has_a_rank_to_itself() {
        assert_eq!(owners(&[10.0, 10.0, 40.0, 10.0, 10.0], 2), [1, 1, 0, 1, 1]);
        assert_eq!(owners(&[0.0; 4], 3), [0, 1, 2, 0]);
    }
}
