//! The columns and rows so far, in the user's terms, and where each row is in the loop.

use lp_solver::ColumnIndex;
use lp_solver::integer::generated::Pair;
use lp_solver::methods::generation::{self as engine, Mix, Row};
use lp_solver::numerics::sum::negligible;
use lp_solver::numerics::tolerance::PRIMAL;
use rustc_hash::FxHashMap;

use super::decision::{Decision, merged};
use super::pricer::{Coefficient, Column};
use crate::model::Lowered;
use crate::{Constraint, Model, Var};

/// A lazy row is added once it is violated by this many times the loop's own threshold. The loop
/// then takes every row that it is sent, and no row is missed by more than verification allows.
const VIOLATION_FACTOR: f64 = 2.0;

pub(super) struct MasterRecord<'a, T> {
    /// The master, with the rows that pricers added.
    pub model: Model,
    /// The master as the loop was given it.
    eager: &'a Lowered<'a>,
    pub groups: usize,
    /// The columns that the loop may still name, with their entries in all rows.
    pub columns: FxHashMap<u64, Column<T>>,
    next_id: u64,
    /// The loop's row for each constraint, by [`Model::index_of`].
    places: Vec<Option<usize>>,
    /// The number of rows that the loop has.
    active_rows: usize,
    /// The rows that the loop has yet to get, without their entries in generated columns.
    pending: Vec<(Constraint, Row)>,
    added: Vec<(Constraint, Coefficient<T>)>,
}

impl<'a, T> MasterRecord<'a, T> {
    pub fn new(master: &Model, eager: &'a Lowered<'a>, groups: usize) -> Self {
        let active_rows = eager.problem.rows();
        let mut record = Self {
            model: master.clone(),
            eager,
            groups,
            columns: FxHashMap::default(),
            next_id: 0,
            places: master.lower().by_constraint(vec![None; master.constraint_count()], None),
            active_rows,
            pending: Vec::new(),
            added: Vec::new(),
        };
        for constraint in master.constraints() {
            match eager.position(constraint) {
                None => record.add_pending(constraint),
                place => record.places[master.index_of(constraint)] = place,
            }
        }
        record
    }

    /// Spreads the loop's multipliers over [`Model::index_of`]. Rows that it lacks have zero.
    pub fn by_constraint(&self, multipliers: &[f64]) -> Vec<f64> {
        let at = |place: &Option<usize>| place.and_then(|row| multipliers.get(row).copied());
        self.places.iter().map(|place| at(place).unwrap_or(0.0)).collect()
    }

    /// What the loop's `pairs` of stated rows and `excluded` columns ask of the pricers.
    pub fn decisions(&self, pairs: &[Pair], excluded: &[u64]) -> Vec<Decision> {
        let pair = |&Pair { rows, is_together }: &Pair| {
            let [one, other] = rows.map(|row| self.eager.constraint(row));
            if is_together { Decision::Together(one, other) } else { Decision::Apart(one, other) }
        };
        let exclude = |id: &u64| {
            let Column { cost, entries, group, .. } = &self.columns[id];
            let mut coefficients = merged(entries);
            coefficients.retain(|it| self.added.iter().all(|added| added.0 != it.0));
            Decision::Exclude { cost: *cost, coefficients, group: *group }
        };
        pairs.iter().map(pair).chain(excluded.iter().map(exclude)).collect()
    }

