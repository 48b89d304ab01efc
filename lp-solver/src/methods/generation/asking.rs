//! Asking the pricer: at which prices, and what becomes of its offer.

use super::driver::Driver;
use super::ending::Exit;
use super::restricted::Optimum;
use super::seam::{Ending, Fault, Interruption, Offer, Prices};
use super::walls::{Step, Walls};
use super::{column, lagrangian};
use crate::numerics::tolerance::DUAL;
use crate::{Progress, Stabilization};

/// What pricing found for a master.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Found {
    /// Columns that improve it or a better centre, at smoothed prices.
    Nearby,
    /// Columns that improve it, at its own duals.
    AtDuals,
    /// Nothing, at its own duals.
    Nothing,
}

impl Driver<'_> {
    /// Prices, nearer and nearer to the master's duals, until some column improves the master.
    pub(super) fn find_columns(
        &mut self,
        optimum: &Optimum,
        walls: &mut Walls,
        may_smooth: bool,
    ) -> Result<Found, Exit> {
        let cost_weight = walls.cost_weight();
        // Until there is a bound, the centre is no better than any other prices.
        let has_centre =
            self.bound.is_finite() || self.settings.stabilization != Stabilization::Auto;
        let smooths = may_smooth && has_centre && cost_weight > 0.0;
        let direction: Vec<f64> =
            optimum.duals.iter().zip(&self.centre).map(|(y, c)| y - c).collect();
        let mut misses = 0;
        loop {
            let smoothing = self.smoothing.as_ref().filter(|_| smooths);
            let weight = smoothing.map_or(0.0, |smoothing| smoothing.weight(misses));
            let steps = optimum.duals.iter().zip(&self.centre);
            let duals: Vec<f64> = steps.map(|(y, c)| weight * c + (1.0 - weight) * y).collect();
            let prices = Prices { duals: &duals, cost_weight };

            let offer = self.ask(prices)?;
            if cost_weight == 0.0 {
                self.finish_if_refuted(prices, &offer, optimum.value)?;
            } else if misses == 0 {
                self.adapt_smoothing(prices, &direction, &offer);
            }
            let before = self.bound;
            let reached = self.absorb(prices, offer);
            let better = cost_weight > 0.0 && reached >= before;
            self.finish_if_closed()?;
            if cost_weight > 0.0 && misses == 0 {
                walls.follow(&Step {
                    direction: &direction,
                    share: 1.0 - weight,
                    leaned_on: &optimum.leaned_on,
                    promised: optimum.value - before,
                    gained: reached - before,
                    is_better: better,
                    size: optimum.value.abs(),
                });
            }
            let admitted =
                !self.pool.admit(Prices { duals: &optimum.duals, cost_weight }).is_empty();
            if weight == 0.0 {
                return Ok(if admitted { Found::AtDuals } else { Found::Nothing });
            }
            let box_moved = better && self.bound.is_finite() && !optimum.leaned_on.is_empty();
            if admitted || box_moved {
                return Ok(Found::Nearby);
            }
            misses += 1;
        }
    }

    /// Tells the smoothing whether the bound rises from `prices` along `direction`.
    fn adapt_smoothing(&mut self, prices: Prices<'_>, direction: &[f64], offer: &Offer) {
        let (problem, groups) = (&self.restricted.problem, self.pool.groups);
        if let Some(smoothing) = &mut self.smoothing
            && groups > 0
            && offer.least.is_some()
        {
            smoothing.adapt(lagrangian::slope(problem, prices, direction, &offer.columns, groups));
        }
    }

    /// Calls the pricer, if the limits allow it, and checks its offer.
    pub(super) fn ask(&mut self, prices: Prices<'_>) -> Result<Offer, Exit> {
        if let Some(reason) = self.control.stop_reason(self.rounds.len() as u64) {
            return Err(self.interrupted(Interruption::Stopped(reason)));
        }
        if self.is_over_budget() {
            return Err(Ending::OverBudget { mix: self.best_mix() }.into());
        }
        self.pricer.release(&std::mem::take(&mut self.pool.released));
        let offer = self.pricer.price(prices, &self.control.inner());
        let offer = offer.map_err(|interruption| self.interrupted(interruption))?;
        self.pricing_work = self.pricing_work.saturating_add(offer.work);
        for column in &offer.columns {
            column::check(column, prices.duals.len(), self.pool.groups)?;
        }
        if offer.least.is_some_and(|least| least.is_nan() || least == f64::INFINITY) {
            return Err(Fault::FalseBound.into());
        }
        Ok(offer)
    }

    /// Takes an offer's columns and bound, and ends the round. Returns the bound at `prices`.
    pub(super) fn absorb(&mut self, prices: Prices<'_>, offer: Offer) -> f64 {
        let least = offer.least.unwrap_or(f64::NEG_INFINITY);
        let bound = lagrangian::bound(&self.restricted.problem, prices, least).0;
        if prices.cost_weight > 0.0 && bound >= self.bound {
            self.bound = bound;
            self.centre.copy_from_slice(prices.duals);
            let ungrouped = offer.columns.iter().filter(|column| column.group.is_none());
            self.centre_is_dual_feasible = ungrouped
                .map(|column| prices.charge(column.cost, &column.entries))
                .all(|(cost, size)| cost >= -DUAL * (1.0 + size));
        }
        offer.columns.into_iter().for_each(|column| self.pool.insert(column));
        let round = self.standing();
        self.rounds.push(round);
        self.control.report(Progress {
            iterations: self.rounds.len() as u64,
            objective: Some(round.objective).filter(|objective| objective.is_finite()),
            bound: Some(round.bound).filter(|bound| bound.is_finite()),
        });
        bound
    }
}
