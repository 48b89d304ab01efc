//! Changes to the problem. Each keeps what it can of the basis, its factors and its edge weights.

use super::Simplex;
use super::state::{BasicVariable, State};
use super::vertex::Stale;
use crate::numerics::sparse::SparseMatrix;
use crate::{ColumnIndex, Problem, RowIndex, Variable};

/// A column for [`Simplex::add_columns`].
#[derive(Clone, Debug)]
pub struct NewColumn<Entries> {
    /// Its cost.
    pub cost: f64,
    /// Its lower bound.
    pub lower: f64,
    /// Its upper bound.
    pub upper: f64,
    /// Its `(row, value)` entries, each row at most once.
    pub entries: Entries,
}

impl NewColumn<()> {
    /// A column as `problem` has it.
    pub fn of(
        problem: &Problem,
        ColumnIndex(column): ColumnIndex,
    ) -> NewColumn<impl Iterator<Item = (RowIndex, f64)>> {
        NewColumn {
            cost: problem.cost[column],
            lower: problem.column_lower[column],
            upper: problem.column_upper[column],
            entries: problem.matrix.entries(column).map(|(row, value)| (RowIndex(row), value)),
        }
    }
}

/// A row for [`Simplex::add_rows`].
#[derive(Clone, Debug)]
pub struct NewRow<Entries> {
    /// Its lower bound.
    pub lower: f64,
    /// Its upper bound.
    pub upper: f64,
    /// Its `(column, value)` entries, each column at most once.
    pub entries: Entries,
}

impl Simplex {
    /// How far scaled values may pass their bounds, and scaled reduced costs zero.
    pub fn set_tolerances(&mut self, primal: f64, dual: f64) {
        self.edit().changes.stop_tracking();
        (self.tolerance.primal, self.tolerance.dual) = (primal, dual);
    }

    /// Changes the cost of a column.
    pub fn set_cost(&mut self, column: ColumnIndex, cost: f64) {
        let (variable, vertex) = (self.number(column), self.edit());
        vertex.form.set_cost(variable, cost);
        let before = std::mem::replace(&mut vertex.cost[variable], vertex.form.cost[variable]);
        vertex.stale.duals |= before != vertex.cost[variable];
    }

