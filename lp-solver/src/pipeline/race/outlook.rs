//! What a simplex in a race is expected to need.
//!
//! The pivots that are left go with the variables that are infeasible, and each is taken to cost what
//! the latest did.

use super::shares::Prospect;
use crate::methods::solver::Pivoting;

/// The pivots that are left for each infeasible variable, in the dual and in the primal simplex.
const PIVOTS_PER_INFEASIBILITY: [f64; 2] = [7.0, 5.5];

/// The changes in the count of infeasibilities from which its spread is judged.
const SWINGS: usize = 6;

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
    /// The work at each, and how it stood.
    marks: Vec<(u64, Pivoting)>,
}

impl Outlook {
    pub fn new(rows: usize, columns: usize) -> Self {
        let (variables, rank) = ((rows + columns) as f64, rows.min(columns) as f64);
        Self { variables, rank, marks: vec![(0, Pivoting::default())] }
    }

    /// Notes how the simplex stands after so much `work`.
    pub fn observe(&mut self, work: u64, pivoting: Pivoting) {
        if work > self.last().0 {
            self.marks.push((work, pivoting));
        }
    }

    fn last(&self) -> (u64, Pivoting) {
        self.marks[self.marks.len() - 1]
    }

    /// The work that takes so much `time`.
    pub fn work_in(&self, time: u64) -> u64 {
        (time as f64 / self.slowdown()) as u64
    }

    fn slowdown(&self) -> f64 {
        let (work, Pivoting { pivots: pivots @ 1.., is_primal, .. }) = self.last() else {
            return SLOWDOWN;
        };
        // Square roots are exact on every processor, and powers are not.
        let sparsity = (self.variables * pivots as f64 / work as f64).sqrt().sqrt().sqrt();
        let of_algorithm = if is_primal { PRIMAL_SLOWDOWN } else { 1.0 };
        (SLOWDOWN * sparsity * of_algorithm).clamp(SLOWDOWNS[0], SLOWDOWNS[1])
    }

    /// The pivots in which the count of infeasibilities would reach zero if it were a random walk.
    /// They are few where single pivots make and mend many, as under variable upper bounds.
    fn wandering(&self) -> f64 {
        let latest = self.last().1;
        let (mut squares, mut pivots) = (0.0, 0.0);
        for pair in self.marks[1..].windows(2).rev().take(SWINGS) {
            let [from, to] = [pair[0].1, pair[1].1];
            if from.is_phase_one == latest.is_phase_one {
                let swing = from.infeasibilities.abs_diff(to.infeasibilities) as f64;
                squares += swing * swing;
                pivots += to.pivots.saturating_sub(from.pivots) as f64;
            }
        }
        let count = latest.infeasibilities as f64;
        if squares > 0.0 { count * count * pivots / squares } else { f64::INFINITY }
    }

    /// What is left is taken to be at least the time so far, and at `most` that many times as much.
    pub fn prospect(&self, most: f64) -> Prospect {
        let (work, Pivoting { pivots, infeasibilities, is_primal, is_phase_one }) = self.last();
        let earlier = self.marks.partition_point(|it| it.0 as f64 <= EARLIER_SHARE * work as f64);
        let (earlier_work, Pivoting { pivots: earlier_pivots, .. }) = self.marks[earlier - 1];
        let pace =
            (work - earlier_work) as f64 / pivots.saturating_sub(earlier_pivots).max(1) as f64;
        let later = if is_phase_one { SECOND_PHASE_SHARE * self.rank } else { 0.0 };
        let for_each = PIVOTS_PER_INFEASIBILITY[usize::from(is_primal)];
        let present = (for_each * infeasibilities as f64).min(self.wandering());
        let left = (present + for_each * later) * pace;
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
    fn a_count_that_swings_widely_is_taken_to_be_near_its_end() {
        let [steady, swinging] = [[1010, 990, 1010, 1000], [400, 1500, 600, 1000]].map(|counts| {
            let mut outlook = Outlook::new(400, 600);
            for (slice, infeasibilities) in (1..).zip(counts) {
                let pivoting =
                    Pivoting { pivots: 100 * slice, infeasibilities, ..Pivoting::default() };
                outlook.observe(slice * 1_000_000, pivoting);
            }
            let Prospect { spent, left, .. } = outlook.prospect(50.0);
            left / spent
        });
        assert_eq!([steady, swinging], [17, 1]);
    }

    #[test]
    fn a_simplex_that_seems_done_or_stuck_is_taken_for_neither() {
        assert_eq!([multiple([750; 4], 0), multiple([750, 0, 0, 0], 800)], [1.0, 50.0]);
    }
}
