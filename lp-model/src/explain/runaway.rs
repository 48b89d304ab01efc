//! The variables that run away in an unbounded model.

use std::fmt;

use rustc_hash::FxHashMap;

use super::listing;
use crate::answer::shown;
use crate::expression::sum_of_pieces;
use crate::text::{Decimals, counted};
use crate::{Expr, Model, Unbounded, Var};
use lp_solver::numerics::sort::Sort;

/// The variables that can move together without end, while the objective improves.
#[derive(Clone, Debug)]
pub struct Runaway {
    model: Model,
    steps: Vec<(Var, f64)>,
}

impl Unbounded {
    /// The [ray](Self::ray) for a reader: what moves, what that gains, and where it was declared.
    ///
    /// ```
    /// # use lp_model::{Model, SolveError};
    /// let mut model = Model::new();
    /// let (buy, sell) = (model.add_variable("buy", 0..)?, model.add_variable("sell", 0..)?);
    /// model.add_constraint("stock", sell.at_most(buy))?;
    /// model.maximize(3 * sell - 2 * buy)?;
    /// let Err(SolveError::Unbounded(proof)) = model.solve() else { panic!("trade has no limit") };
    /// let runaway = proof.runaway();
    /// assert_eq!(runaway.steps(), [(sell, 1.0), (buy, 1.0)]);
    /// assert_eq!(runaway.objective_step(), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn runaway(&self) -> Runaway {
        let model = self.model().clone();
        let mut steps: Vec<_> = shown(self.ray()).collect();
        let loss = |&(var, step): &(Var, f64)| {
            // Rounded, so that noise does not reorder equal gains.
            Decimals(12).round(model.sense().orient(model.cost(var) * step))
        };
        steps.sort_rising(loss);
        Runaway { model, steps }
    }
}

impl Runaway {
    /// The model as it was solved.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Each variable's change in one step, the largest of size one. Those that gain most are first.
    pub fn steps(&self) -> &[(Var, f64)] {
        &self.steps
    }

    /// The objective's change in one step. With `abs`, `max` or `min`, it is that far along the ray.
    pub fn objective_step(&self) -> f64 {
        let linear: f64 = self.steps.iter().map(|&(var, step)| self.model.cost(var) * step).sum();
        // Far enough along the ray, the constants inside a piece no longer decide its slope.
        let steps: FxHashMap<Var, f64> = self.steps.iter().copied().collect();
        let slope = |it: &Expr| it.terms().map(|t| t.1 * steps.get(&t.0).unwrap_or(&0.0)).sum();
        linear + sum_of_pieces(&self.model.objective().pieces, slope)
    }
}

impl fmt::Display for Runaway {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = Decimals::of(f);
        let motion = |amount: f64| {
            let verb = if amount > 0.0 { "rises" } else { "falls" };
            format!("{verb} by {}", listing::visible(amount.abs(), decimals))
        };
        let variables = counted(self.steps.len(), "variable");
        let gain = motion(self.objective_step());
        write!(f, "ray: nothing stops {variables}, and with each step the objective {gain}")?;
        listing::write(f, &self.steps, |&(var, step)| {
            let mut text = format!("{} {}", self.model.name_of(var), motion(step));
            let part = self.model.cost(var) * step;
            if part != 0.0 {
                let sign = if part > 0.0 { "+" } else { "" };
                text += &format!(" (objective {sign}{})", listing::visible(part, decimals));
            }
            (text, self.model.source_line(var))
        })
    }
}
