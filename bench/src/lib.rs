//! Support for the benchmarks.

pub mod instances;
pub mod sparse;
