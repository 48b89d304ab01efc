//! The simplex methods on a whole problem, as [`Solver`]s.

use std::ops::ControlFlow;

use super::network::Network;
use super::sifting::Sifting;
use super::simplex::{Algorithm, Crossover, Simplex, Status};
use super::solver::{Pivoting, Solver};
use crate::numerics::tolerance::{DUAL, PRIMAL};
use crate::{Control, Failure, Method, Point, Pricing, Problem, Run, Settings, Start};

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
    /// Whether the default pivot rule replaces that of the settings.
    pub resets_pricing: bool,
    /// Whether an optimum is followed by a round of cost refinement.
    pub refines_costs: bool,
}

impl SimplexVariant {
    pub const AUTO: Self = Self::of(Algorithm::Auto);

    /// For a retry, since the pivot rule that was asked for may be what failed.
    pub const RETRY: Self = Self { resets_pricing: true, ..Self::AUTO };

    pub const fn of(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            tightening: 1.0,
            flips_scaling: false,
            resets_pricing: false,
            refines_costs: false,
        }
    }
}

/// The general simplex.
pub(crate) struct GeneralSimplex {
    pub simplex: Simplex,
    pub algorithm: Algorithm,
    refines_costs: bool,
    /// The iterations, and the degenerate ones, of earlier solves.
    earlier: (u64, u64),
}

impl GeneralSimplex {
    pub fn new(
        problem: &Problem,
        settings: &Settings,
        variant: SimplexVariant,
        start: &Start,
    ) -> Self {
        let scaling = settings.scaling != variant.flips_scaling;
        let pricing = if variant.resets_pricing { Pricing::Auto } else { settings.pricing };
        let mut simplex = Simplex::new(problem, &Settings { scaling, pricing, ..settings.clone() });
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
                simplex.set_point_with(&point.values, |it| is_free[it.number(problem.columns())]);
                Algorithm::Primal
            }
            Start::Cold => {
                let algorithm = match variant.algorithm {
                    Algorithm::Auto => simplex.cold_algorithm(),
                    forced => forced,
                };
                // A pivot rule that was asked for starts as the textbooks have it.
                if algorithm == Algorithm::Primal && pricing == Pricing::Auto {
                    simplex.crash();
                }
                algorithm
            }
        };
        Self { simplex, algorithm, refines_costs: variant.refines_costs, earlier: (0, 0) }
    }

    /// Goes on with a `simplex` that has been edited since its last solve.
    pub fn resume(simplex: Simplex) -> Self {
        let earlier = (simplex.iterations(), simplex.degenerate_iterations());
        Self { simplex, algorithm: Algorithm::Auto, refines_costs: false, earlier }
    }
}

impl Solver for GeneralSimplex {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let simplex = &mut self.simplex;
        let Some(mut status) = run_and_refine(simplex, self.algorithm, work_limit, control) else {
            return Ok(None);
        };
        if status == Status::Optimal && self.refines_costs {
            let iteration_limit = Some(SPARE_PIVOTS + simplex.rows() as u64);
            let control = Control { iteration_limit, ..control.clone() };
            status = simplex.refine_costs(&control).unwrap_or(status);
            if status == Status::Optimal {
                simplex.refine();
            }
        }
        let mut run = run_of(simplex, status)?;
        run.iterations -= self.earlier.0;
        run.degenerate_iterations -= self.earlier.1;
        Ok(Some(run))
    }

    fn pivoting(&self) -> Pivoting {
        self.simplex.pivoting()
    }

    fn hand_over(&mut self) -> (u64, Start) {
        self.simplex.abandon_paused();
        (self.simplex.iterations() - self.earlier.0, Start::Basis(self.simplex.basis()))
    }
}

/// The crossover from an optimal point, and the simplex that finishes it.
pub(crate) struct CrossoverSimplex {
    simplex: Simplex,
    pushes: Option<Crossover>,
}

impl CrossoverSimplex {
    pub fn new(problem: &Problem, settings: &Settings, optimum: &Point) -> Self {
        Self::ranked(problem, settings, optimum, None)
    }

