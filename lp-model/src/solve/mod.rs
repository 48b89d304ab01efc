//! From a model to the solver, and from its outcome to a named answer.

mod hints;
mod integer;
mod lazy;
mod options;
mod rule;
mod structure;

use std::time::Duration;

use lp_solver::certify::exact::Answer;
use lp_solver::{Control, Failure, Hints, Outcome, Problem, Run, Settings, StartUse};
use web_time::Instant;

pub use options::{Options, Progress};
pub use rule::RuleCandidate;
pub use structure::Structure;

use crate::model::Lowered;
use crate::vocabulary::Translate;
use crate::{
    Infeasible, Model, Point, Solution, SolveError, Statistics, StopReason, Stopped, Unbounded,
};

impl Model {
    /// Solves the model by the method that is predicted to be fastest, and verifies the answer.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let x = model.add_variable("x", 0..)?;
    /// let cap = model.add_constraint("cap", (2 * x).at_most(8))?;
    /// model.maximize(3 * x)?;
    /// let solution = model.solve()?;
    /// assert_eq!((solution.value(x), solution.dual(cap)), (4.0, 1.5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve(&self) -> Result<Solution, SolveError> {
        self.solve_with(&Options::default())
    }

    /// Solves for a test: the answer does not depend on the method, the options or the release.
    ///
    /// Of all optimal points, it is the one that takes each variable, in declaration order, as near
    /// to zero as the earlier ones allow. Likewise the duals, in constraint order. Each tie takes a
    /// warm solve, so on a large degenerate model this is much slower than [`solve`](Self::solve).
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let (x, y) = (model.add_variable("x", 0..)?, model.add_variable("y", 0..=3)?);
    /// model.add_constraint("total", (x + y).equals(5))?;
    /// let solution = model.solve_canonical()?;
    /// assert_eq!((solution.value(x), solution.value(y)), (2.0, 3.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_canonical(&self) -> Result<Solution, SolveError> {
        self.solve_with(&Options::default().canonical(true))
    }

    /// Solves from `previous`, which after a small edit takes a few pivots.
    ///
    /// `previous` may come from any method, and from a model that was built again: see [`Basis`](crate::Basis).
    /// If it has no [basis](Solution::basis), one is first found from its point. The new
    /// [reason](Solution::reason) says "warm", or why not. The new solution keeps the simplex's
    /// factors for the next call, so it takes a few times the memory of the model.
    ///
    /// In an integer model, the integer values of `previous` are tried as the first point.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// # let x = model.add_variable("x", 0..)?;
    /// let cap = model.add_constraint("cap", (2 * x).at_most(8))?;
    /// model.maximize(x)?;
    /// let before = model.solve()?;
    /// model.set_rhs(cap, 10)?;
    /// let after = model.solve_from(&before)?;
    /// assert_eq!((before.value(x), after.value(x)), (4.0, 5.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_from(&self, previous: &Solution) -> Result<Solution, SolveError> {
        if self.needs_search(&Options::default()) {
            let mut options = Options::default();
            options.start_values = self.integer_values_in(previous);
            return self.solve_with(&options);
        }
        let start = previous.basis_to_start_from().cloned().ok_or(StartUse::NoBasis);
        let mut options = Options::default();
        options.start = start.clone().ok();
        options.missing_start = start.err();
        self.solve_with(&options)
    }

    /// Solves as `options` say.
    pub fn solve_with(&self, options: &Options) -> Result<Solution, SolveError> {
        if self.needs_search(options) {
            return self.solve_integer(options, None);
        }
        let mut kept = None;
        let solution = self.solve_by(options, |problem, settings, hints, control| {
            let state = hints.basis.and(options.start.as_ref()).and_then(|it| it.state_for(self));
            let run;
            (run, kept) = lp_solver::solve_warm(problem, state, settings, hints, control)?;
            Ok(run)
        })?;
        // Exact arithmetic may have gone on to another basis.
        if let (Some(basis), Some(state), false) = (solution.basis(), kept, options.exact) {
            basis.keep(state);
        }
        Ok(solution)
    }

    pub(crate) fn solve_by(
        &self,
        options: &Options,
        solve: impl FnOnce(&Problem, &Settings, Hints<'_>, &Control) -> Result<Run, Failure>,
    ) -> Result<Solution, SolveError> {
        let started = Instant::now();
        options.check()?;
        self.check_continuous()?;
        let lowered = self.lower();
        let basis = options.start.as_ref().and_then(|basis| basis.lower_if_related(&lowered));
        let known = hints::Known::of(&lowered);
        let hints = known.hints(basis.as_ref());
        let control = options.control(self.sense(), started);
        let solve = |settings: &Settings| solve(&lowered.problem, settings, hints, &control);
        let (mut run, exact) = run_as_asked(&lowered.problem, options, &control, solve)?;
        let unrelated = (options.start.is_some() && basis.is_none()).then_some(StartUse::Unrelated);
        run.reason.start = run.reason.start.or(unrelated).or(options.missing_start);
        conclude(&lowered, run, exact, started.elapsed())
    }

    pub(crate) fn check_continuous(&self) -> Result<(), SolveError> {
        self.integer_variables().next().map_or(Ok(()), |first| {
            let (first, count) = (self.name_of(first).into(), self.integer_variables().count());
            Err(SolveError::IntegerVariables { first, count })
        })
    }
}

