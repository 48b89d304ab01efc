//! A verified answer with its prices.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use lp_solver::certify::exact::Optimum;

use crate::model::{ByHandle, Lowered};
use crate::number::gap;
use crate::{
    Basis, Constraint, Decomposition, ExactSolution, Family, Linear, Method, Model, Point,
    Statistics, Var,
};

/// A feasible point with duals that prove it optimal, or within the requested gap. Both were
/// checked on the model as it is written.
///
/// It keeps the model as it was solved, so later edits do not touch it. Reading it with a handle
/// of another model, or one added since, panics.
///
/// `Display` prints aligned tables for a snapshot test: see [`rounded`](Self::rounded).
#[derive(Clone)]
pub struct Solution {
    point: Point,
    /// Reduced costs and duals.
    prices: ByHandle<f64>,
    /// The solver's duals for the rows of convex pieces.
    helper_duals: Vec<f64>,
    /// Present if the solve ended within a gap.
    bound: Option<f64>,
    basis: Option<Basis>,
    /// For a solution without a basis, the one that a warm start has found from its point.
    nearby_basis: OnceLock<Option<Basis>>,
    exact: Option<Arc<ExactSolution>>,
    statistics: Statistics,
}

/// A variable's line of a [`Solution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VariableResult<'a> {
    /// The variable.
    pub handle: Var,
    /// Its name.
    pub name: Cow<'a, str>,
    /// Its value.
    pub value: f64,
    /// Its reduced cost.
    pub reduced_cost: f64,
}

/// A constraint's line of a [`Solution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConstraintResult<'a> {
    /// The constraint.
    pub handle: Constraint,
    /// Its name.
    pub name: Cow<'a, str>,
    /// Its left-hand side.
    pub activity: f64,
    /// Its dual.
    pub dual: f64,
}

impl Solution {
    pub(crate) fn new(
        lowered: &Lowered<'_>,
        point: lp_solver::Point,
        bound: Option<f64>,
        statistics: Statistics,
    ) -> Self {
        let sense = lowered.model.sense();
        let orient = |prices: Vec<f64>| prices.into_iter().map(|p| sense.orient(p) + 0.0).collect();
        let reduced_costs = orient(lowered.problem.reduced_costs(&point.duals));
        Self {
            helper_duals: point.duals[lowered.model.constraint_count()..].to_vec(),
            point: Point::new(lowered, point.values),
            prices: ByHandle {
                variables: lowered.by_variable(reduced_costs, 0.0),
                constraints: lowered.by_constraint(orient(point.duals), 0.0),
            },
            bound: bound.map(|bound| sense.orient(bound)),
            basis: point.basis.map(|basis| Basis::new(lowered, basis)),
            nearby_basis: OnceLock::new(),
            exact: None,
            statistics,
        }
    }

    /// The same with the `minimum` that exact arithmetic found, if it was asked.
    pub(crate) fn with_exact_objective(mut self, minimum: Option<f64>) -> Self {
        minimum.into_iter().for_each(|minimum| self.point.set_exact_objective(minimum));
        self
    }

    /// The same with the fractions of the `optimum` that it was rounded from.
    pub(crate) fn with_fractions(self, lowered: &Lowered<'_>, optimum: Option<Optimum>) -> Self {
        Self { exact: optimum.map(|it| ExactSolution::new(lowered, it).into()), ..self }
    }

    /// The solver's form of it, where `lowered` is that of its own model.
    pub(crate) fn lower(&self, lowered: &Lowered<'_>) -> lp_solver::Point {
        let model = self.model();
        let mut values: Vec<f64> = model.variables().map(|var| self.value(var)).collect();
        values.resize(lowered.problem.columns(), 0.0);
        lowered.evaluate_helpers(&mut values);
        let duals = model.constraints().map(|row| model.sense().orient(self.dual(row)));
        // The basis may be that of a vertex at which a helper is not at its piece's value.
        let basis = self.basis().filter(|_| lowered.helpers.is_empty());
        lp_solver::Point {
            values,
            duals: duals.chain(self.helper_duals.iter().copied()).collect(),
            basis: basis.map(|basis| basis.lower(lowered)),
        }
    }

