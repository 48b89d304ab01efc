//! Why an explanation could not be given.

use lp_solver::Failure;
use lp_solver::analysis::Unfinished;

use crate::StopReason;
use crate::vocabulary::Translate;

/// Why there is no explanation. The answer that was to be explained still stands.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExplainError {
    /// The time limit or a cancellation ended the work.
    #[error("stopped: {}", .0.phrase())]
    Stopped(StopReason),
    /// The solve ended within a gap, and ranges are those of an optimum.
    #[error("the solution is within a gap, and only an optimum has ranges")]
    NotOptimal,
    /// The restrictions of infinite weight conflict among themselves.
    #[error("no relaxation helps: the restrictions that may not move conflict among themselves")]
    NoRelaxation,
    /// The weight of the restriction that is named here is zero, negative or NaN.
    #[error("the weight of {0} is not a positive number")]
    InvalidWeight(String),
    /// Rounding errors left no result that passes verification.
    #[error("numerical trouble: {0}")]
    Numerical(String),
}

impl ExplainError {
    pub(super) fn of(unfinished: Unfinished) -> Self {
        match unfinished {
            Unfinished::Stopped(reason) => Self::Stopped(StopReason::raise(reason)),
            Unfinished::Failed(
                Failure::Numerical(what) | Failure::NotApplicable(what) | Failure::Cluster(what),
            ) => Self::Numerical(what),
        }
    }
}
