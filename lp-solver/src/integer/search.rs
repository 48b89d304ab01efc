//! A depth-first branch-and-bound.

use super::judge::{Judge, Verdict};
use super::mip::{INTEGRALITY, fractionality};
use super::monitor::Monitor;
use super::{OPTIMAL_GAP, Request, canonical};
use crate::{Failure, Hints, Method, Outcome, Settings, StopReason};

/// What a search looks for.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    /// The gap at which it may stop.
    pub gap: f64,
    /// The share of the objective by which a point must be better to be worth finding.
    pub tolerance: f64,
    /// Points above this are of no interest.
    pub cutoff: f64,
    /// Whether the first point below the cutoff ends the search.
    pub takes_any: bool,
    pub witness: Option<&'a [f64]>,
}

impl<'a> Goal<'a> {
    pub fn new(settings: &Settings, request: &Request<'a>) -> Self {
        let (gap, tolerance) = match settings.canonical {
            true => (0.0, canonical::TIE),
            false => (settings.gap, 0.9 * OPTIMAL_GAP),
        };
        let witness = request.known_optimum;
        Self { gap, tolerance, cutoff: f64::INFINITY, takes_any: false, witness }
    }

    pub fn without_witness(&self) -> Self {
        Self { witness: None, ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Finished,
    Stopped(StopReason),
    UnboundedRelaxation,
}

/// Searches the judge's problem, and tells how that ended and the bound that it proved.
pub(super) fn run(
    judge: &mut Judge<'_>,
    goal: &Goal<'_>,
    monitor: &mut Monitor,
) -> Result<(Ending, f64), Failure> {
    let settings = Settings { method: Method::Simplex, ..Settings::default() };
    let mut open = vec![(monitor.bound().min(f64::NEG_INFINITY), Vec::new(), None)];
    let (mut closed, _) = (f64::INFINITY, goal.witness);
    loop {
        let best = judge.objective();
        let bound = open.iter().fold(closed.min(best), |least, node| least.min(node.0));
        monitor.report(best, bound);
        let is_enough = best - bound <= goal.gap * best.abs().max(1.0) && best.is_finite();
        if open.is_empty() || is_enough || (goal.takes_any && best < goal.cutoff) {
            return Ok((Ending::Finished, bound));
        }
        if let Some(reason) = monitor.stop_reason() {
            return Ok((Ending::Stopped(reason), bound));
        }
        let (_, path, basis) = open.pop().expect("a node is open");
        let mut mip = judge.mip().clone();
        path.iter().for_each(|&(column, lower, upper)| mip.set_bounds(column, lower, upper));
        let hints = Hints { basis: basis.as_ref(), ..Hints::default() };
        let run = crate::solve(&mip.problem, &settings, hints, &monitor.control_for_lp())?;
        monitor.nodes += 1;
        monitor.iterations += run.iterations;
        monitor.work += 100 * mip.problem.matrix.nonzeros() as u64;
        let point = match run.outcome {
            Outcome::Optimal(point) => point,
            Outcome::Unbounded { .. } => return Ok((Ending::UnboundedRelaxation, bound)),
            Outcome::Stopped { reason, .. } => return Ok((Ending::Stopped(reason), bound)),
            _ => continue,
        };
        let (value, distance) =
            (mip.problem.objective(&point.values), |&at: &usize| fractionality(point.values[at]));
        let free = mip.integer_columns().filter(|&at| mip.bounds(at).0 < mip.bounds(at).1);
        let column = free.max_by(|one, other| distance(one).total_cmp(&distance(other)));
        let is_whole = column.as_ref().is_none_or(|column| distance(column) <= INTEGRALITY);
        if is_whole && judge.judge(&point.values) == Verdict::Undecided {
            closed = closed.min(value);
        }
        judge.failure().cloned().map_or(Ok(()), Err)?;
        let best = judge.objective().min(f64::MAX);
        if value >= goal.cutoff.min(best - goal.tolerance * best.abs().max(1.0)) {
            closed = closed.min(value);
        } else if let Some(column) = column {
            let (lower, upper) = mip.bounds(column);
            let below = point.values[column].floor().clamp(lower, upper - 1.0);
            for child in [(column, lower, below), (column, below + 1.0, upper)] {
                open.push((value, [&path[..], &[child]].concat(), point.basis.clone()));
            }
        }
    }
}
