//! Improvements that the dual tolerance hides.
//!
//! For any duals `y`, the objective is the same over the rows with the reduced costs `c - A'y` in
//! place of the costs. At an optimum those of the wrong sign are all within the tolerance. Magnified
//! until the worst is one, they are an objective that the primal simplex can follow.

use super::state::State;
use super::{Algorithm, Simplex, Status};
use crate::Control;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::{CANCELLED, ROUNDED};

/// A magnified cost need not exceed this to keep its variable where it is, and more costs digits.
const MAX_MAGNIFIED_COST: f64 = 1e6;

impl Simplex {
    /// From an optimal basis, pivots on the largest reduced cost of the wrong sign, and on those up
    /// to a million times smaller. `None` if there are none.
    pub fn refine_costs(&mut self, control: &Control) -> Option<Status> {
        self.abandon_paused();
        // The second share lets in some noise, which must not hide a reduced cost that is certain.
        let magnified =
            self.magnified_costs(CANCELLED).or_else(|| self.magnified_costs(ROUNDED))?;
        let costs = std::mem::replace(&mut self.vertex.form.cost, magnified);
        self.vertex.restore_costs();
        let status = self.solve(Algorithm::Primal, control);
        self.vertex.form.cost = costs;
        self.vertex.restore_costs();
        Some(if status == Status::Optimal {
            self.solve(Algorithm::Primal, control)
        } else {
            status
        })
    }

    /// A reduced cost below the `noise` share of its terms counts as zero.
    fn magnified_costs(&self, noise: f64) -> Option<Vec<f64>> {
        let (form, state) = (&self.vertex.form, &self.vertex.state);
        let duals: Vec<f64> = self.vertex.reduced[self.columns()..].iter().map(|it| -it).collect();
        let reduced_cost = |variable: usize| {
            let mut sum = Sum::default();
            sum.add(form.cost[variable]);
            form.for_each_entry(variable, |row, entry| sum.add(-entry * duals[row]));
            let Sum { value: reduced, size } = sum;
            let counts = state[variable] != State::Fixed && reduced.abs() > noise * size;
            if counts { reduced } else { 0.0 }
        };
        let reduced: Vec<f64> = (0..state.len()).map(reduced_cost).collect();
        // A basic variable has one where the solve for the duals has dropped a small entry.
        let slope = |(&state, &reduced): (&State, &f64)| {
            if state == State::Basic { reduced.abs() } else { state.descent(reduced) }
        };
        let worst = state.iter().zip(&reduced).map(slope).fold(0.0, f64::max);
        let magnify =
            |reduced: f64| (reduced / worst).clamp(-MAX_MAGNIFIED_COST, MAX_MAGNIFIED_COST);
        (worst > 0.0).then(|| reduced.into_iter().map(magnify).collect())
    }
}
