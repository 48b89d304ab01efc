//! The simplex methods on a whole problem, as [`Solver`]s.

use super::network::Network;
use super::sifting;
use super::simplex::{Algorithm, Simplex, Status};
use super::solver::Solver;
use crate::numerics::tolerance::{DUAL, PRIMAL};
use crate::{Control, Failure, Method, Outcome, Pricing, Problem, Run, Settings, Start};

/// A reduced cost below this share of its terms is zero: the tolerance of the blocks' solves.
const ZERO_REDUCED_COST: f64 = 1e-9;

/// The pivots of a cost refinement, beyond one for each row. More only move about an optimal face.
const SPARE_PIVOTS: u64 = 1000;

/// How one run of the general simplex differs from the settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SimplexVariant {
    pub algorithm: Algorithm,
    /// The factor on the tolerances.
    pub tightening: f64,
    /// Whether scaling is the opposite of what the settings say.
    pub flips_scaling: bool,
    /// Whether an optimum is followed by a round of cost refinement.
    pub refines_costs: bool,
}

impl SimplexVariant {
    pub const AUTO: Self = Self::of(Algorithm::Auto);

    pub const fn of(algorithm: Algorithm) -> Self {
        Self { algorithm, tightening: 1.0, flips_scaling: false, refines_costs: false }
    }
}

/// The general simplex.
pub(crate) struct GeneralSimplex {
    pub simplex: Simplex,
    algorithm: Algorithm,
    refines_costs: bool,
}

impl GeneralSimplex {
    pub fn new(
        problem: &Problem,
        settings: &Settings,
        variant: SimplexVariant,
        start: &Start,
    ) -> Self {
        let scaling = settings.scaling != variant.flips_scaling;
        let mut simplex = Simplex::new(problem, &Settings { scaling, ..settings.clone() });
        simplex.set_tolerances(variant.tightening * PRIMAL, variant.tightening * DUAL);
        let algorithm = match start {
            Start::Basis(basis) => {
                simplex.set_basis(basis);
                variant.algorithm
            }
            Start::Point(values) => {
                simplex.set_point(values);
                Algorithm::Primal
            }
            // A degenerate point has too few variables between their bounds to fill a basis. Filled
            // up with variables whose reduced cost is zero, the basis has the right duals already.
            Start::Optimum(point) => {
                let is_free = zero_reduced_costs(problem, &point.duals);
                simplex.set_point_with(&point.values, |variable| is_free[variable]);
                Algorithm::Primal
            }
            Start::Cold => {
                let algorithm = match variant.algorithm {
                    Algorithm::Auto => simplex.cold_algorithm(),
                    forced => forced,
                };
                // A pivot rule that was asked for starts as the textbooks have it.
                if algorithm == Algorithm::Primal && settings.pricing == Pricing::Auto {
                    simplex.crash();
                }
                algorithm
            }
        };
        Self { simplex, algorithm, refines_costs: variant.refines_costs }
    }

    /// Solves, and refines an optimum.
    pub fn solve(&mut self, control: &Control) -> Status {
        let status = solve_and_refine(&mut self.simplex, self.algorithm, control);
        if status != Status::Optimal || !self.refines_costs {
            return status;
        }
        let iteration_limit = Some(SPARE_PIVOTS + self.simplex.rows() as u64);
        let control = Control { iteration_limit, ..control.clone() };
        let status = self.simplex.follow_faint_slopes(&control).unwrap_or(status);
        if status == Status::Optimal {
            self.simplex.refine();
        }
        status
    }
}

impl Solver for GeneralSimplex {
    fn run(&mut self, _: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let status = self.solve(control);
        run_of(&self.simplex, status).map(Some)
    }
}

pub(super) fn solve_and_refine(
    simplex: &mut Simplex,
    algorithm: Algorithm,
    control: &Control,
) -> Status {
    let status = simplex.solve(algorithm, control);
    if status == Status::Optimal {
        simplex.refine();
    }
    status
}

/// All that `simplex` has done, given the `status` of its last solve.
pub(super) fn run_of(simplex: &Simplex, status: Status) -> Result<Run, Failure> {
    let method =
        if simplex.algorithm() == Algorithm::Primal { Method::Primal } else { Method::Dual };
    Ok(Run {
        iterations: simplex.iterations(),
        degenerate_iterations: simplex.degenerate_iterations(),
        ..Run::new(simplex.outcome(status)?, method)
    })
}

/// Solves by sifting. `None` if that turns out not to pay.
pub(crate) fn sift(problem: &Problem, settings: &Settings, control: &Control) -> Option<Run> {
    // A part's dual objective is no bound on the whole.
    let quiet = Control { progress: None, ..control.clone() };
    let mut first_method = None;
    let mut counts = (0, 0);
    let outcome = sifting::sift(problem, settings, |part| {
        let status = solve_and_refine(part, Algorithm::Auto, &quiet.after(part.iterations()));
        let run = run_of(part, status).ok()?;
        first_method.get_or_insert(run.method);
        counts = (run.iterations, run.degenerate_iterations);
        Some(run.outcome)
    })?;
    let (iterations, degenerate_iterations) = counts;
    Some(Run { iterations, degenerate_iterations, ..Run::new(outcome, first_method?) })
}

/// Solves a flow problem on its graph, which gives no basis. `None` if that turns out not to pay.
pub(crate) fn solve_on_graph(problem: &Problem, control: &Control) -> Option<Run> {
    let mut network = Network::for_whole(problem)?;
    let status = network.solve(control);
    let outcome: Outcome = network.outcome(status)?;
    let (iterations, degenerate_iterations) = network.pivots();
    Some(Run { iterations, degenerate_iterations, ..Run::new(outcome, Method::Primal) })
}

/// Whether each row's activity, and then each column, has no reduced cost at `duals`.
fn zero_reduced_costs(problem: &Problem, duals: &[f64]) -> Vec<bool> {
    let columns = problem.cost.iter().enumerate().map(|(column, &cost)| {
        let reduced = problem.reduced_sum(column, cost, duals);
        reduced.value().abs() <= ZERO_REDUCED_COST * reduced.size()
    });
    duals.iter().map(|dual| dual.abs() <= ZERO_REDUCED_COST).chain(columns).collect()
}
