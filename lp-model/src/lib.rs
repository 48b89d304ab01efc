//! Linear programming in pure Rust: models written as algebra, and answers that are verified.
//!
//! ```
//! use lp_model::lp;
//!
//! let (model, shop) = lp! {
//!     var tables >= 0;
//!     var 0 <= chairs <= 40;
//!     maximize 50 * tables + 20 * chairs;
//!     wood: 4 * tables + chairs <= 100;
//! }?;
//! let solution = model.solve()?;
//! assert_eq!((solution.value(shop.tables), solution.dual(shop.wood)), (15.0, 12.5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | Write a model | [`lp!`], or the builder methods of [`Model`] |
//! | Read or write a file | [`Model::read`], [`Model::write`], [`mod@format`] |
//! | Solve it | [`Model::solve`], [`Options`], [`Solution`], [`SolveError`] |
//! | Edit it and solve again | [`Model::set_rhs`] and its neighbours, [`Model::solve_from`] |
//! | Test it | [`Model::solve_canonical`], [`Solution::rounded`] |
//! | Get fractions | [`Options::exact`], [`ExactSolution`] |
//! | See or state its blocks | [`Model::structure`], [`Model::set_blocks`], [`Decomposition`] |
//! | Explain an answer | [`explain`] |
//! | Generate columns | [`generation`] |
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `serde` | `Serialize` for [`Solution`], [`SolveError`], [`Rounded`], [`ExactSolution`] and [`Family`] |
//! | `report` | The module `report`: summaries, HTML pages and pictures of the matrix |
//! | `compression` | Reading files in bzip2, xz and zstd. gzip needs no feature. |
//! | `good_lp` | The module `good_lp`: this solver as a back end for good_lp |
//! | `mpi` | The module `mpi`: decomposition across processes. It needs a system MPI. |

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
#[cfg(feature = "good_lp")]
pub mod good_lp;
mod handle;
mod macros;
mod model;
#[cfg(feature = "mpi")]
pub mod mpi;
mod number;
#[cfg(feature = "report")]
pub mod report;
mod solve;
mod text;
mod vocabulary;

pub use answer::{
    Basis, BlockUse, Blocks, ConstraintResult, Decomposition, ExactPoint, ExactSolution, Fraction,
    Infeasible, Point, Round, Rounded, Solution, SolveError, Statistics, Stopped, Unbounded,
    VariableResult,
};
pub use error::{ModelError, ModelErrorKind, SourceLine};
pub use expression::{Expr, Linear, Relation};
pub use family::{Family, Key, Lookup};
pub use handle::{Constraint, Handle, Var};
pub use model::{Model, Sense};
pub use number::{Bounds, Number};
pub use solve::{Options, Progress, RuleCandidate, Structure};
pub use vocabulary::{BasisStatus, BasisUpdate, Method, Pricing, Stabilization, StopReason};
