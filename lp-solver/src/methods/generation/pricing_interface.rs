//! The interface between the loop and its pricer.

use crate::numerics::sum::Sum;
use crate::{ColumnIndex, Control, Problem, StopReason, proven_share, sum_of_shares};

/// The part of a linear program that is written down.
#[derive(Clone, Copy, Debug)]
pub struct Master<'a> {
    /// The rows, the objective's constant, and the master's own columns, if it has any.
    pub problem: &'a Problem,
    /// The number of groups. The weights of a group's columns sum to one; the loop keeps these
    /// convexity rows to itself. The first offer must hold a column of every group.
    pub groups: usize,
    /// An estimate of the optimal duals.
    pub guess: Option<&'a [f64]>,
}

impl<'a> Master<'a> {
    /// A master with no groups and no guess.
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, groups: 0, guess: None }
    }
}

/// What a column is charged: its priced cost is `cost_weight * cost - duals·entries`.
#[derive(Clone, Copy, Debug)]
pub struct Prices<'a> {
    /// A dual for each row, added rows included, never of a sign that the row's bounds forbid.
    pub duals: &'a [f64],
    /// One, or zero while the loop looks for a feasible point or a proof that there is none.
    pub cost_weight: f64,
}

impl Prices<'_> {
    /// The priced cost of a column, and the sum of the magnitudes of its terms.
    pub fn charge(&self, cost: f64, entries: &[(usize, f64)]) -> (f64, f64) {
        let terms = entries.iter().map(|&(row, value)| self.duals[row] * value);
        let sum = Sum::remainder(self.cost_weight * cost, terms);
        (sum.value, sum.size)
    }
}

/// A generated column, whose weight is at least zero.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Column {
    /// The pricer's name for the column, which no other column that is still held may have.
    pub id: u64,
    /// The group whose convexity row it is in; `None` for a ray, or where there are no groups.
    pub group: Option<usize>,
    /// The cost, whatever the prices' `cost_weight`.
    pub cost: f64,
    /// `(row, value)` in any order. Entries of the same row are added up.
    pub entries: Vec<(usize, f64)>,
}

/// The answer to one set of prices.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Offer {
    /// The cheapest column of each group, and columns outside groups whose priced cost is
    /// negative. Columns that repeat or do not improve do no harm.
    pub columns: Vec<Column>,
    /// A lower bound on the total priced cost of the generated columns in an optimal mix: the sum
    /// of each group's least, plus, for columns whose weights sum to at most `k`,
    /// `k * min(0, least)`. Without it there is no Lagrangian bound before the end.
    pub least: Option<f64>,
    /// The work that the offer took, in the units of the simplex.
    pub work: u64,
}

/// Why a pricer has no offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Interruption {
    /// A limit was reached.
    Stopped(StopReason),
    /// The pricer cannot go on, and keeps the reason for its owner.
    Aborted,
}

/// A point or a direction of the master.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct Mix {
    /// The value of each of the master's own columns.
    pub values: Vec<f64>,
    /// The `(id, weight)` of the generated columns whose weight is positive, oldest first.
    pub weights: Vec<(u64, f64)>,
}

/// A row that joins the master, after those that it has.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// `(column, value)` in the master's own columns.
    pub own: Vec<(ColumnIndex, f64)>,
    /// `(id, value)` in generated columns; ids that were released are passed over.
    pub generated: Vec<(u64, f64)>,
}

/// A bound that allows for rounding errors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub struct ProvenBound {
    /// The bound, or minus infinity.
    pub bound: f64,
    /// The counted work of proving it.
    pub work: u64,
}

impl ProvenBound {
    /// A `bound` that took one pass over `problem` to prove.
    pub fn on(problem: &Problem, bound: f64) -> Self {
        /// The counted work of checking one entry or column.
        const CHECKING_WORK: u64 = 5;
        Self { bound, work: CHECKING_WORK * (problem.matrix.nonzeros() + problem.columns()) as u64 }
    }

    /// The Lagrangian bound at `duals`, if the pricer's term `least` is right.
    pub fn trusting_pricer(master: &Problem, duals: &[f64], least: f64) -> Self {
        Self::on(master, sum_of_shares(&[proven_share(master, duals, &|_| true), least]))
    }
}

/// A source of columns, and perhaps of rows.
pub trait Pricer {
    /// Finds the columns that are cheapest at `prices`.
    fn price(&mut self, prices: Prices<'_>, control: &Control) -> Result<Offer, Interruption>;

    /// Is told that the loop will never name these columns again.
    fn release(&mut self, _ids: &[u64]) {}

    /// Is told that the last prices gave the best bound so far. A stopped loop returns those prices.
    fn mark_best_prices(&mut self) {}

    /// Proves the Lagrangian bound at `duals`, the last prices, whose offer had this `least`. It is
    /// called only for progress reports. By default the master's term is checked, and `least` is
    /// taken on trust.
    fn prove(&mut self, master: &Problem, duals: &[f64], least: f64) -> ProvenBound {
        ProvenBound::trusting_pricer(master, duals, least)
    }

    /// Finds rows that `mix` violates. A mix counts as feasible only once there are none. Every
    /// row that is returned joins the master, in order.
    fn separate(&mut self, _mix: &Mix) -> Result<Vec<Row>, Interruption> {
        Ok(Vec::new())
    }
}

/// What a pricer did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub enum Fault {
    /// The column with this id has a cost or an entry that is NaN or infinite.
    #[error("a generated column has a cost or a coefficient that is not finite")]
    NotFinite(u64),
    /// The column with this id names a row or a group that the master lacks.
    #[error("a generated column names a row or a group that the master does not have")]
    OutOfRange(u64),
    /// The first offer had no column of this group.
    #[error("the first offer has no column of group {0}")]
    EmptyGroup(usize),
    /// The offer's `least` is NaN, or gives a bound above the cost of a feasible point.
    #[error("the pricer's bound is not a number, or lies above the cost of a feasible point")]
    FalseBound,
    /// An added row has crossed bounds, a number that is not finite, or an unknown column.
    #[error("an added row has crossed bounds, a number that is not finite or an unknown column")]
    BadRow,
}
