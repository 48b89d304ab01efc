//! The simplex on the whole problem: presolve, solve, postsolve, verify, and more careful attempts
//! for as long as the check fails.

use super::crossover;
use crate::certify::verify;
use crate::methods::network::Network;
use crate::methods::sifting;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::{DUAL, PRIMAL};
use crate::prepare::presolve::{Presolved, presolve};
use crate::{Basis, Control, Failure, Method, Outcome, Point, Pricing, Problem, Run, Settings};

/// The factors on the tolerances with which an answer that fails the check is solved on.
const TIGHTENINGS: [f64; 3] = [1.0, 1e-2, 1e-4];

/// Where the simplex starts.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    Cold,
    Basis(&'a Basis),
    /// A feasible point, from which the primal simplex goes to a vertex.
    Point(&'a [f64]),
    /// The same, with duals that are optimal or nearly so.
    Optimum(&'a Point),
}

pub(super) fn solve(
    problem: &Problem,
    settings: &Settings,
    start: Start<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    let mut attempts =
        Attempts { problem, settings, control, iterations: 0, degenerate: 0, algorithm: None };
    let outcome = attempts.run(start)?;
    let (method, name) = match attempts.algorithm {
        Some(Algorithm::Primal) => (Method::Primal, "primal"),
        _ => (Method::Dual, "dual"),
    };
    let reason = match (settings.method, start) {
        (Method::Primal | Method::Dual, _) => format!("the {name} simplex was asked for"),
        (_, Start::Cold) => format!("the {name} simplex suits the model's shape"),
        _ => format!("the {name} simplex suits the starting point"),
    };
    let (iterations, degenerate_iterations) = (attempts.iterations, attempts.degenerate);
    Ok(Run { reason, iterations, degenerate_iterations, ..Run::new(outcome, method) })
}

struct Attempts<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    control: &'a Control,
    iterations: u64,
    degenerate: u64,
    /// The algorithm of the first attempt.
    algorithm: Option<Algorithm>,
}

impl Attempts<'_> {
    fn run(&mut self, start: Start<'_>) -> Result<Outcome, Failure> {
        let mut basis = None;
        if matches!(start, Start::Cold) {
            if let Some(outcome) = self.on_graph() {
                return Ok(outcome);
            }
            match self.sifted().or_else(|| self.presolved()) {
                Some(outcome) if verify::outcome(self.problem, &outcome).is_ok() => {
                    return Ok(outcome);
                }
                Some(Outcome::Optimal(point)) => basis = point.basis,
                _ => {}
            }
        }
        let start = basis.as_ref().map_or(start, Start::Basis);
        let unscaled = Settings { scaling: !self.settings.scaling, ..self.settings.clone() };
        self.unreduced(self.settings, start, self.forced()).or_else(|failure| {
            let algorithms = [self.forced(), Algorithm::Primal, Algorithm::Dual];
            let tried = matches!(start, Start::Cold).then(|| (self.forced(), self.settings));
            let retries = algorithms.into_iter().zip([&unscaled, self.settings, self.settings]);
            retries
                .filter(|&retry| Some(retry) != tried)
                .find_map(|(algorithm, settings)| {
                    self.unreduced(settings, Start::Cold, algorithm).ok()
                })
                .ok_or(failure)
        })
    }

    fn forced(&self) -> Algorithm {
        match self.settings.method {
            Method::Primal => Algorithm::Primal,
            Method::Dual => Algorithm::Dual,
            _ => Algorithm::Auto,
        }
    }

    /// A verified answer by way of the network simplex, which the general one gives a basis.
    fn on_graph(&mut self) -> Option<Outcome> {
        let (problem, settings) = (self.problem, self.settings);
        // The network simplex has one pivot rule, and keeps no exact limit on pivots.
        let is_free = self.forced() == Algorithm::Auto
            && settings.pricing == Pricing::Auto
            && self.control.iteration_limit.is_none();
        let mut network = is_free.then(|| Network::for_whole(problem))??;
        let status = network.solve(self.control);
        (self.iterations, self.degenerate) = network.pivots();
        let outcome = match network.outcome(status)? {
            Outcome::Optimal(point) => {
                self.unreduced(settings, Start::Optimum(&point), Algorithm::Primal).ok()
            }
            proven if verify::outcome(problem, &proven).is_ok() => Some(proven),
            Outcome::Stopped { reason, .. } => Some(Outcome::stopped(reason, None)),
            _ => None,
        };
        self.algorithm = outcome.is_some().then_some(Algorithm::Primal);
        outcome
    }

    /// The answer by way of sifting, not yet verified. Presolve would cost more than all of it.
    fn sifted(&mut self) -> Option<Outcome> {
        let (problem, settings) = (self.problem, self.settings);
        if self.forced() != Algorithm::Auto || !sifting::suits(problem) {
            return None;
        }
        // A part's dual objective is no bound on the whole.
        let quiet = Control { progress: None, ..self.control.clone() };
        sifting::sift(problem, settings, |part| self.pivot(part, Algorithm::Auto, &quiet).ok())
    }

    /// The answer by way of presolve, not yet verified.
    fn presolved(&mut self) -> Option<Outcome> {
        if !self.settings.presolve {
            return None;
        }
        let Presolved::Reduced(reduced, postsolve) = presolve(self.problem, self.control) else {
            return None;
        };
        let mut simplex = Simplex::new(&reduced, self.settings);
        let algorithm = self.prepare(&mut simplex, Start::Cold, self.forced());
        let outcome = self.pivot(&mut simplex, algorithm, self.control).ok()?;
        drop(simplex);
        Some(postsolve.outcome(self.problem, &reduced, outcome))
    }

    /// A verified answer with no presolve, with ever tighter tolerances.
    fn unreduced(
        &mut self,
        settings: &Settings,
        start: Start<'_>,
        algorithm: Algorithm,
    ) -> Result<Outcome, Failure> {
        let mut simplex = Simplex::new(self.problem, settings);
        let mut algorithm = self.prepare(&mut simplex, start, algorithm);
        let mut complaint = String::new();
        for factor in TIGHTENINGS {
            simplex.set_tolerances(factor * PRIMAL, factor * DUAL);
            let outcome = self.pivot(&mut simplex, algorithm, self.control)?;
            match (verify::outcome(self.problem, &outcome), outcome) {
                (Ok(()), outcome) => return Ok(outcome),
                (Err(_), stopped @ Outcome::Stopped { .. }) => return Ok(stopped),
                (Err(flaw), _) => complaint = flaw.to_string(),
            }
            algorithm = Algorithm::Auto;
        }
        Err(Failure::Numerical(format!("the answer failed its check: {complaint}")))
    }

    /// Gives `simplex` its first basis, and returns the algorithm to start with.
    fn prepare(&self, simplex: &mut Simplex, start: Start<'_>, algorithm: Algorithm) -> Algorithm {
        match start {
            Start::Basis(basis) => simplex.set_basis(basis),
            Start::Point(values) => {
                simplex.set_point(values);
                return Algorithm::Primal;
            }
            Start::Optimum(Point { values, duals, .. }) => {
                let level = crossover::level_variables(self.problem, duals);
                simplex.set_point_with(values, |variable| level[variable]);
                return Algorithm::Primal;
            }
            Start::Cold => {
                let algorithm =
                    if algorithm == Algorithm::Auto { simplex.cold_algorithm() } else { algorithm };
                // A pivot rule that was asked for starts as the textbooks have it.
                if algorithm == Algorithm::Primal && self.settings.pricing == Pricing::Auto {
                    simplex.crash();
                }
                return algorithm;
            }
        }
        algorithm
    }

    /// Solves within what is left of the iteration limit.
    fn pivot(
        &mut self,
        simplex: &mut Simplex,
        algorithm: Algorithm,
        control: &Control,
    ) -> Result<Outcome, Failure> {
        let iteration_limit =
            control.iteration_limit.map(|limit| limit.saturating_sub(self.iterations));
        let before = (simplex.iterations(), simplex.degenerate_iterations());
        let status = simplex.solve(algorithm, &Control { iteration_limit, ..control.clone() });
        if status == Status::Optimal {
            simplex.refine();
        }
        self.iterations += simplex.iterations() - before.0;
        self.degenerate += simplex.degenerate_iterations() - before.1;
        self.algorithm.get_or_insert(simplex.algorithm());
        simplex.outcome(status)
    }
}
