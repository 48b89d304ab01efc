//! Rules that look at one column: which way it can move freely, and whether it is always whole.

use super::Infeasible;
use super::reducer::Reducer;
use crate::integer::domain::{Bound, Side};
use crate::integer::numbers::{HUGE, SUM_ERROR, is_whole, reach};

/// Rules that read all rows of a column skip it if one is longer than this.
const LONG_ROW: usize = 300;

impl Reducer {
    pub(super) fn reduce_columns(&mut self) {
        for column in 0..self.columns.len() {
            if !self.columns[column].is_removed && self.tidy_column(column) {
                for side in [Side::Lower, Side::Upper] {
                    let own = &self.columns[column];
                    if !own.is_removed && own.cost * side.sign() <= 0.0 {
                        self.move_towards(column, side);
                    }
                }
            }
        }
    }

    /// Whether a row can stop a column with this `entry` from moving to its bound at `side`.
    pub(super) fn locks(&self, row: usize, entry: f64, side: Side) -> bool {
        let own = &self.rows[row];
        (if entry * side.sign() > 0.0 { own.upper } else { own.lower }).is_finite()
    }

    /// Dual fixing, for a column whose cost does not rise towards `side`.
    fn move_towards(&mut self, column: usize, side: Side) {
        let own = &self.columns[column];
        let bound = own.bounds[side as usize];
        if own.entries.iter().any(|&(row, entry)| self.locks(row, entry, side)) {
            self.tighten_dually(column, side);
        } else if bound.abs() < HUGE / 1e3 || (bound.is_finite() && own.entries.is_empty()) {
            // Of two bounds that are as good, the one nearer to zero keeps the numbers small.
            let is_idle = own.cost == 0.0 && own.entries.is_empty();
            let value = if is_idle { own.bounds[0].max(own.bounds[1].min(0.0)) } else { bound };
            self.witness.iter_mut().for_each(|witness| witness.values[column] = value);
            self.fix(column, value);
        } else if own.cost == 0.0 && bound.is_infinite() {
            self.remove_with_rows(column);
        }
    }

    /// Beyond some value, all rows that stop the column on its way to `side` hold whatever the others
    /// do. It never needs to be further from `side` than that.
    fn tighten_dually(&mut self, column: usize, side: Side) {
        let (bounds, is_integer) = (self.columns[column].bounds, self.columns[column].is_integer);
        let (away, far) = (side.other().sign(), bounds[side.other() as usize]);
        let mut needed = away * bounds[side as usize];
        if is_integer && bounds[1] - bounds[0] <= 1.0 {
            return;
        }
        for place in 0..self.columns[column].entries.len() {
            let (row, entry) = self.columns[column].entries[place];
            if !self.locks(row, entry, side) {
                continue;
            }
            if self.rows[row].entries.len() > LONG_ROW || self.rows[row].is_equation() {
                return;
            }
            let (end, activity) = (Side::of_least(entry * away), self.activity(row));
            let limit = [self.rows[row].lower, self.rows[row].upper][end as usize];
            let lack = end.sign() * (activity.without(end, entry, bounds) - limit);
            let size = activity.size[end as usize] + limit.abs();
            needed = needed.max(match is_integer {
                _ if lack.is_infinite() => return,
                true => ((lack - (SUM_ERROR * size).min(1e-9)) / entry.abs()).ceil(),
                false => reach(0.0, entry.abs(), lack, size, false),
            });
            if needed >= away * far - 1e-3 || needed.abs() > HUGE / 1e4 {
                return;
            }
        }
        if let Some(Some(value)) = self.witness.as_mut().map(|it| it.values.get_mut(column)) {
            *value = away * needed.min(away * *value);
        }
        // It is within the bounds, so this cannot fail.
        self.tighten(Bound::new(column, side.other(), away * needed)).ok();
    }

    /// Removes a free-of-cost column that can go far enough to meet all its rows, and those rows.
    fn remove_with_rows(&mut self, column: usize) {
        let rows: Vec<usize> = self.columns[column].entries.iter().map(|entry| entry.0).collect();
        rows.iter().for_each(|&row| _ = self.tidy_row(row));
        // An integer value must follow from integer values, as only those are passed on as they are.
        let is_pure =
            |&row: &usize| self.rows[row].entries.iter().all(|it| self.columns[it.0].is_integer);
        if !self.columns[column].is_integer || rows.iter().all(is_pure) {
            self.remove_column(column, rows.iter().map(|&row| self.rows[row].clone()).collect());
            rows.into_iter().for_each(|row| self.remove_row(row));
        }
    }

    /// Marks the continuous columns that an equation makes whole, or that are whole at some optimum
    /// because each of their rows leaves them a whole limit.
    pub(super) fn find_implied_integers(&mut self) -> Result<(), Infeasible> {
        let mut continuous = vec![0; self.rows.len()];
        for column in 0..self.columns.len() {
            if self.tidy_column(column) && !self.columns[column].is_integer {
                self.columns[column].entries.iter().for_each(|entry| continuous[entry.0] += 1);
            }
        }
        for column in 0..self.columns.len() {
            let own = &self.columns[column];
            if own.is_removed || own.is_integer {
                continue;
            }
            let is_whole_in = |&(row, entry): &(usize, f64)| {
                let own = &self.rows[row];
                let live = own.entries.iter().filter(|it| !self.columns[it.0].is_removed);
                let sides = [own.lower, own.upper].into_iter().filter(|side| side.is_finite());
                continuous[row] == 1
                    && sides.chain(live.map(|it| it.1)).all(|it| is_whole(it / entry))
            };
            let is_forced =
                own.entries.iter().any(|it| self.rows[it.0].is_equation() && is_whole_in(it));
            let has_whole_bounds =
                own.bounds.iter().all(|it| it.is_infinite() || it.fract() == 0.0);
            if is_forced || (has_whole_bounds && own.entries.iter().all(is_whole_in)) {
                own.entries.iter().for_each(|entry| continuous[entry.0] -= 1);
                self.make_integer(column)?;
            }
        }
        Ok(())
    }

    fn make_integer(&mut self, column: usize) -> Result<(), Infeasible> {
        let own = &mut self.columns[column];
        (own.is_integer, own.is_implied) = (true, true);
        own.entries.iter().for_each(|entry| self.states[entry.0].is_due = true);
        // Whatever it costs, a fractional value lies between two whole ones that are feasible.
        if let Some(witness) = &mut self.witness {
            witness.values[column] = witness.values[column].round();
        }
        let down = |it: f64| if it.is_finite() { reach(0.0, 1.0, it, it.abs(), true) } else { it };
        own.bounds = [0.0 - down(-own.bounds[0]), down(own.bounds[1])];
        match own.bounds {
            [lower, upper] if lower > upper => return Err(Infeasible),
            [lower, upper] if lower == upper => self.fix(column, lower),
            _ => {}
        }
        Ok(())
    }
}
