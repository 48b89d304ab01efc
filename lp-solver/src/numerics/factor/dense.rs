//! The end of an elimination, once the open part is dense: partial pivoting on an array.

use multiversion::multiversion;

use super::elimination::Elimination;
use crate::numerics::sparse::Entry;
use crate::numerics::tolerance::ZERO;

#[derive(Clone, Default)]
pub(super) struct DenseKernel {
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// Column after column.
    values: Vec<f64>,
}

impl DenseKernel {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.columns.clear();
        self.values.clear();
    }

    /// Adds a row, before any column, and returns its place.
    pub fn add_row(&mut self, row: u32) -> u32 {
        self.rows.push(row);
        self.rows.len() as u32 - 1
    }

    pub fn add_column(&mut self, column: u32, entries: impl Iterator<Item = (usize, f64)>) {
        let start = self.values.len();
        self.values.resize(start + self.rows.len(), 0.0);
        entries.for_each(|(place, value)| self.values[start + place] = value);
        self.columns.push(column);
    }

    pub fn eliminate(&mut self, steps: &mut Elimination) {
        let height = self.rows.len();
        let mut done = 0;
        for (place, &column) in self.columns.iter().enumerate() {
            let (own, later) = self.values[place * height..].split_at_mut(height);
            let by_size = |&a: &usize, &b: &usize| own[a].abs().total_cmp(&own[b].abs());
            let Some(best) = (done..height).max_by(by_size) else { return };
            let pivot = own[best];
            if pivot.abs() < steps.least_pivot {
                continue;
            }
            own.swap(done, best);
            self.rows.swap(done, best);
            let multipliers = &mut own[done + 1..];
            for (value, &row) in multipliers.iter_mut().zip(&self.rows[done + 1..]) {
                *value = if value.abs() > ZERO { *value / pivot } else { 0.0 };
                if *value != 0.0 {
                    steps.lower_entries.push(Entry::new(row as usize, *value));
                }
            }
            for (values, &other) in later.chunks_exact_mut(height).zip(&self.columns[place + 1..]) {
                values.swap(done, best);
                let times = values[done];
                if times.abs() > ZERO {
                    steps.upper_entries.push(Entry::new(other as usize, times));
                    subtract_multiple(&mut values[done + 1..], times, multipliers);
                    steps.work += 10 + multipliers.len() as u64 / 5;
                }
            }
            steps.close_step(self.rows[done] as usize, column as usize, pivot);
            done += 1;
        }
    }
}

// The portable path fuses too, so that every processor gives the same bits.
#[multiversion(targets("x86_64+avx2+fma"))]
fn subtract_multiple(target: &mut [f64], times: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = source.mul_add(-times, *target);
    }
}
