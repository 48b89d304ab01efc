//! Of all optimal points, the one that takes each column in turn as near to zero as the earlier
//! ones allow. Of two values that are equally near, the positive one is taken.

use super::goal::{Ending, Goal, TIE};
use super::job::{Job, UNDECIDED};
use super::judge::{Incumbent, Judge};
use super::mip::{Mip, Row, append_rows, fix_integers};
use super::search::{self, Knowledge};
use crate::certify::verify;
use crate::{Failure, Hints, Method, Outcome, Point, Settings, StopReason};

/// Continuous values are a tie within this distance, which is above what a row's tolerance can
/// gain, and within this share of their size, which is above what a tie of objectives can.
const CONTINUOUS_TIE: f64 = 1e-6;
const CONTINUOUS_TIE_SHARE: f64 = 10.0 * TIE;

enum Halt {
    Stopped(StopReason),
    Failed(Failure),
}

/// The canonical optimum, given an optimal point and the `bound` that proves it so.
pub(super) fn outcome(job: &mut Job<'_>, best: Incumbent, bound: f64) -> Result<Outcome, Failure> {
    let (mip, values) = (job.judge.mip().clone(), Some(best.point.values.clone()));
    Ok(match point(job, &mip, best)? {
        Ok(point) => Outcome::Optimal(point),
        Err(reason) => Outcome::Stopped { reason, values, duals: None, bound },
    })
}

/// The canonical one of the points of `mip` that are as good as `best`, or why it was not reached.
pub(super) fn point(
    job: &mut Job<'_>,
    mip: &Mip,
    best: Incumbent,
) -> Result<Result<Point, StopReason>, Failure> {
    job.monitor.is_partial = true;
    let limit = best.objective + TIE * best.objective.abs().max(1.0);
    let mut face = Face { job, mip: mip.clone(), limit, values: best.point.values };
    match face.narrow().and_then(|()| face.continuous_part(mip)) {
        Ok(point) => Ok(Ok(point)),
        Err(Halt::Stopped(reason)) => Ok(Err(reason)),
        Err(Halt::Failed(failure)) => Err(failure),
    }
}

/// The optimal points that agree with the canonical one in the columns so far.
struct Face<'j, 'a> {
    job: &'j mut Job<'a>,
    mip: Mip,
    /// The largest objective that counts as optimal.
    limit: f64,
    /// One of them.
    values: Vec<f64>,
}

impl Face<'_, '_> {
    /// Settles the integer columns.
    fn narrow(&mut self) -> Result<(), Halt> {
        let Some(last) = self.mip.integer_columns().last() else { return Ok(()) };
        let mut may_be_unique = true;
        for column in 0..=last {
            if may_be_unique && self.has_unique_integers()? {
                break;
            }
            let (lower, upper) = self.mip.bounds(column);
            may_be_unique = self.values[column] != lower.max(upper.min(0.0));
            if self.mip.integer[column] {
                self.narrow_integer(column)?;
            } else {
                self.narrow_continuous(column)?;
                may_be_unique &= column.is_power_of_two();
            }
        }
        Ok(())
    }

    /// Whether all points have the same integer values. One row can ask for another point only if
    /// each integer is at a bound; otherwise the answer is no.
    fn has_unique_integers(&mut self) -> Result<bool, Halt> {
        let mut other = Row::at_most(Vec::new(), -1.0);
        for column in self.mip.integer_columns() {
            let ((lower, upper), value) = (self.mip.bounds(column), self.values[column]);
            if lower < value && value < upper {
                return Ok(false);
            }
            let sign = if value == lower { -1.0 } else { 1.0 };
            other.entries.push((column, sign));
            other.upper += sign * value;
        }
        let mut part = self.mip.clone();
        append_rows(&mut part.problem, &[other]);
        Ok(self.search(&part, self.limit)?.is_none())
    }

    fn narrow_integer(&mut self, column: usize) -> Result<(), Halt> {
        let (lower, upper) = self.mip.bounds(column);
        // The values in the order 0, 1, -1, 2, -2 and so on. None before `least` has a point.
        let rank = |value: f64| 2.0 * value.abs() - f64::from(value > 0.0);
        let mut least = rank(lower.max(upper.min(0.0)));
        let mut is_first = true;
        while least < rank(self.values[column]) {
            let before = rank(self.values[column]) - 1.0;
            let most = if is_first { before } else { ((least + before) / 2.0).floor() };
            let mut part = self.mip.clone();
            part.set_bounds(
                column,
                lower.max(-(most / 2.0).floor()),
                upper.min((most / 2.0).ceil()),
            );
            match self.search(&part, self.limit)? {
                Some(values) => self.values = values,
                None => least = most + 1.0,
            }
            is_first = false;
        }
        self.mip.set_bounds(column, self.values[column], self.values[column]);
        Ok(())
    }

