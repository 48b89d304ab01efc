//! The processes that share the blocks of a problem.

use std::ops::Range;

use super::pricer::BlockPricer;
use crate::methods::generation::{self, Generated, Master};
use crate::{Control, Failure, Settings};

/// Each process decomposes its own blocks, under a copy of the linking rows, and they meet here.
///
/// All of them must make the same calls in the same order. So whether a call is made may depend
/// on what earlier calls returned, but never on a process's own blocks.
pub(crate) trait Peers {
    /// Lines up the `own` items of each process. Returns this one's places, and the total.
    fn line_up(&self, own: usize) -> (Range<usize>, usize);

    /// Runs one loop over the masters and pricers of all. The ending names only this process's
    /// columns.
    fn generate(
        &self,
        master: Master<'_>,
        pricer: &mut BlockPricer<'_>,
        settings: &Settings,
        control: &Control,
    ) -> Result<Generated, Failure>;
}

/// One process with all the blocks.
pub(super) struct Alone;

impl Peers for Alone {
    fn line_up(&self, own: usize) -> (Range<usize>, usize) {
        (0..own, own)
    }

    fn generate(
        &self,
        master: Master<'_>,
        pricer: &mut BlockPricer<'_>,
        settings: &Settings,
        control: &Control,
    ) -> Result<Generated, Failure> {
        generation::generate(master, pricer, settings, control)
    }
}
