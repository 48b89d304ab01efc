//! Support for the benchmarks.

pub mod instances;
