//! The check, for tests, that nothing removes a known optimum.

use super::domain::{Bound, Domain};
use super::mip::{Mip, Row};

/// A known optimum comes rounded, from this solver or another, and may miss a row by this share.
const ERROR: f64 = 1e-6;

/// An optimal point of the problem at hand. It may be lost once the cutoff is below its objective.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub values: Vec<f64>,
    pub objective: f64,
}

impl Witness {
    pub fn new(mip: &Mip, values: &[f64]) -> Self {
        Self { values: values.to_vec(), objective: mip.problem.objective(values) }
    }

    /// Whether a search with this `cutoff` must still be able to find it.
    pub fn is_wanted(&self, cutoff: f64) -> bool {
        self.objective + 1e-9 * (1.0 + self.objective.abs()) < cutoff
    }

    pub fn meets(&self, bound: Bound) -> bool {
        let excess = bound.side.sign() * (self.values[bound.column()] - bound.value);
        excess <= ERROR * (1.0 + 1e-3 * bound.value.abs())
    }

    pub fn is_within(&self, domain: &Domain) -> bool {
        (0..self.values.len()).all(|column| {
            let [lower, upper] = domain.bounds(column);
            self.meets(Bound::lower(column, lower)) && self.meets(Bound::upper(column, upper))
        })
    }

    pub fn check_row(&self, row: &Row, source: &str) {
        let allowed = ERROR * (1.0 + 1e-3 * row.sum(&self.values).size());
        let violation = row.violation(&self.values);
        assert!(violation <= allowed, "{source} removes the known optimum by {violation}: {row:?}");
    }

    /// Checks that it is a point of `mip`, and no worse than it was.
    pub fn check_problem(&self, mip: &Mip) {
        mip.rows().iter().for_each(|row| self.check_row(row, "presolve"));
        for (column, value) in self.values.iter().enumerate() {
            let (lower, upper) = mip.bounds(column);
            self.check_row(&Row { lower, upper, entries: vec![(column, 1.0)] }, "presolve");
            let is_whole = !mip.integer[column] || (value - value.round()).abs() <= 10.0 * ERROR;
            assert!(is_whole, "presolve takes {value} of the known optimum to be whole");
        }
        self.check_bound(mip.problem.objective(&self.values), "presolve");
    }

    /// Checks a lower `bound` on a set of points that has it.
    pub fn check_bound(&self, bound: f64, source: &str) {
        let allowed = self.objective + ERROR * (1.0 + self.objective.abs());
        assert!(bound <= allowed, "{source} removes the known optimum {}: {bound}", self.objective);
    }
}
