//! Limits on a solve, and reports from inside it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use web_time::Instant;

/// Why a solve ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum StopReason {
    /// The time limit passed.
    TimeLimit,
    /// The iteration limit was reached.
    IterationLimit,
    /// The solve was cancelled.
    Cancelled,
    /// The node limit of an integer search was reached.
    NodeLimit,
}

/// Where a running solve stands, as a minimisation with its constant included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// Pivots so far, or rounds for the methods that have them.
    pub iterations: u64,
    /// The nodes so far, in an integer search.
    pub nodes: Option<u64>,
    /// The objective of a feasible point, once there is one.
    pub objective: Option<f64>,
    /// A lower bound on the optimum, once there is one.
    pub bound: Option<f64>,
}

/// A receiver of [`Progress`].
pub type ProgressCallback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// What can stop a solve, and who watches it. The default is no limit and no watcher.
#[derive(Clone, Default)]
pub struct Control {
    /// The solve stops at this moment.
    pub deadline: Option<Instant>,
    /// The solve stops after this many iterations of its method.
    pub iteration_limit: Option<u64>,
    /// The solve stops once this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Called now and then, by one thread at a time.
    pub progress: Option<ProgressCallback>,
    /// The most threads of a solve whose settings name no limit, as those inside an analysis do.
    pub threads: Option<usize>,
}

impl Control {
    /// Why a solve that has made `iterations` iterations must stop, if it must.
    pub fn stop_reason(&self, iterations: u64) -> Option<StopReason> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some(StopReason::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(StopReason::TimeLimit)
        } else if self.iteration_limit.is_some_and(|limit| iterations >= limit) {
            Some(StopReason::IterationLimit)
        } else {
            None
        }
    }

    /// Tells the watcher, if there is one.
    pub fn report(&self, progress: Progress) {
        if let Some(callback) = &self.progress {
            callback(&progress);
        }
    }

    /// The control for what is left of a solve that has made `iterations` iterations.
    pub fn after(&self, iterations: u64) -> Self {
        let iteration_limit = self.iteration_limit.map(|limit| limit.saturating_sub(iterations));
        Self { iteration_limit, ..self.clone() }
    }

    /// The control for a solve inside this one: it shares the clock, the cancellation and the
    /// threads, but its iterations and objective mean nothing to the user.
    pub fn inner(&self) -> Self {
        Self { iteration_limit: None, progress: None, ..self.clone() }
    }
}
