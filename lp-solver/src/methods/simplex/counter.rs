//! Counting pivots, and deciding when to check the limits.

use rustc_hash::FxHashMap;

use super::Status;
use crate::{Control, Progress};

/// The clock is read after this much work: a fraction of a millisecond.
const WORK_PER_CHECK: u64 = 200_000;
pub(crate) const WORK_PER_REPORT: u64 = 20_000_000;
/// Proving the bound of a report takes several passes over the matrix. With this much work for each
/// nonzero between two reports, that is a few percent of the solve.
const REPORT_WORK_PER_NONZERO: u64 = 1000;

/// Cycles are looked for after this many pivots for each variable, and this many more. Few solves
/// get so far, so the others pay nothing. A check counts as a pivot, since a solve that only
/// rejects pivots and refactorises can cycle too.
const PIVOTS_PER_VARIABLE_UNWATCHED: u64 = 10;
const PIVOTS_UNWATCHED: u64 = 1000;
/// A perturbation may lead back to a basis a few times. More often than this is a cycle.
const MAX_VISITS: u8 = 8;

#[derive(Clone, Default)]
pub(super) struct WorkCounter {
    pub iterations: u64,
    pub degenerate: u64,
    /// The degenerate pivots since the last one that was not.
    pub stalled: u64,
    started_at: u64,
    iteration_cap: u64,
    watch_from: u64,
    /// How often a check has seen the basis with each hash.
    visits: FxHashMap<u64, u8>,
    next_check: u64,
    next_report: u64,
    report_interval: u64,
    /// The objective and the bound of the last report.
    reported: (Option<f64>, Option<f64>),
}

impl WorkCounter {
    pub fn start(&mut self, variables: usize, nonzeros: usize, work: u64) {
        self.started_at = self.iterations;
        // Far beyond what any rule needs that is not cycling.
        self.iteration_cap = self.iterations + (1 << 21) + 1000 * variables as u64;
        self.watch_from =
            self.iterations + PIVOTS_UNWATCHED + PIVOTS_PER_VARIABLE_UNWATCHED * variables as u64;
        self.visits.clear();
        (self.next_check, self.next_report) = (work, work + WORK_PER_REPORT);
        self.report_interval = WORK_PER_REPORT.max(REPORT_WORK_PER_NONZERO * nonzeros as u64);
        (self.stalled, self.reported) = (0, (None, None));
    }

    /// The pivots of this solve, with the figures of its last report.
    pub fn progress(&self) -> Progress {
        let (objective, bound) = self.reported;
        Progress { iterations: self.iterations - self.started_at, nodes: None, objective, bound }
    }

    #[inline(always)]
    pub fn count(&mut self, is_degenerate: bool) {
        self.iterations += 1;
        self.degenerate += u64::from(is_degenerate);
        self.stalled = if is_degenerate { self.stalled + 1 } else { 0 };
    }

    /// How the solve ends, if it must not make another pivot. `objective_and_bound` gives the
    /// figures for a report.
    #[inline(always)]
    pub fn interruption(
        &mut self,
        control: &Control,
        work: u64,
        objective_and_bound: impl FnOnce() -> (Option<f64>, Option<f64>),
        basis_hash: impl FnOnce() -> u64,
    ) -> Option<Status> {
        let is_due = work >= self.next_check;
        if !is_due && control.iteration_limit.is_none() {
            return None;
        }
        self.next_check = work + WORK_PER_CHECK;
        let iterations = self.iterations - self.started_at;
        if control.progress.is_some() && work >= self.next_report {
            self.reported = objective_and_bound();
            let has_proof = self.reported.0.is_none();
            self.next_report =
                work + if has_proof { self.report_interval } else { WORK_PER_REPORT };
            control.report(self.progress());
        }
        self.watch_from = self.watch_from.saturating_sub(u64::from(is_due));
        let stopped = control.stop_reason(iterations).map(Status::Stopped);
        let is_cycling = self.iterations >= self.iteration_cap
            || (self.iterations >= self.watch_from && self.visit(basis_hash()) > MAX_VISITS);
        stopped.or(is_cycling.then_some(Status::Failed))
    }

    #[cold]
    fn visit(&mut self, basis_hash: u64) -> u8 {
        let visits = self.visits.entry(basis_hash).or_default();
        *visits = visits.saturating_add(1);
        *visits
    }
}
