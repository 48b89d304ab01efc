//! What a search looks for, and how it ends.

use super::{MEMORY_BUDGET, OPTIMAL_GAP, Request};
use crate::{Settings, StopReason};

/// Objectives within this share of each other are a tie. It is the noise that the canonical answer
/// of an LP allows.
pub(super) const TIE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The gap at which it may stop.
    pub gap: f64,
    /// The share of the objective by which a point must be better to be worth finding.
    pub tolerance: f64,
    /// Points above this are of no interest.
    pub cutoff: f64,
    /// Whether the first point below the cutoff ends the search.
    pub takes_any: bool,
    /// Whether the problem may be reduced. Reductions need all rows, and round within a tolerance.
    pub presolves: bool,
    /// The number of heuristics' searches that it is inside of.
    pub nesting: u32,
    pub memory_budget: usize,
    /// Whether it only branches, with no cuts, heuristics or trials.
    pub is_plain: bool,
    /// Whether it serves no other search. Only then does it use workers, parts and symmetry.
    pub is_main: bool,
    /// The limit on the threads of its workers.
    pub threads: Option<usize>,
    /// See [`Request::workers_from`].
    pub workers_from: Option<u64>,
}

impl Goal {
    pub fn new(settings: &Settings, request: &Request<'_>) -> Self {
        let (gap, tolerance) = match settings.canonical || request.is_exact {
            true => (0.0, TIE),
            false => (settings.gap, 0.9 * OPTIMAL_GAP),
        };
        Self {
            gap,
            tolerance,
            cutoff: f64::INFINITY,
            takes_any: false,
            presolves: settings.presolve && request.lazy_rows.is_none() && !request.is_exact,
            nesting: 0,
            memory_budget: request.memory_budget,
            is_plain: false,
            is_main: true,
            threads: settings.threads,
            workers_from: request.workers_from,
        }
    }

    /// The goal of a search that serves another, and wants only points below `cutoff`.
    pub fn of_part(cutoff: f64, tolerance: f64, nesting: u32) -> Self {
        let (takes_any, presolves, memory_budget) = (false, true, MEMORY_BUDGET);
        let (gap, is_main, threads) = (0.0, false, Some(1));
        Self {
            gap,
            tolerance,
            cutoff,
            takes_any,
            presolves,
            nesting,
            memory_budget,
            is_plain: false,
            is_main,
            threads,
            workers_from: None,
        }
    }

    /// The objective that a point must be below to be worth finding, if the best has `objective`.
    pub fn target(&self, objective: f64) -> f64 {
        let margin = self.tolerance * objective.abs().max(1.0);
        if objective.is_finite() { self.cutoff.min(objective - margin) } else { self.cutoff }
    }

    /// Whether the search may end with a point of this `objective` and this proven `bound`.
    pub fn is_met(&self, objective: f64, bound: f64) -> bool {
        let is_near = objective - bound <= self.gap * objective.abs().max(1.0);
        objective.is_finite() && (is_near || (self.takes_any && objective <= self.cutoff))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Finished,
    Stopped(StopReason),
    UnboundedRelaxation,
    /// So many columns are fixed that it pays to presolve and begin again.
    Restart,
    /// The other method is to go on.
    Yielded,
}
