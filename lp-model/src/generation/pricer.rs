//! What a pricer is given, and what it gives back.

use std::fmt;

use lp_solver::Control;

use super::decision::Decision;
use crate::{Constraint, Linear, Model, ModelError, Number, Relation, Var};

/// Why a pricer gives up. It comes back in [`GenerationError::Pricer`](super::GenerationError).
pub type PricerError = Box<dyn std::error::Error + Send + Sync>;

/// The entry of a column in a row that a pricer added.
pub(super) type Coefficient<T> = Box<dyn Fn(&T) -> f64 + Send + Sync>;

/// A source of columns with payloads of type `T`, and perhaps of rows.
pub trait Pricer<T>: Send {
    /// Offers a column with the best reduced cost, `cost - Σ dual × coefficient`: the lowest if
    /// the master is minimised, and the highest if it is maximised. With groups, it offers the
    /// best of each of its groups.
    ///
    /// More columns often save rounds. Those that repeat or do not improve do no harm.
    fn price(&mut self, prices: &Prices<'_>) -> Result<Offer<T>, PricerError>;

    /// Adds rows that `candidate` violates. A point counts as feasible once no pricer has any.
    fn separate(&mut self, candidate: &mut Candidate<'_, T>) -> Result<(), PricerError> {
        let _ = candidate;
        Ok(())
    }
}

/// The duals at which columns are sought.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    pub(super) model: &'a Model,
    /// By [`Model::index_of`], in the model's own sense.
    pub(super) duals: &'a [f64],
    pub(super) control: &'a Control,
    pub(super) decisions: &'a [Decision],
}

impl Prices<'_> {
    /// The dual of a constraint of the master, or of one that a pricer added.
    ///
    /// Its sign is that of [`Solution::dual`](crate::Solution::dual), and never the wrong one,
    /// not even by rounding. While a feasible point is sought, duals may be so large (1e19) that
    /// costs do not count beside them.
    ///
    /// # Panics
    /// If the constraint belongs to another model.
    #[track_caller]
    pub fn dual(&self, constraint: Constraint) -> f64 {
        self.duals[self.model.index_of(constraint)]
    }

    /// The decisions that offered columns must obey. There are none without
    /// [`Generator::branching`](super::Generator::branching).
    pub fn decisions(&self) -> &[Decision] {
        self.decisions
    }

    /// Whether `column` obeys all [decisions](Self::decisions).
    pub fn allows<T>(&self, column: &Column<T>) -> bool {
        self.decisions.iter().all(|decision| decision.allows(column))
    }

    /// Whether the time is up or the solve was cancelled. A slow pricer can then return at once,
    /// with anything: its offer is not used.
    pub fn should_stop(&self) -> bool {
        self.control.stop_reason(0).is_some()
    }
}

impl fmt::Debug for Prices<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |constraint| (self.model.name_of(constraint), self.dual(constraint));
        f.debug_map().entries(self.model.constraints().map(named)).finish()
    }
}

/// A new variable, of zero or more, with a payload that says what it stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct Column<T> {
    pub(super) payload: T,
    pub(super) cost: f64,
    pub(super) entries: Vec<(Constraint, f64)>,
    pub(super) group: Option<usize>,
}

impl<T> Column<T> {
    /// A column with `cost` in the objective, and its coefficients in the master's constraints.
    /// Coefficients in the same constraint are added up.
    pub fn new(
        payload: T,
        cost: impl Number,
        coefficients: impl IntoIterator<Item = (Constraint, f64)>,
    ) -> Self {
        let entries = coefficients.into_iter().collect();
        Self { payload, cost: cost.to_f64(), entries, group: None }
    }

    /// Puts the column in one of the [groups](super::Generator::groups).
    #[must_use]
    pub fn in_group(self, group: usize) -> Self {
        Self { group: Some(group), ..self }
    }
}

/// A pricer's answer. Make one from a [`Column`] or collect many; the default has none.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer<T> {
    pub(super) columns: Vec<Column<T>>,
    pub(super) bound: Option<f64>,
}

impl<T> Offer<T> {
    /// Promises that in some optimum, `Σ value × reduced cost` over all columns that this pricer
    /// could offer is no better than `bound`.
    ///
    /// With groups, that is the sum of each group's best reduced cost. For other columns, whose
    /// values sum to at most `k`, it is `k` times the best reduced cost, or zero if none improves.
    ///
    /// In a round in which every pricer promises this, the solve has a Lagrangian bound. That
    /// stabilises the duals, and lets [`Options::gap`](crate::Options::gap) end the solve early.
    #[must_use]
    pub fn with_bound(self, bound: f64) -> Self {
        Self { bound: Some(bound), ..self }
    }
}

impl<T> Default for Offer<T> {
    fn default() -> Self {
        Self { columns: Vec::new(), bound: None }
    }
}

impl<T> From<Column<T>> for Offer<T> {
    fn from(column: Column<T>) -> Self {
        Self::from_iter([column])
    }
}

impl<T> FromIterator<Column<T>> for Offer<T> {
    fn from_iter<I: IntoIterator<Item = Column<T>>>(columns: I) -> Self {
        Self { columns: columns.into_iter().collect(), bound: None }
    }
}

/// A point that meets the master's rows so far, and that a pricer may cut off with new ones.
pub struct Candidate<'a, T> {
    pub(super) model: &'a mut Model,
    pub(super) value_of: &'a dyn Fn(Var) -> f64,
    pub(super) columns: &'a [(&'a T, f64)],
    pub(super) added: Vec<(Constraint, Coefficient<T>)>,
}

impl<'a, T> Candidate<'a, T> {
    /// The value of a variable of the master, or of an expression.
    ///
    /// # Panics
    /// If a variable belongs to another model.
    pub fn value(&self, of: impl Linear) -> f64 {
        crate::expression::evaluate(&of, self.value_of)
    }

    /// The payload and the value of each generated column that is above zero.
    pub fn columns(&self) -> &'a [(&'a T, f64)] {
        self.columns
    }

    /// Adds a constraint: `relation` over the master's variables, with `coefficient(payload)` times each
    /// generated column added to its left-hand side.
    ///
    /// That holds for all columns, past and future, so they do not list this row. But pricing
    /// must take its dual into account from now on.
    #[track_caller]
    pub fn add_constraint(
        &mut self,
        name: impl AsRef<str>,
        relation: Relation,
        coefficient: impl Fn(&T) -> f64 + Send + Sync + 'static,
    ) -> Result<Constraint, ModelError> {
        relation.check_linear(name.as_ref(), "a row of column generation")?;
        let constraint = self.model.add_constraint(name, relation)?;
        self.added.push((constraint, Box::new(coefficient)));
        Ok(constraint)
    }
}

impl<T: fmt::Debug> fmt::Debug for Candidate<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Candidate").field("columns", &self.columns).finish_non_exhaustive()
    }
}
