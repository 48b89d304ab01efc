//! Elimination of the kernel: what is left of a basis after its singletons.
//!
//! A pivot in a row of `r` entries and a column of `c` creates at most `(r - 1)(c - 1)` new ones.
//! Markowitz's rule takes the least such product among the entries that are at least `threshold`
//! times the largest of their column. Only the few shortest lines are searched (Zlatev).

use super::buckets::Buckets;
use super::dense::DenseKernel;
use super::elimination::{Elimination, SMALLEST_PIVOT, refill};
use super::lines::Lines;
use super::patterns::RowPatterns;
use super::places::Places;
use crate::numerics::sparse::{Entry, SparseMatrix};
use crate::numerics::tolerance::ZERO;

/// A longer search finds hardly any sparser factors.
const LINES_SEARCHED: usize = 4;
/// From this density on, the rest fills in anyway, and vector instructions are much faster.
const DENSE: f64 = 0.3;
/// Below this size, the dense code saves less than it costs to enter.
const SMALLEST_DENSE: usize = 12;
/// While a selection has more columns than rows, it drops those that have filled to this many times
/// the length of the pivot's. They would hardly be chosen, and would go on filling.
const SURPLUS_FACTOR: usize = 4;
/// The limits are looked at after this many pivots.
const PIVOTS_PER_CHECK: usize = 64;

#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    column: usize,
    fill: usize,
    /// The pivot beside the largest entry of its column.
    share: f64,
}

#[derive(Clone, Copy, Default)]
struct RowWork {
    /// This row's multiplier in the current step, or zero.
    multiplier: f64,
    /// The last column update that met this row.
    seen: u64,
}

/// The open part of the matrix, numbered from zero.
#[derive(Clone, Default)]
pub(super) struct Kernel {
    columns: Lines<Entry>,
    rows: RowPatterns,
    columns_by_count: Buckets,
    rows_by_count: Buckets,
    /// Of a column that has [`Places`], it may be too large.
    largest: Vec<f64>,
    places: Places,
    outer_row: Vec<u32>,
    outer_column: Vec<u32>,
    inner_row: Vec<u32>,
    row_lengths: Vec<u32>,
    row_work: Vec<RowWork>,
    multipliers: Vec<Entry>,
    /// The rows in which the last search found no entry large enough.
    unfit_rows: Vec<usize>,
    stamp: u64,
    nonzeros: usize,
    dense: DenseKernel,
}

impl Kernel {
    /// Takes pivots until none is left, or until `must_stop` says so.
    pub fn eliminate(
        &mut self,
        matrix: &SparseMatrix,
        basic: &[u32],
        threshold: f64,
        steps: &mut Elimination,
        must_stop: &dyn Fn() -> bool,
    ) {
        self.load(matrix, basic, steps);
        let (mut rows, mut columns) = (self.outer_row.len(), self.outer_column.len());
        let is_selecting = steps.least_pivot > SMALLEST_PIVOT;
        if is_selecting {
            columns -=
                (0..columns).filter(|&it| self.discard_if_unfit(it, usize::MAX, steps)).count();
        }
        while rows.min(columns) > 0 {
            if rows.min(columns) >= SMALLEST_DENSE
                && self.nonzeros as f64 >= DENSE * (rows * columns) as f64
            {
                return self.finish_densely(steps);
            }
            if rows.is_multiple_of(PIVOTS_PER_CHECK) && must_stop() {
                return;
            }
            let Some(pivot) = self.search(threshold, steps.least_pivot, rows.max(columns)) else {
                if self.correct_largest() {
                    continue;
                }
                return;
            };
            // Every search would go through them again, so they come last until they change.
            for row in self.unfit_rows.drain(..) {
                self.rows_by_count.remove(row);
                self.rows_by_count.insert(row, self.outer_column.len());
            }
            self.pivot(pivot.row, pivot.column, steps);
            rows -= 1;
            columns -= 1;
            for at in (0..self.rows.len(pivot.row)).filter(|_| is_selecting) {
                let changed = self.rows.column(pivot.row, at);
                let usual = SURPLUS_FACTOR * (2 + self.columns.len(pivot.column));
                let longest = if columns > rows { usual } else { usize::MAX };
                columns -= usize::from(self.discard_if_unfit(changed, longest, steps));
            }
        }
    }

    /// Makes `largest` exact. False if it was.
    fn correct_largest(&mut self) -> bool {
        let mut has_changed = false;
        for (column, largest) in self.largest.iter_mut().enumerate() {
            let exact = largest_of(self.columns.get(column));
            has_changed |= std::mem::replace(largest, exact) > exact;
        }
        has_changed
    }

