//! Changes to the problem and to the starting point. Each keeps what it can of the basis.

use super::Simplex;
use super::state::{Member, State};
use super::vertex::Stale;
use crate::numerics::sparse::SparseMatrix;
use crate::{Basis, BasisStatus};

impl Simplex {
    /// How far scaled values may pass their bounds, and scaled reduced costs zero.
    pub fn set_tolerances(&mut self, primal: f64, dual: f64) {
        (self.tolerance.primal, self.tolerance.dual) = (primal, dual);
    }

    /// Starts from `basis`, which is mended if it is singular or has the wrong size. Rows that it
    /// lacks are basic, and columns that it lacks are not.
    pub fn set_basis(&mut self, basis: &Basis) {
        let rows = self.rows();
        self.place_all(|variable| {
            let status = match variable.checked_sub(rows) {
                None => basis.rows.get(variable).copied().unwrap_or(BasisStatus::Basic),
                Some(column) => basis.columns.get(column).copied().unwrap_or(BasisStatus::Free),
            };
            let state = match (status, variable < rows) {
                (BasisStatus::Basic, _) => State::Basic,
                (BasisStatus::Free, _) => State::Loose,
                (BasisStatus::AtLower, false) | (BasisStatus::AtUpper, true) => State::Lower,
                (BasisStatus::AtUpper, false) | (BasisStatus::AtLower, true) => State::Upper,
            };
            (state, f64::NAN)
        });
    }

    /// Starts from a point, which the primal simplex then takes to a vertex that is no worse.
    pub fn set_point(&mut self, values: &[f64]) {
        self.set_point_with(values, |_| false);
    }

    /// Like [`set_point`](Self::set_point), and offers the basis some variables that are at a
    /// bound. They are numbered rows first.
    pub(crate) fn set_point_with(&mut self, values: &[f64], is_offered: impl Fn(usize) -> bool) {
        let (form, near) = (&self.vertex.form, 1e-2 * self.tolerance.primal);
        let columns = values.iter().zip(&form.unit[self.rows()..]);
        let columns: Vec<f64> = columns.map(|(value, unit)| value / unit).collect();
        let logicals = form.matrix.times(&columns).into_iter().map(|activity| -activity);
        let place = |(variable, value): (usize, f64)| match () {
            () if is_offered(variable) => (State::Basic, value),
            () if value <= form.lower[variable] + near => (State::Lower, value),
            () if value >= form.upper[variable] - near => (State::Upper, value),
            () => (State::Basic, value),
        };
        let places: Vec<_> = logicals.chain(columns).enumerate().map(place).collect();
        self.place_all(|variable| places[variable]);
    }

    /// Gives each variable a state, and a value to stay at should it not fit into the basis.
    pub(super) fn place_all(&mut self, place: impl Fn(usize) -> (State, f64)) {
        let vertex = &mut self.vertex;
        vertex.basic.clear();
        vertex.members.clear();
        for variable in 0..vertex.state.len() {
            match place(variable) {
                (State::Basic, value) => {
                    vertex.state[variable] = State::Basic;
                    vertex.basic.push(variable as u32);
                    vertex.members.push(Member { value, ..Member::NEW });
                }
                (state, _) => vertex.rest(variable, state),
            }
        }
        vertex.stale = Stale::ALL;
    }

