//! The choice of `S`, and the record of a step.

use crate::Variable;

/// What a rule knows of a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    /// The column, or the row whose activity it is.
    pub variable: Variable,
    /// Its value.
    pub value: f64,
    /// Whether it is strictly between its bounds.
    pub interior: bool,
    /// Whether it was in the first basis or has moved since, and has not ended a step after that.
    /// While a rule chooses just these variables, they are the basis of the primal simplex.
    pub basic: bool,
}

/// The set `S` of variables whose reduced costs are fixed at zero.
pub enum Subspace<'a> {
    /// Those strictly between their bounds, with the reduced problem solved after each step: the
    /// Improved Primal Simplex.
    Interior,
    /// None: minimum mean cycle cancelling.
    Empty,
    /// Those for which the rule, asked anew before each step, says so.
    Rule(&'a mut dyn FnMut(Candidate) -> bool),
}

/// A step that was taken. Its mean and length are measured on the scaled problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DescentStep {
    /// The pricing problem's optimum: the cost per unit of change outside `S`. Minus infinity if
    /// the members of `S` improve the objective by themselves.
    pub mean: f64,
    /// The total change outside `S`; zero in a degenerate step.
    pub length: f64,
    /// The objective after the step, and after the reduced problem if there is one.
    pub objective: f64,
}
