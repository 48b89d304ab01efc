//! Finding blocks and linking rows, and deciding whether they are worth using.
//!
//! Once the linking rows are chosen, the blocks are the connected components of the rest. So the
//! search is over sets of rows. It starts with every row linking, and offers the blocks one group
//! of similar rows after another; a group is kept if the predicted cost of a decomposition falls
//! (`growth`). Each way to form and order the groups is a candidate (`candidates`), and the
//! cheapest result wins. `routing` then weighs it against the simplex.

mod candidates;
mod communities;
mod growth;
mod pattern;
mod routing;
mod search;
mod stated;

pub use routing::{Route, route};
pub use search::detect;
pub use stated::{SpanningColumn, blocks_from_rows};
