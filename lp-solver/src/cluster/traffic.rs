//! The bytes and the time of a solve's rounds.

use std::time::Duration;

/// What the rounds of a solve cost, as rank 0 saw them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Traffic {
    /// The rounds of pricing, those on a sample of the blocks included.
    pub rounds: u64,
    /// The bytes that rank 0 broadcast in them. Each other rank receives them all.
    pub bytes_out: u64,
    /// The bytes that came back, from all other ranks together.
    pub bytes_back: u64,
    /// The time in the master, during which the other ranks wait.
    pub master: Duration,
    /// The time from sending prices to having every rank's columns.
    pub pricing: Duration,
}
