//! The face of the feasible set on which the objective is optimal.

use super::Simplex;
use super::state::State;
use crate::Variable;

impl Simplex {
    /// After an optimum, fixes each column and row that cannot move without raising the objective:
    /// those with a scaled reduced cost beyond `noise`. Only optimal points remain feasible.
    /// Returns the nonbasic variables that can still move.
    pub fn keep_optimal_face(&mut self, noise: f64) -> Vec<Variable> {
        let mut movable = Vec::new();
        for number in 0..self.vertex.state.len() {
            let (state, reduced) = (self.vertex.state[number], self.vertex.reduced[number]);
            if !state.can_enter() {
                continue;
            }
            let variable = Variable::from_number(number, self.columns());
            if state.descent(-reduced) > noise && state != State::Between {
                let value = self.value(variable);
                self.set_bounds(variable, value, value);
            } else {
                movable.push(variable);
            }
        }
        movable
    }

    /// After an optimum, whether some variable that can enter has a scaled reduced cost whose size is
    /// in `sizes`.
    pub fn has_reduced_cost_in(&self, sizes: std::ops::RangeInclusive<f64>) -> bool {
        let mut variables = self.vertex.state.iter().zip(&self.vertex.reduced);
        variables.any(|(state, reduced)| state.can_enter() && sizes.contains(&reduced.abs()))
    }
}
