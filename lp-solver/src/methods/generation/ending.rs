//! When the loop ends, and with what.

use super::driver::Driver;
use super::lagrangian;
use super::restricted::Optimum;
use super::seam::{Ending, Fault, Interruption, Mix, Offer, Prices};
use super::walls::{Stage, Walls};
use crate::numerics::tolerance::VERIFIED;
use crate::{Failure, Round};

/// The relative gap that counts as closed: about what the tolerances of the solves can resolve.
const CLOSED: f64 = 1e-9;

/// After this many rounds without progress no column leaves the master, which rules out cycling.
const ROUNDS_BEFORE_HOARDING: u64 = 5;

/// The loop gives up after this many rounds without progress, and ten more for each row: far more
/// than the longest degenerate stall, in which every round fixes some dual.
const ROUNDS_BEFORE_GIVING_UP: u64 = 1000;

/// Why the loop is left.
pub(super) enum Exit {
    Ended(Ending),
    Failed(Failure),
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

pub(super) fn numerical(message: &str) -> Exit {
    Exit::Failed(Failure::Numerical(message.into()))
}

impl Driver<'_> {
    /// Draws the conclusion from a master that no column improves.
    pub(super) fn conclude(&mut self, optimum: Optimum, walls: &mut Walls) -> Result<(), Exit> {
        if walls.stage == Stage::PhaseOne {
            return Err(Ending::Infeasible { farkas: optimum.duals }.into());
        }
        match self.best_mix() {
            Some(mix) if optimum.leaned_on.is_empty() => {
                self.bound = self.bound.max(optimum.value);
                self.revise_last_round();
                Err(Ending::Optimal { mix, duals: optimum.duals }.into())
            }
            _ => {
                walls.give_way(&optimum.leaned_on);
                Ok(())
            }
        }
    }

    /// Ends the loop if the best point and the bound are as close as was asked.
    pub(super) fn finish_if_closed(&mut self) -> Result<(), Exit> {
        let objective = self.objective();
        let (gap, size) = (objective - self.bound, objective.abs().max(1.0));
        if gap < -VERIFIED * size {
            return Err(Fault::FalseBound.into());
        }
        let is_optimal = gap <= CLOSED * size && self.centre_is_dual_feasible;
        let is_close_enough = self.settings.gap > 0.0 && gap <= self.settings.gap * size;
        if !is_optimal && !is_close_enough {
            return Ok(());
        }
        let Some(mix) = self.best_mix() else { return Ok(()) };
        self.revise_last_round();
        let duals = self.centre.clone();
        Err(if is_optimal {
            Ending::Optimal { mix, duals }.into()
        } else {
            Ending::WithinGap { mix, duals }.into()
        })
    }

    /// Ends phase I if its prices prove a fair part of the master's `infeasibility` to be there
    /// for good.
    pub(super) fn finish_if_refuted(
        &self,
        prices: Prices<'_>,
        offer: &Offer,
        infeasibility: f64,
    ) -> Result<(), Exit> {
        let least = offer.least.unwrap_or(f64::NEG_INFINITY);
        let (margin, size) = lagrangian::bound(&self.restricted.problem, prices, least);
        if margin > (0.01 * infeasibility).max(VERIFIED * (1.0 + size)) {
            return Err(Ending::Infeasible { farkas: prices.duals.to_vec() }.into());
        }
        Ok(())
    }

    /// Whether a walled master's `value` is so near the bound that only feasibility is missing.
    pub(super) fn is_near(&self, value: f64) -> bool {
        value - self.bound <= CLOSED.max(self.settings.gap) * value.abs().max(1.0)
    }

    /// Whether the work is better spent on another method. The gap falls about geometrically, so
    /// once half of its digits are gone the end is near, and the budget is doubled.
    pub(super) fn is_over_budget(&self) -> bool {
        let (gap, size) = (self.objective() - self.bound, self.objective().abs().max(1.0));
        let past_halfway = gap / size <= CLOSED.max(self.settings.gap).sqrt();
        let spent = if past_halfway { self.work() / 2 } else { self.work() };
        self.master.work_budget.is_some_and(|budget| spent > budget)
    }

    pub(super) fn count_progress(&mut self, progressed: bool) -> Result<(), Exit> {
        self.idle_streak = if progressed { 0 } else { self.idle_streak + 1 };
        self.idle_rounds += u64::from(!progressed);
        if self.idle_streak < ROUNDS_BEFORE_HOARDING {
            self.pool.age();
        } else if self.idle_streak > ROUNDS_BEFORE_GIVING_UP + 10 * self.centre.len() as u64 {
            return Err(numerical("column generation has stopped making progress"));
        }
        Ok(())
    }

    pub(super) fn interrupted(&self, interruption: Interruption) -> Exit {
        match interruption {
            Interruption::Stopped(reason) => {
                Ending::Stopped { reason, mix: self.best_mix() }.into()
            }
            Interruption::Aborted => Ending::Aborted.into(),
        }
    }

    pub(super) fn standing(&self) -> Round {
        Round { objective: self.objective(), bound: self.bound.min(self.objective()) }
    }

    fn revise_last_round(&mut self) {
        let round = self.standing();
        if let Some(last) = self.rounds.last_mut() {
            *last = round;
        }
    }

    pub(super) fn objective(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.objective)
    }

    pub(super) fn best_mix(&self) -> Option<Mix> {
        let values = self.best.as_ref()?.values.clone();
        Some(Mix { values, weights: self.pool.weights(|held| held.best_weight) })
    }
}
