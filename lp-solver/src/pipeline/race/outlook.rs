//! What a simplex in a race is expected to need.
//!
//! The pivots that are left go with the variables that are infeasible, and each is taken to cost what
//! the latest did.

use super::shares::Prospect;
use crate::methods::solver::Pivoting;

/// The pivots that are left for each infeasible variable, in the dual and in the primal simplex.
const PIVOTS_PER_INFEASIBILITY: [f64; 2] = [7.0, 5.5];

/// In a first phase, this share of the rows is taken to be infeasible in the second.
const SECOND_PHASE_SHARE: f64 = 0.4;

/// The latest pivots are those after this share of the work.
pub(super) const EARLIER_SHARE: f64 = 0.7;

/// The time of a unit of work, if a pivot takes one for each variable. Sparser pivots wait more for
/// memory, by the eighth root and within the limits. The primal's wait more by the last factor.
const SLOWDOWN: f64 = 2.4;
const SLOWDOWNS: [f64; 2] = [1.2, 4.0];
const PRIMAL_SLOWDOWN: f64 = 1.25;

/// A shorter slice would be mostly the change of thread.
const LEAST_SLICE: u64 = 500_000;

/// The pauses of a simplex so far.
pub(super) struct Outlook {
    variables: f64,
    /// The rows, or the columns if those are fewer.
    rank: f64,
    /// The work and the pivots at each.
    marks: Vec<(u64, u64)>,
    latest: Pivoting,
}

impl Outlook {
    pub fn new(rows: usize, columns: usize) -> Self {
        let (variables, rank) = ((rows + columns) as f64, rows.min(columns) as f64);
        Self { variables, rank, marks: vec![(0, 0)], latest: Pivoting::default() }
    }

    /// Notes how the simplex stands after so much `work`.
    pub fn observe(&mut self, work: u64, pivoting: Pivoting) {
        if work > self.last().0 {
            self.marks.push((work, pivoting.pivots));
            self.latest = pivoting;
        }
    }

    fn last(&self) -> (u64, u64) {
        self.marks[self.marks.len() - 1]
    }

    /// The work that takes so much `time`.
    pub fn work_in(&self, time: u64) -> u64 {
        (time as f64 / self.slowdown()) as u64
    }

    fn slowdown(&self) -> f64 {
        let (work, pivots @ 1..) = self.last() else { return SLOWDOWN };
        // Square roots are exact on every processor, and powers are not.
        let sparsity = (self.variables * pivots as f64 / work as f64).sqrt().sqrt().sqrt();
        let of_algorithm = if self.latest.is_primal { PRIMAL_SLOWDOWN } else { 1.0 };
        (SLOWDOWN * sparsity * of_algorithm).clamp(SLOWDOWNS[0], SLOWDOWNS[1])
    }

    /// What is left is taken to be at least the time so far, and at `most` that many times as much.
    pub fn prospect(&self, most: f64) -> Prospect {
        let (work, pivots) = self.last();
        let earlier = self.marks.partition_point(|it| it.0 as f64 <= EARLIER_SHARE * work as f64);
        let (earlier_work, earlier_pivots) = self.marks[earlier - 1];
        let pace =
            (work - earlier_work) as f64 / pivots.saturating_sub(earlier_pivots).max(1) as f64;
        let Pivoting { infeasibilities, is_primal, is_phase_one, .. } = self.latest;
        let later = if is_phase_one { SECOND_PHASE_SHARE * self.rank } else { 0.0 };
        let left = PIVOTS_PER_INFEASIBILITY[usize::from(is_primal)]
            * (infeasibilities as f64 + later)
            * pace;
        let time = |work: f64| (work * self.slowdown()) as u64;
        Prospect {
            spent: time(work as f64),
            left: time(left.clamp(work as f64, most * work as f64)),
            step: LEAST_SLICE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is left as a multiple of what is spent, after slices of a million with so many `pivots`.
    fn multiple(pivots: [u64; 4], infeasibilities: usize) -> f64 {
        let (mut outlook, mut total) = (Outlook::new(400, 600), 0);
        for (slice, pivots) in (1..).zip(pivots) {
            total += pivots;
            outlook.observe(
                slice * 1_000_000,
                Pivoting { pivots: total, infeasibilities, ..Pivoting::default() },
            );
        }
        let Prospect { spent, left, .. } = outlook.prospect(50.0);
        (left as f64 / spent as f64).round()
    }

    #[test]
    fn more_is_expected_if_more_is_infeasible_or_the_pivots_have_slowed() {
        assert_eq!(multiple([750; 4], 900), 2.0);
        assert_eq!(multiple([750; 4], 4300), 10.0);
        assert_eq!(multiple([1425, 1425, 75, 75], 900), 21.0);
    }

    #[test]
    fn a_simplex_that_seems_done_or_stuck_is_taken_for_neither() {
        assert_eq!([multiple([750; 4], 0), multiple([750, 0, 0, 0], 800)], [1.0, 50.0]);
    }
}
