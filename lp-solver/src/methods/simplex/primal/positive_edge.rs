//! Positive Edge: a preference for columns that give a step of positive length.
//!
//! A column is *compatible* if its tableau column is zero in every row whose basic variable is at a
//! bound. With `v` random on those rows and zero elsewhere, and `w' = v' B^-1`, the product `w·a`
//! is zero for a compatible column, and almost surely not for any other.
//!
//! Each entry of `v` has the sign of a move away from the bound. The sign of a product then tells whether
//! a column moves those variables *inward* on balance, which leaves fewer to block the next step.

use super::perturbation::AT_BOUND;
use crate::Pricing;
use crate::methods::simplex::context::Context;
use crate::numerics::sparse::WorkVector;

/// A compatible column is taken if its merit is this share of the best.
const COMPATIBLE: f64 = 0.1;
/// Likewise for a column that leads inward.
const INWARD: f64 = 0.3;
/// A product this small is rounding noise.
const NOISE: f64 = 1e-9;
/// A classification stands for this many times the work that it took.
const WORK_BETWEEN_CLASSIFICATIONS: u64 = 8;
/// With a smaller share of the basis at a bound, the preference misleads as often as it helps.
const DEGENERATE: f64 = 0.25;

#[derive(Clone, Default)]
pub(super) struct PositiveEdge {
    probe: WorkVector,
    due_at: u64,
}

impl PositiveEdge {
    pub fn expire(&mut self) {
        self.due_at = 0;
    }

    #[inline(always)]
    pub fn is_due(&self, context: &Context) -> bool {
        context.pricing == Pricing::PositiveEdge && context.vertex.total_work() >= self.due_at
    }

    /// Sets the factor on each variable's weight, or leaves none if the basis is hardly degenerate.
    pub fn classify(&mut self, context: &mut Context, preference: &mut Vec<f64>) {
        let before = context.vertex.total_work();
        self.load_probe(context);
        let vertex = &mut *context.vertex;
        preference.clear();
        if self.probe.len() as f64 >= DEGENERATE * vertex.rows() as f64 {
            vertex.factor.solve_transposed(&mut self.probe);
            vertex.pivot_row.compute(&self.probe, &vertex.state);
            preference.resize(vertex.state.len(), COMPATIBLE);
            for (variable, product) in vertex.pivot_row.entries().filter(|it| it.1.abs() > NOISE) {
                let is_inward = vertex.state[variable].direction() * product < 0.0;
                preference[variable] = if is_inward { INWARD } else { 1.0 };
            }
        }
        let (now, ranking) = (vertex.total_work(), 2 * vertex.state.len() as u64);
        self.due_at = now + WORK_BETWEEN_CLASSIFICATIONS * (now - before + ranking);
    }

    fn load_probe(&mut self, context: &mut Context) {
        let vertex = &mut *context.vertex;
        self.probe.fit(vertex.rows());
        self.probe.clear();
        for (position, basic) in vertex.basics.iter().enumerate() {
            if basic.violation().abs() <= AT_BOUND * context.tolerance.primal {
                let size = 1.0 + context.random.unit();
                self.probe.insert(position, if basic.is_nearer_lower() { size } else { -size });
            }
        }
        vertex.work += 4 * vertex.rows() as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::simplex::{Algorithm, Simplex};
    use crate::numerics::random::Random;
    use crate::{Control, Problem, Settings};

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
        let mut context = Context {
            vertex: &mut simplex.vertex,
            counter: &mut simplex.counter,
            random: &mut simplex.random,
            control: &Control::default(),
            tolerance: simplex.tolerance,
            pricing: simplex.pricing,
            perturbs_early: false,
            failures: 0,
            work_limit: u64::MAX,
            cutoff: f64::INFINITY,
            certificate: &mut simplex.certificate,
        };
        let mut preferences = Vec::new();
        PositiveEdge::default().classify(&mut context, &mut preferences);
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
                        entry.abs() > 1e-9 && vertex.basics[at].violation().abs() < 1e-9
                    };
                    let compatible = !vertex.column.entries().any(blocks);
                    assert_eq!(
                        preference == COMPATIBLE,
                        compatible,
                        "seed {seed}, variable {variable}"
                    );
                    seen[usize::from(compatible)] += 1;
                }
            }
        }
        assert!(seen[0] > 100 && seen[1] > 100, "{seen:?}");
    }
}
