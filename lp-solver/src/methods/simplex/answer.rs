//! Reading the point, the duals and the basis, in the problem's own terms.

use super::state::State;
use super::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::ZERO;
use crate::{Basis, BasisStatus, ColumnIndex, Failure, Outcome, Point, RowIndex, Variable};

impl Simplex {
    /// The pivots and bound flips of all solves so far.
    pub fn iterations(&self) -> u64 {
        self.counter.iterations
    }

    /// Those of the iterations that left the objective as it was.
    pub fn degenerate_iterations(&self) -> u64 {
        self.counter.degenerate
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
        form.unscaled_objective(self.vertex.objective_under(&form.cost))
    }

    /// The value of a column, or the activity of a row.
    #[inline]
    pub fn value(&self, variable: impl Into<Variable>) -> f64 {
        let variable = self.number(variable);
        self.vertex.value_of(variable) * self.vertex.form.unit[variable] + 0.0
    }

    /// The value of each column.
    pub fn values(&self) -> Vec<f64> {
        let units = &self.vertex.form.unit[..self.columns()];
        let nonbasic = self.vertex.value.iter().zip(units).map(|(value, unit)| value * unit + 0.0);
        let mut values: Vec<f64> = nonbasic.collect();
        for (column, value) in self.vertex.basic_values().filter(|it| it.0 < units.len()) {
            values[column] = value * units[column] + 0.0;
        }
        values
    }

    /// The dual of a row.
    #[inline]
    pub fn dual(&self, row: RowIndex) -> f64 {
        self.reduced_cost(row)
    }

    /// The dual of each row.
    pub fn duals(&self) -> Vec<f64> {
        let (vertex, columns) = (&self.vertex, self.columns());
        let logicals = vertex.reduced[columns..].iter().zip(&vertex.form.unit[columns..]);
        logicals.map(|(reduced, unit)| reduced / (unit * vertex.form.cost_factor) + 0.0).collect()
    }

    /// The reduced cost of a column, or the dual of a row.
    #[inline]
    pub fn reduced_cost(&self, variable: impl Into<Variable>) -> f64 {
        let (variable, form) = (self.number(variable), &self.vertex.form);
        self.vertex.reduced_cost(variable) / (form.unit[variable] * form.cost_factor) + 0.0
    }

    /// The bounds of a column or a row.
    pub fn bounds(&self, variable: impl Into<Variable>) -> (f64, f64) {
        let (at, form) = (self.number(variable), &self.vertex.form);
        let (one, other) = (form.lower[at] * form.unit[at], form.upper[at] * form.unit[at]);
        if form.unit[at] > 0.0 { (one, other) } else { (other, one) }
    }

    /// The size of one scaled unit of a variable. The tolerances are in those units.
    pub fn unit(&self, variable: impl Into<Variable>) -> f64 {
        self.vertex.form.unit[self.number(variable)].abs()
    }

    /// The place of a variable in the basis. A fixed one is at the bound that its reduced cost
    /// presses on.
    #[inline]
    pub fn status(&self, variable: impl Into<Variable>) -> BasisStatus {
        let variable = variable.into();
        // A logical is the negated activity of its row.
        match (self.vertex.state[self.number(variable)], matches!(variable, Variable::Row(_))) {
            (State::Basic, _) => BasisStatus::Basic,
            (State::Between, _) => BasisStatus::Free,
            (State::Upper, false) | (State::Lower, true) => BasisStatus::AtUpper,
            (State::Fixed, _) if self.reduced_cost(variable) < 0.0 => BasisStatus::AtUpper,
            _ => BasisStatus::AtLower,
        }
    }

    /// The basis.
    pub fn basis(&self) -> Basis {
        Basis {
            columns: (0..self.columns()).map(|column| self.status(ColumnIndex(column))).collect(),
            rows: (0..self.rows()).map(|row| self.status(RowIndex(row))).collect(),
        }
    }

    /// After [`Reoptimized::CutOff`](super::Reoptimized::CutOff), the duals that give its bound.
    pub fn cutoff_duals(&self) -> &[f64] {
        &self.certificate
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
                Outcome::Stopped { reason, values, duals, bound: self.lagrangian_bound() }
            }
            Status::Failed => {
                return Err(Failure::Numerical("the simplex found no stable pivot".into()));
            }
        })
    }

    /// The least objective that the present reduced costs allow, if they are right.
    fn lagrangian_bound(&self) -> f64 {
        let (vertex, mut gain) = (&self.vertex, 0.0);
        for (variable, &reduced) in vertex.reduced.iter().enumerate() {
            if vertex.state[variable].descent(reduced) > ZERO {
                let form = &vertex.form;
                let side = if reduced > 0.0 { form.lower[variable] } else { form.upper[variable] };
                gain += reduced * (side - vertex.value[variable]);
            }
        }
        self.objective() + gain / vertex.form.cost_factor
    }
}
