//! Linear programming in pure Rust.

#[doc(hidden)]
#[path = "language/mod.rs"]
pub mod __private;
mod answer;
mod error;
pub mod explain;
mod expression;
mod family;
pub mod format;
pub mod generation;
mod handle;
mod macros;
#[allow(dead_code, unused_imports)] // Until solving and the file readers use all of it.
mod model;
mod number;
#[cfg(feature = "report")]
pub mod report;
mod solve;

pub use answer::{
    Basis, BlockUse, Blocks, ConstraintResult, Decomposition, Infeasible, Point, Round, Rounded,
    Solution, SolveError, Statistics, Stopped, Unbounded, VariableResult,
};
pub use error::{ModelError, ModelErrorKind, SourceLine};
pub use expression::{Expr, Linear, Relation};
pub use family::{Family, Key, Lookup};
pub use handle::{Constraint, Handle, Var};
pub use lp_solver::{BasisStatus, BasisUpdate, Method, Pricing, Stabilization, StopReason};
pub use model::{Model, Sense};
pub use number::{Bounds, Number};
pub use solve::{Options, Progress, RuleCandidate, Structure};
