//! Example programs: `cargo run --release --example NAME`.

use std::fmt::Debug;
use std::ops::Range;

/// Made-up data: a number in `range` that depends on `table` and `key` alone, on every platform.
pub fn sample(table: &str, key: impl Debug, range: Range<f64>) -> f64 {
    let mix = |state: u64, byte: u8| {
        (state ^ (state >> 29) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let bits = format!("{key:?}{table}").bytes().fold(0, mix) >> 32;
    range.start + (range.end - range.start) * bits as f64 / 2f64.powi(32)
}

/// The pages of the manual whose code needs a feature, compiled as doctests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../docs/cli.md")]
    struct Cli;
    #[cfg(feature = "mpi")]
    #[doc = include_str!("../../docs/mpi.md")]
    struct Mpi;
}
