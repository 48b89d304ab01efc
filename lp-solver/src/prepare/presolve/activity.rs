//! The range of a row over the bounds of its columns.
//!
//! Activities are summed afresh, never updated: an update would keep the rounding error of every
//! large bound that has since gone.

use super::interval::{Interval, Side};
use crate::numerics::sparse::SparseMatrix;

/// One end of a sum of intervals.
#[derive(Clone, Copy, Default)]
pub(super) struct Extreme {
    /// The sum of the finite terms.
    pub sum: f64,
    /// The sum of their magnitudes.
    pub size: f64,
    /// The number of infinite terms.
    pub infinite: u32,
}

impl Extreme {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let finite = if term.is_finite() { term } else { 0.0 };
        self.sum += finite;
        self.size += finite.abs();
        self.infinite += u32::from(!term.is_finite());
    }
}

/// The least and the greatest value of a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Activity([Extreme; 2]);

impl Activity {
    pub fn of_all_rows(matrix: &SparseMatrix, bounds: &[Interval]) -> Vec<Self> {
        let mut activities = vec![Self::default(); matrix.rows()];
        for (column, bounds) in bounds.iter().enumerate() {
            for (row, entry) in matrix.entries(column) {
                activities[row].add(bounds.times(entry));
            }
        }
        activities
    }

    #[inline]
    pub fn of(terms: impl Iterator<Item = Interval>) -> Self {
        let mut activity = Self::default();
        terms.for_each(|term| activity.add(term));
        activity
    }

    #[inline]
    fn add(&mut self, term: Interval) {
        self.0[0].add(term.lower());
        self.0[1].add(term.upper());
    }

    #[inline]
    pub fn at(&self, side: Side) -> Extreme {
        self.0[side as usize]
    }
}
