//! How each step is undone.
//!
//! After each step is undone, the answer is one of the problem as it was before that step, and
//! every nonbasic status is the side that the sign of its dual or reduced cost selects. A ray and a proof of
//! infeasibility go through the same steps, with every constant and cost read as zero.

use super::interval::{Interval, Side};
use super::journal::{Journal, Reduction};
use super::matrix::cancelling_sum;
use crate::BasisStatus::{self, AtLower, AtUpper, Basic, Free};
use crate::numerics::sum::Sum;
use crate::{Basis, Problem};

/// A restored value or dual below this share of its terms, some fifty units in their last place, is
/// zero. A looser share would drop true values beside large offsets.
const ROUNDING_LEFT: f64 = 1e-14;

/// An answer in the original indices. A row that is not back yet is basic, with a dual of zero.
pub(super) struct Restored {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    pub reduced: Vec<f64>,
    pub basis: Basis,
    /// Whether `basis` means anything. If not, signs tell which bounds hold.
    pub is_vertex: bool,
    is_direction: bool,
    /// The absorbed row that last pushed its column.
    pushing_row: usize,
}

impl Restored {
    pub fn new(problem: &Problem, is_direction: bool) -> Self {
        let (rows, columns) = (problem.rows(), problem.columns());
        Self {
            values: vec![0.0; columns],
            duals: vec![0.0; rows],
            reduced: vec![0.0; columns],
            basis: Basis { columns: vec![Basic; columns], rows: vec![Basic; rows] },
            is_vertex: false,
            is_direction,
            pushing_row: 0,
        }
    }

    pub fn constant(&self, value: f64) -> f64 {
        if self.is_direction && value.is_finite() { 0.0 } else { value }
    }

    fn constants(&self, bounds: Interval) -> Interval {
        bounds.map(|bound| self.constant(bound))
    }

    pub fn undo(&mut self, journal: &Journal) {
        for &step in journal.steps.iter().rev() {
            self.undo_one(step, journal);
        }
    }

    fn undo_one(&mut self, step: Reduction, journal: &Journal) {
        match step {
            Reduction::Fixed { column, value, cost, status, rows } => {
                let column = column as usize;
                let reduced = remainder(self.constant(cost), journal.entries(rows), &self.duals);
                self.values[column] = self.constant(value);
                self.reduced[column] = reduced;
                self.basis.columns[column] = status.unwrap_or(Side::of_sign(reduced).status());
            }
            Reduction::SingletonRow { row, column, entry, taken } => {
                if let Some((side, reduced)) = self.release_column(column as usize, taken) {
                    self.hold_row(row as usize, side.times(entry), reduced / entry);
                }
            }
            Reduction::ForcingRow { row, side, columns } => {
                self.forcing_row(row as usize, side, journal.entries(columns));
            }
            Reduction::ParallelRow { row, kept, ratio, taken } => {
                let (kept, dual) = (kept as usize, self.duals[kept as usize]);
                let side = self.side(self.basis.rows[kept], dual);
                if let Some(side) = side.filter(|&side| taken[side as usize]) {
                    (self.basis.rows[kept], self.duals[kept]) = (Basic, 0.0);
                    self.hold_row(row as usize, side.times(ratio), dual / ratio);
                }
            }
            Reduction::TightRow { row, side } => {
                if self.basis.rows[row as usize] != Basic {
                    self.basis.rows[row as usize] = side.status();
                }
            }
            Reduction::AbsorbedRow { row, column, entry, bounds, columns } => {
                let rest = -remainder(0.0, journal.entries(columns), &self.values);
                self.absorbed_row(row as usize, column as usize, entry, bounds, rest);
            }
            Reduction::Doubleton { row, column, entry, kept, kept_entry, taken } => {
                if let Some((side, reduced)) = self.release_column(kept as usize, taken) {
                    let change = reduced / kept_entry;
                    self.hold_equation(
                        row as usize,
                        cancelling_sum(self.duals[row as usize], change),
                    );
                    self.reduced[column as usize] = -entry * change;
                    self.basis.columns[column as usize] = side.times(-entry * kept_entry).status();
                }
            }
            Reduction::Substituted { row, column, entry, rhs, cost, lines: [across, down] } => {
                let term = remainder(self.constant(rhs), journal.entries(across), &self.values);
                let price = remainder(self.constant(cost), journal.entries(down), &self.duals);
                self.values[column as usize] = term / entry;
                self.hold_equation(row as usize, price / entry);
            }
            Reduction::Slack { row, column, entry, dual, bounds, columns } => {
                let rest = -remainder(0.0, journal.entries(columns), &self.values);
                self.slack(row as usize, column as usize, entry, journal.bounds(bounds), rest);
                if dual != 0.0 {
                    let dual = cancelling_sum(self.duals[row as usize], self.constant(dual));
                    self.hold_equation(row as usize, dual);
                }
            }
            Reduction::ParallelColumn { column, kept, ratio, bounds } => {
                self.parallel_column(column as usize, kept as usize, ratio, journal.bounds(bounds));
            }
        }
    }

