//! Checked additions to a model, which stand or fall together. The builder and `lp!` share them.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Data, Model, Sense};
use crate::error::Fault;
use crate::expression::{Piece, inner_first};
use crate::family::{Key, Keys, label};
use crate::handle::{Kind, Lineage};
use crate::{Bounds, Constraint, Expr, Family, ModelError, ModelErrorKind, SourceLine, Var};

const KINDS: [Kind; 3] = [Kind::Variable, Kind::Constraint, Kind::Expression];

/// The most members of a kind, and the most coefficients: the solver's indices have 32 bits.
const MOST: usize = u32::MAX as usize - 1;

/// The name, kind and place of a declaration.
#[derive(Clone, Copy)]
pub(crate) struct Heading<'a> {
    pub(crate) kind: Kind,
    pub(crate) name: &'a str,
    pub(crate) source: SourceLine,
}

/// Additions that are taken back on drop, unless committed.
///
/// A declaration stores its members first, and then names them with [`name_one`](Self::name_one)
/// or [`name_family`](Self::name_family).
pub(crate) struct Transaction<'a> {
    data: &'a mut Data,
    lineage: &'a Lineage,
    /// The number of declarations of each kind to go back to.
    start: Option<[usize; 3]>,
    objective: Option<(Sense, String, Expr)>,
    /// The addresses of the pieces that have been checked.
    seen: FxHashSet<usize>,
    /// Those pieces, kept so that no other can take one's address.
    checked: Vec<Arc<Piece>>,
}

impl<'a> Transaction<'a> {
    pub(crate) fn new(model: &'a mut Model) -> Self {
        let data = Arc::make_mut(&mut model.data);
        let start = Some(KINDS.map(|kind| data.catalog(kind).declarations()));
        let (seen, checked) = Default::default();
        Self { data, lineage: &model.lineage, start, objective: None, seen, checked }
    }

    pub(crate) fn commit(mut self) {
        self.start = None;
        if let Some((sense, name, objective)) = self.objective.take() {
            let problem = &mut self.data.problem;
            problem.cost.fill(0.0);
            for (var, coefficient) in objective.terms() {
                problem.cost[var.0.index()] += sense.orient(coefficient);
            }
            problem.offset = sense.orient(objective.constant);
            self.data.objective_pieces = objective.pieces;
            (self.data.sense, self.data.objective_name) = (sense, name);
        }
    }

    #[inline]
    pub(crate) fn variable(&mut self, bounds: Bounds) -> Result<Var, Fault> {
        check_bounds(bounds)?;
        let problem = &mut self.data.problem;
        let index = problem.columns();
        check_size(index)?;
        problem.cost.push(0.0);
        problem.column_lower.push(bounds.lower);
        problem.column_upper.push(bounds.upper);
        Ok(Var(self.lineage.id(Kind::Variable, index)))
    }

    pub(crate) fn integer(&mut self, bounds: Bounds) -> Result<Var, Fault> {
        self.variable(bounds).inspect(|var| self.data.mark_integer(var.0.index(), true))
    }

    /// An integer within both `bounds` and `0..=1`.
    pub(crate) fn binary(&mut self, bounds: Bounds) -> Result<Var, Fault> {
        check_bounds(bounds)?;
        self.integer(Bounds { lower: bounds.lower.max(0.0), upper: bounds.upper.min(1.0) })
    }

    /// Stores `bounds.lower <= row <= bounds.upper`, and leaves `row` in no particular state.
    pub(crate) fn constraint(
        &mut self,
        row: &mut Expr,
        bounds: Bounds,
    ) -> Result<Constraint, Fault> {
        self.tidy(row)?;
        if row.constant.is_nan() {
            return Err(invalid("the right-hand side is NaN"));
        }
        let shift = |side: f64| if side.is_finite() { side - row.constant } else { side };
        let bounds = Bounds::new(shift(bounds.lower), shift(bounds.upper));
        check_bounds(bounds)?;
        self.data.check_row(&row.pieces, bounds)?;
        let Data { problem, coefficients, row_pieces, .. } = &mut *self.data;
        let index = problem.rows();
        check_size(index.max(problem.matrix.nonzeros() + coefficients.stored() + row.terms.len()))?;
        coefficients.push_row(row.terms.iter().map(|(var, value)| (var.0.index, *value)));
        if !row.is_linear() {
            row_pieces.insert(index, std::mem::take(&mut row.pieces));
        }
        problem.row_lower.push(bounds.lower);
        problem.row_upper.push(bounds.upper);
        Ok(Constraint(self.lineage.id(Kind::Constraint, index)))
    }

    pub(crate) fn expression(&mut self, mut expression: Expr) -> Result<Expr, Fault> {
        self.tidy(&mut expression)?;
        check_finite(expression.constant, || "the constant".into())?;
        self.data.expressions.push(expression.clone());
        Ok(expression)
    }

    /// Checks an objective, which replaces the model's at the commit.
    pub(crate) fn objective(
        &mut self,
        sense: Sense,
        name: &str,
        mut objective: Expr,
    ) -> Result<(), Fault> {
        self.tidy(&mut objective)?;
        check_finite(objective.constant, || "the constant".into())?;
        self.data.check_objective(&objective.pieces, sense)?;
        self.objective = Some((sense, name.into(), objective));
        Ok(())
    }

