//! `lp!`, and what its expansion calls. Nothing but the macro is part of the public interface.

mod arithmetic;
mod index;
mod scope;

pub use std::convert::identity;

pub use arithmetic::*;
pub use index::*;
pub use lp_macros::lp;
pub use scope::*;

pub use crate::{Bounds, Constraint, Expr, Family, Model, Sense, Var};
