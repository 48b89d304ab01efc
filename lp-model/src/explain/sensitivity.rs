//! How far the data can move before the answer changes.

use std::fmt;

use lp_solver::analysis;
use lp_solver::integer::fix_integers;
use web_time::Instant;

use super::ExplainError;
use crate::answer::statuses;
use crate::model::ByHandle;
use crate::text::{Decimals, Table};
use crate::{BasisStatus, Bounds, Constraint, Handle, Options, Solution, Var};

/// The ranges of an optimal [`Solution`]. Each is for one number, with all others as they are.
///
/// A range is always safe. Beyond it the optimal basis changes; at a degenerate optimum, another
/// basis may keep the same values or duals optimal for longer.
///
/// The ranges of an integer model are those of the LP in which its integer variables are fixed. They
/// do not say when other whole values become better.
///
/// `Display` prints every variable and constraint.
#[derive(Clone, Debug)]
pub struct Sensitivity {
    solution: Solution,
    ranges: ByHandle<Bounds>,
    statuses: ByHandle<BasisStatus>,
}

impl Solution {
    /// How far a constraint's activity is from its nearest side: zero if it binds.
    #[track_caller]
    pub fn slack(&self, constraint: Constraint) -> f64 {
        let (sides, activity) = (self.model().bounds(constraint), self.activity(constraint));
        (activity - sides.lower).min(sides.upper - activity).max(0.0) + 0.0
    }

    /// The ranges of costs and right-hand sides, and the basis statuses. If the solution has no
    /// [basis](Self::basis), as after Dantzig-Wolfe, one is found by crossover.
    ///
    /// ```
    /// # use lp_model::{Bounds, Model};
    /// let mut model = Model::new();
    /// let (tables, chairs) = (model.add_variable("t", 0..)?, model.add_variable("c", 0..=40)?);
    /// let wood = model.add_constraint("wood", (4 * tables + chairs).at_most(100))?;
    /// model.maximize(50 * tables + 20 * chairs)?;
    /// let sensitivity = model.solve()?.sensitivity()?;
    /// assert_eq!(sensitivity.cost_range(tables), Bounds::new(0, 80));
    /// assert_eq!(sensitivity.rhs_range(wood), Bounds::from(40..));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sensitivity(&self) -> Result<Sensitivity, ExplainError> {
        self.sensitivity_with(&Options::default())
    }

    /// Like [`sensitivity`](Self::sensitivity), under the time limit and the cancel flag of
    /// `options`.
    pub fn sensitivity_with(&self, options: &Options) -> Result<Sensitivity, ExplainError> {
        if !self.is_optimal() {
            return Err(ExplainError::NotOptimal);
        }
        let (model, sense) = (self.model(), self.model().sense());
        let (control, lowered) = (options.control(sense, Instant::now()), model.lower());
        let point = self.lower(&lowered);
        let integer = lowered.integer_columns();
        let fixed = integer
            .contains(&true)
            .then(|| fix_integers(&lowered.problem, &integer, &point.values));
        let problem = fixed.as_ref().unwrap_or(&lowered.problem);
        let found = analysis::ranging(problem, &point, &control).map_err(ExplainError::of)?;
        let between = |a: f64, b: f64| Bounds::new(a.min(b) + 0.0, a.max(b) + 0.0);
        let costs = found.costs.iter().map(|&(a, b)| between(sense.orient(a), sense.orient(b)));
        let sides = found.sides.iter().map(|&(a, b)| between(a, b));
        let ranges = ByHandle {
            variables: lowered.by_variable(costs.collect(), Bounds::FREE),
            constraints: lowered.by_constraint(sides.collect(), Bounds::FREE),
        };
        Ok(Sensitivity {
            solution: self.clone(),
            ranges,
            statuses: statuses(&lowered, found.statuses),
        })
    }
}

impl Sensitivity {
    /// The solution that the ranges are of.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The coefficients of `var` in the objective for which the solution's values stay optimal.
    #[track_caller]
    pub fn cost_range(&self, var: Var) -> Bounds {
        self.ranges.get(self.solution.model(), var)
    }

    /// The right-hand sides for which the solution's duals stay optimal, so that the objective
    /// changes by the dual per unit. Of two different sides, it is the one nearest to the activity.
    #[track_caller]
    pub fn rhs_range(&self, constraint: Constraint) -> Bounds {
        self.ranges.get(self.solution.model(), constraint)
    }

    /// The place of a variable, or of a constraint's activity, in the optimal basis. If the
    /// solution is not a vertex, all that it has between their bounds count as basic.
    #[track_caller]
    pub fn status<H: Handle>(&self, handle: H) -> BasisStatus {
        self.statuses.get(self.solution.model(), handle)
    }

    fn status_word<H: Handle>(&self, handle: H) -> &'static str {
        let bounds = self.solution.model().bounds(handle);
        match self.status(handle) {
            BasisStatus::Basic => "basic",
            _ if bounds.lower == bounds.upper => "fixed",
            BasisStatus::AtLower => "lower",
            BasisStatus::AtUpper => "upper",
            BasisStatus::Free => "free",
        }
    }
}

impl fmt::Display for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (solution, model, decimals) = (&self.solution, self.solution.model(), Decimals::of(f));
        let fixed = model.integer_variables().next().map_or("", |_| " with the integers fixed");
        write!(
            f,
            "ranges{fixed}: the values hold over a cost's, and the duals over a right-hand side's"
        )?;
        let status = |var| if model.is_integer(var) { "integer" } else { self.status_word(var) };
        let variables = solution.variables().map(|it| {
            let range = self.cost_range(it.handle);
            (it.name, [it.value, it.reduced_cost, model.cost(it.handle), range.lower, range.upper])
        });
        let headings = ["value", "reduced cost", "cost", "cost from", "cost to"];
        Table::new("variable", headings, variables, decimals)
            .noted("status", model.variables().map(status))
            .write(f)?;
        let constraints = solution.constraints().map(|it| {
            let range = self.rhs_range(it.handle);
            (it.name, [it.activity, solution.slack(it.handle), it.dual, range.lower, range.upper])
        });
        let headings = ["activity", "slack", "dual", "rhs from", "rhs to"];
        Table::new("constraint", headings, constraints, decimals)
            .noted("status", model.constraints().map(|row| self.status_word(row)))
            .write(f)
    }
}
