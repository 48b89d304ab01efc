//! Why an answer is what it is: conflicts, relaxations, ranges, and rows that repeat others.

mod conflict;
mod integer_conflict;
mod ranging;
mod relaxation;
mod repeats;
mod subsystem;

pub use conflict::{Conflict, NotMinimal, conflict};
pub use integer_conflict::{IntegerMember, integer_conflict};
pub use ranging::{Ranging, ranging};
pub use relaxation::{Relaxation, relaxation};
pub use repeats::repeated_rows;

use crate::{Failure, Problem, StopReason};

/// The simplex's tolerance for a problem that may be infeasible by less than the usual one.
const TIGHT_TOLERANCE: f64 = 1e-10;

/// The nodes of one search inside an analysis. Without its bounds, an integer search may never end.
const TRIAL_NODES: u64 = 20_000;

/// One restriction of a problem: a row with both its sides, or one bound of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Member {
    /// A row.
    Row(usize),
    /// A column's lower bound.
    Lower(usize),
    /// A column's upper bound.
    Upper(usize),
}

impl Member {
    /// The rows of `problem` in order, then its finite bounds by column.
    pub fn all(problem: &Problem) -> impl Iterator<Item = Self> + '_ {
        let bounds = (0..problem.columns()).flat_map(|column| {
            let lower = problem.column_lower[column].is_finite().then_some(Self::Lower(column));
            let upper = problem.column_upper[column].is_finite().then_some(Self::Upper(column));
            lower.into_iter().chain(upper)
        });
        (0..problem.rows()).map(Self::Row).chain(bounds)
    }
}

/// Why an analysis has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// A limit ended it.
    Stopped(StopReason),
    /// A solve inside it failed.
    Failed(Failure),
}

impl Unfinished {
    fn numerical(what: &str) -> Self {
        Self::Failed(Failure::Numerical(what.into()))
    }
}
