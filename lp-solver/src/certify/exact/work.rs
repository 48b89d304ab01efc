//! Counted work, and the limits that end an exact solve.

use crate::{Control, StopReason};

/// The clock is read after this much work: a fraction of a millisecond.
const WORK_PER_CHECK: u64 = 200_000;

/// Why a computation was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Stopped(StopReason),
    OutOfWork,
}

/// Counts work in units of about a nanosecond. The count depends on the input alone.
pub(super) struct Budget {
    pub work: u64,
    pub pivots: u64,
    /// The deadline and the cancellation, without the iteration limit.
    pub control: Control,
    work_limit: u64,
    pivot_limit: u64,
    next_check: u64,
}

impl Budget {
    pub fn new(work_limit: Option<u64>, control: &Control) -> Self {
        Self {
            work: 0,
            pivots: 0,
            control: control.inner(),
            work_limit: work_limit.unwrap_or(u64::MAX),
            pivot_limit: control.iteration_limit.unwrap_or(u64::MAX),
            next_check: 0,
        }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work = self.work.saturating_add(work as u64);
        if self.work < self.next_check { Ok(()) } else { self.check() }
    }

    fn check(&mut self) -> Result<(), Halt> {
        if let Some(reason) = self.control.stop_reason(0) {
            return Err(Halt::Stopped(reason));
        }
        self.next_check = self.work.saturating_add(WORK_PER_CHECK).min(self.work_limit);
        if self.work > self.work_limit { Err(Halt::OutOfWork) } else { Ok(()) }
    }

    /// Counts a pivot that is about to be made.
    pub fn count_pivot(&mut self) -> Result<(), Halt> {
        if self.pivots_left() == 0 {
            return Err(Halt::Stopped(StopReason::IterationLimit));
        }
        self.pivots += 1;
        Ok(())
    }

    pub fn pivots_left(&self) -> u64 {
        self.pivot_limit.saturating_sub(self.pivots)
    }

    pub fn work_left(&self) -> u64 {
        self.work_limit.saturating_sub(self.work)
    }
}
