//! The model: what it stores, and how that is read.

pub(crate) mod algebra;
mod build;
mod coefficients;
pub(crate) mod declare;
mod edit;
mod lower;
mod names;
mod stated;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use lp_solver::Problem;

use self::coefficients::Coefficients;
pub(crate) use self::lower::{ByHandle, Loaded, Lowered};
use self::names::Catalog;
pub(crate) use self::names::NameList;
use self::stated::Stated;
use crate::error::Fault;
use crate::handle::{Id, Kind, Lineage};
use crate::{Bounds, Constraint, Expr, Handle, ModelErrorKind, SourceLine, Var};

/// Whether the objective is to be small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sense {
    /// As small as possible.
    #[default]
    Minimize,
    /// As large as possible.
    Maximize,
}

impl Sense {
    /// Turns a cost, a dual or an objective of the solver's minimisation into the user's, or back.
    pub(crate) fn orient(self, value: f64) -> f64 {
        match self {
            Self::Minimize => value,
            Self::Maximize => 0.0 - value,
        }
    }
}

/// A linear program: variables, constraints and an objective.
///
/// Write one with `lp!`, build one with the methods here, or read one from a file. `Display` prints
/// it as algebra. A clone is cheap until either is edited, and takes the original's handles.
///
/// The methods that read by handle panic on a handle of another model, as indexing does;
/// [`contains`](Self::contains) tells. Those that build or edit return an error.
///
/// ```
/// # use lp_model::Model;
/// let mut model = Model::new();
/// let tables = model.add_variable("tables", 0..)?;
/// let chairs = model.add_variable("chairs", 0..=40)?;
/// let wood = model.add_constraint("wood", (4 * tables + chairs).at_most(100))?;
/// model.maximize(50 * tables + 20 * chairs)?;
/// assert_eq!(model.algebra(wood), "wood: 4 tables + chairs <= 100");
/// # Ok::<(), lp_model::ModelError>(())
/// ```
#[derive(Default)]
pub struct Model {
    lineage: Lineage,
    /// Shared with clones and solutions, and copied on the first edit after that.
    data: Arc<Data>,
}

#[derive(Clone)]
struct Data {
    name: String,
    objective_name: String,
    sense: Sense,
    /// Costs (as a minimisation) and bounds of everything, but only the loaded part of the matrix.
    problem: Problem,
    coefficients: Coefficients,
    /// Empty, or a mark for each loaded variable.
    integer: Vec<bool>,
    variables: Catalog,
    constraints: Catalog,
    expression_names: Catalog,
    expressions: Vec<Expr>,
    stated: Stated,
}

impl Default for Data {
    fn default() -> Self {
        Self {
            name: String::new(),
            objective_name: String::new(),
            sense: Sense::Minimize,
            problem: Problem::default(),
            coefficients: Coefficients::default(),
            integer: Vec::new(),
            variables: Catalog::new(Kind::Variable),
            constraints: Catalog::new(Kind::Constraint),
            expression_names: Catalog::new(Kind::Expression),
            expressions: Vec::new(),
            stated: Stated::default(),
        }
    }
}

impl Data {
    fn catalog(&self, kind: Kind) -> &Catalog {
        match kind {
            Kind::Variable => &self.variables,
            Kind::Constraint => &self.constraints,
            Kind::Expression => &self.expression_names,
        }
    }

    fn catalog_mut(&mut self, kind: Kind) -> &mut Catalog {
        match kind {
            Kind::Variable => &mut self.variables,
            Kind::Constraint => &mut self.constraints,
            Kind::Expression => &mut self.expression_names,
        }
    }

    /// The members of a kind that have been stored, removed ones included.
    #[inline]
    fn count(&self, kind: Kind) -> usize {
        match kind {
            Kind::Variable => self.problem.columns(),
            Kind::Constraint => self.problem.rows(),
            Kind::Expression => self.expressions.len(),
        }
    }

    /// The index of `id`, if it is this model's and has not been removed.
    #[inline(always)]
    fn live_index(&self, lineage: &Lineage, kind: Kind, id: Id) -> Result<usize, Fault> {
        let is_issued = lineage.issued(kind, id, self.count(kind));
        if is_issued && !self.catalog(kind).is_removed(id.index()) {
            return Ok(id.index());
        }
        Err(self.dead_handle(kind, id, is_issued))
    }

    #[cold]
    fn dead_handle(&self, kind: Kind, id: Id, is_issued: bool) -> Fault {
        if !is_issued {
            let problem = format_args!("a {} belongs to another model", kind.noun());
            return Fault::new(ModelErrorKind::ForeignHandle, problem);
        }
        let name = self.catalog(kind).name(id.index());
        Fault::new(ModelErrorKind::Removed, format!("`{name}` has been removed"))
    }

    fn visit_row(&self, row: usize, mut visit: impl FnMut(usize, f64)) {
        self.coefficients.visit_row(&self.problem.matrix, row, |column, value| {
            if !self.variables.is_removed(column) {
                visit(column, value);
            }
        });
    }
}

impl Clone for Model {
    fn clone(&self) -> Self {
        let counts = [self.data.count(Kind::Variable), self.data.count(Kind::Constraint)];
        Self { lineage: self.lineage.branch(counts), data: self.data.clone() }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("name", &self.name())
            .field("variables", &self.variable_count())
            .field("constraints", &self.constraint_count())
            .finish_non_exhaustive()
    }
}

impl Model {
    /// A model with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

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
        terms.filter(|term| term.1 != 0.0).collect::<Expr>()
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

    /// The number of nonzero coefficients in the constraints.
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
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.data.variables.find(name).map(|index| self.variable_at(index))
    }

    /// The constraint called `name`.
    pub fn constraint(&self, name: &str) -> Option<Constraint> {
        self.data.constraints.find(name).map(|index| self.constraint_at(index))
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
        let mut row = Expr::new();
        let push = |column, value| row.terms.push((self.variable_at(column), value));
        self.data.visit_row(self.index_of(constraint), push);
        row
    }

    /// Whether a file marked the variable as integer. Such a model is solved only when relaxed.
    #[track_caller]
    pub fn is_integer(&self, var: Var) -> bool {
        self.data.integer.get(self.index_of(var)) == Some(&true)
    }

    /// The variables that a file marked as integer.
    pub fn integer_variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.variables().take(self.data.integer.len()).filter(|&var| self.is_integer(var))
    }

    /// Whether `handle` is this model's, removed or not.
    pub(crate) fn owns<H: Handle>(&self, handle: H) -> bool {
        self.lineage.issued(H::KIND, handle.id(), self.data.count(H::KIND))
    }

    /// The place of `handle` in declaration order, where removed members keep theirs.
    #[track_caller]
    pub(crate) fn index_of<H: Handle>(&self, handle: H) -> usize {
        let noun = H::KIND.noun();
        assert!(
            self.owns(handle),
            "the {noun} belongs to another model, or was added after the solve"
        );
        handle.id().index()
    }

    pub(crate) fn variable_at(&self, index: usize) -> Var {
        Var(self.lineage.id(Kind::Variable, index))
    }

    pub(crate) fn constraint_at(&self, index: usize) -> Constraint {
        Constraint(self.lineage.id(Kind::Constraint, index))
    }

    fn data_mut(&mut self) -> &mut Data {
        Arc::make_mut(&mut self.data)
    }
}
