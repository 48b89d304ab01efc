//! Starting from a given basis or point.

use super::Simplex;
use super::state::{BasicVariable, State};
use super::vertex::Stale;
use crate::{Basis, BasisStatus, Variable};

/// A starting value within this share of the primal tolerance of a bound is taken to be at it.
const AT_BOUND_SHARE: f64 = 1e-2;

impl Simplex {
    /// Starts from `basis`, which is repaired if it is singular or has the wrong size. Rows that it
    /// lacks are basic, and columns that it lacks are not.
    pub fn set_basis(&mut self, basis: &Basis) {
        let columns = self.columns();
        self.place_all(|variable| {
            let status = match variable.checked_sub(columns) {
                None => basis.columns.get(variable).copied().unwrap_or(BasisStatus::Free),
                Some(row) => basis.rows.get(row).copied().unwrap_or(BasisStatus::Basic),
            };
            let state = match (status, variable < columns) {
                (BasisStatus::Basic, _) => State::Basic,
                (BasisStatus::Free, _) => State::Between,
                (BasisStatus::AtLower, true) | (BasisStatus::AtUpper, false) => State::Lower,
                (BasisStatus::AtUpper, true) | (BasisStatus::AtLower, false) => State::Upper,
            };
            (state, f64::NAN)
        });
    }

    /// The dual simplex's edge weight of a basic variable.
    #[inline]
    pub(crate) fn edge_weight(&self, variable: impl Into<Variable>) -> f64 {
        self.vertex.basics[self.vertex.position[self.number(variable)] as usize].weight
    }

    /// Gives the basic variables their edge weights, in the order of their numbers. It must follow
    /// [`set_basis`](Self::set_basis), after which all are one.
    pub(crate) fn set_edge_weights(&mut self, weights: impl Iterator<Item = f64>) {
        self.vertex.basics.iter_mut().zip(weights).for_each(|(basic, it)| basic.weight = it);
    }

    /// Starts from a point, which the primal simplex then takes to a vertex that is no worse.
    pub fn set_point(&mut self, values: &[f64]) {
        self.set_point_with(values, |_| false);
    }

    /// Like [`set_point`](Self::set_point), and offers the basis some variables that are at a bound.
    pub(crate) fn set_point_with(&mut self, values: &[f64], is_offered: impl Fn(Variable) -> bool) {
        let (form, near) = (&self.vertex.form, AT_BOUND_SHARE * self.tolerance.primal);
        let columns = values.iter().zip(&form.unit).map(|(value, unit)| value / unit);
        let columns: Vec<f64> = columns.collect();
        let logicals = form.matrix.times(&columns).into_iter().map(|activity| -activity);
        let place = |(variable, value): (usize, f64)| match () {
            () if is_offered(Variable::from_number(variable, form.columns())) => {
                (State::Basic, value)
            }
            () if value <= form.lower[variable] + near => (State::Lower, value),
            () if value >= form.upper[variable] - near => (State::Upper, value),
            () => (State::Basic, value),
        };
        let places: Vec<_> = columns.into_iter().chain(logicals).enumerate().map(place).collect();
        self.place_all(|variable| places[variable]);
    }

    /// Gives each variable a state, and a value to stay at should it not fit into the basis.
    pub(super) fn place_all(&mut self, place: impl Fn(usize) -> (State, f64)) {
        let vertex = self.edit();
        vertex.heading.clear();
        vertex.basics.clear();
        for variable in 0..vertex.state.len() {
            match place(variable) {
                (State::Basic, value) => {
                    (vertex.state[variable], vertex.value[variable]) = (State::Basic, 0.0);
                    vertex.heading.push(variable as u32);
                    vertex.basics.push(BasicVariable { value, ..BasicVariable::NEW });
                }
                (state, _) => vertex.place(variable, state),
            }
        }
        vertex.index_heading();
        vertex.stale = Stale::ALL;
    }
}
