//! Positive Edge: a preference for columns that give a step of positive length.
//!
//! A column is *compatible* if its tableau column is zero in every row whose basic variable is at a
//! bound. With `v` random on those rows and zero elsewhere, and `w' = v' B^-1`, the product `w·a`
//! is zero for a compatible column, and almost surely not for any other.

use crate::simplex::pace::Pace;
use crate::simplex::run::Run;
use crate::sparse::WorkVector;

/// A compatible column is taken if its merit is this share of the best.
const PREFERENCE: f64 = 0.1;
/// A product this small is rounding noise.
const COMPATIBLE: f64 = 1e-9;
/// The pivots for which one classification stands.
const SERVICE: u64 = 100;

#[derive(Clone, Default)]
pub(super) struct PositiveEdge {
    probe: WorkVector,
    classified_at: u64,
}

impl PositiveEdge {
    pub fn is_outdated(&self, pace: &Pace) -> bool {
        pace.iterations >= self.classified_at + SERVICE
    }

    /// Sets the factor on each variable's weight.
    pub fn classify(&mut self, run: &mut Run, preference: &mut Vec<f64>) {
        let vertex = &mut *run.vertex;
        if self.probe.values().len() != vertex.rows() {
            self.probe = WorkVector::new(vertex.rows());
        }
        self.probe.clear();
        for (position, member) in vertex.members.iter().enumerate() {
            if member.violation().abs() <= run.tolerance.primal {
                self.probe.insert(position, 1.0 + run.random.unit());
            }
        }
        vertex.factor.solve_transposed(&mut self.probe);
        vertex.pivot_row.compute(&self.probe, &vertex.state);
        preference.clear();
        preference.resize(vertex.state.len(), PREFERENCE);
        for (variable, _) in vertex.pivot_row.entries().filter(|entry| entry.1.abs() > COMPATIBLE) {
            preference[variable] = 1.0;
        }
        self.classified_at = run.pace.iterations;
    }
}
