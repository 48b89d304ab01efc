//! The few numbers about a partition that predict how fast it solves.

use crate::{Blocks, Problem};

/// About this many columns decide whether the blocks count as networks.
const SAMPLED_COLUMNS: usize = 1000;

/// An inequality of up to this many entries bounds one variable by another or two, and this share
/// of those never binds.
const SHORT_ROW: u32 = 3;
const NONBINDING_SHARE: f64 = 0.8;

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

/// What is known of a problem's rows before any partition.
pub(super) struct RowStatistics {
    /// The number of entries in each.
    pub lengths: Vec<u32>,
    /// About how many of them bind, which is about how many pivots the simplex makes.
    pub binding: f64,
}

impl RowStatistics {
    pub fn of(problem: &Problem) -> Self {
        let lengths = problem.matrix.row_lengths();
        let bounds = problem.row_lower.iter().zip(&problem.row_upper);
        let is_short =
            |(&length, (lower, upper))| u32::from((lower != upper) & (length <= SHORT_ROW));
        let short: u32 = lengths.iter().zip(bounds).map(is_short).sum();
        Self { binding: lengths.len() as f64 - NONBINDING_SHARE * f64::from(short), lengths }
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
        // Rows, columns and entries, in integers: a chain of additions to one block is quicker so.
        let mut counts = vec![[0u32; 3]; blocks.count + 1];
        let part = |block: Option<u32>| block.map_or(blocks.count, |block| block as usize);
        for (&block, &length) in blocks.of_row.iter().zip(lengths).filter(|row| *row.1 > 0) {
            let [rows, _, nonzeros] = &mut counts[part(block)];
            (*rows, *nonzeros) = (*rows + 1, *nonzeros + length);
        }
        blocks.of_column.iter().for_each(|&block| counts[part(block)][1] += 1);
        let size = |[rows, columns, nonzeros]: [f64; 3]| Size { rows, columns, nonzeros };
        let mut parts: Vec<Size> =
            counts.iter().map(|counts| size(counts.map(f64::from))).collect();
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
        // An odd stride samples both kinds where columns alternate between two.
        let networks =
            (0..problem.columns()).step_by((problem.columns() / SAMPLED_COLUMNS) | 1).all(is_arc);
        Self { blocks: parts, master, networks }
    }

    /// The sum of a measure over the blocks.
    pub fn total(&self, measure: impl Fn(Size) -> f64) -> f64 {
        self.blocks.iter().copied().map(measure).sum()
    }

    /// The blocks and the master together.
    pub fn whole(&self) -> Size {
        let sum = |measure: fn(Size) -> f64| measure(self.master) + self.total(measure);
        Size {
            rows: sum(|size| size.rows),
            columns: sum(|size| size.columns),
            nonzeros: sum(|size| size.nonzeros),
        }
    }

    /// The number of equal blocks that would share the entries as evenly. Tiny blocks hardly count.
    pub fn even_blocks(&self) -> f64 {
        let sum = |power| self.total(|block| block.nonzeros.powi(power));
        (sum(1).powi(2) / sum(2).max(1.0)).max(1.0)
    }
}