    /// Takes out a column that has no pivot left, which every search would otherwise go through, or
    /// more entries than `longest`.
    fn discard_if_unfit(&mut self, column: usize, longest: usize, steps: &Elimination) -> bool {
        let is_unfit =
            self.largest[column] < steps.least_pivot || self.columns.len(column) > longest;
        if is_unfit {
            self.columns_by_count.remove(column);
            self.nonzeros -= self.columns.len(column);
            for row in self.columns.get(column).iter().map(|entry| entry.index as usize) {
                self.rows.close(row, column);
                self.rows_by_count.remove(row);
                self.rows_by_count.insert(row, self.rows.len(row));
            }
        }
        is_unfit
    }

    fn load(&mut self, matrix: &SparseMatrix, basic: &[u32], steps: &mut Elimination) {
        let rows = matrix.rows();
        self.outer_row.clear();
        self.outer_row.extend((0..rows as u32).filter(|&row| steps.row_is_open(row as usize)));
        self.outer_column.clear();
        self.outer_column
            .extend((0..basic.len() as u32).filter(|&at| steps.column_is_open(at as usize)));
        self.inner_row.resize(rows, 0);
        for (inner, &row) in self.outer_row.iter().enumerate() {
            self.inner_row[row as usize] = inner as u32;
        }
        let (height, width) = (self.outer_row.len(), self.outer_column.len());
        let source = |position: u32| basic[position as usize] as usize;
        self.columns.reset(self.outer_column.iter().map(|&at| matrix.column_len(source(at))));
        self.columns_by_count.reset(width, height);
        refill(&mut self.row_lengths, height, 0);
        refill(&mut self.largest, width, 0.0);
        self.places.reset(height, width);
        self.nonzeros = 0;
        for (column, &position) in self.outer_column.iter().enumerate() {
            for (row, value) in
                matrix.entries(source(position)).filter(|&(row, _)| steps.row_is_open(row))
            {
                let row = self.inner_row[row] as usize;
                self.columns.push(column, Entry::new(row, value));
                self.row_lengths[row] += 1;
                self.largest[column] = self.largest[column].max(value.abs());
            }
            self.nonzeros += self.columns.len(column);
            self.columns_by_count.insert(column, self.columns.len(column));
        }
        self.rows.reset(&self.row_lengths, width);
        for column in 0..width {
            for entry in self.columns.get(column) {
                self.rows.push(entry.index as usize, column);
            }
        }
        self.rows_by_count.reset(height, width);
        (0..height).for_each(|row| self.rows_by_count.insert(row, self.rows.len(row)));
        refill(&mut self.row_work, height, RowWork::default());
        steps.work += 10 * self.nonzeros as u64;
    }

