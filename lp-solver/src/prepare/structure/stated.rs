//! Blocks that are given by their rows.

use crate::{Blocks, ColumnIndex, Problem, RowIndex};

/// A column with entries in two blocks, which a block-angular partition cannot have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {} is in rows {} and {}, which are in different blocks", column.0, rows[0].0, rows[1].0)]
pub struct SpanningColumn {
    /// The column.
    pub column: ColumnIndex,
    /// A row of it from each of the two blocks.
    pub rows: [RowIndex; 2],
}

/// Completes a partition from the block of each row (`None` for a linking row).
///
/// Block numbers are kept, so a number that no row has is an empty block.
///
/// # Panics
/// If `of_row` does not have an entry for each row.
pub fn blocks_from_rows(
    problem: &Problem,
    of_row: Vec<Option<u32>>,
) -> Result<Blocks, SpanningColumn> {
    assert_eq!(of_row.len(), problem.rows(), "each row needs a block or none");
    let block_of_column = |column| {
        let rows = problem.matrix.column(column).0.iter().map(|&row| row as usize);
        let mut in_blocks = rows.filter(|&row| of_row[row].is_some());
        let Some(first) = in_blocks.next() else { return Ok(None) };
        match in_blocks.find(|&row| of_row[row] != of_row[first]) {
            Some(second) => Err(SpanningColumn {
                column: ColumnIndex(column),
                rows: [first, second].map(RowIndex),
            }),
            None => Ok(of_row[first]),
        }
    };
    let of_column = (0..problem.columns()).map(block_of_column).collect::<Result<_, _>>()?;
    let count = of_row.iter().flatten().max().map_or(0, |&last| last as usize + 1);
    Ok(Blocks { count, of_row, of_column })
}
