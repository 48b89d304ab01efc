//! Answers as text for snapshot tests.

use std::fmt;

use crate::text::{Decimals, Table};
use crate::{Solution, SolveError};

/// A [`Solution`] or a [`SolveError`] that prints, and with the `serde` feature serializes, to a
/// chosen number of decimals.
#[derive(Debug)]
pub struct Rounded<'a, T> {
    pub(super) answer: &'a T,
    pub(super) decimals: Decimals,
}

impl<T> Clone for Rounded<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Rounded<'_, T> {}

impl Solution {
    /// Shows at most `decimals` decimals, as `{:.2}` does too. The default is six. No number has
    /// more than ten significant digits or twelve decimals, which is where noise begins.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let x = model.add_variable("x", 0..)?;
    /// model.add_constraint("cap", (3 * x).at_most(2))?;
    /// model.maximize(x)?;
    /// let expected = "\
    /// optimal
    /// objective: 0.67
    ///
    /// variable  value  reduced cost
    /// x          0.67             0
    ///
    /// constraint  activity  dual
    /// cap                2  0.33";
    /// assert_eq!(model.solve_canonical()?.rounded(2).to_string(), expected);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rounded(&self, decimals: usize) -> Rounded<'_, Self> {
        Rounded { answer: self, decimals: Decimals(decimals) }
    }

    pub(super) fn status(&self) -> &'static str {
        if self.is_optimal() { "optimal" } else { "within-gap" }
    }
}

impl SolveError {
    /// Shows at most `decimals` decimals, like [`Solution::rounded`].
    pub fn rounded(&self, decimals: usize) -> Rounded<'_, Self> {
        Rounded { answer: self, decimals: Decimals(decimals) }
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Rounded { answer: self, decimals: Decimals::of(f) }.fmt(f)
    }
}

impl fmt::Display for Rounded<'_, Solution> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { answer: solution, decimals } = *self;
        write!(f, "{}\nobjective: {}", solution.status(), decimals.text(solution.objective()))?;
        if !solution.is_optimal() {
            write!(f, "\nbound: {}", decimals.text(solution.bound()))?;
        }
        let variables =
            solution.variables().map(|line| (line.name, [line.value, line.reduced_cost]));
        Table::new("variable", ["value", "reduced cost"], variables, decimals).write(f)?;
        let constraints =
            solution.constraints().map(|line| (line.name, [line.activity, line.dual]));
        Table::new("constraint", ["activity", "dual"], constraints, decimals).write(f)?;
        let values =
            solution.model().expressions().map(|(name, sum)| (name, [solution.value(sum)]));
        Table::new("expression", ["value"], values, decimals).write(f)
    }
}

impl fmt::Display for Rounded<'_, SolveError> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.answer.write(f, self.decimals)
    }
}
