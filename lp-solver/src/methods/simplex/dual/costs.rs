//! Keeping the reduced costs' signs right: flips, shifts, perturbation and the first phase's bounds.

use crate::methods::simplex::run::Run;
use crate::methods::simplex::state::{FAR, State};
use crate::methods::simplex::vertex::Vertex;

/// The relative size of a perturbation: just enough above the dual tolerance to break ties.
const PERTURBATION: f64 = 10.0;
/// The first phase's bound on a free variable, wide so that it soon enters and stays.
const FREE_REACH: f64 = 1000.0;

/// Whether a variable has a bound on each side that it could rest at.
#[inline(always)]
pub(super) fn is_boxed(lower: f64, upper: f64) -> bool {
    lower >= -FAR && upper <= FAR
}

/// Whether a reduced cost has a wrong sign that no flip mends.
pub(in crate::methods::simplex) fn needs_phase_one(vertex: &Vertex, tolerance: f64) -> bool {
    (0..vertex.state.len()).any(|variable| {
        vertex.state[variable].descent(vertex.reduced[variable]) > tolerance
            && !is_boxed(vertex.lower[variable], vertex.upper[variable])
    })
}

pub(super) fn impose_unit_bounds(vertex: &mut Vertex) {
    vertex.stale.rows = true;
    for variable in 0..vertex.state.len() {
        let (lower, upper) = match (vertex.lower[variable] >= -FAR, vertex.upper[variable] <= FAR) {
            (true, true) => (0.0, 0.0),
            (true, false) => (0.0, 1.0),
            (false, true) => (-1.0, 0.0),
            (false, false) => (-FREE_REACH, FREE_REACH),
        };
        if vertex.state[variable] == State::Loose {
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
            vertex.rest(variable, State::Loose);
        }
    }
}

/// Flips each variable whose reduced cost has the wrong sign, or else shifts its cost. Returns
/// whether any was shifted.
pub(super) fn mend_signs(run: &mut Run) -> bool {
    let (vertex, tolerance) = (&mut *run.vertex, run.tolerance.dual);
    let mut shifted = false;
    for variable in 0..vertex.state.len() {
        let (state, reduced) = (vertex.state[variable], vertex.reduced[variable]);
        if state.descent(reduced) <= tolerance {
            continue;
        }
        if is_boxed(vertex.lower[variable], vertex.upper[variable]) {
            vertex.rest(variable, if reduced > 0.0 { State::Lower } else { State::Upper });
            vertex.stale.values = true;
        } else {
            let mended = state.direction() * tolerance * (1.0 + run.random.unit());
            vertex.cost[variable] += mended - reduced;
            vertex.reduced[variable] = mended;
            shifted = true;
        }
    }
    vertex.work += 2 * vertex.state.len() as u64;
    shifted
}

/// Makes each resting variable a little dearer to move, at random; more so in later `round`s.
pub(super) fn perturb(run: &mut Run, round: u32) {
    let vertex = &mut *run.vertex;
    let size = PERTURBATION * run.tolerance.dual * f64::from(1 << round.min(8));
    for variable in 0..vertex.state.len() {
        if !vertex.state[variable].can_enter() {
            continue;
        }
        let form = &vertex.form;
        let direction = match (form.lower[variable] >= -FAR, form.upper[variable] <= FAR) {
            (true, true) => vertex.state[variable].direction(),
            (true, false) => 1.0,
            (false, true) => -1.0,
            (false, false) => 0.0,
        };
        let amount = size * (1.0 + form.cost[variable].abs()) * (1.0 + run.random.unit());
        vertex.cost[variable] += direction * amount;
    }
    vertex.stale.duals = true;
}
