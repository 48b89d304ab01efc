//! Rows and columns of the tableau, in the problem's own terms.

use super::Simplex;
use super::state::State;
use crate::Variable;

impl Simplex {
    /// The basic variables, in no particular order.
    pub fn basic_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.vertex.heading.iter().map(|&at| Variable::from_number(at as usize, self.columns()))
    }

    /// How the basic variables change as `nonbasic` rises by one.
    pub fn tableau_column(&mut self, nonbasic: impl Into<Variable>) -> Vec<(Variable, f64)> {
        let (entering, vertex) = (self.number(nonbasic), self.edit());
        vertex.recompute_stale();
        vertex.compute_column(entering);
        let (unit, columns) = (&vertex.form.unit, vertex.form.columns());
        let change = |(position, entry): (usize, f64)| {
            let basic = vertex.heading[position] as usize;
            (Variable::from_number(basic, columns), -entry * unit[basic] / unit[entering])
        };
        vertex.column.entries().map(change).collect()
    }

    /// How `basic` changes as each nonbasic variable rises by one, fixed columns and rows included.
    /// At every solution of the rows, `basic` is the sum of these rates times the variables. Empty
    /// if it is not basic.
    pub fn tableau_row(&mut self, basic: impl Into<Variable>) -> Vec<(Variable, f64)> {
        let (leaving, vertex) = (self.number(basic), self.edit());
        vertex.recompute_stale();
        if vertex.state[leaving] != State::Basic {
            return Vec::new();
        }
        vertex.compute_inverse_row(vertex.position[leaving] as usize);
        vertex.compute_pivot_row();
        vertex.pivot_row.include_fixed(&vertex.inverse_row, &vertex.state);
        let (unit, columns) = (&vertex.form.unit, vertex.form.columns());
        let rate = |(at, entry): (usize, f64)| {
            (Variable::from_number(at, columns), -entry * unit[leaving] / unit[at])
        };
        vertex.pivot_row.entries().map(rate).collect()
    }
}
