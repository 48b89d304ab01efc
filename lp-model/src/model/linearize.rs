//! The linear program of a model with convex pieces.
//!
//! Each piece becomes a helper variable `t`, with a row for each argument: `t >= a` and `t >= b`
//! for `max(a, b)`, `t >= a` and `t >= -a` for `abs(a)`, and `t <= a` and `t <= b` for `min(a, b)`.
//! A constant argument is a bound of `t`. As the model is convex, nothing is gained by a `t` that
//! differs from its piece, but where it makes no difference a solver may leave it so.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use super::names::{Catalog, NameList};
use crate::expression::{Function, Piece, inner_first, refusal};
use crate::{SolveError, SourceLine};
use lp_solver::numerics::sort::Sort;

/// The variable and the rows that stand for a piece.
#[derive(Clone)]
pub(crate) struct Helper {
    pub(crate) piece: Arc<Piece>,
    /// Counted from the first helper's first row.
    pub(crate) rows: Range<usize>,
}

impl Model {
    /// Whether neither the objective nor any constraint has a piece.
    pub(crate) fn is_linear(&self) -> bool {
        self.data.pieces_in_use().next().is_none()
    }

    /// Refuses a model with pieces as `what`.
    pub(crate) fn check_linear(&self, what: &str) -> Result<(), SolveError> {
        if self.is_linear() { Ok(()) } else { Err(SolveError::NotApplicable(refusal(what))) }
    }

    /// The model with its helpers as ordinary variables and constraints, after all the others.
    pub(crate) fn linearized(&self) -> Cow<'_, Self> {
        if self.is_linear() { Cow::Borrowed(self) } else { Cow::Owned(self.with_helpers().0) }
    }

    /// Likewise, with a list of the helpers, in which a nested piece precedes its outer one.
    pub(super) fn with_helpers(&self) -> (Self, Vec<Helper>) {
        let pieces = inner_first(self.data.pieces_in_use(), &mut FxHashSet::default());
        let (first_column, first_row) = (self.data.problem.columns(), self.data.problem.rows());
        let columns: FxHashMap<usize, usize> =
            pieces.iter().map(|piece| piece.address()).zip(first_column..).collect();
        let mut model = self.clone();
        let data = model.data_mut();
        let (mut variable_labels, mut row_labels) = (NameList::default(), NameList::default());
        let mut helpers = Vec::with_capacity(pieces.len());
        let mut entries = Vec::new();
        for (number, piece) in (1..).zip(pieces) {
            let (start, column) = (row_labels.len(), columns[&piece.address()]);
            // `side * t` is at least `side` times each argument.
            let side = if piece.function == Function::Min { -1.0 } else { 1.0 };
            let is_abs = piece.function == Function::Abs;
            let mut least = if is_abs { 0.0 } else { f64::NEG_INFINITY };
            let signs = if is_abs { &[1.0, -1.0][..] } else { &[side][..] };
            for (argument, sign) in
                piece.arguments.iter().flat_map(|a| signs.iter().map(move |s| (a, s)))
            {
                if argument.is_constant() {
                    least = least.max(sign * argument.constant);
                    continue;
                }
                let inner = argument.pieces.iter().map(|it| (columns[&it.0.address()], it.1));
                let terms = argument.terms().map(|(var, value)| (var.0.index(), value));
                entries.clear();
                entries.extend(terms.chain(inner).map(|(at, value)| (at as u32, -sign * value)));
                entries.push((column as u32, side));
                entries.sort_rising(|entry| entry.0);
                data.coefficients.push_row(entries.iter().copied());
                data.problem.row_lower.push(sign * argument.constant + 0.0);
                data.problem.row_upper.push(f64::INFINITY);
                row_labels.push(&format!("{number},{}", row_labels.len() - start + 1));
            }
            let (lower, upper) =
                if side > 0.0 { (least, f64::INFINITY) } else { (f64::NEG_INFINITY, 0.0 - least) };
            data.problem.cost.push(0.0);
            data.problem.column_lower.push(lower);
            data.problem.column_upper.push(upper);
            variable_labels.push(&number.to_string());
            helpers.push(Helper { piece: piece.clone(), rows: start..row_labels.len() });
        }
        debug_assert_eq!(first_row + row_labels.len(), data.problem.rows());
        for (row, terms) in std::mem::take(&mut data.row_pieces) {
            for (piece, coefficient) in terms {
                data.coefficients.set(row, columns[&piece.address()], coefficient);
            }
        }
        for (piece, cost) in std::mem::take(&mut data.objective_pieces) {
            data.problem.cost[columns[&piece.address()]] = data.sense.orient(cost);
        }
        declare(&mut data.variables, variable_labels);
        declare(&mut data.constraints, row_labels);
        (model, helpers)
    }
}

/// Declares the family `_piece`, with more underscores if the model has such a name.
fn declare(catalog: &mut Catalog, labels: NameList) {
    let mut name = String::from("_piece");
    while catalog.has_stem(&name) {
        name.insert(0, '_');
    }
    catalog.declare_many(&name, Some(SourceLine::caller()), labels);
}
