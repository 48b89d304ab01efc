//! Positive Edge: a preference for columns that give a step of positive length.
//!
//! A column is *compatible* if its tableau column is zero in every row whose basic variable is at a
//! bound. With `v` random on those rows and zero elsewhere, and `w' = v' B^-1`, the product `w·a`
//! is zero for a compatible column, and almost surely not for any other.

use super::PERTURBATION;
use crate::simplex::pace::Pace;
use crate::simplex::run::Run;
use crate::sparse::WorkVector;

/// A compatible column is taken if its merit is this share of the best.
const PREFERENCE: f64 = 0.1;
/// A product this small is rounding noise.
const COMPATIBLE: f64 = 1e-9;
/// The pivots for which one classification stands. Renewing it at every pivot saves few of them.
const SERVICE: u64 = 100;
/// A variable within this many tolerances of a bound is there but for the perturbation.
const AT_BOUND: f64 = 4.0 * PERTURBATION;
/// With a smaller share of the basis at a bound, the preference misleads as often as it helps.
const DEGENERATE: f64 = 0.25;

#[derive(Clone, Default)]
pub(super) struct PositiveEdge {
    probe: WorkVector,
    classified_at: u64,
}

impl PositiveEdge {
    pub fn is_outdated(&self, pace: &Pace) -> bool {
        pace.iterations >= self.classified_at + SERVICE
    }

    /// Sets the factor on each variable's weight, or leaves none if the basis is hardly degenerate.
    pub fn classify(&mut self, run: &mut Run, preference: &mut Vec<f64>) {
        let vertex = &mut *run.vertex;
        self.probe.fit(vertex.rows());
        self.probe.clear();
        for (position, member) in vertex.members.iter().enumerate() {
            if member.violation().abs() <= AT_BOUND * run.tolerance.primal {
                self.probe.insert(position, 1.0 + run.random.unit());
            }
        }
        self.classified_at = run.pace.iterations;
        preference.clear();
        if (self.probe.len() as f64) < DEGENERATE * vertex.rows() as f64 {
            return;
        }
        vertex.factor.solve_transposed(&mut self.probe);
        vertex.pivot_row.compute(&self.probe, &vertex.state);
        preference.resize(vertex.state.len(), PREFERENCE);
        for (variable, _) in vertex.pivot_row.entries().filter(|entry| entry.1.abs() > COMPATIBLE) {
            preference[variable] = 1.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::simplex::{Algorithm, Simplex};
    use crate::{Control, Pricing, Problem, Settings};

    /// Partitioning into runs of rows: with entries of one, a vertex has no nearly zero numbers.
    fn degenerate_problem(random: &mut Random) -> Problem {
        let mut problem = Problem::default();
        (0..30).for_each(|_| _ = problem.add_row(1.0, 1.0));
        for _ in 0..300 {
            let (first, len) = (random.below(30), 1 + random.below(8));
            let entries = (first..first + len).map(|row| (row % 30, 1.0));
            problem.add_column(5.0 + random.below(20) as f64, 0.0, f64::INFINITY, entries);
        }
        problem
    }

    fn preferences(simplex: &mut Simplex) -> Vec<f64> {
        let mut run = Run {
            vertex: &mut simplex.vertex,
            pace: &mut simplex.pace,
            random: &mut simplex.random,
            control: &Control::default(),
            tolerance: simplex.tolerance,
            pricing: simplex.pricing,
            is_eager: false,
            setbacks: 0,
            certificate: &mut simplex.certificate,
        };
        let mut preferences = Vec::new();
        PositiveEdge::default().classify(&mut run, &mut preferences);
        preferences
    }

    #[test]
    fn the_random_test_agrees_with_the_tableau() {
        let settings = Settings { pricing: Pricing::PositiveEdge, ..Settings::default() };
        let mut seen = [0, 0];
        for seed in 0..40 {
            let mut simplex = Simplex::new(&degenerate_problem(&mut Random::new(seed)), &settings);
            let control = Control { iteration_limit: Some(20 + 2 * seed), ..Control::default() };
            simplex.solve(Algorithm::Primal, &control);
            let preferences = preferences(&mut simplex);
            let vertex = &mut simplex.vertex;
            for (variable, &preference) in preferences.iter().enumerate() {
                if vertex.state[variable].can_enter() {
                    vertex.compute_column(variable);
                    let blocks = |(at, entry): (usize, f64)| {
                        entry.abs() > 1e-9 && vertex.members[at].violation().abs() < 1e-9
                    };
                    let compatible = !vertex.column.entries().any(blocks);
                    assert_eq!(preference < 1.0, compatible, "seed {seed}, variable {variable}");
                    seen[usize::from(compatible)] += 1;
                }
            }
        }
        assert!(seen[0] > 100 && seen[1] > 100, "{seen:?}");
    }
}
