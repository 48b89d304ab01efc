//! The solve of a model with integer variables.

use lp_solver::certify::exact::Answer;
use lp_solver::integer::{self, IntegerRun, Milestone, Request, Row};
use lp_solver::{Choice, Control, Hints, Method, Outcome, Problem, Settings};
use web_time::Instant;

use super::hints::Known;
use super::{conclude_with, lazy};
use crate::model::Lowered;
use crate::{Model, Options, Round, Sense, Solution, SolveError, Statistics, Var};

/// Is given the columns' values at a candidate, and returns the rows that it violates.
pub(crate) type LazyRows<'a> = &'a dyn Fn(&Lowered<'_>, &[f64]) -> Vec<Row>;

impl Model {
    /// Whether `options` lead to an integer search.
    pub(crate) fn needs_search(&self, options: &Options) -> bool {
        matches!(options.settings.method, Method::BranchAndCut | Method::BranchAndPrice)
            || self.integer_variables().next().is_some()
    }

    /// The values that `previous` gives this model's integer variables, by handle or else by name.
    pub(super) fn integer_values_in(&self, previous: &Solution) -> Vec<(Var, f64)> {
        let earlier = previous.model();
        let value = |var| {
            let same = earlier.contains(var).then_some(var);
            Some((var, previous.value(same.or_else(|| earlier.variable(self.name_of(var)))?)))
        };
        self.integer_variables().filter_map(value).collect()
    }

    pub(crate) fn solve_integer(
        &self,
        options: &Options,
        lazy: Option<LazyRows<'_>>,
    ) -> Result<Solution, SolveError> {
        let started = Instant::now();
        options.check()?;
        let lowered = self.lower();
        let (integer, start) = (lowered.integer_columns(), lowered.start(&options.start_values)?);
        let lazy = lazy.map(|lazy| |values: &[f64]| lazy(&lowered, values));
        let known = Known::of(&lowered);
        let request = Request {
            hints: known.hints(None),
            node_limit: options.node_limit,
            start: start.as_deref(),
            lazy_rows: lazy.as_ref().map(|lazy| lazy as integer::LazyRows<'_>),
            is_exact: options.exact,
            ..Request::new(&integer)
        };
        let control = options.control(self.sense(), started);
        let mut found = integer::solve(&lowered.problem, request, &options.settings, &control)
            .map_err(SolveError::of)?;
        let mut exact = match options.exact {
            true => exact_point(&lowered.problem, &integer, &mut found, options, &control)?,
            false => None,
        };
        if let (Choice::Pricing(choice), Sense::Maximize) =
            (&mut found.run.reason.choice, self.sense())
        {
            choice.negate_bounds();
        }
        let added = found.lazy_rows.len();
        let extended = (added > 0).then(|| lazy::with_rows(&lowered, &found.lazy_rows));
        let lowered = extended.as_ref().map_or(lowered, Model::lower);
        lazy::reorder(&mut found.run, exact.as_mut(), self.constraint_count(), added);
        let mut statistics = Statistics::new(&lowered, &found.run, started.elapsed());
        statistics.nodes = Some(found.nodes);
        let step = |&Milestone { nodes, objective, bound }| {
            (nodes, Round::new(self.sense(), &lp_solver::Round { objective, bound }))
        };
        statistics.search = found.history.iter().map(step).collect();
        if exact.is_some() {
            statistics.reason += "; the point is exact, and the bound is not";
        }
        conclude_with(&lowered, found.run, exact, statistics)
    }
}

impl Lowered<'_> {
    /// Whether each column must be whole.
    pub(crate) fn integer_columns(&self) -> Vec<bool> {
        let mut integer = vec![false; self.problem.columns()];
        let columns = self.model.integer_variables().filter_map(|var| self.position(var));
        columns.for_each(|column| integer[column] = true);
        integer
    }

    /// A value for each column, or NaN.
    fn start(&self, values: &[(Var, f64)]) -> Result<Option<Vec<f64>>, SolveError> {
        if values.is_empty() {
            return Ok(None);
        }
        let mut start = vec![f64::NAN; self.problem.columns()];
        for &(var, value) in values {
            let foreign = "the start has a variable that is not in the model";
            start[self.position(var).ok_or_else(|| SolveError::InvalidOption(foreign.into()))?] =
                value;
        }
        Ok(Some(start))
    }
}

/// The optimum in fractions of the LP with the integers fixed as `found` has them.
fn exact_point(
    problem: &Problem,
    integer: &[bool],
    found: &mut IntegerRun,
    options: &Options,
    control: &Control,
) -> Result<Option<Answer>, SolveError> {
    let Outcome::Optimal(point) = &found.run.outcome else { return Ok(None) };
    let mut fixed = integer::fix_integers(problem, integer, &point.values);
    integer::append_rows(&mut fixed, &found.lazy_rows);
    let settings = Settings { method: Method::Simplex, ..options.settings.clone() };
    let (hints, control) =
        (Hints { basis: point.basis.as_ref(), ..Hints::default() }, control.inner());
    let solve = |settings: &Settings| lp_solver::solve(&fixed, settings, hints, &control);
    let (run, answer) =
        lp_solver::solve_exactly(&fixed, &settings, &control, solve).map_err(SolveError::of)?;
    found.run.outcome = match run.outcome {
        optimal @ Outcome::Optimal(_) => optimal,
        Outcome::Stopped { reason, .. } => {
            let values = Some(point.values.clone());
            Outcome::Stopped { reason, values, duals: None, bound: found.bound }
        }
        _ => {
            let why = "the best point holds within the tolerance, but not exactly";
            return Err(SolveError::Numerical(why.into()));
        }
    };
    found.run.exact_objective = run.exact_objective;
    Ok(answer)
}
