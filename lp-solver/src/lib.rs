//! The numerical core of `lp-model`: indices in, indices out, with no names and no I/O.
//!
//! Depend on `lp-model`, not on this crate. What is public here serves `lp-model`, which pins
//! the exact version, and may change in any release.

pub mod analysis;
mod basis;
mod blocks;
pub mod canonical;
#[cfg(feature = "mpi")]
pub mod cluster;
mod control;
pub mod decomposition;
pub mod degeneracy;
mod factor;
pub mod generation;
pub mod network;
mod outcome;
pub mod presolve;
mod problem;
pub mod random;
mod settings;
mod sifting;
pub mod simplex;
mod solve;
pub mod sparse;
pub mod structure;
mod sum;
pub mod tolerance;
pub mod verify;

pub use basis::{Basis, BasisStatus};
pub use blocks::Blocks;
pub use control::{Control, Progress, ProgressCallback, StopReason};
pub use outcome::{BlockUse, DecompositionLog, Failure, Outcome, Point, Round, Run};
pub use problem::Problem;
pub use settings::{BasisUpdate, Hints, Method, Pricing, Settings, Stabilization};
pub use solve::{solve, solve_by_rule};
