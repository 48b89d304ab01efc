//! What any multipliers of the rows prove, whatever errors the simplex made in finding them.
//!
//! With `d = c - A'y`, every feasible point costs at least `y·b + d·x`, where `b` has the side of
//! each row that its multiplier presses on. The sum is formed from the unscaled rows, and its own
//! rounding error is taken off (Neumaier and Shcherbina). With no costs, a positive least value
//! proves that there is no point.

use super::Lp;
use crate::integer::domain::{Bound, Domain, Side};
use crate::integer::numbers::{HUGE, INTEGRALITY, SUM_ERROR, floor};
use crate::numerics::tolerance::{CERTIFICATE, DUAL};

/// A coefficient below this share of the largest sum comes from multipliers that are only noise.
const NOISE_SHARE: f64 = 1e-13;
/// The share of each term that is taken off for rounding: some five units in the last place.
const TERM_ERROR: f64 = SUM_ERROR / 10.0;

/// `constant + entries·x` is at most the objective, or zero, at every feasible point of the tree.
#[derive(Clone, Default)]
pub(in crate::integer) struct Proof {
    pub entries: Vec<(usize, f64)>,
    pub constant: f64,
}

impl Lp {
    /// The proof of a bound on the objective.
    pub fn bound_proof(&mut self, duals: &[f64], domain: &Domain) -> Proof {
        self.scratch.reset(self.simplex.columns());
        self.scratch.add_scaled(1.0, &self.costs);
        let least_cost = self.costs.iter().fold(f64::INFINITY, |least, it| least.min(it.1.abs()));
        self.complete_proof(duals, self.offset, DUAL * least_cost, domain)
    }

    /// The proof that there is no point.
    pub fn farkas_proof(&mut self, multipliers: &[f64], domain: &Domain) -> Proof {
        self.scratch.reset(self.simplex.columns());
        self.complete_proof(multipliers, 0.0, f64::INFINITY, domain)
    }

    fn complete_proof(&mut self, duals: &[f64], offset: f64, noise: f64, domain: &Domain) -> Proof {
        let (mut constant, mut size) = (offset, offset.abs());
        for (shared, &dual) in self.rows.iter().zip(duals).filter(|it| *it.1 != 0.0) {
            let side = if dual > 0.0 { shared.row.lower } else { shared.row.upper };
            if side.is_finite() {
                self.scratch.add_scaled(-dual, &shared.row.entries);
                self.other_work += 2 * shared.row.entries.len() as u64;
                constant += dual * side;
                size += (dual * side).abs();
            }
        }
        let largest = self.scratch.iter().fold(0f64, |most, it| most.max(it.2));
        let noise = noise.min(NOISE_SHARE * largest);
        let mut entries = Vec::with_capacity(self.scratch.len());
        for (column, reduced, terms) in self.scratch.iter() {
            let side = Side::of_least(reduced) as usize;
            let (global, local) = (domain.global_bounds(column), domain.bounds(column)[side]);
            let is_noise = reduced.abs() <= noise.max(NOISE_SHARE * terms);
            if global[0] == global[1] || (is_noise && global[side].abs() < HUGE / 1e4) {
                constant += reduced * global[side];
                size += terms * global[side].abs();
            } else if local.abs() < HUGE && !is_noise {
                entries.push((column, reduced));
                size += terms * local.abs();
            } else if !is_noise && reduced.abs() > CERTIFICATE * terms {
                entries.push((column, reduced));
            }
        }
        self.other_work += (8 * self.scratch.len() + 2 * duals.len()) as u64;
        Proof { entries, constant: constant - TERM_ERROR * size }
    }
}

impl Proof {
    /// Its least value within the bounds of `domain`; minus infinity if it has none.
    pub fn least(&self, domain: &Domain) -> f64 {
        let term =
            |&(at, entry): &(usize, f64)| entry * domain.bounds(at)[Side::of_least(entry) as usize];
        let (sum, size) = self
            .entries
            .iter()
            .map(term)
            .fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        let least = self.constant + sum - TERM_ERROR * size;
        if least.is_finite() { least } else { f64::NEG_INFINITY }
    }

    /// Reduced-cost fixing: the bounds on `integer` columns beyond which it exceeds `cutoff`.
    pub fn fixings(&self, domain: &Domain, integer: &[bool], cutoff: f64) -> Vec<Bound> {
        let room = (cutoff - self.least(domain)).max(0.0);
        let bound = |&(column, entry): &(usize, f64)| {
            let [lower, upper] = domain.bounds(column);
            if entry.abs() * (upper - lower) <= room || !integer[column] {
                return None;
            }
            let steps = floor(room / entry.abs() + INTEGRALITY);
            let bound = match entry > 0.0 {
                true => Bound::upper(column, lower + steps),
                false => Bound::lower(column, upper - steps),
            };
            (steps < 1e6 && !domain.holds(bound)).then_some(bound)
        };
        self.entries.iter().filter_map(bound).collect()
    }
}
