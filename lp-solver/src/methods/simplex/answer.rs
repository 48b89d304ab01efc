//! Reading the point, the duals, the basis and the tableau, in the problem's own terms.

use super::state::State;
use super::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::ZERO;
use crate::{Basis, BasisStatus, Failure, Outcome, Point};

impl Simplex {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.vertex.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.vertex.form.matrix.columns()
    }

    /// The pivots and bound flips of all solves so far.
    pub fn iterations(&self) -> u64 {
        self.pace.iterations
    }

    /// Those of the iterations that left the objective as it was.
    pub fn degenerate_iterations(&self) -> u64 {
        self.pace.degenerate
    }

    /// The counted work of all solves so far, in units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.vertex.total_work()
    }

    /// The algorithm that the last solve started with.
    pub fn algorithm(&self) -> Algorithm {
        self.started_with
    }

    /// The objective, constant included.
    pub fn objective(&self) -> f64 {
        let form = &self.vertex.form;
        let terms = form.cost.iter().zip(&self.vertex.value).map(|(cost, value)| cost * value);
        terms.sum::<f64>() / form.cost_factor + form.offset
    }

    /// The value of a column.
    #[inline]
    pub fn value(&self, column: usize) -> f64 {
        self.value_of(self.rows() + column)
    }

    /// The value of each column.
    pub fn values(&self) -> Vec<f64> {
        let (values, units) =
            (&self.vertex.value[self.rows()..], &self.vertex.form.unit[self.rows()..]);
        values.iter().zip(units).map(|(value, unit)| value * unit + 0.0).collect()
    }

    /// The activity of a row.
    pub fn activity(&self, row: usize) -> f64 {
        self.value_of(row)
    }

    /// The dual of a row.
    #[inline]
    pub fn dual(&self, row: usize) -> f64 {
        self.vertex.reduced[row] / (self.vertex.form.unit[row] * self.vertex.form.cost_factor) + 0.0
    }

    /// The dual of each row.
    pub fn duals(&self) -> Vec<f64> {
        (0..self.rows()).map(|row| self.dual(row)).collect()
    }

    /// The reduced cost of a column.
    pub fn reduced_cost(&self, column: usize) -> f64 {
        let (vertex, variable) = (&self.vertex, self.rows() + column);
        let reduced = if vertex.state[variable] == State::Fixed {
            vertex.cost[variable] + vertex.form.matrix.dot(column, &vertex.reduced)
        } else {
            vertex.reduced[variable]
        };
        reduced / (vertex.form.unit[variable] * vertex.form.cost_factor)
    }

    /// The place of a column in the basis. A fixed one is at the bound that it presses on.
    pub fn column_status(&self, column: usize) -> BasisStatus {
        match self.vertex.state[self.rows() + column] {
            State::Basic => BasisStatus::Basic,
            State::Loose => BasisStatus::Free,
            State::Upper => BasisStatus::AtUpper,
            State::Fixed if self.reduced_cost(column) < 0.0 => BasisStatus::AtUpper,
            State::Lower | State::Fixed => BasisStatus::AtLower,
        }
    }

    /// The place of a row's activity in the basis.
    pub fn row_status(&self, row: usize) -> BasisStatus {
        match self.vertex.state[row] {
            State::Basic => BasisStatus::Basic,
            State::Loose => BasisStatus::Free,
            State::Lower => BasisStatus::AtUpper,
            State::Fixed if self.dual(row) < 0.0 => BasisStatus::AtUpper,
            State::Upper | State::Fixed => BasisStatus::AtLower,
        }
    }

    /// The basis.
    pub fn basis(&self) -> Basis {
        Basis {
            columns: (0..self.columns()).map(|column| self.column_status(column)).collect(),
            rows: (0..self.rows()).map(|row| self.row_status(row)).collect(),
        }
    }

    /// After [`Status::Infeasible`], the multiplier of each row, signed like a dual.
    pub fn farkas(&self) -> &[f64] {
        &self.certificate
    }

    /// After [`Status::Unbounded`], the step of each column.
    pub fn ray(&self) -> &[f64] {
        &self.certificate
    }

    /// All the evidence for the `status` that the last solve returned.
    pub fn outcome(&self, status: Status) -> Result<Outcome, Failure> {
        Ok(match status {
            Status::Optimal => {
                let (values, duals, basis) = (self.values(), self.duals(), Some(self.basis()));
                Outcome::Optimal(Point { values, duals, basis })
            }
            Status::Infeasible => Outcome::Infeasible { farkas: self.farkas().to_vec() },
            Status::Unbounded => {
                Outcome::Unbounded { values: self.values(), ray: self.ray().to_vec() }
            }
            Status::Stopped(reason) => {
                let values = self.is_primal_feasible().then(|| self.values());
                let duals = Some(self.duals());
                Outcome::Stopped { reason, values, duals, bound: f64::NEG_INFINITY }
            }
            Status::Failed => {
                return Err(Failure::Numerical("the simplex found no stable pivot".into()));
            }
        })
    }

    /// How the basic variables change as `nonbasic` rises by one. Here the columns are numbered
    /// first, and the rows' activities after them.
    pub fn tableau_column(&mut self, nonbasic: usize) -> Vec<(usize, f64)> {
        self.vertex.catch_up();
        let entering = self.inner_name(nonbasic);
        self.vertex.compute_column(entering);
        let (vertex, unit) = (&self.vertex, &self.vertex.form.unit);
        let changes = vertex.column.entries().map(|(at, entry)| (vertex.basic[at] as usize, entry));
        changes
            .map(|(basic, entry)| (self.outer_name(basic), -entry * unit[basic] / unit[entering]))
            .collect()
    }

    /// How `basic` changes as each other variable rises by one, numbered as for
    /// [`tableau_column`](Self::tableau_column). Empty if `basic` is not.
    pub fn tableau_row(&mut self, basic: usize) -> Vec<(usize, f64)> {
        self.vertex.catch_up();
        let leaving = self.inner_name(basic);
        let Some(position) = self.vertex.basic.iter().position(|&at| at as usize == leaving) else {
            return Vec::new();
        };
        self.vertex.compute_inverse_row(position);
        self.vertex.compute_pivot_row();
        let (vertex, unit) = (&self.vertex, &self.vertex.form.unit);
        let fixed = (self.rows()..unit.len()).filter(|&at| vertex.state[at] == State::Fixed);
        let fixed = fixed.map(|at| (at, vertex.form.dot(at, vertex.inverse_row.values())));
        let entries = vertex.pivot_row.entries().chain(fixed.filter(|entry| entry.1.abs() > ZERO));
        entries
            .map(|(at, entry)| (self.outer_name(at), -entry * unit[leaving] / unit[at]))
            .collect()
    }

    /// If a column is at `position` of the basis, it and its [`tableau_row`](Self::tableau_row) less
    /// the fixed columns. This takes no pass over all variables, so it suits a sweep of the basis.
    pub fn tableau_row_at(&mut self, position: usize) -> Option<(usize, Vec<(usize, f64)>)> {
        self.vertex.catch_up();
        let column = (self.vertex.basic[position] as usize).checked_sub(self.rows())?;
        self.vertex.compute_inverse_row(position);
        self.vertex.compute_pivot_row();
        let (leaving, unit) = (self.rows() + column, &self.vertex.form.unit);
        let change =
            |(at, entry): (usize, f64)| (self.outer_name(at), -entry * unit[leaving] / unit[at]);
        Some((column, self.vertex.pivot_row.entries().map(change).collect()))
    }

    /// The size of one scaled unit of a variable, numbered as for
    /// [`tableau_column`](Self::tableau_column).
    pub fn unit(&self, variable: usize) -> f64 {
        self.vertex.form.unit[self.inner_name(variable)].abs()
    }

    #[inline]
    pub(super) fn value_of(&self, variable: usize) -> f64 {
        self.vertex.value[variable] * self.vertex.form.unit[variable] + 0.0
    }

    pub(super) fn inner_name(&self, variable: usize) -> usize {
        variable.checked_sub(self.columns()).unwrap_or(self.rows() + variable)
    }

    pub(super) fn outer_name(&self, variable: usize) -> usize {
        variable.checked_sub(self.rows()).unwrap_or(self.columns() + variable)
    }
}