    /// Changes the cost of a column.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        let (variable, vertex) = (self.rows() + column, &mut self.vertex);
        vertex.form.set_cost(variable, cost);
        let before = std::mem::replace(&mut vertex.cost[variable], vertex.form.cost[variable]);
        vertex.stale.duals |= before != vertex.cost[variable];
    }

    /// Changes the costs of all columns.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.vertex.form.set_costs(costs);
        self.vertex.restore_costs();
    }

    /// Changes the bounds of a column.
    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        self.set_bounds(self.rows() + column, lower, upper);
    }

    /// Changes the bounds of a row.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        assert!(row < self.rows());
        self.set_bounds(row, lower, upper);
    }

    pub(super) fn set_bounds(&mut self, variable: usize, lower: f64, upper: f64) {
        let vertex = &mut self.vertex;
        vertex.form.set_bounds(variable, lower, upper);
        self.may_cross |= vertex.form.is_crossed(variable);
        vertex.set_bounds(variable, vertex.form.lower[variable], vertex.form.upper[variable]);
    }

    /// Appends a column outside the basis, with its `(row, value)` entries, and returns its index.
    pub fn add_column(
        &mut self,
        cost: f64,
        lower: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        let form = &mut self.vertex.form;
        let entries: Vec<_> =
            entries.into_iter().map(|(row, value)| (row, -value / form.unit[row])).collect();
        let (unit, variable) = (form.new_factor(&entries), form.variables());
        form.matrix.push_column(entries.into_iter().map(|(row, value)| (row, value * unit)));
        self.insert_variable(variable, unit, State::Loose);
        self.vertex.form.set_cost(variable, cost);
        self.vertex.cost[variable] = self.vertex.form.cost[variable];
        self.set_bounds(variable, lower, upper);
        self.vertex.rest(variable, State::Loose);
        self.columns() - 1
    }

    /// Appends a basic row, with its `(column, value)` entries, and returns its index.
    pub fn add_row(
        &mut self,
        lower: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        let (row, form) = (self.rows(), &mut self.vertex.form);
        let entries =
            entries.into_iter().map(|(column, value)| (column, value * form.unit[row + column]));
        let entries: Vec<_> = entries.collect();
        let factor = form.new_factor(&entries);
        form.matrix.push_row(entries.into_iter().map(|(column, value)| (column, value * factor)));
        self.insert_variable(row, -1.0 / factor, State::Basic);
        let vertex = &mut self.vertex;
        vertex
            .basic
            .iter_mut()
            .for_each(|variable| *variable += u32::from(*variable as usize >= row));
        vertex.basic.push(row as u32);
        vertex.members.push(Member::NEW);
        vertex.stale = Stale::ALL;
        self.set_bounds(row, lower, upper);
        row
    }

    fn insert_variable(&mut self, variable: usize, unit: f64, state: State) {
        let vertex = &mut self.vertex;
        vertex.numbers().into_iter().for_each(|list| list.insert(variable, 0.0));
        vertex.form.unit[variable] = unit;
        vertex.state.insert(variable, state);
        (vertex.stale.rows, vertex.stale.duals) = (true, true);
    }

    /// Removes the columns that are marked; the later ones move down.
    pub fn remove_columns(&mut self, remove: &[bool]) {
        assert_eq!(remove.len(), self.columns());
        let (rows, vertex) = (self.rows(), &mut self.vertex);
        let stays = |variable: usize| variable < rows || !remove[variable - rows];
        let old = &vertex.form.matrix;
        let mut matrix = SparseMatrix::with_capacity(rows, old.columns(), old.nonzeros());
        let mut renamed: Vec<u32> = (0..rows as u32).collect();
        for column in 0..old.columns() {
            renamed.push((rows + matrix.columns()) as u32);
            if stays(rows + column) {
                matrix.push_column(old.entries(column));
            }
        }
        vertex.form.matrix = matrix;
        vertex.numbers().into_iter().for_each(|list| retain_by_index(list, stays));
        retain_by_index(&mut vertex.state, stays);
        retain_by_index(&mut vertex.members, |position| stays(vertex.basic[position] as usize));
        vertex.basic.retain(|&variable| stays(variable as usize));
        vertex.basic.iter_mut().for_each(|variable| *variable = renamed[*variable as usize]);
        vertex.stale =
            Stale { factors: vertex.stale.factors || vertex.basic.len() != rows, ..Stale::ALL };
    }
}

fn retain_by_index<T>(list: &mut Vec<T>, stays: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    list.retain(|_| indices.next().is_some_and(&stays));
}
