//! Ending the dual simplex once its objective, which only rises, has passed a cutoff.

use super::Dual;
use crate::methods::simplex::context::Context;
use crate::methods::simplex::state::{HUGE_BOUND, State};
use crate::methods::simplex::vertex::Vertex;

/// After a test that fails, the next waits for this much work for each variable.
const WORK_BETWEEN_TESTS: u64 = 50;

impl Dual {
    /// A bound on the scaled objective that reaches the cutoff, if the present duals give one. They
    /// are then in the certificate.
    #[inline(always)]
    pub(super) fn bound_past_cutoff(&mut self, context: &mut Context) -> Option<f64> {
        let is_due = context.cutoff < f64::INFINITY && !self.is_phase_one;
        if is_due { self.test_cutoff(context) } else { None }
    }

    fn test_cutoff(&mut self, context: &mut Context) -> Option<f64> {
        let vertex = &mut *context.vertex;
        if vertex.objective.is_nan() {
            vertex.objective = vertex.objective_under(&vertex.cost);
        }
        if vertex.objective < context.cutoff || vertex.total_work() < self.next_cutoff_test {
            return None;
        }
        let variables = vertex.state.len() as u64;
        vertex.work += 3 * variables;
        let bound = lagrangian_bound(vertex, context.tolerance.dual);
        if bound >= context.cutoff {
            let form = &vertex.form;
            let dual =
                |row| -vertex.multiplier(row) / (form.unit[form.logical(row)] * form.cost_factor);
            context.certificate.clear();
            context.certificate.extend((0..form.rows()).map(dual));
            return Some(bound);
        }
        // The duals of perturbed costs seldom prove anything, so the first failure removes those.
        if self.next_cutoff_test == 0 && self.perturbations > 0 {
            vertex.restore_costs();
            self.restart(context);
        }
        self.next_cutoff_test = context.vertex.total_work() + WORK_BETWEEN_TESTS * variables;
        None
    }
}

/// The least objective that the present duals allow under the true costs. A reduced cost within the
/// `tolerance` needs no bound.
fn lagrangian_bound(vertex: &Vertex, tolerance: f64) -> f64 {
    let mut bound = vertex.objective_under(&vertex.form.cost);
    for variable in (0..vertex.state.len()).filter(|&at| vertex.state[at] != State::Fixed) {
        let reduced =
            vertex.reduced[variable] + (vertex.form.cost[variable] - vertex.cost[variable]);
        let best = if reduced > 0.0 { vertex.lower[variable] } else { vertex.upper[variable] };
        if best.abs() <= HUGE_BOUND || reduced.abs() > tolerance {
            bound += reduced * (best - vertex.value_of(variable));
        }
    }
    bound
}
