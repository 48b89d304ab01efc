//! Elimination of a column through an equation: doubleton equations, and columns whose bounds
//! the rows imply.

use super::columns::Locks;
use crate::prepare::presolve::interval::{HUGE, Interval, Side};
use crate::prepare::presolve::journal::Reduction;
use crate::prepare::presolve::reducer::Reducer;

/// A pivot is at least this share of the largest entry in its row or in its column, as in
/// threshold pivoting.
const PIVOT_SHARE: f64 = 0.01;

/// The same for the two entries of a doubleton, or the row of a singleton column, where fewer
/// sums can go wrong. It still bounds how much the simplex's tolerance is magnified.
const SPARSE_PIVOT_SHARE: f64 = 1e-3;

/// The most entries by which one substitution may grow the matrix.
const GROWTH: usize = 4;

/// Fill is counted exactly only if it could be at most this.
const COUNTED_FILL: usize = 200;

#[derive(Clone, Copy)]
struct Pivot {
    row: usize,
    entry: f64,
    /// The side at which an inequality is known to hold.
    tight: Option<Side>,
}

impl Reducer {
    /// Eliminates one column of an equation with two, after handing its bounds to the other.
    pub fn doubleton_equation(&mut self, row: usize) -> bool {
        if self.matrix.row_len(row) != 2 || !self.rows[row].bounds.is_point() {
            return false;
        }
        let mut pair = [(0, 0.0); 2];
        pair.iter_mut().zip(self.matrix.row(row)).for_each(|(slot, entry)| *slot = entry);
        let rank = |(column, entry): (usize, f64)| (self.matrix.column_len(column), -entry.abs());
        if rank(pair[1]) < rank(pair[0]) {
            pair.swap(0, 1);
        }
        if pair[0].1.abs() < SPARSE_PIVOT_SHARE * pair[1].1.abs() {
            pair.swap(0, 1);
        }
        let [(column, entry), (kept, kept_entry)] = pair;
        let rhs = self.rows[row].bounds;
        let given = rhs.plus(self.bounds[column].times(-entry)).over(kept_entry);
        let size = (rhs.lower().abs() + self.rows[row].moved) / kept_entry.abs();
        // The kept column would be known only to within the rounding of a far larger constant.
        if size > HUGE || kept_entry.abs() < entry.abs() / HUGE {
            return false;
        }
        let Some((bounds, taken)) = self.bounds[kept].meet(given, size) else { return false };
        if taken != [false; 2] {
            let (row, column, kept) = (row as u32, column as u32, kept as u32);
            self.record(Reduction::Doubleton { row, column, entry, kept, kept_entry, taken });
        }
        self.set_column_bounds(kept, bounds);
        self.substitute(row, column, entry);
        true
    }

    /// Eliminates a column whose bounds cannot bind, if some row allows it with little fill.
    pub fn substitute_if_free(&mut self, column: usize) -> bool {
        if !self.has_short_row(column) || !Side::BOTH.iter().all(|&at| self.is_implied(column, at))
        {
            return false;
        }
        let Some(Pivot { row, entry, tight }) = self.choose_pivot(column) else { return false };
        if let Some(side) = tight {
            self.make_equation(row, side);
        }
        self.substitute(row, column, entry);
        true
    }

    /// The fill of a pivot if no entry that it touches is there yet.
    fn most_fill(&self, row: usize, column: usize) -> usize {
        (self.matrix.row_len(row) - 1).saturating_mul(self.matrix.column_len(column) - 1)
    }

    fn has_short_row(&self, column: usize) -> bool {
        self.matrix.column_len(column) <= 2
            || self
                .matrix
                .column(column)
                .any(|(row, _)| self.most_fill(row, column) <= COUNTED_FILL)
    }

    /// The shortest row that is, or may as well be, an equation, and is a safe and sparse pivot.
    fn choose_pivot(&mut self, column: usize) -> Option<Pivot> {
        let equations = self.matrix.column(column).filter(|at| self.rows[at.0].bounds.is_point());
        let equations = equations.map(|(row, entry)| Pivot { row, entry, tight: None });
        let tight = Side::BOTH.into_iter().filter_map(|side| match self.locks(column, side) {
            Locks::One { row, entry } => {
                let (bounds, side) = (self.rows[row].bounds, side.times(entry));
                let is_new = !bounds.is_point() && bounds[side].abs() <= HUGE;
                is_new.then_some(Pivot { row, entry, tight: Some(side) })
            }
            _ => None,
        });
        let largest = self.matrix.column(column).fold(0.0, |most, at| at.1.abs().max(most));
        let is_singleton = self.matrix.column_len(column) == 1;
        let mut work = 0;
        let mut is_stable = |pivot: &Pivot| {
            let size = pivot.entry.abs();
            let leads_column = size >= PIVOT_SHARE * largest;
            let share = if leads_column { SPARSE_PIVOT_SHARE } else { PIVOT_SHARE };
            work += self.matrix.row_len(pivot.row);
            (is_singleton && self.cost[column] == 0.0)
                || self.matrix.row(pivot.row).all(|(_, entry)| size >= share * entry.abs())
        };
        let mut best: Option<Pivot> = None;
        for pivot in equations.chain(tight) {
            let len = self.matrix.row_len(pivot.row);
            if best.is_none_or(|best| len < self.matrix.row_len(best.row)) && is_stable(&pivot) {
                best = Some(pivot);
            }
        }
        self.work += work;
        best.filter(|pivot| self.is_sparse(pivot.row, column))
    }

    fn is_sparse(&self, row: usize, column: usize) -> bool {
        let allowed = self.matrix.row_len(row) + self.matrix.column_len(column) - 1 + GROWTH;
        let most = self.most_fill(row, column);
        if most <= allowed || most > COUNTED_FILL {
            return most <= allowed;
        }
        let mut fill = 0;
        self.matrix.column(column).filter(|other| other.0 != row).all(|(other, _)| {
            fill += self.matrix.row(row).filter(|at| !self.matrix.has(other, at.0)).count();
            fill <= allowed
        })
    }

    /// Removes an equation and one of its columns, whose bounds are forgotten.
    fn substitute(&mut self, row: usize, column: usize, entry: f64) {
        let [mut across, mut down] = std::mem::take(&mut self.scratch);
        across.clear();
        across.extend(self.matrix.row(row).filter(|other| other.0 != column));
        down.clear();
        down.extend(self.matrix.column(column).filter(|other| other.0 != row));
        let lines = [&across, &down].map(|line| self.journal.save(line.iter().copied()));
        let (rhs, cost) = (self.rows[row].bounds.lower(), self.cost[column]);
        let step = Reduction::Substituted {
            row: row as u32,
            column: column as u32,
            entry,
            rhs,
            cost,
            lines,
        };
        self.record(step);
        if cost != 0.0 {
            self.charge_row(row, cost / entry);
        }
        self.remove_row(row);
        self.remove_column(column, 0.0);
        let size = rhs.abs() + self.rows[row].moved;
        for &(target, target_entry) in &down {
            let ratio = target_entry / entry;
            if self.rows[target].bounds != Interval::ALL {
                self.rows[target].shift(ratio * rhs, ratio.abs() * size);
            }
            for &(other, value) in &across {
                self.work += 1 + self.matrix.search_len(target, other);
                self.matrix.add(target, other, -ratio * value);
            }
        }
        self.scratch = [across, down];
    }
}
