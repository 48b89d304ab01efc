//! What a model stores, and shares with its clones and solutions.

use std::collections::BTreeMap;

use lp_solver::Problem;
use rustc_hash::FxHashSet;

use super::Sense;
use super::coefficients::Coefficients;
use super::names::Catalog;
use crate::error::Fault;
use crate::expression::{PieceTerm, inner_first};
use crate::handle::{Id, Kind, Lineage};
use crate::{Expr, ModelErrorKind};

#[derive(Clone)]
pub(super) struct Data {
    pub(super) name: String,
    pub(super) objective_name: String,
    pub(super) sense: Sense,
    /// Costs (as a minimisation) and bounds of everything, but only the loaded part of the matrix.
    pub(super) problem: Problem,
    pub(super) coefficients: Coefficients,
    /// The convex pieces of each row that has any, and has not been removed.
    pub(super) row_pieces: BTreeMap<usize, Vec<PieceTerm>>,
    /// Those of the objective, as the user wrote them.
    pub(super) objective_pieces: Vec<PieceTerm>,
    /// Empty, or a mark for each loaded variable.
    pub(super) integer: Vec<bool>,
    pub(super) variables: Catalog,
    pub(super) constraints: Catalog,
    pub(super) expression_names: Catalog,
    pub(super) expressions: Vec<Expr>,
    pub(super) stated: Stated,
    /// The variables that the user has put in the first stage.
    pub(super) first_stage: Vec<usize>,
}

impl Default for Data {
    fn default() -> Self {
        Self {
            name: String::new(),
            objective_name: String::new(),
            sense: Sense::Minimize,
            problem: Problem::default(),
            coefficients: Coefficients::default(),
            row_pieces: BTreeMap::new(),
            objective_pieces: Vec::new(),
            integer: Vec::new(),
            variables: Catalog::new(Kind::Variable),
            constraints: Catalog::new(Kind::Constraint),
            expression_names: Catalog::new(Kind::Expression),
            expressions: Vec::new(),
            stated: Stated::default(),
            first_stage: Vec::new(),
        }
    }
}

impl Data {
    pub(super) fn catalog(&self, kind: Kind) -> &Catalog {
        match kind {
            Kind::Variable => &self.variables,
            Kind::Constraint => &self.constraints,
            Kind::Expression => &self.expression_names,
        }
    }

    pub(super) fn catalog_mut(&mut self, kind: Kind) -> &mut Catalog {
        match kind {
            Kind::Variable => &mut self.variables,
            Kind::Constraint => &mut self.constraints,
            Kind::Expression => &mut self.expression_names,
        }
    }

    /// The members of a kind that have been stored, removed ones included.
    #[inline]
    pub(super) fn count(&self, kind: Kind) -> usize {
        match kind {
            Kind::Variable => self.problem.columns(),
            Kind::Constraint => self.problem.rows(),
            Kind::Expression => self.expressions.len(),
        }
    }

    /// The index of `id`, if it is this model's and has not been removed.
    #[inline(always)]
    pub(super) fn live_index(&self, lineage: &Lineage, kind: Kind, id: Id) -> Result<usize, Fault> {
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

    pub(super) fn pieces_of(&self, row: usize) -> &[PieceTerm] {
        self.row_pieces.get(&row).map_or(&[], Vec::as_slice)
    }

    /// The pieces of the rows and of the objective, without those nested in them.
    pub(super) fn pieces_in_use(&self) -> impl Iterator<Item = &PieceTerm> {
        self.row_pieces.values().flatten().chain(&self.objective_pieces)
    }

    /// The variables inside the pieces of `row`, removed ones included.
    pub(super) fn columns_in_pieces(&self, row: usize) -> impl Iterator<Item = usize> {
        let pieces = inner_first(self.pieces_of(row), &mut FxHashSet::default());
        let arguments = pieces.into_iter().flat_map(|piece| &piece.arguments);
        arguments.flat_map(Expr::terms).map(|term| term.0.0.index())
    }

    pub(super) fn visit_row(&self, row: usize, mut visit: impl FnMut(usize, f64)) {
        self.coefficients.visit_row(&self.problem.matrix, row, |column, value| {
            if !self.variables.is_removed(column) {
                visit(column, value);
            }
        });
    }
}

/// The blocks that the user has stated. Both lists are as long as they need to be.
#[derive(Clone, Default)]
pub(super) struct Stated {
    pub(super) of_row: Vec<Option<u32>>,
    /// For each variable, a row of the last block that it was in.
    pub(super) witness: Vec<Option<u32>>,
}

impl Stated {
    pub(super) fn block(&self, row: usize) -> Option<u32> {
        self.of_row.get(row).copied().flatten()
    }
}
