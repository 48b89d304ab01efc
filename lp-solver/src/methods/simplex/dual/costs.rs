//! Keeping the basis dual feasible: flips, shifts, perturbation and the first phase's bounds.

use crate::methods::simplex::context::Context;
use crate::methods::simplex::state::{HUGE_BOUND, State};
use crate::methods::simplex::vertex::Vertex;

/// The relative size of a perturbation: just enough above the dual tolerance to break ties.
const PERTURBATION: f64 = 10.0;
/// The first phase's bound on a free variable, wide so that it soon enters and stays.
const FREE_BOUND: f64 = 1000.0;

/// Whether a variable has a bound on each side that is not huge.
#[inline(always)]
pub(super) fn is_boxed(lower: f64, upper: f64) -> bool {
    lower >= -HUGE_BOUND && upper <= HUGE_BOUND
}

/// Whether a reduced cost has a wrong sign that no flip corrects.
pub(in crate::methods::simplex) fn needs_phase_one(vertex: &Vertex, tolerance: f64) -> bool {
    (0..vertex.state.len()).any(|variable| {
        vertex.state[variable].descent(vertex.reduced[variable]) > tolerance
            && !is_boxed(vertex.lower[variable], vertex.upper[variable])
    })
}

pub(super) fn impose_unit_bounds(vertex: &mut Vertex) {
    vertex.stale.rows = true;
    for variable in 0..vertex.state.len() {
        let (lower, upper) =
            match (vertex.lower[variable] >= -HUGE_BOUND, vertex.upper[variable] <= HUGE_BOUND) {
                (true, true) => (0.0, 0.0),
                (true, false) => (0.0, 1.0),
                (false, true) => (-1.0, 0.0),
                (false, false) => (-FREE_BOUND, FREE_BOUND),
            };
        if vertex.state[variable] == State::Between {
            vertex.state[variable] = State::Lower;
        }
        vertex.set_bounds(variable, lower, upper);
    }
}

pub(super) fn lift_unit_bounds(vertex: &mut Vertex) {
    vertex.stale.rows = true;
    vertex.restore_bounds();
    for variable in 0..vertex.state.len() {
        if vertex.state[variable] != State::Basic {
            vertex.place(variable, State::Between);
        }
    }
}

/// Flips the variables that were fixed at the last optimum and now are at the wrong bound. False if
/// that does not make the basis dual feasible.
pub(super) fn flip_unfixed(context: &mut Context) -> bool {
    let vertex = &mut *context.vertex;
    while let Some(variable) = vertex.changes.variables.pop().map(|variable| variable as usize) {
        let reduced = vertex.reduced[variable];
        if vertex.state[variable].descent(reduced) > context.tolerance.dual {
            if !is_boxed(vertex.lower[variable], vertex.upper[variable]) {
                return false;
            }
            vertex.move_nonbasic(variable, if reduced > 0.0 { State::Lower } else { State::Upper });
        }
    }
    vertex.is_tracking()
}

/// Flips each variable whose reduced cost has the wrong sign, or else shifts its cost. Returns
/// whether any was shifted.
pub(super) fn make_dual_feasible(context: &mut Context, may_flip: bool) -> bool {
    let (vertex, tolerance) = (&mut *context.vertex, context.tolerance.dual);
    let mut shifted = false;
    for variable in 0..vertex.state.len() {
        let (state, reduced) = (vertex.state[variable], vertex.reduced[variable]);
        if state.descent(reduced) <= tolerance {
            continue;
        }
        if may_flip && is_boxed(vertex.lower[variable], vertex.upper[variable]) {
            vertex.place(variable, if reduced > 0.0 { State::Lower } else { State::Upper });
            vertex.stale.values = true;
        } else {
            let corrected = state.direction() * tolerance * (1.0 + context.random.unit());
            vertex.cost[variable] += corrected - reduced;
            vertex.reduced[variable] = corrected;
            shifted = true;
        }
    }
    vertex.work += 2 * vertex.state.len() as u64;
    shifted
}

/// Makes each nonbasic variable a little more costly to move, at random; more so in later `round`s.
pub(super) fn perturb(context: &mut Context, round: u32) {
    let vertex = &mut *context.vertex;
    let size = PERTURBATION * context.tolerance.dual * f64::from(1 << round.min(8));
    for variable in 0..vertex.state.len() {
        if !vertex.state[variable].can_enter() {
            continue;
        }
        let form = &vertex.form;
        let direction =
            match (form.lower[variable] >= -HUGE_BOUND, form.upper[variable] <= HUGE_BOUND) {
                (true, true) => vertex.state[variable].direction(),
                (true, false) => 1.0,
                (false, true) => -1.0,
                (false, false) => 0.0,
            };
        let amount = size * (1.0 + form.cost[variable].abs()) * (1.0 + context.random.unit());
        vertex.cost[variable] += direction * amount;
    }
    vertex.stale.duals = true;
}
