//! Bounds that a row's least activity implies.
//!
//! Each row's slack is updated with every change, but only to decide whether the row is worth a
//! look. The look adds it up afresh, so no deduction rests on accumulated rounding errors.

use std::collections::VecDeque;
use std::sync::Arc;

use super::{Bound, Domain, Reason, Side};
use crate::integer::mip::{Mip, Row};
use crate::integer::numbers::{HUGE, is_violated, reach};
use crate::numerics::sparse::SparseMatrix;

/// A continuous bound must remove this share of the range to be worth the propagation that follows.
const CONTINUOUS_GAIN: f64 = 0.2;
/// Likewise for an integer column with more than `WIDE` values.
const WIDE_GAIN: f64 = 0.02;
const WIDE: f64 = 1000.0;
/// The objective, held below the cutoff, is the first inequality.
const OBJECTIVE: usize = 0;

/// The rows, each finite side as `entries·x <= limit`.
#[derive(Clone)]
pub(super) struct Inequalities {
    /// A column for each inequality.
    entries: Arc<SparseMatrix>,
    /// For each [slot](Bound::slot), the inequalities whose least activity has that bound.
    users: Arc<SparseMatrix>,
    limits: Vec<f64>,
    states: Vec<State>,
    queue: VecDeque<u32>,
}

#[derive(Clone, Copy)]
struct State {
    /// The finite terms of the least activity.
    activity: f64,
    /// Up to this activity no bound follows.
    threshold: f64,
    infinite_terms: u32,
    is_queued: bool,
}

impl Inequalities {
    pub fn new(mip: &Mip, rows: &[Row], bounds: &[[f64; 2]]) -> Self {
        let (mut entries, mut limits) = (SparseMatrix::new(bounds.len()), vec![f64::INFINITY]);
        entries.push_column(mip.problem.cost.iter().copied().enumerate());
        for row in rows {
            for (sign, limit) in [(1.0, row.upper), (-1.0, -row.lower)] {
                if limit.is_finite() {
                    entries.push_column(row.entries.iter().map(|&(at, entry)| (at, sign * entry)));
                    limits.push(limit);
                }
            }
        }
        let mut by_slots = SparseMatrix::new(2 * bounds.len());
        for row in 0..limits.len() {
            let slot = |(column, entry)| (2 * column + Side::of_least(entry) as usize, entry);
            by_slots.push_column(entries.entries(row).map(slot));
        }
        let (entries, users) = (Arc::new(entries), Arc::new(by_slots.transpose()));
        let mut all = Self { entries, users, limits, states: Vec::new(), queue: VecDeque::new() };
        all.states = (0..all.limits.len()).map(|row| all.state(row, bounds, bounds)).collect();
        (0..all.limits.len()).for_each(|row| all.enqueue(row));
        all
    }

    fn state(&self, row: usize, bounds: &[[f64; 2]], global: &[[f64; 2]]) -> State {
        let (mut activity, mut widest, mut infinite_terms) = (0.0, 0f64, 0);
        for (column, entry) in self.entries.entries(row) {
            let bound = bounds[column][Side::of_least(entry) as usize];
            if bound.abs() < HUGE {
                activity += entry * bound
            } else {
                infinite_terms += 1
            }
            widest = widest.max(entry.abs() * (global[column][1] - global[column][0]));
        }
        let limit = self.limits[row];
        let threshold = if limit.is_finite() { limit - widest * (1.0 - 1e-9) } else { limit };
        State { activity, threshold, infinite_terms, is_queued: false }
    }

    /// The entries and the limit of an inequality.
    pub fn get(&self, row: u32) -> (impl Iterator<Item = (usize, f64)> + '_, f64) {
        (self.entries.entries(row as usize), self.limits[row as usize])
    }

    /// The work after which one propagation is cut short.
    pub fn work_limit(&self) -> u64 {
        20_000 + 200 * self.entries.nonzeros() as u64
    }

    pub fn next(&mut self) -> Option<u32> {
        let row = self.queue.pop_front()?;
        self.states[row as usize].is_queued = false;
        Some(row)
    }

