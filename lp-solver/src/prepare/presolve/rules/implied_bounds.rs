//! Keeping the rows' activities up to date, and the column bounds that they imply.

use crate::prepare::presolve::activity::Activity;
use crate::prepare::presolve::interval::{ROUNDING, Side};
use crate::prepare::presolve::reducer::Reducer;

/// A long row is summed again after one edit for each this many entries, which bounds the work
/// that one edit can cause.
const ENTRIES_PER_EDIT: usize = 32;

/// A term this many times larger than the rest of its sum is not taken out by subtraction.
const DOMINANT_TERM: f64 = 100.0;

impl Reducer {
    /// Brings the activity of a row up to date, unless too little of a long row has changed.
    #[inline]
    pub fn refresh_activity(&mut self, row: usize) -> bool {
        let edits = self.rows[row].edits as usize;
        if edits == 0 {
            return true;
        }
        if edits.saturating_mul(ENTRIES_PER_EDIT) < self.matrix.row_len(row) {
            return false;
        }
        let terms = self.matrix.row(row).map(|(column, entry)| self.bounds[column].times(entry));
        self.activities[row] = Activity::of(terms);
        self.rows[row].edits = 0;
        true
    }

    /// Queues the long rows whose edits have not been looked at.
    pub fn queue_edited_rows(&mut self) {
        for (index, row) in self.rows.iter_mut().enumerate() {
            if row.alive && row.edits > 0 {
                row.edits = u32::MAX;
                self.row_queue.push(index);
            }
        }
    }

    /// Whether the rows keep a column within its bound on `side`, so that the bound can go.
    pub fn is_implied(&mut self, column: usize, side: Side) -> bool {
        if !self.bounds[column].has(side) {
            return true;
        }
        let mut entries = std::mem::take(&mut self.scratch[1]);
        entries.clear();
        entries.extend(self.matrix.column(column));
        let implied = entries.iter().any(|&(row, entry)| {
            self.rows[row].bounds.has(side.times(entry))
                && self.refresh_activity(row)
                && self.row_implies(row, column, entry, side)
        });
        self.scratch[1] = entries;
        implied
    }

    fn row_implies(&self, row: usize, column: usize, entry: f64, side: Side) -> bool {
        let row_side = side.times(entry);
        let limit = self.rows[row].bounds[row_side];
        let term = entry * self.bounds[column][side];
        let own = entry * self.bounds[column][side.opposite()];
        let mut rest = self.activities[row].at(row_side.opposite());
        if rest.infinite > u32::from(!own.is_finite()) {
            return false;
        }
        let size = limit.abs() + term.abs() + self.rows[row].moved;
        if own.is_finite() {
            rest.sum -= own;
            rest.size -= own.abs();
            if own.abs() > DOMINANT_TERM * (rest.size + size) {
                let others = self.matrix.row(row).filter(|other| other.0 != column);
                let terms = others.map(|(other, entry)| self.bounds[other].times(entry));
                rest = Activity::of(terms).at(row_side.opposite());
            }
        }
        row_side.outward() * (limit - rest.sum - term) <= ROUNDING * (rest.size + size)
    }
}
