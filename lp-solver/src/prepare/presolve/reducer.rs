//! The problem while it shrinks, and the edits that all rules share.

use super::activity::Activity;
use super::interval::{Interval, ROUNDING, Side};
use super::journal::{Journal, Reduction, Saved};
use super::matrix::Matrix;
use super::postsolve::Postsolve;
use super::queue::Queue;
use crate::{BasisStatus, Problem};

/// The work allowed for each row, column and entry. Only quadratic cases come near it.
const WORK_PER_ITEM: usize = 200;

#[derive(Clone)]
pub(super) struct Row {
    pub bounds: Interval,
    /// The size of all that has been moved into the bounds, as the scale of their rounding error.
    pub moved: f64,
    /// The edits since the row's activity was summed.
    pub edits: u32,
    pub alive: bool,
}

impl Row {
    /// Takes a constant term out of the row; `size` is the scale of its rounding error.
    pub fn shift(&mut self, term: f64, size: f64) {
        self.moved += size;
        let noise = ROUNDING * self.moved;
        self.bounds =
            self.bounds.map(|bound| if (bound - term).abs() <= noise { 0.0 } else { bound - term });
    }
}

pub(super) struct Reducer {
    pub matrix: Matrix,
    pub rows: Vec<Row>,
    pub activities: Vec<Activity>,
    pub bounds: Vec<Interval>,
    pub cost: Vec<f64>,
    pub column_alive: Vec<bool>,
    pub offset: f64,
    pub row_queue: Queue,
    pub column_queue: Queue,
    pub journal: Journal,
    pub rows_left: usize,
    pub columns_left: usize,
    /// Entries visited by the edits whose cost is not bounded by what they remove.
    pub work: usize,
    budget: usize,
    /// Room for a copy of a row and of a column.
    pub scratch: [Vec<(usize, f64)>; 2],
}

impl Reducer {
    pub fn new(problem: &Problem) -> Self {
        let pair = |(&lower, &upper)| Interval::new(lower, upper);
        let rows = problem.row_lower.iter().zip(&problem.row_upper).map(pair);
        let bounds: Vec<_> =
            problem.column_lower.iter().zip(&problem.column_upper).map(pair).collect();
        let items = problem.rows() + problem.columns() + problem.matrix.nonzeros();
        Self {
            matrix: Matrix::new(&problem.matrix),
            rows: rows.map(|bounds| Row { bounds, moved: 0.0, edits: 0, alive: true }).collect(),
            activities: Activity::of_all_rows(&problem.matrix, &bounds),
            bounds,
            cost: problem.cost.clone(),
            column_alive: vec![true; problem.columns()],
            offset: problem.offset,
            row_queue: Queue::full(problem.rows()),
            column_queue: Queue::full(problem.columns()),
            journal: Journal::default(),
            rows_left: problem.rows(),
            columns_left: problem.columns(),
            work: 0,
            budget: WORK_PER_ITEM.saturating_mul(items),
            scratch: Default::default(),
        }
    }

    pub fn can_work(&self) -> bool {
        self.work <= self.budget
    }

    pub fn record(&mut self, step: Reduction) {
        self.journal.steps.push(step);
    }

    pub fn save_row_without(&mut self, row: usize, column: usize) -> Saved {
        self.journal.save(self.matrix.row(row).filter(|entry| entry.0 != column))
    }

    pub fn remove_row(&mut self, row: usize) {
        self.matrix.clear_row(row, |column, _| self.column_queue.push(column));
        self.rows[row].alive = false;
        self.rows_left -= 1;
    }

    /// Removes a column, moving `value` times its entries and cost into the constants.
    pub fn remove_column(&mut self, column: usize, value: f64) {
        self.matrix.clear_column(column, |row, entry| {
            if value != 0.0 {
                self.rows[row].shift(entry * value, (entry * value).abs());
            }
            self.rows[row].edits = self.rows[row].edits.saturating_add(1);
            self.row_queue.push(row);
        });
        self.offset += self.cost[column] * value;
        self.column_alive[column] = false;
        self.columns_left -= 1;
    }

    pub fn fix(&mut self, column: usize, value: f64, status: Option<BasisStatus>) {
        let rows = self.journal.save(self.matrix.column(column));
        let cost = self.cost[column];
        self.record(Reduction::Fixed { column: column as u32, value, cost, status, rows });
        self.remove_column(column, value);
    }

    /// Fixes a column whose reduced cost is known to select `side`.
    pub fn fix_at(&mut self, column: usize, side: Side) {
        self.fix(column, self.bounds[column][side], Some(side.status()));
    }

    pub fn set_column_bounds(&mut self, column: usize, bounds: Interval) {
        if std::mem::replace(&mut self.bounds[column], bounds) == bounds {
            return;
        }
        self.work += self.matrix.column_len(column);
        self.column_queue.push(column);
        for (row, _) in self.matrix.column(column) {
            self.rows[row].edits = self.rows[row].edits.saturating_add(1);
            self.row_queue.push(row);
        }
    }

    pub fn set_row_bounds(&mut self, row: usize, bounds: Interval) {
        let old = std::mem::replace(&mut self.rows[row].bounds, bounds);
        self.row_queue.push(row);
        if Side::BOTH.into_iter().any(|side| old.has(side) && !bounds.has(side)) {
            self.work += self.matrix.row_len(row);
            self.matrix.row(row).for_each(|(column, _)| self.column_queue.push(column));
        }
    }

    /// The problem that is left, and the way back from it.
    pub fn finish(mut self) -> (Problem, Postsolve) {
        self.activities = Vec::new();
        let rows: Vec<u32> =
            (0..self.rows.len() as u32).filter(|&row| self.rows[row as usize].alive).collect();
        let columns: Vec<u32> =
            (0..self.cost.len() as u32).filter(|&at| self.column_alive[at as usize]).collect();
        let mut new_row = vec![0; self.rows.len()];
        for (new, &old) in rows.iter().enumerate() {
            new_row[old as usize] = new as u32;
        }
        let matrix = self.matrix.compress(&columns, &new_row, rows.len());
        let of_rows = |side| rows.iter().map(|&at| self.rows[at as usize].bounds[side]).collect();
        let of_columns = |side| columns.iter().map(|&at| self.bounds[at as usize][side]).collect();
        let problem = Problem {
            matrix,
            cost: columns.iter().map(|&column| self.cost[column as usize]).collect(),
            offset: self.offset,
            column_lower: of_columns(Side::Lower),
            column_upper: of_columns(Side::Upper),
            row_lower: of_rows(Side::Lower),
            row_upper: of_rows(Side::Upper),
        };
        let postsolve = Postsolve::new(self.journal, rows, columns);
        (problem, postsolve)
    }
}
