//! The model, and which handles are its own. Each thing that it can do has a file.

mod algebra;
mod build;
mod coefficients;
mod convexity;
mod data;
pub(crate) mod declare;
mod edit;
mod integers;
mod linearize;
mod lower;
mod matrices;
mod names;
mod query;
mod sense;
mod stated;

use std::fmt;
use std::sync::Arc;

use self::data::Data;
pub(crate) use self::linearize::Helper;
pub(crate) use self::lower::{ByHandle, Loaded, Lowered};
pub(crate) use self::names::NameList;
pub use self::sense::Sense;
use crate::handle::{Kind, Lineage};
use crate::{Constraint, Handle, Var};

/// A linear program, with or without integer variables: variables, constraints and an objective.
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

    /// For each variable or constraint that has not been removed, the index of the one in `other`
    /// that has its handle or, failing that, its name.
    pub(crate) fn counterparts(&self, kind: Kind, other: &Self) -> Vec<Option<usize>> {
        let (own, count) = (self.data.catalog(kind), other.data.count(kind));
        let is_shared = |index| other.lineage.issued(kind, self.lineage.id(kind, index), count);
        // A model shares the handles up to some index with its clones, and none after.
        let shared = (0..own.len()).find(|&index| !is_shared(index)).unwrap_or(own.len());
        let mut found: Vec<_> = (0..shared).map(Some).collect();
        own.match_names(other.data.catalog(kind), &mut found);
        own.live().map(|index| found[index]).collect()
    }

    fn data_mut(&mut self) -> &mut Data {
        Arc::make_mut(&mut self.data)
    }
}
