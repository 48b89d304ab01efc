//! What a solve gives back, under the model's names and in its own sense.

mod basis;
mod blocks;
mod error;
mod exact;
mod exact_point;
mod fraction;
mod point;
mod rounded;
#[cfg(feature = "serde")]
mod serialize;
mod solution;
mod statistics;

pub use basis::Basis;
pub(crate) use basis::statuses;
pub use blocks::Blocks;
pub(crate) use error::shown;
pub use error::{Infeasible, SolveError, Stopped, Unbounded};
pub use exact::ExactSolution;
pub use exact_point::ExactPoint;
pub use fraction::Fraction;
pub use point::Point;
pub use rounded::Rounded;
pub use solution::{ConstraintResult, Solution, VariableResult};
pub use statistics::{BlockUse, Decomposition, Round, Statistics};
