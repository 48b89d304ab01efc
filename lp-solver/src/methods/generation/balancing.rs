//! A first-order start for masters with very many groups.
//!
//! While the prices are far off, most groups change their column in every round, and each change
//! costs the master a pivot. Those rounds are made without the simplex, by the method of
//! multipliers. A row with the multiplier `y` and the activity `a` has the price
//!
//! ```text
//! stiffness * (nearest(z) - z),  where z = a - y / stiffness
//! ```
//!
//! and `nearest` clamps to its bounds. A sweep visits the groups in turn, and shifts weight to the
//! column that is cheapest at these prices, as traffic settles on a congested network. Then the
//! prices become the multipliers. Nothing rests on the result: it is where the simplex starts.

use super::column::difference;
use super::driver::Driver;
use super::ending::Exit;
use super::lagrangian::clamp_signs;
use super::pool::{Held, Place, Pool};
use super::seam::Prices;
use super::walls::typical_prices;
use crate::Problem;

/// With fewer groups, the pivots that are saved do not pay for the extra rounds of pricing.
const LEAST_GROUPS: usize = 500;

/// The sweeps in a round, and the most rounds.
const SWEEPS: usize = 20;
const MOST_ROUNDS: usize = 40;

/// The share of its typical price by which a row gets dearer in a sweep, for each typical entry
/// too many. Stiffer rows overshoot at the start, and softer ones creep at the end.
const STIFFNESS: f64 = 0.01;

/// The bound has levelled off once this many rounds add no more than this share of its whole rise.
const LEVEL_ROUNDS: usize = 3;
const LEVEL_SHARE: f64 = 1e-3;

/// The counted work of a sweep, for each entry that it passes.
const SWEEP_WORK: u64 = 3;

impl Driver<'_> {
    /// Whether the first offer shows a master that is worth balancing.
    pub(super) fn suits_balancing(&self) -> bool {
        self.pool.groups >= LEAST_GROUPS
            && self.master.problem.columns() == 0
            && self.master.guess.is_none()
            && self.bound.is_finite()
            && self.pool.held.iter().all(|held| held.column.group.is_some())
    }

    /// Prices and sweeps until the bound levels off. Leaves the weights in the pool.
    pub(super) fn balance(&mut self) -> Result<(), Exit> {
        let mut rows = Rows::new(self.master.problem, &self.pool);
        let mut bounds = vec![self.bound];
        for _ in 0..MOST_ROUNDS {
            let moves = Moves::new(&self.pool);
            for _ in 0..SWEEPS {
                self.restricted.work += SWEEP_WORK * moves.sweep(&mut self.pool.held, &mut rows);
                rows.update_multipliers();
            }
            for held in self.pool.held.iter_mut().filter(|held| held.place != Place::Waiting) {
                held.place = if held.weight > 0.0 { Place::Basic } else { Place::Nonbasic };
            }
            let mut duals: Vec<f64> = rows.0.iter().map(|row| row.multiplier).collect();
            clamp_signs(self.master.problem, &mut duals);
            let prices = Prices { duals: &duals, cost_weight: 1.0 };
            let offer = self.ask(prices)?;
            self.absorb(prices, offer);
            let admitted = self.pool.admit(prices);
            self.pool.age();
            bounds.push(self.bound);
            if admitted.is_empty() || has_levelled_off(&bounds) {
                break;
            }
        }
        let keys = self.pool.keys();
        for held in self.pool.held.iter_mut().filter(|held| held.place == Place::Basic) {
            held.place = Place::Nonbasic;
        }
        keys.into_iter().for_each(|key| self.pool.held[key].place = Place::Basic);
        Ok(())
    }
}

fn has_levelled_off(bounds: &[f64]) -> bool {
    let Some(&[earlier, .., last]) = bounds.last_chunk::<{ LEVEL_ROUNDS + 1 }>() else {
        return false;
    };
    last - earlier < LEVEL_SHARE * (last - bounds[0])
}

#[derive(Clone, Copy)]
struct Row {
    lower: f64,
    upper: f64,
    stiffness: f64,
    multiplier: f64,
    /// The activity less `multiplier / stiffness`.
    shifted: f64,
}

impl Row {
    fn price(&self) -> f64 {
        self.stiffness * (self.shifted.max(self.lower).min(self.upper) - self.shifted)
    }
}

struct Rows(Vec<Row>);

impl Rows {
    fn new(problem: &Problem, pool: &Pool) -> Self {
        // The activity of each row, and the number and the magnitudes of its entries.
        let mut sums = vec![(0.0, 0.0, 0.0); problem.rows()];
        for held in &pool.held {
            for &(row, value) in &held.column.entries {
                let (activity, count, size) = sums[row];
                sums[row] = (activity + held.weight * value, count + 1.0, size + value.abs());
            }
        }
        let all = sums.iter().fold((0.0, 0.0), |all, sum| (all.0 + sum.1, all.1 + sum.2));
        let prices = typical_prices(problem, pool);
        let row = |(index, (shifted, count, size)): (usize, (f64, f64, f64))| {
            let (lower, upper) = (problem.row_lower[index], problem.row_upper[index]);
            let mut means = [size / count, all.1 / all.0].into_iter();
            let entry = means.find(|mean| mean.is_normal()).unwrap_or(1.0);
            let stiffness = STIFFNESS * prices[index] / entry;
            Row { lower, upper, stiffness, multiplier: 0.0, shifted }
        };
        Self(sums.into_iter().enumerate().map(row).collect())
    }

    fn update_multipliers(&mut self) {
        for row in &mut self.0 {
            let price = row.price();
            row.shifted -= (price - row.multiplier) / row.stiffness;
            row.multiplier = price;
        }
    }
}

/// A shift of weight between a group's key and another of its columns.
struct Move {
    key: usize,
    other: usize,
    /// The cost and the entries of the other column, less the key's.
    cost: f64,
    entries: Vec<(usize, f64)>,
}

struct Moves(Vec<Move>);

impl Moves {
    fn new(pool: &Pool) -> Self {
        let keys = pool.keys();
        let to = |(other, held): (usize, &Held)| {
            let key = keys[held.column.group?];
            let (column, base) = (&held.column, &pool.held[key].column);
            (key != other && held.place != Place::Waiting).then(|| Move {
                key,
                other,
                cost: column.cost - base.cost,
                entries: difference(column, base),
            })
        };
        Self(pool.held.iter().enumerate().filter_map(to).collect())
    }

    /// Makes each move as far as is sure to pay. Returns the number of entries passed.
    fn sweep(&self, held: &mut [Held], Rows(rows): &mut Rows) -> u64 {
        let mut passed = 0;
        for Move { key, other, cost, entries } in &self.0 {
            let (mut slope, mut curvature) = (*cost, f64::MIN_POSITIVE);
            for &(row, value) in entries {
                slope -= rows[row].price() * value;
                curvature += rows[row].stiffness * value * value;
            }
            let step = (-slope / curvature).max(-held[*other].weight).min(held[*key].weight);
            if step != 0.0 {
                held[*other].weight += step;
                held[*key].weight -= step;
                entries.iter().for_each(|&(row, value)| rows[row].shifted += step * value);
            }
            passed += entries.len() as u64;
        }
        passed
    }
}
