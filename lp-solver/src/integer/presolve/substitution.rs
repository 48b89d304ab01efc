//! Columns that an equation determines.

use super::Infeasible;
use super::reducer::Reducer;
use crate::integer::domain::Side;
use crate::integer::mip::Row;
use crate::integer::numbers::{SUM_ERROR, is_whole};

/// A pivot is at least this share of its row's largest entry, so that errors do not grow much.
const PIVOT_SHARE: f64 = 0.01;
/// A substitution may add this many entries to the matrix.
const MAX_FILL: usize = 6;
/// Longer rows are not searched for the bounds that they imply.
const LONG_ROW: usize = 200;
/// An entry that is left with this share of its terms has cancelled.
const CANCELLED: f64 = 1e-13;

impl Reducer {
    pub(super) fn substitute_columns(&mut self) -> Result<(), Infeasible> {
        for row in 0..self.rows.len() {
            if self.rows[row].is_equation() && !self.states[row].is_removed {
                self.tidy_row(row);
                if let Some((column, is_free)) = self.choose_pivot(row) {
                    self.substitute(row, column, is_free);
                }
            }
        }
        Ok(())
    }

    /// A column to take out by an equation, and whether its bounds follow from the rows.
    fn choose_pivot(&mut self, row: usize) -> Option<(usize, bool)> {
        let entries = self.rows[row].entries.clone();
        let largest = entries.iter().fold(0f64, |most, entry| most.max(entry.1.abs()));
        let is_pure = entries.iter().all(|entry| self.columns[entry.0].is_integer);
        let least = entries.iter().fold(largest, |least, entry| least.min(entry.1.abs()));
        let is_unit = is_pure
            && is_whole(self.rows[row].upper / least)
            && entries.iter().all(|entry| is_whole(entry.1 / least));
        self.work += 10 * entries.len() as u64;
        let mut candidates = Vec::new();
        for &(column, entry) in entries.iter().filter(|_| entries.len() > 1) {
            let own = &self.columns[column];
            let stays_whole = !own.is_integer || (is_unit && entry.abs() == least);
            if stays_whole && (entries.len() <= LONG_ROW || own.entries.len() == 1) {
                self.tidy_column(column);
                let (own, length) = (&self.columns[column], self.columns[column].entries.len());
                let is_sparse =
                    (length - 1) * (entries.len() - 1) <= length + entries.len() + MAX_FILL;
                let is_stable = entry.abs() >= PIVOT_SHARE * largest || own.is_integer;
                if is_sparse && is_stable {
                    candidates.push((own.is_integer, !own.is_implied, length, column));
                }
            }
        }
        candidates.sort_unstable();
        for &(is_integer, _, length, column) in candidates.iter().take(8) {
            if self.is_implied_free(column) {
                return Some((column, true));
            }
            let is_slack = length == 1 && (!is_integer || self.columns[column].cost == 0.0);
            if entries.len() == 2 || is_slack {
                return Some((column, false));
            }
        }
        None
    }

    /// Whether the column's rows keep it within its bounds.
    fn is_implied_free(&mut self, column: usize) -> bool {
        let bounds = self.columns[column].bounds;
        let mut is_implied = bounds.map(f64::is_infinite);
        for place in 0..self.columns[column].entries.len() {
            let (row, entry) = self.columns[column].entries[place];
            if is_implied == [true; 2] || self.rows[row].entries.len() > LONG_ROW {
                continue;
            }
            let activity = self.activity(row);
            for (end, limit) in
                [(Side::Lower, self.rows[row].upper), (Side::Upper, self.rows[row].lower)]
            {
                let side = Side::of_least(entry * end.sign());
                let value = (limit - activity.without(end, entry, bounds)) / entry;
                let size = activity.size[end as usize] + limit.abs();
                let error = (4.0 * SUM_ERROR * size / entry.abs()).min(1e-9);
                is_implied[side as usize] |=
                    value.is_finite() && side.sign() * (value - bounds[side as usize]) <= error;
            }
        }
        is_implied == [true; 2]
    }

    /// Takes `column` out by the equation `row`. Unless it `is_free`, the row stays to hold its
    /// bounds.
    pub(super) fn substitute(&mut self, row: usize, column: usize, is_free: bool) {
        let equation = self.rows[row].clone();
        let pivot = equation.entries.iter().find(|it| it.0 == column).expect("it is there").1;
        self.tidy_column(column);
        for (other, entry) in self.columns[column].entries.clone() {
            if other != row {
                let factor = -entry / pivot;
                let others = equation.entries.iter().filter(|it| it.0 != column);
                others.for_each(|&(at, value)| self.add_to_entry(other, at, factor * value));
                self.shift_sides(other, -factor * equation.upper);
                self.states[other].moved += factor.abs() * self.states[row].moved;
            }
        }
        let factor = -self.columns[column].cost / pivot;
        self.offset -= factor * equation.upper;
        for &(at, value) in &equation.entries {
            self.columns[at].cost = sum(self.columns[at].cost, factor * value);
        }
        if is_free {
            self.remove_row(row);
        } else {
            let ends = self.columns[column].bounds.map(|bound| pivot * bound);
            let finite = ends.into_iter().filter(|end| end.is_finite());
            self.states[row].moved += finite.map(f64::abs).fold(0.0, f64::max).min(1e6);
            let [one, other] = ends.map(|end| sum(equation.upper, -end));
            (self.rows[row].lower, self.rows[row].upper) = (one.min(other), one.max(other));
        }
        self.remove_column(column, vec![equation]);
    }

    fn add_to_entry(&mut self, row: usize, column: usize, term: f64) {
        let (entries, list) = (&mut self.rows[row].entries, &mut self.columns[column].entries);
        self.work += 10 + list.len() as u64;
        let Some(in_column) = list.iter().position(|entry| entry.0 == row) else {
            entries.push((column, term));
            return list.push((row, term));
        };
        self.work += entries.len() as u64;
        self.states[row].moved += term.abs();
        let in_row =
            entries.iter().position(|entry| entry.0 == column).expect("both lists have it");
        match sum(entries[in_row].1, term) {
            0.0 => _ = (entries.swap_remove(in_row), list.swap_remove(in_column)),
            value => (entries[in_row].1, list[in_column].1) = (value, value),
        }
    }

    /// Appends a row that the others imply.
    pub(super) fn add_row(&mut self, row: Row) -> usize {
        let at = self.rows.len();
        row.entries
            .iter()
            .for_each(|&(column, entry)| self.columns[column].entries.push((at, entry)));
        self.rows.push(row);
        self.states.push(Default::default());
        at
    }
}

fn sum(a: f64, b: f64) -> f64 {
    if b.is_finite() && (a + b).abs() <= CANCELLED * b.abs().min(1e4) { 0.0 } else { a + b }
}
