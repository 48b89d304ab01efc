//! The few numbers about a partition that predict how fast it solves.

use crate::{Blocks, Problem};

/// About this many columns decide whether the blocks count as networks.
const SAMPLE: usize = 1000;

/// The size of a linear program, or of a part of one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Size {
    pub rows: f64,
    pub columns: f64,
    pub nonzeros: f64,
}

impl Size {
    pub fn of(problem: &Problem) -> Self {
        Self {
            rows: problem.rows() as f64,
            columns: problem.columns() as f64,
            nonzeros: problem.matrix.nonzeros() as f64,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shape {
    /// Without their entries in linking rows.
    pub blocks: Vec<Size>,
    /// The linking rows that are not empty, their entries, and the columns of no block.
    pub master: Size,
    /// Whether the blocks seem to be networks.
    pub networks: bool,
}

impl Shape {
    /// `lengths` has the number of entries in each row.
    pub fn new(problem: &Problem, lengths: &[u32], blocks: &Blocks) -> Self {
        let mut parts = vec![Size::default(); blocks.count + 1];
        let part = |block: Option<u32>| block.map_or(blocks.count, |block| block as usize);
        for (&block, &length) in blocks.of_row.iter().zip(lengths).filter(|row| *row.1 > 0) {
            parts[part(block)].rows += 1.0;
            parts[part(block)].nonzeros += f64::from(length);
        }
        blocks.of_column.iter().for_each(|&block| parts[part(block)].columns += 1.0);
        let master = parts.pop().unwrap_or_default();

        let is_arc = |column| {
            let entries = problem.matrix.entries(column);
            let mut entries = entries.filter(|&(row, _)| blocks.of_row[row].is_some());
            match (entries.next(), entries.next(), entries.next()) {
                (Some(first), Some(second), third) => {
                    third.is_none() && first.1.abs() == second.1.abs()
                }
                _ => true,
            }
        };
        // An odd step does not fall in with columns that alternate between two kinds.
        let networks = (0..problem.columns()).step_by((problem.columns() / SAMPLE) | 1).all(is_arc);
        Self { blocks: parts, master, networks }
    }

    /// The sum of a measure over the blocks.
    pub fn total(&self, measure: impl Fn(Size) -> f64) -> f64 {
        self.blocks.iter().copied().map(measure).sum()
    }

    /// The number of equal blocks that would share the entries as evenly. Crumbs do not count.
    pub fn even_blocks(&self) -> f64 {
        let sum = |power| self.total(|block| block.nonzeros.powi(power));
        (sum(1).powi(2) / sum(2).max(1.0)).max(1.0)
    }
}