    #[inline]
    fn enqueue(&mut self, row: usize) {
        let state = &mut self.states[row];
        let is_due = match state.infinite_terms {
            0 => state.activity > state.threshold,
            1 => state.threshold < f64::INFINITY,
            _ => false,
        };
        if is_due && !state.is_queued {
            state.is_queued = true;
            self.queue.push_back(row as u32);
        }
    }

    /// Updates the activities for a `bound` that was `before`, and returns their number.
    #[inline]
    pub fn follow(&mut self, bound: Bound, before: f64, is_tighter: bool) -> u64 {
        let finite = |value: f64| if value.abs() < HUGE { (value, 0u32) } else { (0.0, 1) };
        let (old, new) = (finite(before), finite(bound.value));
        let (step, more) = (new.0 - old.0, new.1.wrapping_sub(old.1));
        let (rows, entries) = self.users.column(bound.slot());
        for (&row, entry) in rows.iter().zip(entries) {
            let state = &mut self.states[row as usize];
            state.activity += entry * step;
            state.infinite_terms = state.infinite_terms.wrapping_add(more);
            let is_due = state.infinite_terms == 0 && state.activity > state.threshold
                || state.infinite_terms == 1 && state.threshold < f64::INFINITY;
            if is_tighter && is_due && !state.is_queued {
                state.is_queued = true;
                self.queue.push_back(row);
            }
        }
        rows.len() as u64
    }
}

impl Domain {
    /// From now on the objective, without its constant, is at most `limit`.
    pub fn limit_objective(&mut self, limit: f64) {
        let rows = &mut self.rows;
        if limit < rows.limits[OBJECTIVE] {
            rows.limits[OBJECTIVE] = limit;
            let is_queued = rows.states[OBJECTIVE].is_queued;
            rows.states[OBJECTIVE] =
                State { is_queued, ..rows.state(OBJECTIVE, &self.bounds, &self.global) };
        }
        rows.enqueue(OBJECTIVE);
    }

    pub(super) fn propagate_row(&mut self, row: u32) {
        let matrix = Arc::clone(&self.rows.entries);
        let (entries, limit) = (matrix.entries(row as usize), self.rows.limits[row as usize]);
        self.work += 20 + 4 * entries.len() as u64;
        let (mut activity, mut size, mut unlimited) = (0.0, limit.abs(), None);
        for (column, entry) in entries.clone() {
            let bound = self.bounds[column][Side::of_least(entry) as usize];
            if bound.abs() < HUGE {
                activity += entry * bound;
                size += (entry * bound).abs();
            } else if unlimited.replace((column, entry)).is_some() {
                return;
            }
        }
        self.rows.states[row as usize].activity = activity;
        let slack = limit - activity;
        if let Some((column, entry)) = unlimited {
            return self.limit_column(row, (column, entry), 0.0, slack, size);
        }
        if is_violated(slack, size) {
            self.failure = Some(Reason::Row(row));
            return;
        }
        let slack = slack.max(0.0);
        for (column, entry) in entries {
            let [lower, upper] = self.bounds[column];
            if entry.abs() * (upper - lower) > slack {
                let start = if entry > 0.0 { lower } else { -upper };
                self.limit_column(row, (column, entry), start, slack, size);
            }
        }
    }

    /// Bounds a column that may use the `slack` from `start` on, which is negated if its entry is.
    #[inline]
    fn limit_column(&mut self, row: u32, term: (usize, f64), start: f64, slack: f64, size: f64) {
        let ((column, entry), is_integer) = (term, self.integer[term.0]);
        let side = Side::of_least(entry).other();
        let [lower, upper] = self.bounds[column];
        let value = side.sign() * reach(start, entry.abs(), slack, size, is_integer) + 0.0;
        let (value, range) = (value.clamp(lower, upper), upper - lower);
        let gain = side.sign() * (self.bounds[column][side as usize] - value);
        let scale = if range < HUGE { range } else { value.abs().max(1.0) };
        let needed = match is_integer {
            true if scale <= WIDE => 0.0,
            true => WIDE_GAIN * scale,
            false if gain == range => 0.0,
            false => (CONTINUOUS_GAIN * scale).max(1e-3),
        };
        if gain > needed && value.abs() < HUGE / 100.0 {
            self.tighten(Bound::new(column, side, value), Reason::Row(row));
        }
    }
}
