//! What it takes to share blocks between processes.

use super::shape::Shape;
use super::{cost, splits};
use crate::{Blocks, Problem};

/// The predicted work of solving each block.
pub fn block_work(problem: &Problem, blocks: &Blocks) -> Vec<f64> {
    let shape = Shape::new(problem, &splits::row_lengths(problem), blocks);
    shape.blocks.into_iter().map(cost::simplex).collect()
}

/// The finest blocks, however few, under exactly the rows that are marked as `linking`.
pub fn blocks_under(problem: &Problem, linking: &[bool]) -> Blocks {
    splits::connected_parts(problem, |row| linking[row])
}
