//! Copies a good_lp problem into a model.
//!
//! good_lp keeps a problem's fields private, and shows them only to a solver of the lp-solvers
//! crate. Such a solver must answer in `f32`, which would spoil a verified point. So the one here
//! solves nothing: it copies the variables and the objective, and answers with each variable's
//! position. The real values are then kept in `f64`, by position.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::lp_solvers::{self as bridge, LpSolution, LpSolver};
use good_lp::variable::UnsolvedProblem;
use good_lp::{
    Constraint, Expression, IntoAffineExpression, ProblemVariables, ResolutionError, Solution as _,
    SolverModel as _, Variable,
};
use lp_solvers::lp_format::{AsVariable, LpObjective, LpProblem, WriteToLpFileFormat};
use lp_solvers::solvers::{Solution, SolverTrait, Status};

use crate::{Bounds, Expr, Model, Sense, Var};

/// A position is stored in the bits of an `f32`, counted from those of the least normal number.
const FIRST_POSITION: u32 = f32::MIN_POSITIVE.to_bits();

pub(super) struct Imported {
    pub model: Model,
    pub variables: Vec<Var>,
    pub positions: Positions,
}

impl Imported {
    pub fn new(problem: UnsolvedProblem) -> Result<Self, ResolutionError> {
        let copier = Copier::default();
        let positions = Positions(problem.using(LpSolver(copier.clone())).solve()?);
        let model = copier.0.take();
        Ok(Self { variables: model.variables().collect(), model, positions })
    }

    pub fn add_constraint(&mut self, constraint: &Constraint) -> Result<(), ResolutionError> {
        let (expression, mut sum) = (constraint.expression(), Expr::new());
        for (variable, coefficient) in expression.linear_coefficients() {
            sum.add_scaled(coefficient, self.variables[self.positions.of(variable)]);
        }
        let side = -IntoAffineExpression::constant(expression);
        let relation = if constraint.is_equality() { sum.equals(side) } else { sum.at_most(side) };
        // good_lp's names may repeat, and ours may not.
        let name =
            format!("{}#{}", constraint.name().unwrap_or("c"), self.model.constraint_count());
        self.model.add_constraint(&name, relation).map_err(|error| error.to_string())?;
        Ok(())
    }
}

pub(super) struct Positions(LpSolution);

impl Positions {
    pub fn of(&self, variable: Variable) -> usize {
        ((self.0.value(variable) as f32).to_bits() - FIRST_POSITION) as usize
    }
}

/// Only good_lp's own models can make a [`ConstraintReference`], so an empty one numbers them.
pub(super) struct References(bridge::Model<Unused>);

impl References {
    pub fn new() -> Self {
        Self(ProblemVariables::new().minimise(0).using(LpSolver(Unused)))
    }

    pub fn next(&mut self) -> ConstraintReference {
        self.0.add_constraint(Expression::default().leq(0))
    }
}

#[derive(Clone)]
pub(super) struct Unused;

impl SolverTrait for Unused {
    fn run<'a, P: LpProblem<'a>>(&self, _: &'a P) -> Result<Solution, String> {
        Ok(Solution::new(Status::NotSolved, Default::default()))
    }
}

#[derive(Clone, Default)]
struct Copier(Rc<RefCell<Model>>);

impl SolverTrait for Copier {
    fn run<'a, P: LpProblem<'a>>(&self, problem: &'a P) -> Result<Solution, String> {
        let mut model = self.0.borrow_mut();
        let mut positions = Solution::new(Status::Optimal, Default::default());
        for (bits, variable) in (FIRST_POSITION..).zip(problem.variables()) {
            let name = variable.name();
            let bounds = Bounds::new(variable.lower_bound(), variable.upper_bound());
            let added = match variable.is_integer() {
                true => model.add_integer(name, bounds),
                false => model.add_variable(name, bounds),
            };
            added.map_err(|error| error.to_string())?;
            positions.results.insert(name.to_owned(), f32::from_bits(bits));
        }
        let text = fmt::from_fn(|out| problem.objective().to_lp_file_format(out)).to_string();
        let objective =
            parse_sum(&text, &model).ok_or("good_lp's objective has an unknown form")?;
        let sense = match problem.sense() {
            LpObjective::Minimize => Sense::Minimize,
            LpObjective::Maximize => Sense::Maximize,
        };
        model.set_objective(sense, objective).map_err(|error| error.to_string())?;
        Ok(positions)
    }
}

/// good_lp writes each term as its exact coefficient, a blank and a name.
fn parse_sum(text: &str, model: &Model) -> Option<Expr> {
    let (mut words, mut sum) = (text.split_ascii_whitespace(), Expr::new());
    while let Some(coefficient) = words.next() {
        sum.add_scaled(coefficient.parse::<f64>().ok()?, model.variable(words.next()?)?);
    }
    Some(sum)
}