    /// The bound that holds a variable with this status and this dual or reduced cost.
    fn side(&self, status: BasisStatus, weight: f64) -> Option<Side> {
        match status {
            _ if !self.is_vertex => (weight != 0.0).then(|| Side::of_sign(weight)),
            AtLower => Some(Side::Lower),
            AtUpper => Some(Side::Upper),
            Basic | Free => None,
        }
    }

    /// If a column is held by a bound that it took from a removed line, makes it basic, and returns that
    /// side and the reduced cost that passes to that line.
    fn release_column(&mut self, column: usize, taken: [bool; 2]) -> Option<(Side, f64)> {
        let reduced = self.reduced[column];
        let side = self.side(self.basis.columns[column], reduced);
        let side = side.filter(|&side| taken[side as usize])?;
        (self.basis.columns[column], self.reduced[column]) = (Basic, 0.0);
        // A wrong sign is within the simplex's tolerance here, but might not be after a division.
        Some((side, if Side::of_sign(reduced) == side { reduced } else { 0.0 }))
    }

    fn hold_row(&mut self, row: usize, side: Side, dual: f64) {
        (self.basis.rows[row], self.duals[row]) = (side.status(), dual);
    }

    fn hold_equation(&mut self, row: usize, dual: f64) {
        self.hold_row(row, Side::of_sign(dual), dual);
    }

    /// Gives the row the least dual with which each column's reduced cost has the sign of the bound that it is at.
    fn forcing_row(
        &mut self,
        row: usize,
        side: Side,
        entries: impl Iterator<Item = (usize, f64)> + Clone,
    ) {
        let (mut dual, mut entering) = (0.0, None);
        for (column, entry) in entries.clone() {
            let needed = self.reduced[column] / entry;
            if side.outward() * (dual - needed) > 0.0 {
                (dual, entering) = (needed, Some(column));
            }
        }
        let Some(entering) = entering else { return };
        for (column, entry) in entries {
            self.reduced[column] = cancelling_sum(self.reduced[column], -entry * dual);
        }
        (self.basis.columns[entering], self.reduced[entering]) = (Basic, 0.0);
        self.hold_row(row, side, dual);
    }

    /// Pushes the column on until it meets the row, in which the others add up to `rest`.
    fn absorbed_row(&mut self, row: usize, column: usize, entry: f64, sides: Interval, rest: f64) {
        let sides = self.constants(sides);
        let Some(side) = sides.passed_by(rest + entry * self.values[column]) else { return };
        self.values[column] = (sides[side] - rest) / entry;
        if std::mem::replace(&mut self.basis.columns[column], Basic) == Basic {
            self.basis.rows[self.pushing_row] = Basic;
        }
        self.pushing_row = row;
        self.hold_row(row, side, 0.0);
    }

    fn slack(&mut self, row: usize, column: usize, entry: f64, bounds: [Interval; 2], rest: f64) {
        let [own, sides] = bounds.map(|bounds| self.constants(bounds));
        self.reduced[column] = -entry * self.duals[row];
        let held = self.side(self.basis.rows[row], 0.0);
        let (value, status) = if let Some(side) = held {
            let side = side.times(-entry);
            (own[side], side.status())
        } else {
            let (value, status) = own.rest();
            let passed = sides.passed_by(rest + entry * value);
            match passed.or(bounds[1].is_point().then_some(Side::Lower)) {
                None => (value, status),
                Some(side) => {
                    self.basis.rows[row] = side.status();
                    (cancelling_sum(sides[side], -rest) / entry, Basic)
                }
            }
        };
        (self.values[column], self.basis.columns[column]) = (value, status);
    }

    /// Splits the value of a merged column so that at most one part is off its bounds.
    fn parallel_column(&mut self, column: usize, kept: usize, ratio: f64, bounds: [Interval; 2]) {
        let [own, other] = bounds.map(|bounds| self.constants(bounds));
        let (total, status) = (self.values[kept], self.basis.columns[kept]);
        self.reduced[column] = ratio * self.reduced[kept];
        let at = |bounds: Interval, side: Side| (bounds[side], side.status());
        let left = total - ratio * own.rest().0;
        let parts = match (self.side(status, 0.0), other.passed_by(left)) {
            (Some(side), _) => [at(own, side.times(ratio)), at(other, side)],
            _ if self.is_vertex && status == Free => [own.rest(), other.rest()],
            (None, None) => [own.rest(), (left, Basic)],
            (None, Some(side)) => [((total - other[side]) / ratio, Basic), at(other, side)],
        };
        for (index, part) in [column, kept].into_iter().zip(parts) {
            (self.values[index], self.basis.columns[index]) = part;
        }
    }
}

/// `start - entries·dense`, or zero if only rounding is left of it.
pub(super) fn remainder(
    start: f64,
    entries: impl Iterator<Item = (usize, f64)>,
    dense: &[f64],
) -> f64 {
    let sum = Sum::remainder(start, entries.map(|(index, entry)| entry * dense[index]));
    if sum.value.abs() <= ROUNDING_LEFT * sum.size { 0.0 } else { sum.value }
}