/// Runs `solve`, and then exact arithmetic if `options` ask for it.
fn run_as_asked(
    problem: &Problem,
    options: &Options,
    control: &Control,
    solve: impl FnOnce(&Settings) -> Result<Run, Failure>,
) -> Result<(Run, Option<Answer>), SolveError> {
    let result = if options.exact {
        lp_solver::solve_exactly(problem, &options.settings, control, solve)
    } else {
        solve(&options.settings).map(|run| (run, None))
    };
    result.map_err(SolveError::of)
}

/// Gives a verified `run` on `lowered` the model's names and sense. `exact` is the answer that it
/// was rounded from, if that was asked for.
pub(crate) fn conclude(
    lowered: &Lowered<'_>,
    run: Run,
    exact: Option<Answer>,
    elapsed: Duration,
) -> Result<Solution, SolveError> {
    let statistics = Statistics::new(lowered, &run, elapsed);
    conclude_with(lowered, run, exact, statistics)
}

pub(crate) fn conclude_with(
    lowered: &Lowered<'_>,
    run: Run,
    exact: Option<Answer>,
    statistics: Statistics,
) -> Result<Solution, SolveError> {
    match run.outcome {
        Outcome::Optimal(point) => {
            let optimum = if let Some(Answer::Optimal(it)) = exact { Some(*it) } else { None };
            let solution = Solution::new(lowered, point, None, statistics);
            Ok(solution.with_exact_objective(run.exact_objective).with_fractions(lowered, optimum))
        }
        Outcome::WithinGap { point, bound } => {
            Ok(Solution::new(lowered, point, Some(bound), statistics))
        }
        Outcome::Infeasible { farkas } => {
            let mut proof = Infeasible::new(lowered, &farkas, statistics);
            if let Some(Answer::Infeasible { farkas }) = exact {
                proof = proof.with_fractions(lowered, &farkas);
            }
            Err(SolveError::Infeasible(proof.into()))
        }
        Outcome::Unbounded { values, ray } => {
            let mut proof = Unbounded::new(lowered, values, &ray, statistics);
            if let Some(Answer::Unbounded { values, ray }) = exact {
                proof = proof.with_fractions(lowered, values, &ray);
            }
            Err(SolveError::Unbounded(proof.into()))
        }
        Outcome::Stopped { reason, values, bound, .. } => {
            let reason = StopReason::raise(reason);
            let best = values.map(|values| Point::new(lowered, values));
            let bound = bound.is_finite().then(|| lowered.model.sense().orient(bound));
            Err(SolveError::Stopped(Stopped { reason, best, bound, statistics }.into()))
        }
    }
}
