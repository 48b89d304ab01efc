//! The prices of the rounds that follow one solve of the master.
//!
//! Smoothed prices may give no column that improves the master, which is called a misprice. The
//! search then moves nearer to the master's duals, and ends with the duals themselves.

use super::artificials::DualStep;
use super::restricted::Optimum;
use super::smoothing::Smoothing;

/// What pricing found for a master.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Found {
    /// Columns that improve it, or a better centre.
    AtSmoothedPrices,
    /// Columns that improve it.
    AtDuals,
    /// Nothing, at its own duals.
    Nothing,
}

pub(super) struct PriceSearch {
    pub optimum: Optimum,
    /// Whether the master's value differs from that of the solve before.
    master_moved: bool,
    first_bound: f64,
    /// The master's duals less the centre, as the search began.
    pub direction: Vec<f64>,
    smooths: bool,
    misprices: u32,
    /// The centre's weight in the last prices.
    weight: f64,
}

impl PriceSearch {
    /// A search from the `centre`, whose Lagrangian bound is `bound`.
    pub fn new(
        optimum: Optimum,
        master_moved: bool,
        centre: &[f64],
        bound: f64,
        smooths: bool,
    ) -> Self {
        let direction = optimum.duals.iter().zip(centre).map(|(y, c)| y - c).collect();
        let first_bound = bound;
        Self { optimum, master_moved, first_bound, direction, smooths, misprices: 0, weight: 0.0 }
    }

    pub fn next_prices(&mut self, centre: &[f64], smoothing: Option<&Smoothing>) -> Vec<f64> {
        let smoothing = smoothing.filter(|_| self.smooths);
        self.weight = smoothing.map_or(0.0, |smoothing| smoothing.weight(self.misprices));
        let pairs = self.optimum.duals.iter().zip(centre);
        pairs.map(|(y, c)| self.weight * c + (1.0 - self.weight) * y).collect()
    }

    pub fn is_first_try(&self) -> bool {
        self.misprices == 0
    }

    /// The step from the centre to the first prices, which gave `bound`.
    pub fn first_step(&self, bound: f64) -> DualStep<'_> {
        DualStep {
            direction: &self.direction,
            share: 1.0 - self.weight,
            bounded_rows: &self.optimum.bounded_rows,
            predicted: self.optimum.value - self.first_bound,
            gained: bound - self.first_bound,
            is_better: bound >= self.first_bound,
            size: self.optimum.value.abs(),
        }
    }

    /// What the last prices found, or `None` after a misprice.
    pub fn judge(&mut self, has_columns: bool, has_better_bound: bool) -> Option<Found> {
        if self.weight == 0.0 {
            return Some(if has_columns { Found::AtDuals } else { Found::Nothing });
        }
        // The box follows the centre, which changes the master if the box bounds a dual.
        let box_moved = has_better_bound && !self.optimum.bounded_rows.is_empty();
        self.misprices += 1;
        (has_columns || box_moved).then_some(Found::AtSmoothedPrices)
    }

    /// Whether the master or the best `bound` has changed by more than rounding.
    pub fn made_progress(&self, bound: f64) -> bool {
        self.master_moved || bound > self.first_bound + self.optimum.rounding()
    }
}
