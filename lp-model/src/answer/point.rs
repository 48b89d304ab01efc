//! A feasible point.

use crate::expression::evaluate;
use crate::model::{ByHandle, Lowered};
use crate::{Constraint, ExactPoint, Family, Linear, Model};

/// A verified feasible point, with no claim to be optimal.
///
/// Reading it with a handle of another model, or one added since, panics.
#[derive(Clone, Debug)]
pub struct Point {
    model: Model,
    objective: f64,
    /// Values and activities.
    levels: ByHandle<f64>,
    pub(super) exact: Option<Box<ExactPoint>>,
}

impl Point {
    pub(crate) fn new(lowered: &Lowered<'_>, mut values: Vec<f64>) -> Self {
        lowered.evaluate_helpers(&mut values);
        // Adding zero turns -0 into 0.
        values.iter_mut().for_each(|value| *value += 0.0);
        let objective = lowered.model.sense().orient(lowered.problem.objective(&values)) + 0.0;
        let constraints = lowered.by_constraint(lowered.problem.matrix.times(&values), 0.0);
        let levels = ByHandle { variables: lowered.by_variable(values, 0.0), constraints };
        Self { model: lowered.model.clone(), objective, levels, exact: None }
    }

    /// Replaces the cost of the rounded values by the `minimum` that exact arithmetic found.
    pub(crate) fn set_exact_objective(&mut self, minimum: f64) {
        self.objective = self.model.sense().orient(minimum) + 0.0;
    }

    /// The same point in fractions, if [`Options::exact`](crate::Options::exact) proved it. The
    /// point of a stopped solve has none.
    pub fn exact(&self) -> Option<&ExactPoint> {
        self.exact.as_deref()
    }

    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The objective, constant included.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The value of a variable or an expression.
    #[track_caller]
    pub fn value(&self, of: impl Linear) -> f64 {
        if !of.pieces().is_empty() {
            return evaluate(&of, |var| self.levels.get(&self.model, var));
        }
        // With no closure in between, a panic names the caller's line.
        let (terms, constant) = of.parts();
        let mut sum = constant;
        for (var, coefficient) in terms {
            sum += coefficient * self.levels.get(&self.model, var);
        }
        sum
    }

    /// The values of a family of variables or expressions, under its keys.
    pub fn values<K, T: Linear>(&self, family: &Family<K, T>) -> Family<K, f64> {
        family.map(|member| self.value(member))
    }

    /// The left-hand side of a constraint, with its variables moved left and its constants right.
    #[track_caller]
    pub fn activity(&self, constraint: Constraint) -> f64 {
        self.levels.get(&self.model, constraint)
    }
}
