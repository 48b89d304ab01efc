//! How much counted work each candidate gets in a round.
//!
//! The work of a simplex cannot be foreseen, but that of the interior-point method can. A simplex
//! that wins by much does so early. So it keeps pace with the interior-point method for the first
//! part of the forecast, and then gives way.

use crate::Problem;
use crate::methods::interior::Forecast;

/// The first simplex runs alone for this work, and this much more for each entry, row and column.
const HEAD_START: u64 = 6_000_000;
const HEAD_START_PER_ENTRY: u64 = 25;

/// The other algorithm seldom wins a short race, so it joins only after this work of the first.
const OUTSIDER_START: u64 = 70_000_000;

/// A dual problem that is a network nearly always wins. It runs alone for this work a row and column.
const NETWORK_ALONE: u64 = 3000;

/// A round is at least this long, so that changing threads costs nothing beside it.
const SHORTEST_ROUND: u64 = 3_000_000;

/// Else it is this share of the work so far, which is what the winner may have to wait for the others.
const ROUND_SHARE: f64 = 0.05;

/// The interior-point method seeks an order if all that it then has spent is within this share of what
/// the leading simplex is expected to need.
const ANALYSIS_SHARE: f64 = 0.75;

/// It iterates once the leading simplex is expected to need the first share of its forecast. The
/// simplexes give way at the second.
const ENTRY_SHARE: f64 = 0.04;
const PACE_SHARE: f64 = 0.33;

/// The time of the likelier simplex and of the other. Without the interior-point method they are
/// shares of a round, and else of that method's time.
const WITHOUT_INTERIOR: [f64; 2] = [1.0, 0.7];
const KEEPING_PACE: [f64; 2] = [0.75, 0.1];
const GIVING_WAY: [f64; 2] = [0.05, 0.015];
/// These hold once it has taken twice its forecast.
const OVERRUN: [f64; 2] = [0.3, 0.1];

/// A simplex needs about so many pivots for each row, or for each column if those are fewer. Its work
/// so far is scaled up to them, by at most the second number.
const USUAL_PIVOTS: f64 = 1.5;
const MAX_EXTRAPOLATION: f64 = 8.0;

/// A dual simplex with sparse pivots seldom needs more than so many. It is taken to have at least this
/// share of its work so far still before it.
const MOST_SPARSE_PIVOTS: f64 = 2.5;
const LEAST_REMAINDER: f64 = 0.5;
/// It is promising if that is under this share of what the interior-point method has before it.
const PROMISING_SHARE: f64 = 0.8;
/// If that is the second simplex, the interior-point method gets only this share of its time.
const BESIDE_PROMISING: f64 = 0.25;

/// The simplex reads memory at random, so its counted work takes longer than that of the interior-point
/// method: by the fourth root of its variables over this number, within these limits.
const CACHED_VARIABLES: f64 = 800.0;
const SLOWDOWNS: [f64; 2] = [1.5, 3.3];

/// How a simplex stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Lead {
    pub is_running: bool,
    pub spent: u64,
    pub pivots: u64,
    /// Whether it is the dual simplex on the problem itself.
    pub is_dual: bool,
}

/// The further work of each candidate.
#[derive(Debug, PartialEq)]
pub(super) struct Round {
    pub simplexes: [u64; 2],
    pub interior: u64,
}

/// The rules for one problem.
pub(super) struct Shares {
    /// The rows, or the columns if those are fewer.
    rank: f64,
    variables: u64,
    /// The time of the simplex's counted work beside that of the interior-point method.
    slowdown: f64,
    /// Whether the second simplex has the dual problem, and is then the likelier one.
    is_dualized: bool,
    pub head_start: u64,
}

impl Shares {
    pub fn new(problem: &Problem, is_dualized: bool) -> Self {
        let variables = (problem.rows() + problem.columns()) as u64;
        // Square roots and products are exact on every processor, and powers are not.
        let slowdown = (variables as f64 / CACHED_VARIABLES).sqrt().sqrt();
        let entries = problem.matrix.nonzeros() as u64 + variables;
        Self {
            rank: problem.rows().min(problem.columns()) as f64,
            variables,
            slowdown: slowdown.clamp(SLOWDOWNS[0], SLOWDOWNS[1]),
            is_dualized,
            head_start: HEAD_START + if is_dualized { 0 } else { HEAD_START_PER_ENTRY * entries },
        }
    }

