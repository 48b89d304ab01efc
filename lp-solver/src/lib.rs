//! The numerical core of `lp-model`: indices in, indices out, with no names and no I/O.
//!
//! Depend on `lp-model`, not on this crate. What is public here serves `lp-model`, which pins
//! the exact version, and may change in any release.

pub mod analysis;
pub mod certify;
#[cfg(feature = "mpi")]
pub mod cluster;
mod data;
pub mod integer;
pub mod methods;
pub mod numerics;
mod pipeline;
pub mod prepare;
mod restore;

pub use data::basis::{Basis, BasisStatus};
pub use data::blocks::Blocks;
pub use data::control::{Control, Progress, ProgressCallback, StopReason};
pub use data::dual_bound::{proven_bound, proven_share, sum_of_shares};
pub use data::finding::{Doubt, Flaw};
pub use data::index::{ColumnIndex, RowIndex, Variable};
pub use data::outcome::{BlockUse, DecompositionLog, Failure, Outcome, Point, Round, Run};
pub use data::problem::Problem;
pub use data::reason::{
    BlockCounts, Choice, FollowUp, PricingChoice, PricingReason, Reason, Remedy, RouteReason,
    Setback, StageCounts, StartUse, Summary, Winner,
};
pub use data::settings::{BasisUpdate, Hints, Method, Pricing, Settings, Stabilization};
pub use data::start::Start;
pub use pipeline::{WarmState, basis_near, solve, solve_by_rule, solve_exactly, solve_warm};
