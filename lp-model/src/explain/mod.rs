//! Why a model is infeasible or unbounded, how sensitive its optimum is, and what looks mistaken.
//!
//! | Question | Call | Result |
//! | --- | --- | --- |
//! | What cannot hold together? | [`Infeasible::conflict`] | [`Conflict`] |
//! | What is the least change that helps? | [`Infeasible::relaxation`] | [`Relaxation`] |
//! | What runs away? | [`Unbounded::runaway`] | [`Runaway`] |
//! | How far can the data move? | [`Solution::sensitivity`] | [`Sensitivity`] |
//! | What looks wrong? | [`Model::warnings`] | [`Warning`] |
//!
//! Each result prints under the model's names. Long lists are cut short unless they are asked for
//! with `{:#}`, and computed numbers have six decimals, or as in `{:.2}`.
//!
//! [`Infeasible::conflict`]: crate::Infeasible::conflict
//! [`Infeasible::relaxation`]: crate::Infeasible::relaxation
//! [`Unbounded::runaway`]: crate::Unbounded::runaway
//! [`Solution::sensitivity`]: crate::Solution::sensitivity
//! [`Model::warnings`]: crate::Model::warnings

mod conflict;
mod error;
mod listing;
mod pieces;
mod relaxation;
mod restriction;
mod runaway;
mod sensitivity;
mod warnings;

pub use conflict::Conflict;
pub use error::ExplainError;
pub use relaxation::{Change, Relaxation};
pub use restriction::{Restriction, Side};
pub use runaway::Runaway;
pub use sensitivity::Sensitivity;
pub use warnings::{Warning, WarningKind};
