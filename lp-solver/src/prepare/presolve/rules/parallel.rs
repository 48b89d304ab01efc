//! Rows that are multiples of each other, and such columns.

use crate::numerics::random::Random;
use crate::prepare::presolve::interval::{HUGE, Interval, ROUNDING, Side};
use crate::prepare::presolve::journal::Reduction;
use crate::prepare::presolve::matrix::cancelling_sum;
use crate::prepare::presolve::reducer::Reducer;

/// Lines are merged only if their ratio is within this of one, as it magnifies tolerances.
const LARGEST_RATIO: f64 = 1e6;

/// Finds, for each line shown to it, an earlier one that is probably a multiple of it.
struct Twins {
    /// A fingerprint and its line plus one, by open addressing.
    slots: Vec<(u32, u32)>,
    /// Zeros, but for a line while it is compared.
    dense: Vec<f64>,
    weights: Vec<f64>,
}

impl Twins {
    fn new(lines: usize, len: usize) -> Self {
        let mut random = Random::new(len as u64);
        Self {
            slots: vec![(0, 0); (2 * lines + 1).next_power_of_two()],
            dense: vec![0.0; len],
            weights: (0..len).map(|_| 1.0 + random.unit()).collect(),
        }
    }

    /// The slot for a line's fingerprint, which holds any earlier line that has the same.
    fn slot(&mut self, entries: impl Iterator<Item = (usize, f64)>) -> usize {
        let (mut pattern, mut weighted, mut plain) = (0u64, 0.0, 0.0);
        for (index, value) in entries {
            pattern = pattern.wrapping_add(self.weights[index].to_bits());
            weighted += self.weights[index] * value;
            plain += value.abs();
        }
        // The same for all multiples of the line, once its last bits are dropped.
        let shape = ((weighted / plain).abs() as f32).to_bits();
        let hash = Random::new(pattern ^ u64::from(shape)).bits();
        let (mask, print) = (self.slots.len() - 1, (hash >> 32) as u32);
        let mut slot = hash as usize & mask;
        while self.slots[slot].1 != 0 && self.slots[slot].0 != print {
            slot = (slot + 1) & mask;
        }
        self.slots[slot].0 = print;
        slot
    }

    fn get(&self, slot: usize) -> Option<usize> {
        (self.slots[slot].1 as usize).checked_sub(1)
    }

    fn set(&mut self, slot: usize, line: usize) {
        self.slots[slot].1 = line as u32 + 1;
    }

    /// The number by which `kept` is multiplied to give `line`.
    fn ratio<I: Iterator<Item = (usize, f64)> + Clone>(&mut self, line: I, kept: I) -> Option<f64> {
        let len = kept.clone().map(|(index, value)| self.dense[index] = value).count();
        let ratio = line.clone().next().map_or(0.0, |(index, value)| value / self.dense[index]);
        let agrees = |(index, value): (usize, f64)| {
            (value - ratio * self.dense[index]).abs() <= ROUNDING * value.abs()
        };
        let is_moderate = (1.0 / LARGEST_RATIO..=LARGEST_RATIO).contains(&ratio.abs());
        let is_multiple = is_moderate && line.clone().count() == len && line.clone().all(agrees);
        kept.for_each(|(index, _)| self.dense[index] = 0.0);
        is_multiple.then_some(ratio)
    }
}

impl Reducer {
    /// Merges the bounds of parallel rows.
    pub fn parallel_rows(&mut self) {
        let mut twins = Twins::new(self.rows_left, self.cost.len());
        for row in 0..self.rows.len() {
            if self.matrix.row_len(row) < 2 {
                continue;
            }
            let slot = twins.slot(self.matrix.row(row));
            let Some(kept) = twins.get(slot) else {
                twins.set(slot, row);
                continue;
            };
            if let Some(ratio) = twins.ratio(self.matrix.row(row), self.matrix.row(kept)) {
                self.merge_rows(row, kept, ratio);
            }
        }
    }

    fn merge_rows(&mut self, row: usize, kept: usize, ratio: f64) {
        let moved = self.rows[kept].moved + self.rows[row].moved / ratio.abs();
        let given = self.rows[row].bounds.over(ratio);
        let Some((bounds, taken)) = self.rows[kept].bounds.meet(given, moved) else { return };
        self.remove_row(row);
        if taken != [false; 2] {
            self.record(Reduction::ParallelRow {
                row: row as u32,
                kept: kept as u32,
                ratio,
                taken,
            });
            self.rows[kept].moved = moved;
            self.set_row_bounds(kept, bounds);
        }
    }

    /// Merges parallel columns whose costs are in the same ratio. Of others, fixes the dearer one
    /// if the cheaper can take over all of its work.
    pub fn parallel_columns(&mut self) {
        let mut twins = Twins::new(self.columns_left, self.rows.len());
        for column in 0..self.cost.len() {
            if self.matrix.column_len(column) == 0 {
                continue;
            }
            let slot = twins.slot(self.matrix.column(column));
            if let Some(kept) = twins.get(slot)
                && let Some(ratio) =
                    twins.ratio(self.matrix.column(column), self.matrix.column(kept))
            {
                let extra_cost = cancelling_sum(self.cost[column], -ratio * self.cost[kept]);
                if extra_cost == 0.0 {
                    self.merge_columns(column, kept, ratio);
                } else if !self.fix_dearer(column, kept, ratio, extra_cost) {
                    self.fix_dearer(kept, column, ratio, -extra_cost / ratio);
                }
            }
            if self.column_alive[column] {
                twins.set(slot, column);
            }
        }
    }

    /// The reduced cost of `column` is `extra_cost` plus that of `other` times a number that has the
    /// sign of `ratio`.
    fn fix_dearer(&mut self, column: usize, other: usize, ratio: f64, extra_cost: f64) -> bool {
        let side = Side::of_sign(extra_cost);
        let is_dominated =
            self.bounds[column].has(side) && !self.bounds[other].has(side.opposite().times(ratio));
        if is_dominated {
            self.fix_at(column, side);
        }
        is_dominated
    }

    fn merge_columns(&mut self, column: usize, kept: usize, ratio: f64) {
        let (own, other) = (self.bounds[column], self.bounds[kept]);
        let merged = other.plus(own.times(ratio));
        let at_rest = other.rest().0 + ratio * own.rest().0;
        // A free column may stay nonbasic at zero, which both parts must then be able to do.
        let loses_vertex = merged == Interval::ALL && at_rest != 0.0;
        if loses_vertex || at_rest.abs() > HUGE || own.has_huge_bound() || other.has_huge_bound() {
            return;
        }
        let bounds = self.journal.save_bounds([own, other]);
        self.record(Reduction::ParallelColumn {
            column: column as u32,
            kept: kept as u32,
            ratio,
            bounds,
        });
        self.remove_column(column, 0.0);
        self.set_column_bounds(kept, merged);
    }
}
