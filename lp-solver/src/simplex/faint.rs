//! Gains that the dual tolerance hides.
//!
//! A reduced cost of 1e-9 passes for zero, but along an edge of length 1e9 it is worth a whole
//! unit. That happens where costs are in very different units, and at the end of a long chain of
//! factors, which scaling evens out only near its ends.

use super::{Algorithm, Simplex, Status};
use crate::Control;

/// A reduced cost below this share of the largest dual may be rounding noise.
const NOISE: f64 = 1e-11;
/// A gain below this share of the objective is within the promised accuracy.
const WORTHWHILE: f64 = 1e-7;
/// The edge that pays may lie behind degenerate pivots, but a long search only chases noise.
const MOST_PIVOTS: u64 = 100;

impl Simplex {
    /// Like [`solve`](Self::solve), for a final answer: an optimum is [refined](Self::refine), and
    /// gives way to a better one that edges with a faint slope lead to.
    pub fn solve_finely(&mut self, algorithm: Algorithm, control: &Control) -> Status {
        let before = self.iterations();
        let status = self.solve(algorithm, control);
        if status == Status::Optimal {
            self.refine();
            let left = |limit: u64| limit.saturating_sub(self.iterations() - before);
            let pivots = control.iteration_limit.map_or(MOST_PIVOTS, left).min(MOST_PIVOTS);
            self.follow_faint_slopes(&Control { iteration_limit: Some(pivots), ..control.inner() });
        }
        status
    }

    fn follow_faint_slopes(&mut self, control: &Control) {
        let duals = self.vertex.reduced[..self.rows()].iter();
        let noise = NOISE * duals.fold(1.0, |largest, dual| dual.abs().max(largest));
        if self.vertex.is_dual_feasible(noise) {
            return;
        }
        let mut keener = self.clone();
        keener.tolerance.dual = noise;
        let better = self.objective() - WORTHWHILE * (1.0 + self.objective().abs());
        if keener.solve(Algorithm::Primal, control) == Status::Optimal
            && keener.objective() < better
        {
            *self = Self { tolerance: self.tolerance, started_with: self.started_with, ..keener };
            self.refine();
        }
    }
}
