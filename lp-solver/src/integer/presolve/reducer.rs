//! The problem while it is reduced, and the edits that the rules make.

use super::postsolve::{Postsolve, Removal};
use super::{Infeasible, Presolved};
use crate::Problem;
use crate::integer::domain::{Bound, Side};
use crate::integer::mip::{Mip, Row, append_rows};
use crate::integer::numbers::{HUGE, SUM_ERROR, is_violated};
use crate::integer::witness::Witness;

pub(super) struct Column {
    pub cost: f64,
    pub bounds: [f64; 2],
    pub is_integer: bool,
    /// Whether it is whole only because the others are.
    pub is_implied: bool,
    pub is_removed: bool,
    /// Its `(row, value)` entries. Those of removed rows stay until it is [read](Reducer::tidy_column).
    pub entries: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct RowState {
    pub is_removed: bool,
    /// Whether it has changed since the row rules saw it.
    pub is_due: bool,
    /// Whether it still lists columns that were fixed, whose terms are already in its sides.
    has_gaps: bool,
    /// The magnitudes of the terms that went into its sides.
    pub moved: f64,
}

pub(super) struct Reducer {
    pub rows: Vec<Row>,
    pub states: Vec<RowState>,
    pub columns: Vec<Column>,
    pub offset: f64,
    pub removals: Vec<Removal>,
    fixed: Vec<f64>,
    /// A rule that drops some optima moves this to one that stays.
    pub witness: Option<Witness>,
    pub changes: usize,
    pub work: u64,
}

/// The least and the greatest activity of a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Activity {
    pub finite: [f64; 2],
    pub infinite: [u32; 2],
    pub size: [f64; 2],
}

impl Activity {
    pub fn end(&self, side: Side) -> f64 {
        let at = side as usize;
        if self.infinite[at] > 0 { side.sign() * f64::INFINITY } else { self.finite[at] }
    }

    /// One end without the term of a column with this `entry` and these `bounds`.
    pub fn without(&self, side: Side, entry: f64, bounds: [f64; 2]) -> f64 {
        let (at, bound) = (side as usize, bounds[side as usize ^ usize::from(entry < 0.0)]);
        match (self.infinite[at], bound.abs() < HUGE) {
            (0, _) => self.finite[at] - entry * bound,
            (1, false) => self.finite[at],
            _ => side.sign() * f64::INFINITY,
        }
    }
}

impl Reducer {
    pub fn new(mip: &Mip, witness: Option<Witness>) -> Self {
        let problem = &mip.problem;
        let column = |at| Column {
            cost: problem.cost[at],
            bounds: mip.bounds(at).into(),
            is_integer: mip.integer[at],
            is_implied: mip.implied[at],
            is_removed: false,
            entries: problem.matrix.entries(at).collect(),
        };
        let mut reducer = Self {
            rows: mip.rows(),
            states: vec![RowState { is_due: true, ..RowState::default() }; problem.rows()],
            columns: (0..problem.columns()).map(column).collect(),
            offset: problem.offset,
            removals: Vec::new(),
            fixed: vec![f64::NAN; problem.columns()],
            witness,
            changes: 0,
            work: (30 * problem.matrix.nonzeros() + 100 * (problem.rows() + problem.columns()))
                as u64,
        };
        for column in (0..problem.columns()).filter(|&at| mip.bounds(at).0 == mip.bounds(at).1) {
            reducer.fix(column, mip.bounds(column).0);
        }
        reducer
    }

