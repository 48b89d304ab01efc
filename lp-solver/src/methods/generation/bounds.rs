//! The best feasible point and the best Lagrangian bound, their history, and the gap between them.

use super::ending::{Ending, Exit};
use super::pool::Pool;
use super::pricing_interface::{Fault, Mix, Offer, Pricer, Prices};
use crate::numerics::tolerance::{DUAL, VERIFIED};
use crate::{Control, Problem, Progress, Round};

/// The relative gap that counts as closed: about what the tolerances of the solves can resolve.
const CLOSED_GAP: f64 = 1e-9;

/// Proofs for progress reports take at most one part in this many of the counted work, unless each
/// is below a work that nobody notices.
const WORK_PER_PROOF_WORK: u64 = 50;
const NEGLIGIBLE_PROOF_WORK: u64 = 100_000;

pub(super) struct Bounds {
    /// The stability centre: the prices of the best bound, or the latest until there is a bound.
    pub centre: Vec<f64>,
    /// False if a column outside the groups has a negative reduced cost at the centre. The bound
    /// then rests on the pricer's limit on the weights, and the centre cannot prove an optimum.
    centre_is_dual_feasible: bool,
    /// The Lagrangian bound at the centre, and the pricer's term in it.
    pub lower: f64,
    pub least: f64,
    /// The objective of the best feasible point; infinite until there is one.
    pub upper: f64,
    /// The master's own columns in that point. The weights are in the pool.
    best_values: Option<Vec<f64>>,
    /// The relative gap that was asked for.
    wanted_gap: f64,
    pub history: Vec<Round>,
    /// The best bound that was proven for progress reports, and the work at which the next is due.
    proven: f64,
    next_proof: u64,
}

impl Bounds {
    pub fn new(centre: Vec<f64>, wanted_gap: f64) -> Self {
        Self {
            centre,
            centre_is_dual_feasible: true,
            lower: f64::NEG_INFINITY,
            least: f64::NEG_INFINITY,
            upper: f64::INFINITY,
            best_values: None,
            wanted_gap,
            history: Vec::new(),
            proven: f64::NEG_INFINITY,
            next_proof: 0,
        }
    }

    /// Moves the centre to `prices`, at which `offer` gave `bound`, unless that is worse. Returns
    /// whether it did.
    pub fn consider_prices(&mut self, prices: Prices<'_>, offer: &Offer, bound: f64) -> bool {
        let is_best = prices.cost_weight > 0.0 && bound >= self.lower;
        if is_best {
            (self.lower, self.least) = (bound, offer.least.unwrap_or(f64::NEG_INFINITY));
            self.centre.copy_from_slice(prices.duals);
            let ungrouped = offer.columns.iter().filter(|column| column.group.is_none());
            self.centre_is_dual_feasible = ungrouped
                .map(|column| prices.charge(column.cost, &column.entries))
                .all(|(cost, size)| cost >= -DUAL * (1.0 + size));
        }
        is_best
    }

    /// Keeps a feasible point, whose weights are in `pool`, if it is the best. Returns whether it is.
    pub fn consider_point(&mut self, objective: f64, values: &[f64], pool: &mut Pool) -> bool {
        let is_best = objective < self.upper;
        if is_best {
            (self.upper, self.best_values) = (objective, Some(values.to_vec()));
            pool.keep_as_best();
        }
        is_best
    }

    /// Has `pricer`, whose last prices are the centre, prove the bound for progress reports. No
    /// decision rests on the proof, so a watcher does not change the path of the solve.
    pub fn prove_if_due(&mut self, pricer: &mut dyn Pricer, master: &Problem, work: u64) {
        if work >= self.next_proof {
            let proof = pricer.prove(master, &self.centre, self.least);
            self.proven = self.proven.max(proof.bound);
            let noticeable = proof.work.saturating_sub(NEGLIGIBLE_PROOF_WORK);
            self.next_proof = work.saturating_add(WORK_PER_PROOF_WORK * noticeable);
        }
    }

    /// Adds a round to the history, and tells the watcher.
    pub fn end_round(&mut self, control: &Control) {
        let round = self.round();
        self.history.push(round);
        control.report(Progress {
            iterations: self.history.len() as u64,
            nodes: None,
            objective: Some(round.objective).filter(|objective| objective.is_finite()),
            bound: Some(round.bound.min(self.proven)).filter(|bound| bound.is_finite()),
        });
    }

    /// Brings the history's last round up to the present point and bound.
    pub fn revise_last_round(&mut self) {
        let round = self.round();
        if let Some(last) = self.history.last_mut() {
            *last = round;
        }
    }

    fn round(&self) -> Round {
        Round { objective: self.upper, bound: self.lower.min(self.upper) }
    }

    pub fn best_mix(&self, pool: &Pool) -> Option<Mix> {
        let values = self.best_values.clone()?;
        Some(Mix { values, weights: pool.weights(|pooled| pooled.best_weight) })
    }

    /// Ends the loop if the best point and the bound are as close as was asked.
    pub fn finish_if_closed(&mut self, pool: &Pool) -> Result<(), Exit> {
        let (gap, size) = (self.upper - self.lower, self.upper.abs().max(1.0));
        if gap < -VERIFIED * size {
            return Err(Fault::FalseBound.into());
        }
        let is_optimal = gap <= CLOSED_GAP * size && self.centre_is_dual_feasible;
        let is_close_enough = self.wanted_gap > 0.0 && gap <= self.wanted_gap * size;
        if !is_optimal && !is_close_enough {
            return Ok(());
        }
        let Some(mix) = self.best_mix(pool) else { return Ok(()) };
        self.revise_last_round();
        let duals = self.centre.clone();
        Err(if is_optimal {
            Ending::Optimal { mix, duals }.into()
        } else {
            Ending::WithinGap { mix, duals }.into()
        })
    }

    /// Whether a point that costs `value` would close the gap, if it were feasible.
    pub fn would_close(&self, value: f64) -> bool {
        value - self.lower <= self.final_gap() * value.abs().max(1.0)
    }

    /// Whether half of the digits of the gap are gone.
    pub fn is_past_halfway(&self) -> bool {
        (self.upper - self.lower) / self.upper.abs().max(1.0) <= self.final_gap().sqrt()
    }

    fn final_gap(&self) -> f64 {
        CLOSED_GAP.max(self.wanted_gap)
    }
}
