//! Linear programming in pure Rust.

pub mod explain;
pub mod format;
pub mod generation;