    /// Its basis, or else an optimal one that is found from its point.
    pub(crate) fn basis_to_start_from(&self) -> Option<&Basis> {
        let find = || {
            let lowered = self.model().lower();
            let basis = lp_solver::basis_near(&lowered.problem, self.lower(&lowered))?;
            Some(Basis::new(&lowered, basis))
        };
        self.basis().or_else(|| self.nearby_basis.get_or_init(find).as_ref())
    }

    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        self.point.model()
    }

    /// The objective, constant included.
    pub fn objective(&self) -> f64 {
        self.point.objective()
    }

    /// Whether it is optimal. It is, unless [`Options::gap`](crate::Options::gap) ended the solve.
    pub fn is_optimal(&self) -> bool {
        self.bound.is_none()
    }

    /// A proven bound on the optimum: the objective itself, if this is optimal.
    pub fn bound(&self) -> f64 {
        self.bound.unwrap_or(self.objective())
    }

    /// `|objective - bound| / max(1, |objective|)`.
    pub fn gap(&self) -> f64 {
        gap(self.objective(), self.bound())
    }

    /// The value of a variable or an expression.
    #[track_caller]
    pub fn value(&self, of: impl Linear) -> f64 {
        self.point.value(of)
    }

    /// The values of a family of variables or expressions, under its keys.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let make = model.add_variables("make", ["Oslo", "Rome"], |_| 0..=5)?;
    /// model.maximize(make["Rome"] - make["Oslo"])?;
    /// let made = model.solve()?.values(&make);
    /// assert_eq!(made.nonzero().collect::<Vec<_>>(), [(&"Rome", 5.0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn values<K, T: Linear>(&self, family: &Family<K, T>) -> Family<K, f64> {
        self.point.values(family)
    }

    /// A variable's cost, less the duals times its coefficients: `c - A'y`.
    #[track_caller]
    pub fn reduced_cost(&self, var: Var) -> f64 {
        self.prices.get(self.model(), var)
    }

    /// The left-hand side of a constraint, with its variables moved left and its constants right.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> f64 {
        self.point.activity(constraint)
    }

    /// The change of the objective per unit added to the right-hand side, for either sense.
    #[track_caller]
    pub fn dual(&self, constraint: Constraint) -> f64 {
        self.prices.get(self.model(), constraint)
    }

    /// The duals of a family of constraints, under its keys.
    pub fn duals<K>(&self, family: &Family<K, Constraint>) -> Family<K, f64> {
        family.map(|&constraint| self.dual(constraint))
    }

    /// The variable called `name`, such as `make[Oslo,3]`.
    pub fn variable(&self, name: impl AsRef<str>) -> Option<VariableResult<'_>> {
        self.model().variable(name).map(|var| self.variable_result(var))
    }

    /// The constraint called `name`.
    pub fn constraint(&self, name: impl AsRef<str>) -> Option<ConstraintResult<'_>> {
        self.model().constraint(name).map(|constraint| self.constraint_result(constraint))
    }

    /// All variables, in declaration order.
    pub fn variables(&self) -> impl Iterator<Item = VariableResult<'_>> {
        self.model().variables().map(|var| self.variable_result(var))
    }

    /// All constraints, in declaration order.
    pub fn constraints(&self) -> impl Iterator<Item = ConstraintResult<'_>> {
        self.model().constraints().map(|constraint| self.constraint_result(constraint))
    }

    /// The same answer in fractions, if [`Options::exact`](crate::Options::exact) asked for it.
    pub fn exact(&self) -> Option<&ExactSolution> {
        self.exact.as_deref()
    }

    /// The basis, if the point is a vertex and the method knows it. The simplex does; after
    /// Dantzig-Wolfe it takes [`Options::crossover`](crate::Options::crossover).
    pub fn basis(&self) -> Option<&Basis> {
        self.basis.as_ref()
    }

    /// The method that did the work: never `Auto` or `Simplex`.
    pub fn method(&self) -> Method {
        self.statistics.method
    }

    /// Why that method, in a sentence.
    pub fn reason(&self) -> &str {
        &self.statistics.reason
    }

    /// After Dantzig-Wolfe: the blocks, the history of the bounds, and each block's part.
    pub fn decomposition(&self) -> Option<&Decomposition> {
        self.statistics.decomposition.as_ref()
    }

    /// The work that it took.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    fn variable_result(&self, handle: Var) -> VariableResult<'_> {
        let (value, reduced_cost) = (self.value(handle), self.reduced_cost(handle));
        VariableResult { handle, name: self.model().name_of(handle), value, reduced_cost }
    }

    fn constraint_result(&self, handle: Constraint) -> ConstraintResult<'_> {
        let (activity, dual) = (self.activity(handle), self.dual(handle));
        ConstraintResult { handle, name: self.model().name_of(handle), activity, dual }
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("model", self.model())
            .field("objective", &self.objective())
            .field("bound", &self.bound())
            .finish_non_exhaustive()
    }
}
