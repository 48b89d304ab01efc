//! How much time each candidate gets in a round.
//!
//! Time here is counted work, weighted so that a unit takes about a nanosecond in each method. The
//! candidate that is expected to finish first gets the whole round. Expectations are often off by a
//! factor of three, so the others get a share of it too.

/// A round is at least this long, so that changing threads costs nothing beside it.
const SHORTEST_ROUND: u64 = 2_000_000;

/// Else it is this part of the time so far, which is what the winner may have to wait for the others.
const ROUND_PART: u64 = 20;

/// A share falls with the square of the expected time, down to this.
const LEAST_SHARE: f64 = 0.015;

/// A round may be this many times as long as a step within it. The favourite then does not wait for
/// the long step of another.
const STRETCH: u64 = 2;

/// How a candidate stands, in time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prospect {
    pub spent: u64,
    /// What it is expected to need from here on.
    pub left: u64,
    /// The least that it can be given.
    pub step: u64,
}

/// What is owed to each of `N` candidates, whose shares have not yet made up a step.
pub(super) struct Shares<const N: usize>([u64; N]);

impl<const N: usize> Shares<N> {
    pub fn new() -> Self {
        Self([0; N])
    }

    /// The time of each in the next round. One that is out of the race has no prospect.
    pub fn round(&mut self, prospects: [Option<Prospect>; N]) -> [u64; N] {
        let running = || prospects.iter().flatten();
        let least = running().map(|it| it.left).min().unwrap_or(0).max(1);
        let share = |prospect: &Prospect| {
            let closeness = least as f64 / prospect.left.max(1) as f64;
            (closeness * closeness).max(LEAST_SHARE)
        };
        let usual = length_after(running().map(|it| it.spent).max().unwrap_or(0));
        // The length of a round in which each would earn its step, if that is soon.
        let due: [_; N] = std::array::from_fn(|at| {
            let prospect = prospects[at]?;
            let needed =
                (prospect.step.saturating_sub(self.0[at]) as f64 / share(&prospect)) as u64;
            (needed <= usual.max(STRETCH.saturating_mul(prospect.step)))
                .then_some(needed.max(prospect.step))
        });
        let length = due.into_iter().flatten().fold(usual, u64::max);
        std::array::from_fn(|at| {
            let Some(prospect) = &prospects[at] else { return 0 };
            self.0[at] += (length as f64 * share(prospect)) as u64;
            match due[at].is_some() || self.0[at] >= prospect.step {
                true => std::mem::take(&mut self.0[at]).max(prospect.step),
                false => 0,
            }
        })
    }
}

/// The length of a round after so much time.
pub(super) fn length_after(spent: u64) -> u64 {
    SHORTEST_ROUND.max(spent / ROUND_PART)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The time of each candidate after many rounds, as a share of the first one's.
    fn shares<const N: usize>(lefts_and_steps: [(u64, u64); N]) -> [f64; N] {
        let (mut shares, mut totals) = (Shares::new(), [0; N]);
        let prospects = lefts_and_steps.map(|(left, step)| Some(Prospect { spent: 0, left, step }));
        for _ in 0..100_000 {
            for (at, time) in shares.round(prospects).into_iter().enumerate() {
                assert!(time == 0 || time >= lefts_and_steps[at].1);
                totals[at] += time;
            }
        }
        totals.map(|it| (it as f64 / totals[0] as f64 * 1000.0).round() / 1000.0)
    }

    #[test]
    fn a_share_falls_with_the_square_of_the_expected_time_but_not_to_nothing() {
        let lefts = [100, 125, 200, u64::MAX];
        assert_eq!(shares(lefts.map(|left| (left, 0))), [1.0, 0.64, 0.25, 0.015]);
    }

    #[test]
    fn long_steps_do_not_change_the_shares() {
        let long = 30 * SHORTEST_ROUND;
        assert_eq!(shares([(100, long), (200, 0)]), [1.0, 0.25]);
        assert_eq!(shares([(100, 0), (200, long), (500, long / 7)]), [1.0, 0.25, 0.04]);
    }

    #[test]
    fn the_last_candidate_gets_whole_rounds() {
        let slow = Prospect { spent: 0, left: u64::MAX, step: 1 };
        assert_eq!(Shares::new().round([None, Some(slow)]), [0, SHORTEST_ROUND]);
    }
}
