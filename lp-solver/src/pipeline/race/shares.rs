//! How much counted work each candidate gets in a round.
//!
//! The work of a simplex cannot be foreseen, but that of the interior-point method can. So the
//! simplexes run alone while they have spent little beside it, keep pace with it while they could
//! still win by much, and then give way. The shares are those for which the worst loss against the
//! best candidate is least.

use crate::Problem;
use crate::methods::interior::Forecast;

/// The first simplex runs alone for this work, and this much more for each entry, row and column:
/// about what presolve has cost, and what a rival costs to set up.
const HEAD_START: u64 = 60_000_000;
const HEAD_START_PER_ENTRY: u64 = 100;

/// It has only this share of that if the dual problem is the likelier winner.
const DUALIZED_HEAD_START: f64 = 0.2;

/// A round is at least this long, so that waking threads costs nothing beside it.
const SHORTEST_ROUND: u64 = 4_000_000;

/// Else it is this share of the work so far, which is what the winner may have to wait for the others.
const ROUND_SHARE: f64 = 0.05;

/// The work of the less likely simplex, beside that of the other.
const OUTSIDER_SHARE: f64 = 0.7;

/// The part of the simplexes' work that goes to the less likely one, beside the interior-point method.
const OUTSIDER_PART: f64 = 0.25;

/// The interior-point method seeks an order if all that it then has spent is within this share of the
/// leading simplex's work.
const ANALYSIS_SHARE: f64 = 0.7;

/// It iterates once the leading simplex has spent this share of its forecast.
const ENTRY_SHARE: f64 = 0.12;

/// The simplexes keep pace with it until the leading one has spent this share of its forecast.
const PACE_SHARE: f64 = 0.4;

/// They then get this share of its work, or the second if it overruns its forecast by half.
const LATE_SHARES: [f64; 2] = [0.25, 0.6];

/// The further work of each candidate.
#[derive(Debug, PartialEq)]
pub(super) struct Round {
    pub simplexes: [u64; 2],
    pub interior: u64,
}

pub(super) fn head_start(problem: &Problem, is_dualized: bool) -> u64 {
    let entries = (problem.matrix.nonzeros() + problem.rows() + problem.columns()) as u64;
    let work = HEAD_START + HEAD_START_PER_ENTRY * entries;
    if is_dualized { part(work, DUALIZED_HEAD_START) } else { work }
}

impl Round {
    /// The round after the leading simplex has `spent` so much. There is no `forecast` if the
    /// interior-point method is out of the race.
    pub fn after(
        spent: u64,
        is_running: [bool; 2],
        favours_second: bool,
        forecast: Option<Forecast>,
    ) -> Self {
        let split = |work: u64, [favourite, outsider]: [f64; 2]| match is_running {
            [true, true] if favours_second => [part(work, outsider), part(work, favourite)],
            [true, true] => [part(work, favourite), part(work, outsider)],
            _ => is_running.map(|runs| if runs { work } else { 0 }),
        };
        let length = SHORTEST_ROUND.max(part(spent, ROUND_SHARE));
        let is_due = |it: &Forecast| match it.total {
            _ if is_running == [false; 2] || it.has_begun => true,
            Some(total) if !it.is_analysing => spent >= part(total, ENTRY_SHARE),
            _ => it.done + it.step <= part(spent + it.step / 2, ANALYSIS_SHARE),
        };
        let Some(Forecast { done, step, total, is_analysing, .. }) = forecast.filter(is_due) else {
            return Self { simplexes: split(length, [1.0, OUTSIDER_SHARE]), interior: 0 };
        };
        let total = total.unwrap_or(u64::MAX);
        let share = match () {
            () if is_analysing || spent < part(total, PACE_SHARE) => 1.0,
            () => LATE_SHARES[usize::from(done > part(total, 1.5))],
        };
        // It can pause only between steps, so a round is a whole number of them.
        let steps = if is_analysing { 1 } else { (length / step.max(1)).max(1) };
        let simplexes =
            split(part(steps * step.max(1), share), [1.0 - OUTSIDER_PART, OUTSIDER_PART]);
        Self { simplexes, interior: 1 + (steps - 1) * step.max(1) }
    }
}

fn part(work: u64, share: f64) -> u64 {
    (work as f64 * share) as u64
}
