//! Columns that another can always stand in for (Gamrath and others).
//!
//! One column dominates another if moving a unit from the other to it breaks no row and costs
//! nothing. The other is then at its lower bound, provided that there is always room for the move.

use super::reducer::Reducer;
use crate::integer::domain::Side;
use crate::integer::numbers::{HUGE, is_violated};

/// The pairs that are compared, for each entry of the matrix.
const PAIRS_PER_ENTRY: usize = 60;

/// A bit for each row, modulo 64, that stops a column from rising, and from falling.
type Signature = [u64; 2];

impl Reducer {
    pub(super) fn fix_dominated_columns(&mut self) {
        let (mut signatures, mut pairs) = (vec![[0; 2]; self.columns.len()], 10_000);
        for (column, signature) in signatures.iter_mut().enumerate() {
            if self.tidy_column(column) {
                self.columns[column].entries.sort_unstable_by_key(|entry| entry.0);
                *signature = self.signature(column);
                pairs += PAIRS_PER_ENTRY * self.columns[column].entries.len();
            }
        }
        let exclusive: Vec<_> = (0..self.rows.len()).map(|row| self.exclusive_size(row)).collect();
        for column in 0..self.columns.len() {
            let own = &self.columns[column];
            if own.is_removed || own.bounds[0].abs() >= HUGE {
                continue;
            }
            // A column that dominates it is in each row that needs it.
            let needing = own.entries.iter().filter(|it| self.locks(it.0, it.1, Side::Lower));
            let Some(&(row, _)) = needing.min_by_key(|it| self.rows[it.0].entries.len()) else {
                continue;
            };
            let Some(rest) = pairs.checked_sub(self.rows[row].entries.len()) else { break };
            self.work += 3 * (pairs - rest) as u64;
            pairs = rest;
            let [rising, falling] = signatures[column];
            let dominates = |&other: &usize| {
                signatures[other][0] & !rising == 0
                    && falling & !signatures[other][1] == 0
                    && other != column
                    && self.dominates(other, column, &exclusive)
            };
            if let Some(other) = self.rows[row].entries.iter().map(|it| it.0).find(dominates) {
                let lower = own.bounds[0];
                if let Some(witness) = &mut self.witness {
                    witness.values[other] +=
                        std::mem::replace(&mut witness.values[column], lower) - lower;
                }
                self.fix(column, lower);
            }
        }
    }

    fn signature(&self, column: usize) -> Signature {
        [Side::Upper, Side::Lower].map(|side| {
            let locking =
                self.columns[column].entries.iter().filter(|it| self.locks(it.0, it.1, side));
            locking.fold(0, |bits, entry| bits | 1 << (entry.0 % 64))
        })
    }

    /// The room of a row above its least activity, and below its greatest.
    fn exclusive_size(&mut self, row: usize) -> [f64; 2] {
        if self.states[row].is_removed {
            return [f64::INFINITY; 2];
        }
        let (activity, own) = (self.activity(row), &self.rows[row]);
        let error = activity.size.map(|size| 1e-12 * size);
        [
            own.upper - activity.end(Side::Lower) + error[0],
            activity.end(Side::Upper) - own.lower + error[1],
        ]
    }

    /// Whether all of `worse` above its lower bound can be moved to `better`. Two binary columns
    /// have room for that if they cannot both be one.
    fn dominates(&self, better: usize, worse: usize, room: &[[f64; 2]]) -> bool {
        let (one, other) = (&self.columns[better], &self.columns[worse]);
        let is_binary = |it: &super::reducer::Column| it.is_integer && it.bounds == [0.0, 1.0];
        let mut has_room = one.bounds[1] == f64::INFINITY;
        let are_binary = is_binary(one) && is_binary(other);
        let fits = other.is_integer || !one.is_integer;
        if one.is_removed || one.cost > other.cost || !fits || !(has_room || are_binary) {
            return false;
        }
        let (mut ones, mut others) =
            (one.entries.iter().peekable(), other.entries.iter().peekable());
        while let Some(row) = ones.peek().into_iter().chain(others.peek()).map(|it| it.0).min() {
            let a = ones.next_if(|it| it.0 == row).map_or(0.0, |it| it.1);
            let b = others.next_if(|it| it.0 == row).map_or(0.0, |it| it.1);
            if a != b && self.locks(row, a - b, Side::Upper) {
                return false;
            }
            has_room |=
                a * b > 0.0 && is_violated(room[row][usize::from(a < 0.0)] - (a + b).abs(), 0.0);
        }
        has_room
    }
}
