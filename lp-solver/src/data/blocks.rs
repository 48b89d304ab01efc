//! A block-angular partition of a problem.

/// The block of each row and column. No column has entries in the rows of two blocks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Blocks {
    /// The number of blocks, which are numbered from zero.
    pub count: usize,
    /// The block of each row; `None` for a linking row.
    pub of_row: Vec<Option<u32>>,
    /// The block of each column; `None` for one that is in linking rows alone.
    pub of_column: Vec<Option<u32>>,
}

impl Blocks {
    /// The number of linking rows.
    pub fn linking_rows(&self) -> usize {
        self.of_row.iter().filter(|block| block.is_none()).count()
    }
}
