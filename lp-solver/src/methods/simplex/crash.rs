//! A cold start: which algorithm, and from which basis.
//!
//! A crash basis has columns in the place of the equations' logicals, which all have to leave.
//! Columns are tried in order of how likely they are to stay basic. One is taken if it has a large
//! entry in an equation that no column taken so far touches, so the basis is triangular.

use super::dual::needs_phase_one;
use super::state::{HUGE_BOUND, State};
use super::{Algorithm, Simplex};
use crate::numerics::sort::Sort;

/// A pivot must be this large beside its column, or the triangle's inverse grows too fast.
const LEAST_SHARE: f64 = 0.9;

impl Simplex {
    /// The algorithm for a start from the basis of all rows: the dual, which is mostly faster,
    /// unless it needs a first phase and the primal does not.
    pub fn cold_algorithm(&mut self) -> Algorithm {
        self.edit().recompute_stale();
        let favours_primal =
            self.is_primal_feasible() && needs_phase_one(&self.vertex, self.tolerance.dual);
        if favours_primal { Algorithm::Primal } else { Algorithm::Dual }
    }

    /// Replaces the basis of all rows by a better start for the primal simplex. The dual gains
    /// nothing from it.
    pub fn crash(&mut self) {
        self.abandon_paused();
        let form = &self.vertex.form;
        let bounds = |variable: usize| {
            u8::from(form.lower[variable] >= -HUGE_BOUND)
                + u8::from(form.upper[variable] <= HUGE_BOUND)
        };
        let is_eligible = |&variable: &usize| form.lower[variable] < form.upper[variable];
        let mut candidates: Vec<usize> = (0..form.columns()).filter(is_eligible).collect();
        candidates.sort_rising(|&it| form.cost[it]);
        candidates.sort_rising(|&it| form.matrix.column_len(it));
        candidates.sort_rising(|&it| u32::from(bounds(it)));

        let mut state = self.vertex.state.clone();
        let mut is_available: Vec<bool> =
            (form.columns()..form.variables()).map(|at| form.lower[at] == form.upper[at]).collect();
        for variable in candidates {
            let entries = form.matrix.entries(variable);
            let largest =
                entries.clone().fold(0f64, |largest, (_, value)| largest.max(value.abs()));
            let mut pivots = entries
                .clone()
                .filter(|&(row, value)| is_available[row] && value.abs() >= LEAST_SHARE * largest);
            if let Some((row, _)) = pivots.next() {
                (state[form.logical(row)], state[variable]) = (State::Fixed, State::Basic);
                entries.for_each(|(row, _)| is_available[row] = false);
            }
        }
        self.place_all(|variable| (state[variable], f64::NAN));
    }
}
