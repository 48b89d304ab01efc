//! The primal simplex's first phase, which lasts while basic variables are outside their bounds.
//!
//! Its objective is the sum of their violations: a working cost of ±1 on each, which is dropped as
//! the variable comes inside.

use super::Primal;
use crate::methods::simplex::run::Run;
use crate::methods::simplex::state::Member;

impl Primal {
    /// Chooses the phase, and ranks the variables.
    pub(super) fn restart(&mut self, run: &mut Run) {
        let (vertex, tolerance) = (&mut *run.vertex, run.tolerance.primal);
        self.violated = vertex.members.iter().filter(|m| m.violation() > tolerance).count();
        if self.violated > 0 {
            run.setbacks += u32::from(!self.is_phase_one);
            vertex.cost.fill(0.0);
            for (&variable, member) in vertex.basic.iter().zip(&vertex.members) {
                vertex.cost[variable as usize] = violation_cost(member, tolerance);
            }
            vertex.stale.duals = true;
        } else if self.is_phase_one {
            vertex.restore_costs();
        }
        self.is_phase_one = self.violated > 0;
        vertex.catch_up();
        self.pivots_since_refresh = 0;
        self.rank_all(run);
    }

    /// Changes the first phase's costs for the variables that the last step took across a bound.
    #[inline(always)]
    pub(super) fn follow_violations(&mut self, run: &mut Run) {
        let vertex = &mut *run.vertex;
        self.cost_changes.clear();
        for (position, _) in vertex.column.entries() {
            let cost = violation_cost(&vertex.members[position], run.tolerance.primal);
            let before = std::mem::replace(&mut vertex.cost[vertex.basic[position] as usize], cost);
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
        for (variable, _) in run.vertex.pivot_row.entries() {
            self.rank(run, variable);
        }
    }
}

#[inline(always)]
fn violation_cost(member: &Member, tolerance: f64) -> f64 {
    f64::from(member.value - member.upper > tolerance)
        - f64::from(member.lower - member.value > tolerance)
}
