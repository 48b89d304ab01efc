//! Counting pivots, and deciding when to look at the limits.

use super::Status;
use crate::{Control, Progress};

/// The clock is read after this much work: a fraction of a millisecond.
const WORK_PER_LOOK: u64 = 200_000;
const WORK_PER_REPORT: u64 = 20_000_000;
/// Proving the bound of a report takes several passes over the matrix. With this much work for each
/// nonzero between two reports, that is a few percent of the solve.
const REPORT_WORK_PER_NONZERO: u64 = 1000;

#[derive(Clone, Default)]
pub(super) struct Pace {
    pub iterations: u64,
    pub degenerate: u64,
    /// The degenerate pivots since the last one that was not.
    pub stalled: u64,
    started_at: u64,
    give_up_at: u64,
    next_look: u64,
    next_report: u64,
    report_interval: u64,
}

impl Pace {
    pub fn start(&mut self, variables: usize, nonzeros: usize, work: u64) {
        self.started_at = self.iterations;
        // Far beyond what any rule needs that is not cycling.
        self.give_up_at = self.iterations + (1 << 21) + 1000 * variables as u64;
        (self.next_look, self.next_report) = (work, work + WORK_PER_REPORT);
        self.report_interval = WORK_PER_REPORT.max(REPORT_WORK_PER_NONZERO * nonzeros as u64);
        self.stalled = 0;
    }

    #[inline(always)]
    pub fn count(&mut self, is_degenerate: bool) {
        self.iterations += 1;
        self.degenerate += u64::from(is_degenerate);
        self.stalled = if is_degenerate { self.stalled + 1 } else { 0 };
    }

    /// How the solve ends, if it must not make another pivot. `standing` gives the objective and
    /// the bound for a report.
    #[inline(always)]
    pub fn interruption(
        &mut self,
        control: &Control,
        work: u64,
        standing: impl FnOnce() -> (Option<f64>, Option<f64>),
    ) -> Option<Status> {
        if work < self.next_look && control.iteration_limit.is_none() {
            return None;
        }
        self.next_look = work + WORK_PER_LOOK;
        let iterations = self.iterations - self.started_at;
        if control.progress.is_some() && work >= self.next_report {
            let (objective, bound) = standing();
            let has_proof = objective.is_none();
            self.next_report =
                work + if has_proof { self.report_interval } else { WORK_PER_REPORT };
            control.report(Progress { iterations, objective, bound });
        }
        let stopped = control.stop_reason(iterations).map(Status::Stopped);
        stopped.or((self.iterations >= self.give_up_at).then_some(Status::Failed))
    }
}
