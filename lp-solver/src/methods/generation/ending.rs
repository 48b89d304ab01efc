//! How the loop ends.

use super::pricing_interface::{Fault, Interruption, Mix};
use crate::{Failure, Round, StopReason};

/// How the loop ended.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Ending {
    /// No column improves on the mix.
    Optimal {
        /// The optimum.
        mix: Mix,
        /// The prices that prove it.
        duals: Vec<f64>,
    },
    /// The mix is within the requested gap of the bound.
    WithinGap {
        /// The best feasible point.
        mix: Mix,
        /// The prices of the bound.
        duals: Vec<f64>,
    },
    /// No mix is feasible.
    Infeasible {
        /// Prices that prove it, with a `cost_weight` of zero.
        farkas: Vec<f64>,
    },
    /// The objective falls without end.
    Unbounded {
        /// A feasible point.
        mix: Mix,
        /// An improving direction, of own columns and columns outside groups.
        ray: Mix,
    },
    /// A limit was reached.
    Stopped {
        /// Which limit.
        reason: StopReason,
        /// The best feasible point, if there is one.
        mix: Option<Mix>,
        /// The prices of the bound, if there is one.
        duals: Option<Vec<f64>>,
    },
    /// The pricer returned [`Interruption::Aborted`].
    Aborted,
    /// The pricer broke its contract.
    Faulty(Fault),
}

/// The result of the loop.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Generated {
    /// How it ended.
    pub ending: Ending,
    /// The best Lagrangian bound, or minus infinity. It makes no allowance for rounding, so its
    /// duals must be checked before it is reported.
    pub bound: f64,
    /// The pricer's term in that bound: the [`least`](super::Offer::least) of its offer.
    pub least: f64,
    /// The objective and the bound after each call of the pricer.
    pub rounds: Vec<Round>,
    /// The rounds that improved neither the master nor the bound.
    pub idle_rounds: u64,
    /// The counted work of the master and the pricer.
    pub work: u64,
}

impl Generated {
    /// Lowers the bound, and those of the rounds, to one that is `proven`. They are then all valid.
    pub fn cap_bounds(&mut self, proven: f64) {
        self.bound = self.bound.min(proven);
        self.rounds.iter_mut().for_each(|round| round.bound = round.bound.min(proven));
    }
}

/// Why the loop is left. Its steps return this as their error, so that `?` leaves it.
pub(super) enum Exit {
    Ended(Ending),
    Interrupted(Interruption),
    Paused,
    Failed(Failure),
}

impl Exit {
    pub fn numerical(message: &str) -> Self {
        Self::Failed(Failure::Numerical(message.into()))
    }
}

impl From<Ending> for Exit {
    fn from(ending: Ending) -> Self {
        Self::Ended(ending)
    }
}

impl From<Fault> for Exit {
    fn from(fault: Fault) -> Self {
        Self::Ended(Ending::Faulty(fault))
    }
}

impl From<Interruption> for Exit {
    fn from(interruption: Interruption) -> Self {
        Self::Interrupted(interruption)
    }
}

impl From<StopReason> for Exit {
    fn from(reason: StopReason) -> Self {
        Self::Interrupted(Interruption::Stopped(reason))
    }
}