    /// Reads the master's own variables from `values`. A removed one is zero.
    pub fn reader<'v>(&self, values: &'v [f64]) -> impl Fn(Var) -> f64 + use<'a, 'v, T> {
        let eager = self.eager;
        move |var| {
            assert!(eager.model.owns(var), "the variable belongs to another model");
            eager.position(var).map_or(0.0, |column| values[column])
        }
    }

    /// Checks and keeps a column, and returns it as the loop sees it.
    pub fn admit(&mut self, mut column: Column<T>) -> Result<engine::Column, String> {
        if !column.cost.is_finite() {
            return Err(format!("its cost is {}", column.cost));
        }
        if let Some(group) = column.group.filter(|&group| group >= self.groups) {
            return Err(format!("it is in group {group}, and there are {} groups", self.groups));
        }
        for &(constraint, value) in &column.entries {
            if !self.eager.model.owns(constraint) || !self.model.contains(constraint) {
                return Err(self.why_not_listable(constraint));
            }
            self.check_entry(constraint, value)?;
        }
        for (constraint, coefficient) in &self.added {
            let value = self.check_entry(*constraint, coefficient(&column.payload))?;
            column.entries.extend((value != 0.0).then_some((*constraint, value)));
        }
        let placed = |&(constraint, value): &(Constraint, f64)| {
            self.places[constraint.0.index()].map(|row| (row, value))
        };
        let entries = column.entries.iter().filter_map(placed).collect();
        let (id, group, cost) =
            (self.next_id, column.group, self.model.sense().orient(column.cost));
        self.next_id += 1;
        self.columns.insert(id, column);
        Ok(engine::Column { id, group, cost, entries })
    }

    /// Takes in a row that a pricer has added to the model. It is pending until it is violated.
    pub fn add_row(&mut self, row: Constraint, coefficient: Coefficient<T>) -> Result<(), String> {
        let mut columns = std::mem::take(&mut self.columns);
        for column in columns.values_mut() {
            let value = self.check_entry(row, coefficient(&column.payload))?;
            column.entries.extend((value != 0.0).then_some((row, value)));
        }
        self.columns = columns;
        self.places.push(None);
        self.add_pending(row);
        self.added.push((row, coefficient));
        Ok(())
    }

    /// The pending rows that `mix` violates, which from now on count as the loop's.
    pub fn activate_violated(&mut self, mix: &Mix) -> Vec<Row> {
        if self.pending.is_empty() {
            return Vec::new();
        }
        // The sum of each row's terms, and of their magnitudes.
        let add = |(sum, size): (f64, f64), term: f64| (sum + term, size + term.abs());
        let mut sums = vec![(0.0, 0.0); self.places.len()];
        for (id, weight) in &mix.weights {
            for (constraint, value) in &self.columns[id].entries {
                sums[constraint.0.index()] = add(sums[constraint.0.index()], weight * value);
            }
        }
        let is_violated = |(constraint, row): &mut (Constraint, Row)| {
            let own = row.own.iter().map(|&(column, value)| value * mix.values[column.0]);
            let (sum, size) = own.fold(sums[constraint.0.index()], add);
            (row.lower - sum).max(sum - row.upper)
                > VIOLATION_FACTOR * negligible(PRIMAL, 1.0 + size)
        };
        let (first, mut rows) = (self.active_rows, Vec::new());
        for (constraint, row) in self.pending.extract_if(.., is_violated) {
            self.places[constraint.0.index()] = Some(first + rows.len());
            rows.push(row);
        }
        self.active_rows += rows.len();
        for (&id, column) in self.columns.iter().filter(|_| self.active_rows > first) {
            for &(constraint, value) in &column.entries {
                if let Some(row) = self.places[constraint.0.index()].filter(|&row| row >= first) {
                    rows[row - first].generated.push((id, value));
                }
            }
        }
        rows
    }

    fn add_pending(&mut self, constraint: Constraint) {
        let (bounds, terms) = (self.model.bounds(constraint), self.model.row(constraint));
        let own = terms
            .terms()
            .filter_map(|(var, value)| Some((ColumnIndex(self.eager.position(var)?), value)));
        let (lower, upper) = (bounds.lower, bounds.upper);
        self.pending
            .push((constraint, Row { lower, upper, own: own.collect(), generated: vec![] }));
    }

    fn check_entry(&self, constraint: Constraint, value: f64) -> Result<f64, String> {
        let name = || self.model.name_of(constraint);
        value.is_finite().then_some(value).ok_or_else(|| format!("it has {value} in `{}`", name()))
    }

    /// Why a column may not list `constraint`.
    fn why_not_listable(&self, constraint: Constraint) -> String {
        if !self.model.contains(constraint) {
            return "it lists a constraint that has been removed, or is another model's".into();
        }
        let name = self.model.name_of(constraint);
        format!("it lists `{name}`, whose coefficients come from the function given to `add_row`")
    }
}