    fn narrow_continuous(&mut self, column: usize) -> Result<(), Halt> {
        let (lower, upper) = self.mip.bounds(column);
        let tie = |value: f64| CONTINUOUS_TIE + CONTINUOUS_TIE_SHARE * value.abs();
        for (sign, from, to) in [(1.0, lower.max(0.0), upper), (-1.0, lower, upper.min(0.0))] {
            let (value, nearest) = (self.values[column], if sign > 0.0 { from } else { -to });
            let wins_tie = sign > 0.0 && value < -tie(value);
            let cutoff = value.abs() + if wins_tie { tie(value) } else { -tie(value) };
            if from > to || nearest > cutoff {
                continue;
            }
            let mut part = self.mip.clone();
            let costs = part.problem.cost.iter().copied().enumerate().filter(|it| it.1 != 0.0);
            let optimal = Row::at_most(costs.collect(), self.limit - part.problem.offset);
            append_rows(&mut part.problem, &[optimal]);
            part.problem.cost.fill(0.0);
            (part.problem.cost[column], part.problem.offset) = (sign, 0.0);
            part.set_bounds(column, from, to);
            if let Some(values) = self.search(&part, cutoff)? {
                self.values = values;
            }
        }
        let value = self.values[column].clamp(lower, upper);
        let (from, to) = (value - tie(value), value + tie(value));
        // Towards zero, only the tolerance keeps a point from going further.
        let (from, to) = (from.min(-tie(0.0)), to.max(tie(0.0)));
        self.mip.set_bounds(column, lower.max(from), upper.min(to));
        Ok(())
    }

    /// The best point of `part` that is below `cutoff`.
    fn search(&mut self, part: &Mip, cutoff: f64) -> Result<Option<Vec<f64>>, Halt> {
        let job = &mut *self.job;
        let mut judge = Judge::new(part, &job.request, &job.monitor.control_for_lp());
        let is_any_optimal = part.problem.cost == self.mip.problem.cost && cutoff == self.limit;
        let goal = Goal { cutoff, takes_any: is_any_optimal, ..job.goal };
        let ending = search::run(&mut judge, &goal, Knowledge::default(), &mut job.monitor)
            .map_err(Halt::Failed)?;
        job.keep_lazy_rows(judge.lazy_rows());
        append_rows(&mut self.mip.problem, judge.lazy_rows());
        let best = judge.best().filter(|best| best.objective <= cutoff);
        match ending {
            (Ending::Stopped(reason), _) => Err(Halt::Stopped(reason)),
            (Ending::Finished, bound) if best.is_some() || bound >= cutoff => {
                Ok(best.map(|best| best.point.values.clone()))
            }
            _ => Err(Halt::Failed(Failure::Numerical(UNDECIDED.into()))),
        }
    }

    /// The canonical answer of the LP that is left of `mip`.
    fn continuous_part(&mut self, mip: &Mip) -> Result<Point, Halt> {
        let job = &mut *self.job;
        loop {
            let mut fixed = fix_integers(&job.judge.mip().problem, &mip.integer, &self.values);
            (fixed.cost, fixed.offset) = (mip.problem.cost.clone(), mip.problem.offset);
            let settings = Settings { method: Method::Simplex, ..job.settings.clone() };
            let control = job.monitor.control_for_lp().inner();
            let run = crate::solve(&fixed, &settings, Hints::default(), &control);
            let undecided = Halt::Failed(Failure::Numerical(UNDECIDED.into()));
            let mut point = match run.map_err(Halt::Failed)?.outcome {
                Outcome::Optimal(point) => point,
                Outcome::Stopped { reason, .. } => return Err(Halt::Stopped(reason)),
                _ => return Err(undecided),
            };
            mip.integer_columns().for_each(|column| point.values[column] = self.values[column]);
            if verify::feasible(&fixed, &point.values).is_err() {
                return Err(undecided);
            }
            match job.judge.is_refused(&point.values) {
                Ok(false) => return Ok(point),
                Ok(true) => {}
                Err(failure) => return Err(Halt::Failed(failure)),
            }
        }
    }
}
