//! A first-order start for masters with very many groups.
//!
//! While the prices are far off, most groups change their column in every round, and each change
//! costs the master a pivot. Those rounds are made without the simplex, by the augmented
//! Lagrangian method. A row with the multiplier `y` and the activity `a` has the price
//!
//! ```text
//! penalty * (nearest(z) - z),  where z = a - y / penalty
//! ```
//!
//! and `nearest` clamps to its bounds. A sweep visits the groups in turn, and shifts weight to the
//! column that is cheapest at these prices. Then the prices become the multipliers. The result is
//! only where the simplex starts, so no answer depends on its accuracy.

use super::artificials::typical_prices;
use super::column::difference;
use super::pool::{Place, Pool, PooledColumn};
use super::pricing_interface::Prices;
use crate::Problem;

/// With fewer groups, the pivots that are saved do not pay for the extra rounds of pricing.
const MIN_GROUPS: usize = 500;

/// The sweeps in a round, and the most rounds.
const SWEEPS: usize = 20;
const MAX_ROUNDS: usize = 40;

/// The share of its typical price by which a row gets dearer in a sweep, for each typical entry
/// too many. A larger share overshoots at the start, and a smaller one is slow at the end.
const PENALTY: f64 = 0.01;

/// The bound has levelled off once this many rounds add no more than this share of its whole rise.
const LEVEL_ROUNDS: usize = 3;
const LEVEL_SHARE: f64 = 1e-3;

/// The counted work of a sweep, for each entry that it passes.
const SWEEP_WORK: u64 = 3;

pub(super) struct AugmentedLagrangian {
    rows: PenalizedRows,
    /// The best Lagrangian bound after each round.
    bounds: Vec<f64>,
}

impl AugmentedLagrangian {
    /// `None` unless the first offer, which is in `pool` and gave `bound`, shows that it will pay.
    pub fn new(master: &Problem, pool: &Pool, bound: f64) -> Option<Self> {
        let pays = pool.groups >= MIN_GROUPS
            && master.columns() == 0
            && bound.is_finite()
            && pool.columns.iter().all(|pooled| pooled.column.group.is_some());
        pays.then(|| Self { rows: PenalizedRows::new(master, pool), bounds: vec![bound] })
    }

    /// Sweeps over the pool's weights. Returns the multipliers, and the counted work.
    pub fn next_prices(&mut self, pool: &mut Pool) -> (Vec<f64>, u64) {
        let (shifts, mut work) = (WeightShifts::new(pool), 0);
        for _ in 0..SWEEPS {
            work += SWEEP_WORK * shifts.sweep(&mut pool.columns, &mut self.rows);
            self.rows.update_multipliers();
        }
        for pooled in pool.columns.iter_mut().filter(|pooled| pooled.place != Place::Waiting) {
            pooled.place = if pooled.weight > 0.0 { Place::Basic } else { Place::Nonbasic };
        }
        (self.rows.0.iter().map(|row| row.multiplier).collect(), work)
    }

    /// Admits the columns that were offered at `prices`, after which the best bound is `bound`.
    /// Returns whether another round is worthwhile. If not, leaves the keys as the first basis.
    pub fn take_columns(&mut self, pool: &mut Pool, prices: Prices<'_>, bound: f64) -> bool {
        let admitted = pool.admit(prices);
        pool.age();
        self.bounds.push(bound);
        let has_rounds_left = self.bounds.len() <= MAX_ROUNDS;
        if has_rounds_left && !admitted.is_empty() && !has_levelled_off(&self.bounds) {
            return true;
        }
        let keys = pool.keys();
        for pooled in pool.columns.iter_mut().filter(|pooled| pooled.place == Place::Basic) {
            pooled.place = Place::Nonbasic;
        }
        keys.into_iter().for_each(|key| pool.columns[key].place = Place::Basic);
        false
    }
}

fn has_levelled_off(bounds: &[f64]) -> bool {
    let Some(&[earlier, .., last]) = bounds.last_chunk::<{ LEVEL_ROUNDS + 1 }>() else {
        return false;
    };
    last - earlier < LEVEL_SHARE * (last - bounds[0])
}

#[derive(Clone, Copy)]
struct PenalizedRow {
    lower: f64,
    upper: f64,
    penalty: f64,
    multiplier: f64,
    /// The activity less `multiplier / penalty`.
    shifted: f64,
}

impl PenalizedRow {
    fn price(&self) -> f64 {
        self.penalty * (self.shifted.max(self.lower).min(self.upper) - self.shifted)
    }
}

struct PenalizedRows(Vec<PenalizedRow>);

impl PenalizedRows {
    fn new(problem: &Problem, pool: &Pool) -> Self {
        // The activity of each row, and the number and the magnitudes of its entries.
        let mut sums = vec![(0.0, 0.0, 0.0); problem.rows()];
        for pooled in &pool.columns {
            for &(row, value) in &pooled.column.entries {
                let (activity, count, size) = sums[row];
                sums[row] = (activity + pooled.weight * value, count + 1.0, size + value.abs());
            }
        }
        let all = sums.iter().fold((0.0, 0.0), |all, sum| (all.0 + sum.1, all.1 + sum.2));
        let prices = typical_prices(problem, pool);
        let row = |(index, (shifted, count, size)): (usize, (f64, f64, f64))| {
            let (lower, upper) = (problem.row_lower[index], problem.row_upper[index]);
            let mut means = [size / count, all.1 / all.0].into_iter();
            let entry = means.find(|mean| mean.is_normal()).unwrap_or(1.0);
            let penalty = PENALTY * prices[index] / entry;
            PenalizedRow { lower, upper, penalty, multiplier: 0.0, shifted }
        };
        Self(sums.into_iter().enumerate().map(row).collect())
    }

    fn update_multipliers(&mut self) {
        for row in &mut self.0 {
            let price = row.price();
            row.shifted -= (price - row.multiplier) / row.penalty;
            row.multiplier = price;
        }
    }
}

/// A shift of weight between a group's key and another of its columns.
struct WeightShift {
    key: usize,
    other: usize,
    /// The cost and the entries of the other column, less the key's.
    cost: f64,
    entries: Vec<(usize, f64)>,
}

struct WeightShifts(Vec<WeightShift>);

impl WeightShifts {
    fn new(pool: &Pool) -> Self {
        let keys = pool.keys();
        let to = |(other, pooled): (usize, &PooledColumn)| {
            let key = keys[pooled.column.group?];
            let (column, base) = (&pooled.column, &pool.columns[key].column);
            (key != other && pooled.place != Place::Waiting).then(|| WeightShift {
                key,
                other,
                cost: column.cost - base.cost,
                entries: difference(column, base),
            })
        };
        Self(pool.columns.iter().enumerate().filter_map(to).collect())
    }

    /// Makes each shift as far as is sure to pay. Returns the number of entries passed.
    fn sweep(&self, columns: &mut [PooledColumn], PenalizedRows(rows): &mut PenalizedRows) -> u64 {
        let mut passed = 0;
        for WeightShift { key, other, cost, entries } in &self.0 {
            let (mut slope, mut curvature) = (*cost, f64::MIN_POSITIVE);
            for &(row, value) in entries {
                slope -= rows[row].price() * value;
                curvature += rows[row].penalty * value * value;
            }
            let step = (-slope / curvature).max(-columns[*other].weight).min(columns[*key].weight);
            if step != 0.0 {
                columns[*other].weight += step;
                columns[*key].weight -= step;
                entries.iter().for_each(|&(row, value)| rows[row].shifted += step * value);
            }
            passed += entries.len() as u64;
        }
        passed
    }
}