    /// The next round of a dual problem that is a network, unless that has `spent` all its work alone.
    pub fn of_network(&self, spent: u64) -> Option<Round> {
        (spent < NETWORK_ALONE * self.variables)
            .then(|| Round { simplexes: [0, length_after(spent)], interior: 0 })
    }

    /// The next round. There is no `forecast` if the interior-point method is out of the race.
    pub fn after(&self, leads: [Lead; 2], forecast: Option<Forecast>) -> Round {
        let lead = leads[usize::from(leads[1].spent > leads[0].spent)];
        let expected = self.expected(lead, MAX_EXTRAPOLATION);
        let left = forecast.and_then(|it| Some(it.total?.saturating_sub(it.done)));
        let hope = part(left.unwrap_or(0), PROMISING_SHARE);
        let is_promising = leads.map(|it| self.is_promising(it, hope));
        // Both simplexes then have a fair chance, and each needs a thread for it.
        let promised =
            is_promising[1].then(|| part(leads[1].spent, self.slowdown * BESIDE_PROMISING));
        let has_outsider = self.is_dualized || lead.spent >= OUTSIDER_START;
        let split = |work: u64, [favourite, outsider]: [f64; 2]| {
            let shares = match leads.map(|it| it.is_running) {
                [true, true] if !has_outsider => [favourite, 0.0],
                [true, true] if self.is_dualized || is_promising[1] => [outsider, favourite],
                [true, true] => [favourite, outsider],
                running => running.map(|runs| if runs { favourite + outsider } else { 0.0 }),
            };
            shares.map(|share| part(work, share))
        };
        let is_due = |it: &Forecast| match it.likely {
            _ if !it.is_ending && promised.is_some_and(|most| it.done + it.step > most) => false,
            _ if it.has_begun || leads.iter().all(|it| !it.is_running) => true,
            Some(likely) if !it.is_analysing => expected >= part(likely, ENTRY_SHARE),
            _ => it.done + it.step <= part(expected + it.step / 2, ANALYSIS_SHARE),
        };
        let length = length_after(lead.spent);
        let Some(Forecast { done, step, likely, is_analysing, is_ending, .. }) =
            forecast.filter(is_due)
        else {
            return Round { simplexes: split(length, WITHOUT_INTERIOR), interior: 0 };
        };
        let likely = likely.unwrap_or(u64::MAX);
        let shares = match () {
            () if !is_analysing && done > part(likely, 2.0) => OVERRUN,
            () if is_ending => GIVING_WAY,
            () if is_analysing || is_promising.contains(&true) => KEEPING_PACE,
            () if expected < part(likely, PACE_SHARE) => KEEPING_PACE,
            () => GIVING_WAY,
        };
        // It can pause only between steps, so a round is a whole number of them.
        let (length, step) = (length.max(length_after(done)), step.max(1));
        let steps = if is_analysing { 1 } else { (length / step).max(1) };
        let simplexes = split(part(steps * step, 1.0 / self.slowdown), shares);
        Round { simplexes, interior: 1 + (steps - 1) * step }
    }

    /// The whole time that a simplex is expected to need, in the interior-point method's work.
    fn expected(&self, lead: Lead, max_extrapolation: f64) -> u64 {
        let extrapolation = USUAL_PIVOTS * self.rank / lead.pivots.max(1) as f64;
        part(lead.spent, self.slowdown * extrapolation.clamp(1.0, max_extrapolation))
    }

    fn is_promising(&self, lead: Lead, hope: u64) -> bool {
        let is_sparse = lead.spent < lead.pivots * self.variables;
        let spent = part(lead.spent, self.slowdown);
        let remainder =
            (self.expected(lead, f64::INFINITY) - spent).max(part(spent, LEAST_REMAINDER));
        lead.is_running
            && lead.is_dual
            && !self.is_dualized
            && is_sparse
            && (lead.pivots as f64) < MOST_SPARSE_PIVOTS * self.rank
            && remainder < hope
    }
}

fn length_after(spent: u64) -> u64 {
    SHORTEST_ROUND.max(part(spent, ROUND_SHARE))
}

fn part(work: u64, share: f64) -> u64 {
    (work as f64 * share) as u64
}
