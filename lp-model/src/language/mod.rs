//! `lp!`, and what its expansion calls. Nothing but the macro is part of the public interface.
//!
//! The macro cannot see types, so it chooses by method lookup. A wrapper whose method does not
//! apply to a type either derefs to the next wrapper, or has a trait's method of the same name.

mod arithmetic;
mod division;
mod index;
mod keys;
mod maps;
mod misses;
mod scope;
mod sets;
mod subtraction;

pub use std::convert::identity;

pub use arithmetic::*;
pub use division::*;
pub use index::*;
pub use keys::*;
pub use lp_macros::lp;
pub use maps::*;
pub use misses::*;
pub use scope::*;
pub use sets::*;
pub use subtraction::*;

pub use crate::expression::Function;
pub use crate::{Bounds, Constraint, Expr, Family, Model, Sense, Var};