    pub fn live_rows(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.rows.len()).filter(|&row| !self.states[row].is_removed)
    }

    pub fn live_columns(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.columns.len()).filter(|&column| !self.columns[column].is_removed)
    }

    /// Drops the entries of fixed columns. False if the row itself is removed.
    pub fn tidy_row(&mut self, row: usize) -> bool {
        if std::mem::take(&mut self.states[row].has_gaps) {
            self.work += 2 * self.rows[row].entries.len() as u64;
            self.rows[row].entries.retain(|entry| !self.columns[entry.0].is_removed);
        }
        !self.states[row].is_removed
    }

    /// Drops the entries of removed rows. False if the column itself is removed.
    pub fn tidy_column(&mut self, column: usize) -> bool {
        let column = &mut self.columns[column];
        self.work += 3 + 4 * column.entries.len() as u64;
        column.entries.retain(|entry| !self.states[entry.0].is_removed);
        !column.is_removed
    }

    pub fn activity(&mut self, row: usize) -> Activity {
        self.tidy_row(row);
        self.work += 10 + 5 * self.rows[row].entries.len() as u64;
        let mut activity = Activity { size: [self.states[row].moved; 2], ..Activity::default() };
        for &(column, entry) in &self.rows[row].entries {
            for end in 0..2 {
                let bound = self.columns[column].bounds[end ^ usize::from(entry < 0.0)];
                if bound.abs() < HUGE {
                    activity.finite[end] += entry * bound;
                    activity.size[end] += (entry * bound).abs();
                } else {
                    activity.infinite[end] += 1;
                }
            }
        }
        activity
    }

    pub fn remove_row(&mut self, row: usize) {
        self.states[row].is_removed = true;
        self.changes += 1;
    }

    pub fn fix(&mut self, column: usize, value: f64) {
        self.check(Bound::lower(column, value));
        self.check(Bound::upper(column, value));
        let own = &mut self.columns[column];
        (own.is_removed, own.bounds, self.fixed[column]) = (true, [value; 2], value);
        self.offset += own.cost * value;
        for (row, entry) in std::mem::take(&mut own.entries) {
            self.states[row].has_gaps = true;
            self.shift_sides(row, entry * value);
        }
        self.changes += 1;
    }

    fn check(&self, bound: Bound) {
        let is_kept = self.witness.as_ref().is_none_or(|witness| witness.meets(bound));
        assert!(is_kept, "presolve removes the known optimum by {bound:?}");
    }

    /// Takes a constant `term` out of a row.
    pub fn shift_sides(&mut self, row: usize, term: f64) {
        let (state, row) = (&mut self.states[row], &mut self.rows[row]);
        (state.is_due, state.moved) = (true, state.moved + term.abs());
        for side in [&mut row.lower, &mut row.upper] {
            let rest = *side - term;
            *side = if rest.abs() <= 2.0 * f64::EPSILON * term.abs() { 0.0 } else { rest };
        }
    }

    /// Sets a bound if it is tighter, and fixes a column whose bounds meet.
    pub fn tighten(&mut self, bound: Bound) -> Result<(), Infeasible> {
        self.check(bound);
        let (column, side, sign) = (bound.column(), bound.side as usize, bound.side.sign());
        let own = &mut self.columns[column];
        if sign * (own.bounds[side] - bound.value) <= 0.0 || bound.value.is_infinite() {
            return Ok(());
        }
        let other = own.bounds[1 - side];
        let range = sign * (bound.value - other);
        if is_violated(range, other.abs()) {
            return Err(Infeasible);
        }
        if own.is_removed {
            return Ok(());
        }
        if range <= 0.0 || (range <= SUM_ERROR * bound.value.abs() && !own.is_integer) {
            self.fix(column, other);
            return Ok(());
        }
        own.bounds[side] = bound.value + 0.0;
        own.entries.iter().for_each(|&(row, _)| self.states[row].is_due = true);
        self.changes += usize::from(own.is_integer);
        Ok(())
    }

    /// Changes the entry at this `place` of a row.
    pub fn set_entry(&mut self, row: usize, place: usize, value: f64) {
        let entry = &mut self.rows[row].entries[place];
        entry.1 = value;
        let list = &mut self.columns[entry.0].entries;
        self.work += 5 + list.len() as u64 / 2;
        list.iter_mut().find(|it| it.0 == row).expect("both lists have it").1 = value;
    }

    /// Takes out a column whose value is chosen afterwards, to meet these `rows` as they now are.
    pub fn remove_column(&mut self, column: usize, rows: Vec<Row>) {
        let own = &mut self.columns[column];
        own.is_removed = true;
        for (row, _) in std::mem::take(&mut own.entries) {
            (self.states[row].has_gaps, self.states[row].is_due) = (true, true);
        }
        self.removals.push(Removal {
            column,
            bounds: own.bounds,
            is_integer: own.is_integer,
            rows,
        });
        self.changes += 1;
    }

    /// What is left, with the original of each column.
    pub fn remainder(&mut self) -> (Mip, Vec<Row>, Vec<usize>) {
        let kept: Vec<usize> = self.live_columns().collect();
        let (mut problem, mut reduced) = (Problem::default(), vec![0; self.columns.len()]);
        problem.offset = self.offset;
        for &column in &kept {
            let Column { cost, bounds, .. } = self.columns[column];
            reduced[column] = problem.add_column(cost, bounds[0], bounds[1], []);
        }
        let mut rows = Vec::new();
        for row in 0..self.rows.len() {
            if !self.states[row].is_removed && self.tidy_row(row) {
                let Row { lower, upper, ref entries } = self.rows[row];
                let entries = entries.iter().map(|&(at, entry)| (reduced[at], entry)).collect();
                rows.push(Row { lower, upper, entries });
            }
        }
        append_rows(&mut problem, &rows);
        self.work += 20 * problem.matrix.nonzeros() as u64;
        let integer = kept.iter().map(|&at| self.columns[at].is_integer).collect();
        let implied = kept.iter().map(|&at| self.columns[at].is_implied).collect();
        (Mip { problem, integer, implied }, rows, kept)
    }

    pub fn finish(mut self) -> Presolved {
        let (mip, _, kept) = self.remainder();
        let postsolve = Postsolve { kept, fixed: self.fixed, removals: self.removals };
        let witness = self.witness.map(|it| Witness { values: postsolve.select(&it.values), ..it });
        Presolved { mip, postsolve, witness }
    }
}