    fn search(&mut self, threshold: f64, least_pivot: f64, longest: usize) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        self.unfit_rows.clear();
        let offer = |best: &mut Option<Candidate>, row, column: usize, fill, value: f64| {
            let largest = self.largest[column];
            if value.abs() >= (threshold * largest).max(least_pivot) {
                let share = value.abs() / largest;
                if best.is_none_or(|best| fill < best.fill || share > best.share) {
                    *best = Some(Candidate { row, column, fill, share });
                }
            }
        };
        let mut searched = 0;
        for count in 1..=longest {
            let mut enough = |best: Option<Candidate>| {
                searched += 1;
                best.is_some_and(|best| {
                    searched >= LINES_SEARCHED || best.fill <= (count - 1) * (count - 1)
                })
            };
            for column in self.columns_by_count.with_count(count) {
                for (row, value) in self.columns.get(column).iter().map(|entry| entry.parts()) {
                    let fill = (count - 1) * (self.rows.len(row) - 1);
                    if best.is_none_or(|best| fill <= best.fill) {
                        offer(&mut best, row, column, fill, value);
                    }
                }
                if enough(best) {
                    return best;
                }
            }
            for row in self.rows_by_count.with_count(count) {
                for column in self.rows.columns(row) {
                    let fill = (count - 1) * (self.columns.len(column) - 1);
                    if best.is_none_or(|best| fill < best.fill)
                        && let Some(value) =
                            self.places.value(column, self.columns.get(column), row)
                    {
                        offer(&mut best, row, column, fill, value);
                    }
                }
                self.unfit_rows.extend(best.is_none().then_some(row));
                if enough(best) {
                    return best;
                }
            }
        }
        best
    }

    fn pivot(&mut self, row: usize, column: usize, steps: &mut Elimination) {
        self.columns_by_count.remove(column);
        self.rows_by_count.remove(row);
        let pivot = self.columns.take(column, |entry| entry.index as usize == row).value;
        self.rows.close(row, column);
        self.rows.purge(row);
        self.nonzeros -= 1 + self.columns.len(column) + self.rows.len(row);
        self.multipliers.clear();
        for (other, value) in self.columns.get(column).iter().map(|entry| entry.parts()) {
            self.rows.close(other, column);
            if value.abs() > ZERO {
                let multiplier = value / pivot;
                self.row_work[other].multiplier = multiplier;
                self.multipliers.push(Entry::new(other, multiplier));
                steps.lower_entries.push(Entry::new(self.outer_row[other] as usize, multiplier));
            }
        }
        for at in 0..self.rows.len(row) {
            let other = self.rows.column(row, at);
            let (value, length) = match self.update_long_column(other, row) {
                Some(value) => (value, 3 * self.multipliers.len()),
                None => (self.update_column(other, row), self.columns.len(other)),
            };
            if value.abs() > ZERO {
                steps.upper_entries.push(Entry::new(self.outer_column[other] as usize, value));
            }
            self.columns_by_count.remove(other);
            self.columns_by_count.insert(other, self.columns.len(other));
            steps.work += 25 + 2 * length as u64;
        }
        for other in self.columns.get(column).iter().map(|entry| entry.index as usize) {
            self.row_work[other].multiplier = 0.0;
            self.rows_by_count.remove(other);
            self.rows_by_count.insert(other, self.rows.len(other));
        }
        steps.work += 80 + 20 * self.columns.len(column) as u64;
        steps.close_step(self.outer_row[row] as usize, self.outer_column[column] as usize, pivot);
    }

    /// Like [`update_column`](Self::update_column), in a time that does not depend on the column's
    /// length. `None` if it is too short for that to pay.
    #[inline]
    fn update_long_column(&mut self, column: usize, pivot_row: usize) -> Option<f64> {
        let places = self.places.of(column, self.columns.get(column), self.multipliers.len())?;
        let freed = places[pivot_row];
        let times = self.columns.swap_remove(column, freed as usize).value;
        if let Some(moved) = self.columns.get(column).get(freed as usize) {
            places[moved.index as usize] = freed;
        }
        let largest = &mut self.largest[column];
        for (row, multiplier) in self.multipliers.iter().map(|entry| entry.parts()) {
            let change = if times.abs() > ZERO { -times * multiplier } else { break };
            match self.columns.get_mut(column).get_mut(places[row] as usize) {
                Some(entry) if entry.index as usize == row => {
                    entry.value += change;
                    *largest = largest.max(entry.value.abs());
                }
                _ => {
                    places[row] = self.columns.len(column) as u32;
                    self.columns.push(column, Entry::new(row, change));
                    self.rows.push(row, column);
                    self.nonzeros += 1;
                    *largest = largest.max(change.abs());
                }
            }
        }
        if self.columns.len(column) <= 4 * self.multipliers.len() + SMALLEST_DENSE {
            *largest = largest_of(self.columns.get(column));
        }
        Some(times)
    }

    /// Takes a column's entry in the pivot's row out, subtracts that multiple of the multipliers, and
    /// returns it.
    #[inline]
    fn update_column(&mut self, column: usize, pivot_row: usize) -> f64 {
        let times = self.columns.take(column, |entry| entry.index as usize == pivot_row).value;
        if times.abs() <= ZERO {
            return times;
        }
        self.stamp += 1;
        let (mut largest, mut met) = (0.0, 0);
        let raise = |largest: &mut f64, value: f64| {
            *largest = if value.abs() > *largest { value.abs() } else { *largest };
        };
        for entry in self.columns.get_mut(column) {
            let work = &mut self.row_work[entry.index as usize];
            work.seen = self.stamp;
            met += usize::from(work.multiplier != 0.0);
            entry.value -= times * work.multiplier;
            raise(&mut largest, entry.value);
        }
        if met < self.multipliers.len() {
            for (row, multiplier) in self.multipliers.iter().map(|entry| entry.parts()) {
                if self.row_work[row].seen != self.stamp {
                    self.columns.push(column, Entry::new(row, -times * multiplier));
                    self.rows.push(row, column);
                    self.nonzeros += 1;
                    raise(&mut largest, times * multiplier);
                }
            }
        }
        self.largest[column] = largest;
        times
    }

    fn finish_densely(&mut self, steps: &mut Elimination) {
        let dense = &mut self.dense;
        dense.clear();
        for (row, &outer) in self.outer_row.iter().enumerate() {
            if steps.row_is_open(outer as usize) {
                self.inner_row[row] = dense.add_row(outer);
            }
        }
        // Short columns go first, where they cause the least fill.
        for count in 1..=self.outer_row.len() {
            for column in self.columns_by_count.with_count(count) {
                let entries = self.columns.get(column).iter();
                let entries = entries
                    .map(|entry| (self.inner_row[entry.index as usize] as usize, entry.value));
                dense.add_column(self.outer_column[column], entries);
            }
        }
        dense.eliminate(steps);
    }
}

fn largest_of(entries: &[Entry]) -> f64 {
    entries.iter().fold(0.0, |largest, entry| entry.value.abs().max(largest))
}
