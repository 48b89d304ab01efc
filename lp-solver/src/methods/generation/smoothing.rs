//! Wentges' smoothing, with the self-adjusting weight of Pessoa, Sadykov, Uchoa and Vanderbeck.
//!
//! Columns are priced at `weight * centre + (1 - weight) * duals`, between the prices of the best
//! bound and the master's duals. The weight falls if the bound still rises towards the duals
//! there, and grows if it does not.

const FIRST_WEIGHT: f64 = 0.5;

/// The weight moves by this much, or by this share of its distance from one.
const WEIGHT_STEP: f64 = 0.1;

/// Prices that are nearly the centre's would give no new columns.
const MAX_WEIGHT: f64 = 0.95;

pub(super) struct Smoothing {
    weight: f64,
}

impl Smoothing {
    pub fn new() -> Self {
        Self { weight: FIRST_WEIGHT }
    }

    /// The centre's weight after this many `misprices` in a row.
    pub fn weight(&self, misprices: u32) -> f64 {
        (1.0 - f64::from(1u32 << (2 * misprices).min(16)) * (1.0 - self.weight)).max(0.0)
    }

    /// Adjusts the weight to the bound's `slope` towards the master's duals.
    pub fn adapt(&mut self, slope: f64) {
        self.weight = if slope > 0.0 {
            (self.weight - WEIGHT_STEP).max(0.0)
        } else {
            (self.weight + WEIGHT_STEP * (1.0 - self.weight)).min(MAX_WEIGHT)
        };
    }
}
