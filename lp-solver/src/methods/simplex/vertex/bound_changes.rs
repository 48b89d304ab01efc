//! Bound changes that cost only what they touch.
//!
//! From an optimum on, the vertex notes what each change does. The dual simplex then starts from
//! those notes, and ends without a pass over all variables if its pivots were sparse.

use super::{Stale, Vertex};
use crate::methods::simplex::state::State;

/// Values and reduced costs are computed afresh after this many changes and pivots, so that the
/// rounding errors of the updates stay far below the tolerances.
const MAX_UPDATES: u32 = 400;
/// Likewise after a move of this length, which leaves an error of about 1e-11 behind.
const LONG_MOVE: f64 = 1e5;

/// While tracking, the basis is optimal but for what is listed here.
#[derive(Clone, Default)]
pub(in crate::methods::simplex) struct BoundChanges {
    is_tracking: bool,
    /// Variables that were fixed, and whose reduced costs may have the wrong sign.
    pub variables: Vec<u32>,
    /// Positions whose variables may be outside their bounds.
    pub positions: Vec<u32>,
    /// The changes and pivots since the values were last computed afresh.
    pub updates: u32,
}

impl BoundChanges {
    /// The basis must be optimal.
    pub fn start_tracking(&mut self) {
        self.stop_tracking();
        self.is_tracking = true;
    }

    pub fn stop_tracking(&mut self) {
        self.is_tracking = false;
        self.variables.clear();
        self.positions.clear();
    }
}

impl Vertex {
    pub fn is_tracking(&self) -> bool {
        self.changes.is_tracking && self.stale == Stale::NONE
    }

    /// Takes over the form's bounds of a variable.
    pub fn follow_bounds(&mut self, variable: usize) {
        let (lower, upper) = (self.form.lower[variable], self.form.upper[variable]);
        let state = self.state[variable];
        if self.is_tracking() && self.changes.updates >= MAX_UPDATES {
            self.stale.duals = true;
        }
        if !self.is_tracking() || state == State::Between || self.form.is_crossed(variable) {
            return self.set_bounds(variable, lower, upper);
        }
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        self.changes.updates += 1;
        if state == State::Basic {
            let basic = &mut self.basics[self.position[variable] as usize];
            (basic.lower, basic.upper) = (lower, upper);
            return self.changes.positions.push(self.position[variable]);
        }
        self.reduced[variable] = self.reduced_cost(variable);
        self.move_nonbasic(variable, state);
        let is_eligible = self.state[variable].can_enter();
        if is_eligible != state.can_enter() {
            self.pivot_row.set_eligible(&self.form.matrix, variable, is_eligible);
        }
        if is_eligible && self.state[variable] != state {
            self.changes.variables.push(variable as u32);
        }
    }

    /// Like [`place`](Self::place), and notes what the move adds to the rows.
    pub fn move_nonbasic(&mut self, variable: usize, preferred: State) {
        let before = self.value[variable];
        self.place(variable, preferred);
        let step = self.value[variable] - before;
        self.stale.values |= step.abs() > LONG_MOVE;
        if step != 0.0 {
            self.objective += self.reduced[variable] * step;
            self.form
                .for_each_entry(variable, |row, entry| self.row_changes.add(row, entry * step));
        }
    }

    /// Moves the basic variables after the nonbasic ones, by one sparse solve.
    pub(super) fn apply_row_changes(&mut self) {
        if self.row_changes.len() == 0 {
            return;
        }
        self.factor.solve(&mut self.row_changes);
        self.work += 4 * self.row_changes.len() as u64;
        self.row_changes.drain(|position, change| {
            self.basics[position].value -= change;
            self.changes.positions.push(position as u32);
        });
    }

    /// Goes on tracking if the pivot row `is_listed`, and its variables are still dual feasible.
    #[inline(always)]
    pub fn track_dual_pivot(&mut self, is_listed: bool, tolerance: f64) {
        self.changes.updates = self.changes.updates.saturating_add(1);
        let is_feasible =
            |(at, _): (usize, f64)| self.state[at].descent(self.reduced[at]) <= tolerance;
        self.changes.is_tracking =
            self.changes.is_tracking && is_listed && self.pivot_row.entries().all(is_feasible);
    }

    /// Whether the changes since the optimum have left the basis dual feasible, as far as tracking
    /// can tell.
    pub fn is_known_dual_feasible(&self, tolerance: f64) -> bool {
        let is_feasible =
            |&at: &u32| self.state[at as usize].descent(self.reduced[at as usize]) <= tolerance;
        self.is_tracking() && self.changes.variables.iter().all(is_feasible)
    }

    /// Drops the moves that have not been applied, when the values are replaced.
    pub fn forget_row_changes(&mut self) {
        self.row_changes.clear();
    }
}
