//! How column generation ends.

use std::fmt;

use super::pricer::PricerError;
use crate::{Round, Solution, SolveError};

/// The columns that are in use at the end, and the master's solution with them.
///
/// The point has been verified, and so have its duals on the columns that the loop has kept.
/// That no other column improves on it is the pricers' word.
#[derive(Clone, Debug)]
pub struct Generated<T> {
    pub(super) solution: Solution,
    pub(super) columns: Vec<(T, f64)>,
    pub(super) rounds: Vec<Round>,
}

impl<T> Generated<T> {
    /// The objective, constant included.
    pub fn objective(&self) -> f64 {
        self.solution.objective()
    }

    /// The payload and the value of each generated column that is above zero, oldest first.
    pub fn columns(&self) -> &[(T, f64)] {
        &self.columns
    }

    /// [`columns`](Self::columns), to keep.
    pub fn into_columns(self) -> Vec<(T, f64)> {
        self.columns
    }

    /// The values, duals, bound and statistics, to be read with the master's handles.
    ///
    /// Its [model](Solution::model) is the master, followed by the rows that pricers added, a
    /// nameless row for each group, and a nameless variable for each of the columns.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The objective and the Lagrangian bound after each round of pricing. With whole values, these
    /// are the root's rounds, and have only their bounds.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }
}

/// Why column generation has no optimum. Pricers are numbered from zero, as they were added.
#[non_exhaustive]
pub enum GenerationError<T> {
    /// The solve ended as that of any model can: infeasible, unbounded, stopped and so on.
    #[non_exhaustive]
    Solve {
        /// How, with the evidence.
        error: SolveError,
        /// If stopped, the columns of the best point. If unbounded, those of the ray.
        columns: Vec<(T, f64)>,
    },
    /// A pricer returned an error.
    #[non_exhaustive]
    Pricer {
        /// Which pricer.
        pricer: usize,
        /// Its error.
        error: PricerError,
    },
    /// A column, a bound or a row from a pricer cannot be right; the text says what is wrong.
    BadOffer(String),
    /// The search for [whole values](super::Generator::integer) found no point, and could not prove
    /// that there is none.
    #[non_exhaustive]
    NoWholePoint {
        /// No point is better than this.
        bound: f64,
    },
}

impl<T> From<SolveError> for GenerationError<T> {
    fn from(error: SolveError) -> Self {
        Self::Solve { error, columns: Vec::new() }
    }
}

impl<T> fmt::Display for GenerationError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solve { error, .. } => fmt::Display::fmt(error, f),
            Self::Pricer { pricer, error } => write!(f, "pricer {pricer} failed: {error}"),
            Self::BadOffer(problem) => f.write_str(problem),
            Self::NoWholePoint { bound } => write!(
                f,
                "no whole values were found, though some may exist, with an objective no better \
                 than {bound}: let the pricers obey decisions, or let the rows be missed at a cost"
            ),
        }
    }
}

// `unwrap` and `fn main() -> Result` show this form, so it is the readable one too.
impl<T> fmt::Debug for GenerationError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<T> std::error::Error for GenerationError<T> {}