    /// With the place of each variable in an order of elimination, if one is known.
    pub fn ranked(
        problem: &Problem,
        settings: &Settings,
        optimum: &Point,
        ranks: Option<Vec<u32>>,
    ) -> Self {
        let simplex = Simplex::new(problem, settings);
        Self { pushes: Some(Crossover::new(&simplex, optimum, ranks)), simplex }
    }

    pub fn work(&self) -> u64 {
        self.simplex.work()
    }
}

impl Solver for CrossoverSimplex {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let simplex = &mut self.simplex;
        if let Some(pushes) = &mut self.pushes {
            match pushes.run(simplex, work_limit, control) {
                Some(Status::Optimal) => self.pushes = None,
                ended => return ended.map(|status| run_of(simplex, status)).transpose(),
            }
        }
        let status = run_and_refine(simplex, Algorithm::Auto, work_limit, control);
        status.map(|status| run_of(simplex, status)).transpose()
    }
}

/// Solves up to `work_limit`, and refines an optimum.
pub(super) fn run_and_refine(
    simplex: &mut Simplex,
    algorithm: Algorithm,
    work_limit: u64,
    control: &Control,
) -> Option<Status> {
    let status = simplex.run(algorithm, work_limit, control)?;
    if status == Status::Optimal {
        simplex.refine();
    }
    Some(status)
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

/// Sifting. It pauses for good if it turns out not to pay.
pub(crate) struct SiftingSimplex<'a> {
    sifting: Option<Sifting<'a>>,
    /// The simplex that solved the first part.
    method: Option<Method>,
    /// The iterations before the present part.
    earlier: u64,
}

impl<'a> SiftingSimplex<'a> {
    pub fn new(problem: &'a Problem, settings: &Settings) -> Self {
        Self { sifting: Some(Sifting::new(problem, settings, true)), method: None, earlier: 0 }
    }
}

impl Solver for SiftingSimplex<'_> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        while let Some(sifting) = &mut self.sifting {
            // A part's dual objective is no bound on the whole.
            let quiet = Control { progress: None, ..control.after(self.earlier) };
            let part = &mut sifting.simplex;
            let Some(status) = run_and_refine(part, Algorithm::Auto, work_limit, &quiet) else {
                break;
            };
            let run = run_of(part, status)?;
            let method = *self.method.get_or_insert(run.method);
            self.earlier = run.iterations;
            match sifting.after(run.outcome) {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(Some(outcome)) => {
                    return Ok(Some(Run { outcome, method, ..run }));
                }
                ControlFlow::Break(None) => self.sifting = None,
            }
        }
        Ok(None)
    }

    fn has_given_up(&self) -> bool {
        self.sifting.is_none()
    }
}

/// The network simplex, which gives no basis. It pauses for good if it turns out not to pay.
pub(crate) struct NetworkSimplex(Option<Network>);

impl NetworkSimplex {
    pub fn new(problem: &Problem) -> Self {
        Self(Network::for_whole(problem))
    }
}

impl Solver for NetworkSimplex {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let Some(network) = &mut self.0 else { return Ok(None) };
        let Some(status) = network.run(work_limit, control) else { return Ok(None) };
        let (iterations, degenerate_iterations) = network.pivots();
        let outcome = network.outcome(status);
        self.0 = None;
        let run = |outcome| Run::new(outcome, Method::Primal);
        Ok(outcome.map(|outcome| Run { iterations, degenerate_iterations, ..run(outcome) }))
    }

    fn has_given_up(&self) -> bool {
        self.0.is_none()
    }
}

/// Whether each column, and then each row's activity, has no reduced cost at `duals`.
fn zero_reduced_costs(problem: &Problem, duals: &[f64]) -> Vec<bool> {
    let columns = problem.cost.iter().enumerate().map(|(column, &cost)| {
        let reduced = problem.reduced_sum(column, cost, duals);
        reduced.value().abs() <= ZERO_REDUCED_COST * reduced.size()
    });
    columns.chain(duals.iter().map(|dual| dual.abs() <= ZERO_REDUCED_COST)).collect()
}
