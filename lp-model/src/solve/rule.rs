//! Vector space decomposition by the user's own rule.

use lp_solver::methods::degeneracy::Candidate;
use lp_solver::{ColumnIndex, Hints, RowIndex, Variable};
use web_time::Instant;

use super::{Options, conclude};
use crate::{Constraint, Method, Model, Solution, SolveError, Var};

/// A variable, or a constraint's activity, as the rule of [`Model::solve_by_rule`] sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RuleCandidate {
    /// The variable, unless this is an activity.
    pub variable: Option<Var>,
    /// The constraint, if this is its activity.
    pub constraint: Option<Constraint>,
    /// Its value at the present point.
    pub value: f64,
    /// Whether it is strictly between its bounds.
    pub interior: bool,
    /// Whether it was in the first basis or has moved since, and has not ended a step after that.
    /// While a rule chooses just these, they are the basis of the primal simplex.
    pub basic: bool,
}

impl Model {
    /// Solves by vector space decomposition. Before each step, `rule` chooses the variables and
    /// activities whose reduced costs are fixed at zero; the others are priced by an LP.
    ///
    /// Choosing the [`basic`](RuleCandidate::basic) ones gives the primal simplex's step, the
    /// [`interior`](RuleCandidate::interior) ones that of IPS, and none that of MMCC. A rule that has
    /// not ended after 20 steps per candidate gives way to IPS, and the reason says so. The model is
    /// not presolved, so that the rule sees all of it.
    ///
    /// ```
    /// use lp_model::{Method, Options, lp};
    ///
    /// let (model, plan) = lp! {
    ///     var x >= 0;
    ///     var y >= 0;
    ///     maximize 2 * x + 3 * y;
    ///     x + y <= 4;
    ///     y - x <= 0;
    /// }?;
    /// let solution = model.solve_by_rule(&Options::default(), |candidate| {
    ///     candidate.interior && candidate.variable != Some(plan.y)
    /// })?;
    /// assert!((solution.objective() - 10.0).abs() < 1e-9);
    /// assert_eq!(solution.method(), Method::VectorSpace);
    /// assert_eq!(solution.statistics().degenerate_iterations, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_by_rule(
        &self,
        options: &Options,
        mut rule: impl FnMut(&RuleCandidate) -> bool,
    ) -> Result<Solution, SolveError> {
        let started = Instant::now();
        options.check()?;
        let method = options.chosen_method();
        if !matches!(method, Method::Auto | Method::VectorSpace) {
            let why = format!("a rule cannot steer the method {method:?}");
            return Err(SolveError::InvalidOption(why));
        }
        self.check_continuous()?;
        let lowered = self.lower();
        let problem = &*lowered.problem;
        let named = &mut |Candidate { variable, value, interior, basic }| {
            let (variable, constraint) = match variable {
                Variable::Column(ColumnIndex(at)) if lowered.is_helper_column(at) => {
                    return interior;
                }
                Variable::Row(RowIndex(at)) if lowered.is_helper_row(at) => return interior,
                Variable::Column(ColumnIndex(column)) => (Some(lowered.variable(column)), None),
                Variable::Row(RowIndex(row)) => (None, Some(lowered.constraint(row))),
            };
            rule(&RuleCandidate { variable, constraint, value, interior, basic })
        };
        let basis = options.start.as_ref().map(|basis| basis.lower(&lowered));
        let hints = Hints { basis: basis.as_ref(), ..Hints::default() };
        let control = options.control(self.sense(), started);
        let (run, exact) = super::run_as_asked(problem, options, &control, |settings| {
            lp_solver::solve_by_rule(problem, named, settings, hints, &control)
        })?;
        conclude(&lowered, run, exact, started.elapsed())
    }
}
