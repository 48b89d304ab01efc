//! The processes that share the blocks of a problem.

use std::ops::Range;

use crate::methods::generation::{Generated, Generation, Pricer};
use crate::{Blocks, Control, Failure, Problem, proven_bound};

/// Each process decomposes its own blocks, under a copy of the linking rows.
///
/// All of them must make the same calls in the same order. So whether a call is made may depend
/// on what earlier calls returned, but never on a process's own blocks.
pub(crate) trait Peers: Sync {
    /// Numbers the `own` items of all processes in turn. Returns this one's range, and the total.
    fn number(&self, own: usize) -> (Range<usize>, usize);

    /// The bound on the whole problem that all processes' `duals` prove, each for its own `part`.
    fn proven_bound(&self, part: &Problem, blocks: &Blocks, duals: &[f64]) -> f64;

    /// Whether this `holds` in any process.
    fn any(&self, holds: bool) -> bool {
        self.number(usize::from(holds)).1 > 0
    }

    /// [`Generation::run`], as one loop over the masters and pricers of all processes. The ending
    /// names only this process's columns. Only a single process pauses.
    fn generate(
        &self,
        generation: &mut Generation,
        pricer: &mut dyn Pricer,
        work_limit: u64,
        control: &Control,
    ) -> Result<Option<Generated>, Failure>;
}

/// One process with all the blocks.
pub(super) struct SingleProcess;

impl Peers for SingleProcess {
    fn number(&self, own: usize) -> (Range<usize>, usize) {
        (0..own, own)
    }

    fn proven_bound(&self, part: &Problem, _blocks: &Blocks, duals: &[f64]) -> f64 {
        proven_bound(part, duals)
    }

    fn generate(
        &self,
        generation: &mut Generation,
        pricer: &mut dyn Pricer,
        work_limit: u64,
        control: &Control,
    ) -> Result<Option<Generated>, Failure> {
        generation.run(pricer, work_limit, control)
    }
}
