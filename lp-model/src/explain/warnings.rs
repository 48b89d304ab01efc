//! What is legal in a model, but more often a mistake.

use std::fmt;

use lp_solver::analysis::repeated_rows;

use crate::model::Lowered;
use crate::text::{Exact, inert};
use crate::{Constraint, Handle, Model, SourceLine, Var};

/// Beyond this ratio, the smaller of two numbers is lost in the tolerance that the larger needs.
const WIDEST_RATIO: f64 = 1e9;

/// A likely mistake in a model. `Display` gives one line, with the names and the source line.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    source: Option<SourceLine>,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The variable is in no constraint.
    UnusedVariable(Var),
    /// The constraint has no variables.
    EmptyConstraint(Constraint),
    /// One left-hand side is a multiple of another, and both limit it on the same side.
    #[non_exhaustive]
    DuplicateConstraint {
        /// The one that was declared first.
        earlier: Constraint,
        /// The one that repeats it.
        later: Constraint,
    },
    /// The sizes of the constraints' coefficients differ by a factor above 10⁹.
    #[non_exhaustive]
    WideCoefficients {
        /// Where the smallest stands.
        smallest: (Constraint, Var),
        /// Where the largest stands.
        largest: (Constraint, Var),
    },
    /// The sizes of the nonzero costs differ by a factor above 10⁹.
    #[non_exhaustive]
    WideCosts {
        /// The variable with the smallest.
        smallest: Var,
        /// The variable with the largest.
        largest: Var,
    },
}

impl Model {
    /// Looks for likely mistakes, without solving. They come in the order of [`WarningKind`], and
    /// then in declaration order.
    ///
    /// ```
    /// # use lp_model::{Model, explain::WarningKind};
    /// let mut model = Model::new();
    /// let (x, y) = (model.add_variable("x", 0..)?, model.add_variable("y", 0..)?);
    /// model.add_constraint("cap", (x + x).at_most(4))?;
    /// assert_eq!(model.warnings()[0].kind(), WarningKind::UnusedVariable(y));
    /// # Ok::<(), lp_model::ModelError>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let (lowered, linear_part) = (self.lower(), self.lower_linear_part());
        let unused = unused_variables(&lowered).chain(empty_constraints(&lowered));
        let wide = wide_coefficients(&linear_part).into_iter().chain(wide_costs(self));
        unused.chain(duplicate_constraints(&lowered)).chain(wide).collect()
    }
}

impl Warning {
    fn about(model: &Model, handle: impl Handle, kind: WarningKind, message: String) -> Self {
        Self { kind, message, source: model.source_line(handle) }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The warning without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where its subject was declared; `None` if that came from a file.
    pub fn source_line(&self) -> Option<SourceLine> {
        self.source
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&inert(self.message.as_str().into()))?;
        self.source.map_or(Ok(()), |source| write!(f, ", at {source}"))
    }
}

fn unused_variables(lowered: &Lowered<'_>) -> impl Iterator<Item = Warning> {
    let (model, matrix) = (lowered.model, &lowered.problem.matrix);
    (0..model.variable_count()).filter(|&column| matrix.column_len(column) == 0).map(
        move |column| {
            let var = lowered.variable(column);
            let nor = if model.cost(var) == 0.0 { ", nor in the objective" } else { "" };
            let message = format!("the variable `{}` is in no constraint{nor}", model.name_of(var));
            Warning::about(model, var, WarningKind::UnusedVariable(var), message)
        },
    )
}

fn empty_constraints(lowered: &Lowered<'_>) -> impl Iterator<Item = Warning> {
    let model = lowered.model;
    let mut used = vec![false; lowered.problem.rows()];
    entries(lowered).for_each(|((row, _), _)| used[row] = true);
    model.constraints().zip(used).filter(|(_, used)| !used).map(move |(row, _)| {
        let message = format!("the constraint `{}` has no variables", model.name_of(row));
        Warning::about(model, row, WarningKind::EmptyConstraint(row), message)
    })
}

fn duplicate_constraints(lowered: &Lowered<'_>) -> impl Iterator<Item = Warning> {
    let model = lowered.model;
    let repeats = repeated_rows(&lowered.problem).into_iter();
    repeats.filter(|repeat| !lowered.is_helper_row(repeat.1)).map(move |(earlier, later)| {
        let (earlier, later) = (lowered.constraint(earlier), lowered.constraint(later));
        let message = format!(
            "the constraint `{}` duplicates the left-hand side of `{}`, up to a factor",
            model.name_of(later),
            model.name_of(earlier),
        );
        Warning::about(model, later, WarningKind::DuplicateConstraint { earlier, later }, message)
    })
}

fn wide_coefficients(lowered: &Lowered<'_>) -> Option<Warning> {
    let model = lowered.model;
    let [smallest, largest] = far_apart(entries(lowered))?
        .map(|(row, column)| (lowered.constraint(row), lowered.variable(column)));
    let [from, to] = [smallest, largest].map(|(row, var)| {
        let size = Exact(model.coefficient(row, var).abs());
        format!("{size} (`{}` in `{}`)", model.name_of(var), model.name_of(row))
    });
    let message = format!("coefficients range in size from {from} to {to}");
    let kind = WarningKind::WideCoefficients { smallest, largest };
    Some(Warning::about(model, largest.0, kind, message))
}

fn wide_costs(model: &Model) -> Option<Warning> {
    let [smallest, largest] = far_apart(model.variables().map(|var| (var, model.cost(var))))?;
    let [from, to] = [smallest, largest]
        .map(|var| format!("{} (`{}`)", Exact(model.cost(var).abs()), model.name_of(var)));
    let message = format!("costs range in size from {from} to {to}");
    Some(Warning::about(model, largest, WarningKind::WideCosts { smallest, largest }, message))
}

/// `((row, column), coefficient)`.
fn entries(lowered: &Lowered<'_>) -> impl Iterator<Item = ((usize, usize), f64)> {
    let matrix = &lowered.problem.matrix;
    (0..matrix.columns())
        .flat_map(|column| matrix.entries(column).map(move |(row, value)| ((row, column), value)))
}

/// The places of the smallest and the largest nonzero, if their ratio is too wide.
fn far_apart<P: Copy>(numbers: impl Iterator<Item = (P, f64)>) -> Option<[P; 2]> {
    let sizes = numbers.filter(|it| it.1 != 0.0).map(|(place, value)| (place, value.abs()));
    let [least, most] = sizes.map(|it| [it, it]).reduce(|[least, most], [it, _]| {
        [if it.1 < least.1 { it } else { least }, if it.1 > most.1 { it } else { most }]
    })?;
    (most.1 > WIDEST_RATIO * least.1).then_some([least.0, most.0])
}
