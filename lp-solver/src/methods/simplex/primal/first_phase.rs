//! The primal simplex's first phase, which lasts while basic variables are outside their bounds.
//!
//! Its objective is the sum of their violations: a working cost of ±1 on each, which is dropped as
//! the variable comes inside.

use super::Primal;
use crate::methods::simplex::context::Context;
use crate::methods::simplex::state::BasicVariable;

impl Primal {
    /// Chooses the phase, and ranks the variables.
    pub(super) fn restart(&mut self, context: &mut Context) {
        let (vertex, tolerance) = (&mut *context.vertex, context.tolerance.primal);
        self.violated = vertex.basics.iter().filter(|m| m.violation() > tolerance).count();
        if self.violated > 0 {
            context.failures += u32::from(!self.is_phase_one);
            vertex.cost.fill(0.0);
            for (&variable, basic) in vertex.heading.iter().zip(&vertex.basics) {
                vertex.cost[variable as usize] = violation_cost(basic, tolerance);
            }
            vertex.stale.duals = true;
        } else if self.is_phase_one {
            vertex.restore_costs();
        }
        self.is_phase_one = self.violated > 0;
        vertex.recompute_stale();
        self.pivots_since_restart = 0;
        self.rank_all(context);
    }

    /// Changes the first phase's costs for the variables that the last step took across a bound.
    #[inline(always)]
    pub(super) fn follow_violations(&mut self, context: &mut Context) {
        let vertex = &mut *context.vertex;
        self.cost_changes.clear();
        for (position, _) in vertex.column.entries() {
            let cost = violation_cost(&vertex.basics[position], context.tolerance.primal);
            let before =
                std::mem::replace(&mut vertex.cost[vertex.heading[position] as usize], cost);
            if cost != before {
                self.cost_changes.insert(position, cost - before);
                self.violated =
                    self.violated + usize::from(cost != 0.0) - usize::from(before != 0.0);
            }
        }
        if self.cost_changes.len() == 0 || self.violated == 0 {
            return;
        }
        vertex.factor.solve_transposed(&mut self.cost_changes);
        vertex.pivot_row.compute(&self.cost_changes, &vertex.state);
        for (variable, price) in vertex.pivot_row.entries() {
            vertex.reduced[variable] -= price;
        }
        for (variable, _) in context.vertex.pivot_row.entries() {
            self.rank(context, variable);
        }
    }
}

#[inline(always)]
fn violation_cost(basic: &BasicVariable, tolerance: f64) -> f64 {
    f64::from(basic.value - basic.upper > tolerance)
        - f64::from(basic.lower - basic.value > tolerance)
}
