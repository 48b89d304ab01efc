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
        }
    }
}
