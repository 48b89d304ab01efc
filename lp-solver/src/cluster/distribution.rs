//! Which rank gets which blocks, and the part that it is sent.

use crate::numerics::sparse::SparseMatrix;
use crate::prepare::structure::{self, Split};
use crate::{Blocks, Problem};

/// The rows and columns of the whole problem that make up one rank's part, in the part's order.
pub(super) struct PartIndices {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

/// Gives each rank the linking rows and some blocks, and rank 0 also the columns of no block.
pub(super) fn distribute(
    problem: &Problem,
    blocks: &Blocks,
    split: &Split,
    ranks: usize,
) -> Vec<PartIndices> {
    let empty = |_| PartIndices { rows: split.rows(None).to_vec(), columns: Vec::new() };
    let mut parts_of_ranks: Vec<PartIndices> = (0..ranks).map(empty).collect();
    parts_of_ranks[0].columns.extend(split.columns(None));
    let owners = structure::assign_blocks(problem, blocks, ranks);
    for (block, rank) in owners.into_iter().enumerate() {
        parts_of_ranks[rank].rows.extend(split.rows(Some(block)));
        parts_of_ranks[rank].columns.extend(split.columns(Some(block)));
    }
    parts_of_ranks
}

impl PartIndices {
    /// The part, with no constant, and its blocks. `places` is scratch space, an item a row.
    pub fn cut(&self, whole: &Problem, blocks: &Blocks, places: &mut [u32]) -> (Problem, Blocks) {
        (0..).zip(&self.rows).for_each(|(place, &row)| places[row as usize] = place);
        let columns = self.columns.iter().map(|&column| column as usize);
        let nonzeros = columns.clone().map(|column| whole.matrix.column_len(column)).sum();
        let mut matrix = SparseMatrix::with_capacity(self.rows.len(), self.columns.len(), nonzeros);
        for column in columns {
            let entries = whole.matrix.entries(column);
            matrix.push_column(entries.map(|(row, value)| (places[row] as usize, value)));
        }
        let part = Problem {
            matrix,
            cost: pick(&whole.cost, &self.columns),
            offset: 0.0,
            column_lower: pick(&whole.column_lower, &self.columns),
            column_upper: pick(&whole.column_upper, &self.columns),
            row_lower: pick(&whole.row_lower, &self.rows),
            row_upper: pick(&whole.row_upper, &self.rows),
        };

        let mut of_row = pick(&blocks.of_row, &self.rows);
        let mut of_column = pick(&blocks.of_column, &self.columns);
        let (mut numbers, mut count) = (vec![None; blocks.count], 0);
        for block in of_row.iter_mut().chain(&mut of_column).flatten() {
            *block = *numbers[*block as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        (part, Blocks { count: count as usize, of_row, of_column })
    }
}

fn pick<T: Copy>(all: &[T], places: &[u32]) -> Vec<T> {
    places.iter().map(|&place| all[place as usize]).collect()
}
