//! The face of the feasible set on which the objective is optimal.

use super::Simplex;
use super::state::State;

impl Simplex {
    /// After an optimum, fixes each column and row that cannot move without raising the objective:
    /// those with a scaled reduced cost beyond `noise`. Only optimal points remain feasible.
    /// Returns the nonbasic variables that can still move, with the rows after the columns.
    pub fn keep_optimal_face(&mut self, noise: f64) -> Vec<usize> {
        let mut open = Vec::new();
        for variable in 0..self.vertex.state.len() {
            let (state, reduced) = (self.vertex.state[variable], self.vertex.reduced[variable]);
            if matches!(state, State::Basic | State::Fixed) {
                continue;
            }
            if state.descent(-reduced) > noise && state != State::Loose {
                let value = self.value_of(variable);
                self.set_bounds(variable, value, value);
            } else {
                open.push(self.outer_name(variable));
            }
        }
        open
    }

    /// The bounds of a column or, after the columns, of a row.
    pub fn bounds(&self, variable: usize) -> (f64, f64) {
        let (form, at) = (&self.vertex.form, self.inner_name(variable));
        let (one, other) = (form.lower[at] * form.unit[at], form.upper[at] * form.unit[at]);
        if form.unit[at] > 0.0 { (one, other) } else { (other, one) }
    }
}
