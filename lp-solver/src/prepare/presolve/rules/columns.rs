//! Rules that look at one column: fixed, empty, unlocked and singleton columns.
//!
//! A column that shows the objective to be unbounded is left as it is, for the simplex to find
//! the feasible point that goes with it.

use crate::prepare::presolve::interval::{HUGE, Interval, Side};
use crate::prepare::presolve::journal::Reduction;
use crate::prepare::presolve::matrix::cancelling_sum;
use crate::prepare::presolve::reducer::Reducer;

/// A slack's cost is spread over its row only if no other entry is this many times its own.
const SLACK_GROWTH: f64 = 1e3;

/// Nor over a row longer than this, all of whose columns would need another look.
const LONGEST_CHARGED_ROW: usize = 2000;

/// The rows that can be violated by a column's move towards one side.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::prepare::presolve) enum Locks {
    None,
    One { row: usize, entry: f64 },
    Many,
}

impl Reducer {
    pub fn reduce_column(&mut self, column: usize) -> bool {
        self.fixed_column(column)
            || self.unopposed_column(column)
            || (self.matrix.column_len(column) == 1
                && (self.substitute_if_free(column) || self.slack_column(column)))
            || self.tight_row(column)
    }

    /// Removes a column whose bounds meet.
    pub fn fixed_column(&mut self, column: usize) -> bool {
        let fixed = self.bounds[column].is_point();
        if fixed {
            self.fix(column, self.bounds[column].lower(), None);
        }
        fixed
    }

    /// What stops a column from moving towards `side`, where its cost must not rise.
    pub fn locks(&self, column: usize, side: Side) -> Locks {
        if side.outward() * self.cost[column] > 0.0 {
            return Locks::Many;
        }
        let entries = self.matrix.column(column);
        let mut rows = entries.filter(|&(row, entry)| self.rows[row].bounds.has(side.times(entry)));
        match rows.next() {
            None => Locks::None,
            Some((row, entry)) if rows.next().is_none() => Locks::One { row, entry },
            Some(_) => Locks::Many,
        }
    }

    /// Dual fixing: fixes a column at a side towards which its cost does not rise, and no row is violated.
    pub fn unopposed_column(&mut self, column: usize) -> bool {
        let (bounds, is_costless) = (self.bounds[column], self.cost[column] == 0.0);
        if is_costless && self.matrix.column_len(column) == 0 {
            let (value, status) = bounds.rest();
            self.fix(column, value, Some(status));
            return true;
        }
        for side in Side::BOTH {
            if self.locks(column, side) != Locks::None {
                continue;
            }
            if bounds.has(side) && (!is_costless || bounds[side].abs() <= HUGE) {
                self.fix_at(column, side);
                return true;
            }
            if is_costless && !bounds.has(side) && !bounds.has_huge_bound() {
                self.absorb_rows(column);
                return true;
            }
        }
        false
    }

    /// Removes a costless column that can go as far as all of its rows need, and those rows.
    fn absorb_rows(&mut self, column: usize) {
        let entries: Vec<_> = self.matrix.column(column).collect();
        for (row, entry) in entries {
            let (bounds, columns) = (self.rows[row].bounds, self.save_row_without(row, column));
            self.remove_row(row);
            let (row, column) = (row as u32, column as u32);
            self.record(Reduction::AbsorbedRow { row, column, entry, bounds, columns });
        }
        let (value, status) = self.bounds[column].rest();
        self.fix(column, value, Some(status));
    }

    /// Makes an equation of the only row that stops a column from improving without end.
    pub fn tight_row(&mut self, column: usize) -> bool {
        for side in Side::BOTH {
            if !self.bounds[column].has(side)
                && let Locks::One { row, entry } = self.locks(column, side)
                && !self.rows[row].bounds.is_point()
                && self.rows[row].bounds[side.times(entry)].abs() <= HUGE
                && self.matrix.row_len(row) == 2
                && self.matrix.column_len(column) > 1
            {
                self.make_equation(row, side.times(entry));
                return true;
            }
        }
        false
    }

    pub fn make_equation(&mut self, row: usize, side: Side) {
        self.record(Reduction::TightRow { row: row as u32, side });
        self.set_row_bounds(row, Interval::point(self.rows[row].bounds[side]));
    }

    /// Folds a column with one entry into the range of its row. If it has a cost, the row must be
    /// an equation, through which the other columns take the cost over.
    pub fn slack_column(&mut self, column: usize) -> bool {
        let only = self.matrix.column(column).next();
        let Some((row, entry)) = only.filter(|_| self.matrix.column_len(column) == 1) else {
            return false;
        };
        let (own, sides) = (self.bounds[column], self.rows[row].bounds);
        let dual = self.cost[column] / entry;
        if own.has_huge_bound() || own.times(entry).has_huge_bound() || !dual.is_finite() {
            return false;
        }
        if dual != 0.0 {
            if !sides.is_point()
                || self.matrix.row_len(row) > LONGEST_CHARGED_ROW
                || self.largest_in_row(row) > SLACK_GROWTH * entry.abs()
            {
                return false;
            }
            self.charge_row(row, dual);
        }
        self.work += self.matrix.row_len(row);
        let bounds = self.journal.save_bounds([own, sides]);
        let columns = self.save_row_without(row, column);
        let step = Reduction::Slack {
            row: row as u32,
            column: column as u32,
            entry,
            dual,
            bounds,
            columns,
        };
        self.record(step);
        self.remove_column(column, 0.0);
        self.set_row_bounds(row, sides.plus(own.times(-entry)));
        true
    }

    pub fn largest_in_row(&mut self, row: usize) -> f64 {
        self.work += self.matrix.row_len(row);
        self.matrix.row(row).fold(0.0, |largest, (_, entry)| entry.abs().max(largest))
    }

    /// Subtracts `dual` times an equation from the objective.
    pub fn charge_row(&mut self, row: usize, dual: f64) {
        self.offset += dual * self.rows[row].bounds.lower();
        for (column, entry) in self.matrix.row(row) {
            self.cost[column] = cancelling_sum(self.cost[column], -dual * entry);
            self.column_queue.push(column);
        }
    }
}
