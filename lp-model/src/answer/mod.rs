//! What a solve gives back, under the model's names and in its own sense.

mod basis;
mod blocks;
mod error;
mod point;
mod rounded;
#[cfg(feature = "serde")]
mod serialize;
mod solution;
mod statistics;
pub(crate) mod table;

pub use basis::Basis;
pub use blocks::Blocks;
pub use error::{Infeasible, SolveError, Stopped, Unbounded};
pub(crate) use error::{shown, stop_phrase};
pub use point::Point;
pub use rounded::Rounded;
pub use solution::{ConstraintResult, Solution, VariableResult};
pub use statistics::{BlockUse, Decomposition, Round, Statistics};
