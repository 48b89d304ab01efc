//! Reading a model: its parts, their names and their numbers.

use std::borrow::Cow;

use super::{Model, Sense};
use crate::handle::Kind;
use crate::{Bounds, Constraint, Expr, Handle, SourceLine, Var};

impl Model {
    /// The model's name; empty unless a file or [`set_name`](Self::set_name) gave one.
    pub fn name(&self) -> &str {
        &self.data.name
    }

    /// The objective's name; empty unless it was given one.
    pub fn objective_name(&self) -> &str {
        &self.data.objective_name
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.data.sense
    }

    /// The objective, with its constant.
    pub fn objective(&self) -> Expr {
        let terms = self.variables().map(|var| (var, self.cost(var)));
        let linear: Expr = terms.filter(|term| term.1 != 0.0).collect();
        Expr { pieces: self.data.objective_pieces.clone(), ..linear }
            + self.sense().orient(self.data.problem.offset)
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.data.problem.columns() - self.data.variables.removed_count()
    }

    /// The number of constraints.
    pub fn constraint_count(&self) -> usize {
        self.data.problem.rows() - self.data.constraints.removed_count()
    }

    /// The number of nonzero coefficients in the constraints, outside `abs`, `max` and `min`.
    pub fn nonzero_count(&self) -> usize {
        if self.is_as_loaded() {
            return self.data.problem.matrix.nonzeros();
        }
        let mut count = 0;
        self.data.constraints.live().for_each(|row| self.data.visit_row(row, |_, _| count += 1));
        count
    }

    /// The variables, in declaration order.
    pub fn variables(&self) -> impl Iterator<Item = Var> + Clone + '_ {
        self.data.variables.live().map(|index| self.variable_at(index))
    }

    /// The constraints, in declaration order.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> + Clone + '_ {
        self.data.constraints.live().map(|index| self.constraint_at(index))
    }

    /// The named expressions with their names, in declaration order.
    pub fn expressions(&self) -> impl Iterator<Item = (Cow<'_, str>, &Expr)> {
        let named = |(index, expression)| (self.data.expression_names.name(index), expression);
        self.data.expressions.iter().enumerate().map(named)
    }

    /// The variable called `name`, such as `make[Oslo,3]`.
    pub fn variable(&self, name: impl AsRef<str>) -> Option<Var> {
        self.data.variables.find(name.as_ref()).map(|index| self.variable_at(index))
    }

    /// The constraint called `name`.
    pub fn constraint(&self, name: impl AsRef<str>) -> Option<Constraint> {
        self.data.constraints.find(name.as_ref()).map(|index| self.constraint_at(index))
    }

    /// Whether `handle` is this model's, and has not been removed.
    pub fn contains<H: Handle>(&self, handle: H) -> bool {
        self.owns(handle) && !self.data.catalog(H::KIND).is_removed(handle.id().index())
    }

    /// The name of a variable or a constraint. The third, if it was given none, is `_x3` or `_c3`.
    #[track_caller]
    pub fn name_of<H: Handle>(&self, handle: H) -> Cow<'_, str> {
        self.data.catalog(H::KIND).name(self.index_of(handle))
    }

    /// Where a variable or a constraint was declared; `None` if it came from a file.
    #[track_caller]
    pub fn source_line<H: Handle>(&self, handle: H) -> Option<SourceLine> {
        self.data.catalog(H::KIND).source(self.index_of(handle))
    }

    /// The bounds of a variable, or of a constraint with its variables left and constants right.
    #[track_caller]
    pub fn bounds<H: Handle>(&self, handle: H) -> Bounds {
        let (index, problem) = (self.index_of(handle), &self.data.problem);
        match H::KIND {
            Kind::Variable => Bounds::new(problem.column_lower[index], problem.column_upper[index]),
            _ => Bounds::new(problem.row_lower[index], problem.row_upper[index]),
        }
    }

    /// A variable's coefficient in the objective.
    #[track_caller]
    pub fn cost(&self, var: Var) -> f64 {
        self.sense().orient(self.data.problem.cost[self.index_of(var)])
    }

    /// A variable's coefficient in a constraint.
    #[track_caller]
    pub fn coefficient(&self, constraint: Constraint, var: Var) -> f64 {
        let (row, column) = (self.index_of(constraint), self.index_of(var));
        if self.data.variables.is_removed(column) {
            return 0.0;
        }
        self.data.coefficients.get(&self.data.problem.matrix, row, column)
    }

    /// The left-hand side of a constraint: each of its variables once, in declaration order.
    #[track_caller]
    pub fn row(&self, constraint: Constraint) -> Expr {
        let index = self.index_of(constraint);
        let mut row = Expr { pieces: self.data.pieces_of(index).to_vec(), ..Expr::new() };
        let push = |column, value| row.terms.push((self.variable_at(column), value));
        self.data.visit_row(index, push);
        row
    }
}
