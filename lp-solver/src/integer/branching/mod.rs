//! The choice of the column that splits a node.

mod pseudocosts;
mod reliability;

pub(super) use pseudocosts::Pseudocosts;

use super::domain::Bound;
use super::numbers::{floor, fractionality};
use super::search::Search;
use reliability::Reliability;

/// From here on, a number and the next whole one may be the same float.
const LARGEST_SPLIT: f64 = 4e15;

/// A bound for the child that is tried first. The other child has its opposite.
pub(super) struct Split {
    pub first: Bound,
    /// The column's value at the node, and whether both children exclude it.
    pub value: f64,
    pub is_fractional: bool,
    /// What making the other columns whole is expected to cost.
    pub other_gains: f64,
}

pub(super) enum Choice {
    Split(Split),
    /// All points of the node that are worth finding are proven to meet this.
    Tighten(Bound),
}

/// A way to choose among the `fractional` columns of an LP optimum with this `objective`. It
/// leaves the bounds and the simplex as they were.
trait Rule: Send {
    fn choose(
        &mut self,
        search: &mut Search<'_, '_>,
        fractional: &[usize],
        objective: f64,
    ) -> Choice;

    /// A copy, for another worker.
    fn boxed_clone(&self) -> Box<dyn Rule>;
}

pub(super) struct Branching(Box<dyn Rule>);

impl Default for Branching {
    fn default() -> Self {
        Self(Box::new(Reliability::default()))
    }
}

impl Clone for Branching {
    fn clone(&self) -> Self {
        Self(self.0.boxed_clone())
    }
}

impl Branching {
    pub fn choose(
        &mut self,
        search: &mut Search<'_, '_>,
        fractional: &[usize],
        objective: f64,
    ) -> Choice {
        self.0.choose(search, fractional, objective)
    }
}

/// The bounds that round a column up and down, by their [side](super::domain::Side).
pub(super) fn roundings(column: usize, value: f64) -> [Bound; 2] {
    [Bound::lower(column, floor(value) + 1.0), Bound::upper(column, floor(value))]
}

/// A split for a node whose `values` seem whole but did not settle it, unless all columns are fixed.
pub(super) fn any_split(search: &Search<'_, '_>, values: &[f64]) -> Option<Split> {
    let can_split = |&at: &usize| !search.domain.is_fixed(at) && values[at].abs() < LARGEST_SPLIT;
    let range = |at: usize| search.domain.bounds(at)[1] - search.domain.bounds(at)[0];
    let column = search.integers.iter().copied().filter(can_split).max_by(|&a, &b| {
        let order = fractionality(values[a]).total_cmp(&fractionality(values[b]));
        order.then(range(b).total_cmp(&range(a)))
    })?;
    let (value, upper) = (values[column], search.domain.bounds(column)[1]);
    let first = Bound::upper(column, floor(value).min(upper - 1.0));
    Some(Split { first, value, is_fractional: false, other_gains: 0.0 })
}
