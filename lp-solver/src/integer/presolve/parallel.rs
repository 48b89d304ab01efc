//! Rows that are multiples of each other.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Infeasible;
use super::reducer::Reducer;
use crate::integer::numbers::is_violated;

impl Reducer {
    pub(super) fn merge_parallel_rows(&mut self) -> Result<(), Infeasible> {
        let mut seen = FxHashMap::default();
        for row in 0..self.rows.len() {
            if !self.tidy_row(row) || self.rows[row].entries.is_empty() {
                continue;
            }
            let entries = &mut self.rows[row].entries;
            entries.sort_unstable_by_key(|entry| entry.0);
            self.work += 50 + 10 * entries.len() as u64;
            let mix = |hash: u64, &(column, entry): &(usize, f64)| {
                FxBuildHasher.hash_one((
                    hash,
                    column as u64,
                    ((entry / entries[0].1) as f32).to_bits(),
                ))
            };
            let first = *seen.entry(entries.iter().fold(0, mix)).or_insert(row);
            if first != row {
                self.merge(first, row)?;
            }
        }
        Ok(())
    }

    fn merge(&mut self, kept: usize, row: usize) -> Result<(), Infeasible> {
        let (one, other) = (&self.rows[kept], &self.rows[row]);
        let factor = one.entries[0].1 / other.entries[0].1;
        let agree = |(a, b): (&(usize, f64), &(usize, f64))| {
            a.0 == b.0 && (a.1 - factor * b.1).abs() <= 2.0 * f64::EPSILON * a.1.abs()
        };
        if one.entries.len() != other.entries.len()
            || !one.entries.iter().zip(&other.entries).all(agree)
        {
            return Ok(());
        }
        let ends = [factor * other.lower, factor * other.upper];
        let (lower, upper) =
            (one.lower.max(ends[0].min(ends[1])), one.upper.min(ends[0].max(ends[1])));
        let moved = self.states[kept].moved + factor.abs() * self.states[row].moved;
        if is_violated((upper - lower) / factor.abs().max(1.0), moved + lower.abs()) {
            return Err(Infeasible);
        }
        // Sides that cross within the tolerance are left to the LP.
        if lower - upper <= 4.0 * f64::EPSILON * lower.abs() {
            (self.rows[kept].lower, self.rows[kept].upper) = (lower.min(upper), upper);
            (self.states[kept].is_due, self.states[kept].moved) = (true, moved);
            self.remove_row(row);
        }
        Ok(())
    }
}
