//! Support for the benchmarks.

pub mod generators;
pub mod instances;
pub mod sparse;
