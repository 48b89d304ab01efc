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

/// A dual problem that is a network nearly always wins. It runs alone for this work a row and column.
const NETWORK_ALONE: u64 = 3000;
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

/// It iterates once the leading simplex is expected to need this share of its forecast.
const ENTRY_SHARE: f64 = 0.08;

/// The simplexes keep pace with it until the leading one is expected to need this share of its forecast.
const PACE_SHARE: f64 = 0.1;

/// A dual simplex whose pivots are sparse needs about so many for each row, and seldom over the second.
const USUAL_PIVOTS: [f64; 2] = [1.0, 2.0];
/// It is promising while those would take under this share of the forecast.
const PROMISING_SHARE: f64 = 0.8;
/// It and the other simplex then get these shares of the interior-point method's work.
const PROMISING_PARTS: [f64; 2] = [1.2, 0.1];

/// They then get this share of its work, or the second if it takes over twice its forecast.
const LATE_SHARES: [f64; 2] = [0.12, 0.5];

/// The simplex reads memory at random, so its counted work takes longer than that of the interior-point
/// method: by the fourth root of its variables over this number, within these limits.
const CACHED_VARIABLES: f64 = 800.0;
const SLOWDOWNS: [f64; 2] = [1.5, 3.3];
/// A simplex needs at least this many pivots for each row, or for each column if those are fewer. Its
/// work so far is scaled up to them, by at most the second number.
const LEAST_PIVOTS: f64 = 0.5;
const MAX_EXTRAPOLATION: f64 = 4.0;

/// How the leading simplex stands.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub spent: u64,
    /// The time of its counted work beside that of the interior-point method.
    pub slowdown: f64,
    /// What it is expected to need at least, as a multiple of what it has spent.
    pub extrapolation: f64,
    /// For each simplex, its [`dual_need`] if it is the dual one.
    pub dual_needs: [Option<u64>; 2],
}

impl Lead {
    pub fn new(problem: &Problem, spent: u64, pivots: u64) -> Self {
        let (rows, columns) = (problem.rows() as f64, problem.columns() as f64);
        // Square roots and products are exact on every processor, and powers are not.
        let size = (rows + columns) / CACHED_VARIABLES;
        let slowdown = size.sqrt().sqrt().clamp(SLOWDOWNS[0], SLOWDOWNS[1]);
        let needed = LEAST_PIVOTS * rows.min(columns) / pivots.max(1) as f64;
        Self {
            spent,
            slowdown,
            extrapolation: needed.clamp(1.0, MAX_EXTRAPOLATION),
            dual_needs: [None; 2],
        }
    }
}

/// The expected whole work of a dual simplex, unless its pivots are dense or too many.
pub(super) fn dual_need(problem: &Problem, spent: u64, pivots: u64) -> Option<u64> {
    let rows = problem.rows().min(problem.columns()) as f64;
    let [usual, most] = USUAL_PIVOTS.map(|it| it * rows / pivots.max(1) as f64);
    let is_sparse = spent < pivots * (problem.rows() + problem.columns()) as u64;
    (is_sparse && most > 1.0).then(|| part(spent, usual.max(1.0)))
}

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
    /// The next round if the dual problem is a network, unless that has `spent` all its work alone.
    pub fn of_network(problem: &Problem, spent: u64) -> Option<Self> {
        let length = SHORTEST_ROUND.max(part(spent, ROUND_SHARE));
        let alone = NETWORK_ALONE * (problem.rows() + problem.columns()) as u64;
        (spent < alone).then_some(Self { simplexes: [0, length], interior: 0 })
    }

    /// The next round. There is no `forecast` if the interior-point method is out of the race.
    pub fn after(
        Lead { spent, slowdown, extrapolation, dual_needs }: Lead,
        is_running: [bool; 2],
        favours_second: bool,
        forecast: Option<Forecast>,
    ) -> Self {
        let hope = forecast.and_then(|it| it.total).map_or(0, |it| part(it, PROMISING_SHARE));
        let is_promising = dual_needs.map(|need| need.is_some_and(|it| part(it, slowdown) < hope));
        let favours_second = favours_second || is_promising[1];
        let split = |work: u64, [favourite, outsider]: [f64; 2]| match is_running {
            [true, true] if favours_second => [part(work, outsider), part(work, favourite)],
            [true, true] => [part(work, favourite), part(work, outsider)],
            _ => is_running.map(|runs| if runs { part(work, favourite + outsider) } else { 0 }),
        };
        let length = SHORTEST_ROUND.max(part(spent, ROUND_SHARE));
        let expected = part(spent, slowdown * extrapolation);
        let is_due = |it: &Forecast| match it.total {
            _ if is_running == [false; 2] || it.has_begun => true,
            Some(total) if !it.is_analysing => expected >= part(total, ENTRY_SHARE),
            _ => it.done + it.step <= part(expected + it.step / 2, ANALYSIS_SHARE),
        };
        let Some(Forecast { done, step, total, is_analysing, .. }) = forecast.filter(is_due) else {
            return Self { simplexes: split(length, [1.0, OUTSIDER_SHARE]), interior: 0 };
        };
        let total = total.unwrap_or(u64::MAX);
        let parts = |share: f64| [1.0 - OUTSIDER_PART, OUTSIDER_PART].map(|it| it * share);
        let shares = match () {
            () if is_promising.contains(&true) => PROMISING_PARTS,
            () if is_analysing || expected < part(total, PACE_SHARE) => parts(1.0),
            () => parts(LATE_SHARES[usize::from(done > part(total, 2.0))]),
        };
        // It can pause only between steps, so a round is a whole number of them.
        let length = length.max(part(done, ROUND_SHARE));
        let steps = if is_analysing { 1 } else { (length / step.max(1)).max(1) };
        let simplexes = split(part(steps * step.max(1), 1.0 / slowdown), shares);
        Self { simplexes, interior: 1 + (steps - 1) * step.max(1) }
    }
}

fn part(work: u64, share: f64) -> u64 {
    (work as f64 * share) as u64
}
