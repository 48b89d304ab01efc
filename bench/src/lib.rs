//! Support for the benchmarks.

pub mod generators;
pub mod instances;
#[cfg(feature = "compare")]
pub mod peer;
pub mod sparse;