    /// Checks the terms, and leaves each variable once, in declaration order, with no zeros.
    fn tidy(&mut self, expression: &mut Expr) -> Result<(), Fault> {
        let (mut is_tidy, mut next) = (expression.is_linear(), 0);
        for &(var, coefficient) in &expression.terms {
            let index = self.data.live_index(self.lineage, Kind::Variable, var.0)?;
            is_tidy &= index >= next && coefficient != 0.0 && coefficient.is_finite();
            next = index + 1;
        }
        if is_tidy {
            return Ok(());
        }
        expression.merge_terms();
        self.check_coefficients(expression)?;
        for piece in inner_first(&expression.pieces, &mut self.seen) {
            self.checked.push(piece.clone());
            let function = piece.function.name();
            if piece.arguments.is_empty() {
                return Err(piece.function.empty_set());
            }
            for argument in &piece.arguments {
                self.check_coefficients(argument)?;
                check_finite(argument.constant, || format!("a constant in `{function}`"))?;
            }
        }
        Ok(())
    }

    fn check_coefficients(&self, expression: &Expr) -> Result<(), Fault> {
        for (var, coefficient) in expression.terms() {
            let index = self.data.live_index(self.lineage, Kind::Variable, var.0)?;
            let name = || self.data.variables.name(index);
            check_finite(coefficient, || format!("the coefficient of `{}`", name()))?;
        }
        expression.pieces.iter().try_for_each(|(piece, coefficient)| {
            check_finite(*coefficient, || format!("the coefficient of `{}`", piece.function.name()))
        })
    }

    /// Gives `fault` its place: the declaration under way, and the member with `key` in it.
    #[cold]
    pub(crate) fn blame(
        &self,
        fault: Fault,
        heading: Heading<'_>,
        key: Option<&dyn std::fmt::Debug>,
    ) -> ModelError {
        self.blame_label(fault, heading, key.map(label).as_deref())
    }

    fn blame_label(&self, fault: Fault, heading: Heading<'_>, label: Option<&str>) -> ModelError {
        let catalog = self.data.catalog(heading.kind);
        fault.at(catalog.compose(heading.name, catalog.len(), label), heading.source)
    }

    fn check_name(&self, heading: Heading<'_>) -> Result<(), ModelError> {
        let catalog = self.data.catalog(heading.kind);
        let Some(first) = catalog.taken(heading.name).filter(|_| !heading.name.is_empty()) else {
            return Ok(());
        };
        let place = first.map(|source| format!(", declared at {source}")).unwrap_or_default();
        let problem = format!("the model has another {} of this name{place}", heading.kind.noun());
        Err(self.blame(Fault::new(ModelErrorKind::DuplicateName, problem), heading, None))
    }

    /// Names the one member that was just stored.
    pub(crate) fn name_one(&mut self, heading: Heading<'_>) -> Result<(), ModelError> {
        self.check_name(heading)?;
        self.data.catalog_mut(heading.kind).declare_one(heading.name, heading.source);
        Ok(())
    }

    /// Names the members that were just stored, one for each key.
    pub(crate) fn name_family<K: Key, T>(
        &mut self,
        heading: Heading<'_>,
        keys: Vec<K>,
        members: Vec<T>,
    ) -> Result<Family<K, T>, ModelError> {
        self.check_name(heading)?;
        let keys = self.index_keys(heading, keys)?;
        let catalog = self.data.catalog_mut(heading.kind);
        catalog.declare_many(heading.name, Some(heading.source), keys.clone());
        Ok(Family::new(heading.name, keys, members))
    }

    pub(crate) fn index_keys<K: Key>(
        &self,
        heading: Heading<'_>,
        keys: Vec<K>,
    ) -> Result<Arc<Keys<K>>, ModelError> {
        Keys::new(keys).map(Arc::new).map_err(|label| {
            let fault = Fault::new(ModelErrorKind::DuplicateKey, "the index gives this key twice");
            self.blame_label(fault, heading, Some(&label))
        })
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        let Some(start) = self.start else { return };
        let data = &mut *self.data;
        for (kind, declarations) in KINDS.into_iter().zip(start) {
            data.catalog_mut(kind).truncate(declarations);
        }
        let (columns, rows) = (data.variables.len(), data.constraints.len());
        data.integer.truncate(columns);
        data.problem.cost.truncate(columns);
        data.problem.column_lower.truncate(columns);
        data.problem.column_upper.truncate(columns);
        data.problem.row_lower.truncate(rows);
        data.problem.row_upper.truncate(rows);
        data.coefficients.truncate(rows - data.problem.matrix.rows());
        data.row_pieces.split_off(&rows);
        data.expressions.truncate(data.expression_names.len());
    }
}

fn invalid(problem: impl std::fmt::Display) -> Fault {
    Fault::new(ModelErrorKind::InvalidNumber, problem)
}

pub(super) fn check_finite(value: f64, what: impl FnOnce() -> String) -> Result<(), Fault> {
    if value.is_finite() { Ok(()) } else { Err(invalid(format!("{} is {value}", what()))) }
}

/// Bounds that cross are no mistake in the data: they make the model infeasible.
#[inline]
pub(super) fn check_bounds(Bounds { lower, upper }: Bounds) -> Result<(), Fault> {
    if lower.is_nan() || lower == f64::INFINITY {
        Err(invalid(format_args!("the lower bound is {lower}")))
    } else if upper.is_nan() || upper == f64::NEG_INFINITY {
        Err(invalid(format_args!("the upper bound is {upper}")))
    } else {
        Ok(())
    }
}

#[inline]
fn check_size(count: usize) -> Result<(), Fault> {
    if count < MOST {
        return Ok(());
    }
    let problem = format!("a model holds at most {MOST} variables, constraints or coefficients");
    Err(Fault::new(ModelErrorKind::TooLarge, problem))
}