    /// Changes the costs of all columns.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.edit().form.set_costs(costs);
        self.vertex.restore_costs();
    }

    /// Changes the bounds of a column or a row. After an optimum, this takes time in proportion to
    /// the column's length, and the next dual simplex starts from the rows that it affects.
    pub fn set_bounds(&mut self, variable: impl Into<Variable>, lower: f64, upper: f64) {
        let (variable, vertex) = (self.number(variable), self.edit());
        vertex.form.set_bounds(variable, lower, upper);
        vertex.follow_bounds(variable);
        self.may_cross |= self.vertex.form.is_crossed(variable);
    }

    /// Changes one entry of the matrix.
    pub fn set_coefficient(&mut self, RowIndex(row): RowIndex, column: ColumnIndex, value: f64) {
        let (column, vertex) = (self.number(column), self.edit());
        let form = &mut vertex.form;
        form.matrix.set(row, column, -value * form.unit[column] / form.unit[form.logical(row)]);
        let factors = vertex.stale.factors || vertex.state[column] == State::Basic;
        vertex.stale = Stale { factors, ..Stale::ALL };
        self.revision += 1;
    }

    /// Appends nonbasic columns. The factors stay. A call takes a pass over the rows, however many
    /// columns it adds.
    pub fn add_columns<Entries: IntoIterator<Item = (RowIndex, f64)>>(
        &mut self,
        columns: impl IntoIterator<Item = NewColumn<Entries>>,
    ) {
        let (first, form) = (self.columns(), &mut self.edit().form);
        let (mut added, mut scaled) = (Vec::new(), Vec::new());
        for NewColumn { cost, lower, upper, entries } in columns {
            scaled.clear();
            let in_scaled_row =
                |(RowIndex(row), value): (_, f64)| (row, -value / form.unit[first + row]);
            scaled.extend(entries.into_iter().map(in_scaled_row));
            let unit = form.new_factor(&scaled);
            form.matrix.push_column(scaled.iter().map(|&(row, value)| (row, value * unit)));
            added.push((unit, cost, lower, upper));
        }
        self.insert_variables(first, added.len(), State::Between);
        for (column, (unit, cost, lower, upper)) in (first..).zip(added) {
            self.vertex.form.unit[column] = unit;
            self.set_cost(ColumnIndex(column), cost);
            self.set_bounds(ColumnIndex(column), lower, upper);
            self.vertex.place(column, State::Between);
        }
    }

    /// Appends basic rows. The duals and the edge weights stay, so the dual simplex can go on. A
    /// call takes a pass over the matrix, however many rows it adds.
    pub fn add_rows<Entries: IntoIterator<Item = (ColumnIndex, f64)>>(
        &mut self,
        rows: impl IntoIterator<Item = NewRow<Entries>>,
    ) {
        let (first, form) = (self.rows(), &mut self.edit().form);
        let (mut added, mut by_rows) = (Vec::new(), SparseMatrix::new(form.columns()));
        for NewRow { lower, upper, entries } in rows {
            let in_scaled_column = |(ColumnIndex(at), value): (_, f64)| (at, value * form.unit[at]);
            let scaled: Vec<_> = entries.into_iter().map(in_scaled_column).collect();
            let factor = form.new_factor(&scaled);
            by_rows.push_column(scaled.into_iter().map(|(column, value)| (column, value * factor)));
            added.push((-1.0 / factor, lower, upper));
        }
        if added.is_empty() {
            return;
        }
        form.matrix.push_rows(&by_rows);
        self.insert_variables(self.columns() + first, added.len(), State::Basic);
        self.vertex.stale = Stale::ALL;
        for (row, (unit, lower, upper)) in (first..).zip(added) {
            let (logical, vertex) = (self.number(RowIndex(row)), &mut self.vertex);
            (vertex.form.unit[logical], vertex.position[logical]) =
                (unit, vertex.heading.len() as u32);
            vertex.heading.push(logical as u32);
            vertex.basics.push(BasicVariable::NEW);
            self.set_bounds(RowIndex(row), lower, upper);
        }
    }

    /// Makes room for `count` variables from number `first` on.
    fn insert_variables(&mut self, first: usize, count: usize, state: State) {
        fn insert<T: Copy>(list: &mut Vec<T>, first: usize, count: usize, item: T) {
            list.splice(first..first, std::iter::repeat_n(item, count));
        }
        if count == 0 {
            return;
        }
        let vertex = &mut self.vertex;
        vertex.numbers().into_iter().for_each(|list| insert(list, first, count, 0.0));
        insert(&mut vertex.state, first, count, state);
        insert(&mut vertex.position, first, count, 0);
        for variable in &mut vertex.heading {
            *variable += if *variable as usize >= first { count as u32 } else { 0 };
        }
        vertex.stale = Stale { factors: vertex.stale.factors, ..Stale::ALL };
        self.revision += 1;
    }

    /// Removes the columns that are marked. The later ones move down, and the rows keep their indices.
    pub fn remove_columns(&mut self, remove: &[bool]) {
        assert_eq!(remove.len(), self.columns());
        self.retain_variables(remove.iter().map(|it| !it).chain(vec![true; self.rows()]).collect());
    }

    /// Removes the rows that are marked. The later ones move down, and the columns keep their
    /// indices. An optimal basis stays optimal if those rows are basic.
    pub fn remove_rows(&mut self, remove: &[bool]) {
        assert_eq!(remove.len(), self.rows());
        let columns = std::iter::repeat_n(true, self.columns());
        self.retain_variables(columns.chain(remove.iter().map(|it| !it)).collect());
    }

    fn retain_variables(&mut self, stays: Vec<bool>) {
        fn retain<T>(list: &mut Vec<T>, mut stays: impl Iterator<Item = bool>) {
            list.retain(|_| stays.next() == Some(true));
        }
        if !stays.contains(&false) {
            return;
        }
        let (columns, rows) = stays.split_at(self.columns());
        let vertex = self.edit();
        vertex.form.matrix.retain(rows, columns);
        vertex.numbers().into_iter().for_each(|list| retain(list, stays.iter().copied()));
        retain(&mut vertex.state, stays.iter().copied());
        retain(&mut vertex.basics, vertex.heading.iter().map(|&variable| stays[variable as usize]));
        vertex.heading.retain(|&variable| stays[variable as usize]);
        let before = |count: &mut u32, &stays: &bool| {
            Some(std::mem::replace(count, *count + u32::from(stays)))
        };
        let renumbered: Vec<u32> = stays.iter().scan(0, before).collect();
        vertex.heading.iter_mut().for_each(|variable| *variable = renumbered[*variable as usize]);
        vertex.index_heading();
        let is_same_basis = vertex.heading.len() == rows.len() && vertex.rows() == rows.len();
        vertex.stale = Stale { factors: vertex.stale.factors || !is_same_basis, ..Stale::ALL };
        self.revision += 1;
    }
}
