//! Rules that look at one row: empty, redundant, singleton and forcing rows.
//!
//! A row that cannot be met is left as it is, for the simplex to prove so.

use crate::prepare::presolve::interval::{Interval, ROUNDING, Side};
use crate::prepare::presolve::journal::Reduction;
use crate::prepare::presolve::reducer::Reducer;

/// A column that can move by less than this share of its range counts as fixed by a forcing row. It
/// is the size of the simplex's own tolerance on a scaled column.
const NEGLIGIBLE_RANGE: f64 = 1e-7;

impl Reducer {
    pub fn reduce_row(&mut self, row: usize) -> bool {
        match self.matrix.row_len(row) {
            1 => self.singleton_row(row),
            2 if self.doubleton_equation(row) => true,
            _ => self.redundant_row(row) || self.forcing_row(row),
        }
    }

    /// Turns a row with one entry into bounds on its column.
    pub fn singleton_row(&mut self, row: usize) -> bool {
        let only = self.matrix.row(row).next().filter(|_| self.matrix.row_len(row) == 1);
        let Some((column, entry)) = only else { return false };
        let size = self.rows[row].moved / entry.abs();
        let given = self.rows[row].bounds.over(entry);
        let overflows =
            |side: Side| self.rows[row].bounds.has(side) != given.has(side.times(entry));
        if Side::BOTH.into_iter().any(overflows) {
            return false;
        }
        let Some((bounds, taken)) = self.bounds[column].meet(given, size) else { return false };
        if taken != [false; 2] {
            self.record(Reduction::SingletonRow {
                row: row as u32,
                column: column as u32,
                entry,
                taken,
            });
        }
        self.remove_row(row);
        self.set_column_bounds(column, bounds);
        true
    }

    /// Drops the sides of a row that its columns cannot pass, and the row if none is left.
    /// An empty row is the simplest case.
    pub fn redundant_row(&mut self, row: usize) -> bool {
        let old = self.rows[row].bounds;
        let mut bounds = old;
        if old != Interval::ALL && self.refresh_activity(row) {
            for side in Side::BOTH {
                if self.overshoot(row, side, side).is_some_and(|(over, noise)| over <= noise) {
                    bounds[side] = Interval::ALL[side];
                }
            }
        }
        if bounds == Interval::ALL {
            self.remove_row(row);
            return true;
        }
        // An equation is worth more to the other rules than its one side would be.
        if bounds != old && !old.is_point() {
            self.set_row_bounds(row, bounds);
        }
        false
    }

    /// Fixes the columns of a row that can only be met with each of them at a bound.
    pub fn forcing_row(&mut self, row: usize) -> bool {
        if !self.refresh_activity(row) {
            return false;
        }
        let forced = |&side: &Side| {
            let gap = self.overshoot(row, side.opposite(), side);
            gap.is_some_and(|(over, noise)| over.abs() <= noise && self.fixes_all(row, noise))
        };
        let Some(side) = Side::BOTH.into_iter().find(forced) else { return false };
        let mut entries = std::mem::take(&mut self.scratch[0]);
        entries.clear();
        entries.extend(self.matrix.row(row));
        let columns = self.journal.save(entries.iter().copied());
        self.record(Reduction::ForcingRow { row: row as u32, side, columns });
        self.remove_row(row);
        for &(column, entry) in &entries {
            self.fix_at(column, side.opposite().times(entry));
        }
        self.scratch[0] = entries;
        true
    }

    /// Whether no column could move by a real share of its range within the row's `noise`.
    fn fixes_all(&self, row: usize, noise: f64) -> bool {
        self.matrix.row(row).all(|(column, entry)| {
            let bounds = self.bounds[column];
            noise <= NEGLIGIBLE_RANGE * entry.abs() * (bounds.upper() - bounds.lower())
                || bounds.is_point()
        })
    }

    /// How far one `end` of the activity lies beyond the row's `side`, and the rounding error of
    /// that, if both are finite.
    fn overshoot(&self, row: usize, end: Side, side: Side) -> Option<(f64, f64)> {
        let (extreme, limit) = (self.activities[row].at(end), self.rows[row].bounds[side]);
        let noise = ROUNDING * (extreme.size + self.rows[row].moved);
        (extreme.infinite == 0 && limit.is_finite() && noise.is_finite())
            .then(|| (side.outward() * (extreme.sum - limit), noise))
    }
}
