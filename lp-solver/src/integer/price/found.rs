//! What is asked of a block's solver, and what it finds.

use super::reformulation::Sparse;
use crate::integer::domain::Bound;

#[derive(Clone, Copy)]
pub(super) struct Wanted {
    /// The most points that are of use.
    pub points: usize,
    pub has_penalties: bool,
}

pub(super) struct Found {
    pub points: Vec<Sparse>,
    /// No point costs less. It is infinite if there is none, or if their costs fall without end.
    pub least: f64,
    /// Whether more effort would find nothing cheaper.
    pub is_exact: bool,
    /// Bounds, each with a cost that no point which breaks it is below.
    pub penalties: Vec<(Bound, f64)>,
    pub work: u64,
}

impl Found {
    pub fn none(least: f64) -> Self {
        Self { points: Vec::new(), least, is_exact: true, penalties: Vec::new(), work: 0 }
    }

    /// What was found in two parts of a block, as one.
    pub fn either(self, other: Self) -> Self {
        let (mut better, worse) =
            if other.least < self.least { (other, self) } else { (self, other) };
        better.points.extend(worse.points);
        let (is_exact, work) = (better.is_exact && worse.is_exact, better.work + worse.work);
        Self { is_exact, work, penalties: Vec::new(), ..better }
    }
}
