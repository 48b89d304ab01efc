//! Why routing chose a method.

use std::fmt;

use super::counted;

/// The cause of a [`Route`](crate::prepare::structure::Route). It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteReason {
    /// The simplex is predicted to be too quick for any gain.
    TooSmall,
    /// The search, as far as it was affordable, found no blocks.
    NoBlocks,
    /// Blocks were stated or found, and both methods' work was predicted.
    Compared {
        /// The number of blocks.
        blocks: usize,
        /// The number of linking rows.
        linking_rows: usize,
        /// Whether Dantzig-Wolfe is predicted to be the faster.
        is_faster: bool,
        /// Whether the blocks are apart only without fixed columns and redundant rows.
        is_loosened: bool,
    },
    /// Stages were stated or found, and the work of Benders and of the simplex was predicted.
    Staged {
        /// How the problem falls apart.
        counts: StageCounts,
        /// Whether Benders decomposition is predicted to be the faster.
        is_faster: bool,
    },
}

/// How a problem with a first stage falls apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StageCounts {
    /// The number of blocks.
    pub blocks: usize,
    /// The number of columns in the first stage.
    pub linking_columns: usize,
    /// The number of rows that link the blocks as well.
    pub linking_rows: usize,
}

impl fmt::Display for StageCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = counted(self.linking_columns as u64, "linking column");
        write!(f, "{} under {columns}", counted(self.blocks as u64, "block"))?;
        match self.linking_rows {
            0 => Ok(()),
            rows => write!(f, " and {}", counted(rows as u64, "linking row")),
        }
    }
}

impl fmt::Display for RouteReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooSmall => f.write_str("the model is too small for decomposition to pay"),
            Self::NoBlocks => f.write_str("a quick search found no blocks"),
            Self::Compared { blocks, linking_rows, is_faster, is_loosened } => {
                if is_loosened {
                    f.write_str("without fixed variables and redundant rows, ")?;
                }
                let blocks = counted(blocks as u64, "block");
                let linking_rows = counted(linking_rows as u64, "linking row");
                let speed = if is_faster { "faster" } else { "slower" };
                write!(f, "{blocks} under {linking_rows} should solve {speed} apart")
            }
            Self::Staged { counts, is_faster } => {
                write!(
                    f,
                    "{counts} should solve {} apart",
                    if is_faster { "faster" } else { "slower" }
                )
            }
        }
    }
}
