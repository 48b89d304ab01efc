//! Solves from a given basis, which keep their simplex for the next one.

use super::solvers::Extension;
use crate::methods::simplex::Simplex;
use crate::methods::whole::{GeneralSimplex, SimplexVariant};
use crate::restore::crossover;
use crate::{
    Basis, Control, Failure, Hints, Method, Outcome, Point, Problem, Run, Settings, Start,
};

/// A simplex with its scaling, its factors and its edge weights, and the problem that it holds.
pub struct WarmState {
    problem: Problem,
    basis: Basis,
    settings: Settings,
    simplex: Simplex,
}

impl WarmState {
    /// The simplex on `problem` at `basis`.
    pub fn new(problem: Problem, basis: Basis, settings: &Settings) -> Self {
        let mut simplex = Simplex::new(&problem, settings);
        simplex.set_basis(&basis);
        simplex.refine();
        Self { problem, basis, settings: settings.clone(), simplex }
    }

    /// A copy of the simplex that holds `problem` at `basis`, if few edits lead there. The state
    /// stays as it is, so every solve from it gives the same answer.
    fn edited(&self, problem: &Problem, basis: &Basis, settings: &Settings) -> Option<Simplex> {
        let choices = |it: &Settings| (it.pricing, it.update, it.scaling);
        let fits = choices(settings) == choices(&self.settings)
            && basis.columns.starts_with(&self.basis.columns)
            && basis.rows.starts_with(&self.basis.rows);
        fits.then(|| self.simplex.with_changes(&self.problem, problem)).flatten()
    }
}

/// Like [`solve`](super::solve). If the simplex starts from the basis in `hints`, it goes on from
/// `state` where that is at the same basis, and leaves a state of its own at the optimum.
pub fn solve_warm(
    problem: &Problem,
    state: Option<&WarmState>,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<(Run, Option<WarmState>), Failure> {
    let is_simplex = matches!(settings.method, Method::Auto | Method::Simplex);
    let Some(basis) = hints.basis.filter(|_| is_simplex) else {
        return Ok((super::solve(problem, settings, hints, control)?, None));
    };
    let mut solver = match state.and_then(|state| state.edited(problem, basis, settings)) {
        Some(simplex) => GeneralSimplex::resume(simplex),
        None => {
            let start = Start::Basis(basis.clone());
            GeneralSimplex::new(problem, settings, SimplexVariant::AUTO, &start)
        }
    };
    let extension = Extension::Simplex(Some(&mut solver));
    let run = super::solve_extended(problem, settings, hints, control, extension)?;
    let simplex = solver.simplex;
    let state = match &run.outcome {
        // A retry or the canonical answer may have ended elsewhere.
        Outcome::Optimal(Point { basis: Some(basis), .. }) if *basis == simplex.basis() => {
            let (problem, basis, settings) = (problem.clone(), basis.clone(), settings.clone());
            Some(WarmState { problem, basis, settings, simplex })
        }
        _ => None,
    };
    Ok((run, state))
}

/// An optimal basis of `problem`, found from a `point` that is optimal or nearly so and has none.
pub fn basis_near(problem: &Problem, point: Point) -> Option<Basis> {
    let (settings, control) = (Settings::default(), Control::default());
    let vertex = crossover::to_vertex(problem, &Outcome::Optimal(point), &settings, &control);
    match vertex.ok()??.outcome {
        Outcome::Optimal(point) => point.basis,
        _ => None,
    }
}
