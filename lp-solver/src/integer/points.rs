//! Passing candidates to the judge, and the cutoff that follows from the best.

use crate::integer::goal::Goal;
use crate::integer::judge::{Judge, Verdict};
use crate::integer::mip::Mip;
use crate::integer::numbers::common_step;
use crate::integer::presolve::Postsolve;

/// Costs that are larger multiples of their common step gain nothing by it.
const LARGEST_WHOLE: f64 = 1e8;
/// Bounds and objectives are taken to be right to this share of a step.
const STEP_ERROR: f64 = 1e-3;

pub(super) struct Points<'s, 'a> {
    pub judge: &'s mut Judge<'a>,
    pub goal: &'s Goal,
    mip: &'s Mip,
    postsolves: &'s [Postsolve],
    /// Every objective is the offset plus a whole multiple of this.
    step: Option<f64>,
    /// A node whose bound is above this has no point that is worth finding.
    pub cutoff: f64,
    /// The best point in the present columns. Presolve may have made it infeasible.
    pub best: Option<Vec<f64>>,
}

impl<'s, 'a> Points<'s, 'a> {
    pub fn new(
        judge: &'s mut Judge<'a>,
        mip: &'s Mip,
        postsolves: &'s [Postsolve],
        goal: &'s Goal,
    ) -> Self {
        let costs = &mip.problem.cost;
        let is_whole =
            costs.iter().zip(&mip.integer).all(|(&cost, &integer)| integer || cost == 0.0);
        let step = common_step(costs.iter().copied(), LARGEST_WHOLE).filter(|_| is_whole);
        let mut points = Self { judge, goal, mip, postsolves, step, cutoff: 0.0, best: None };
        points.follow_judge();
        points
    }

    /// Has `values` judged, after rounding the integer ones.
    pub fn offer(&mut self, values: &[f64]) -> Verdict {
        let mut values = values.to_vec();
        self.mip.integer_columns().for_each(|column| values[column] = values[column].round());
        let original = self.postsolves.iter().rev().fold(values, |values, it| it.restore(&values));
        let verdict = self.judge.judge(&original);
        if verdict == Verdict::Improved {
            self.follow_judge();
        }
        verdict
    }

    /// The least objective that a point can have if none is below `bound`.
    pub fn round_up(&self, bound: f64) -> f64 {
        let offset = self.mip.problem.offset;
        let Some(step) = self.step.filter(|step| self.is_countable(bound, *step)) else {
            return bound;
        };
        bound.max(offset + step * ((bound - offset) / step - STEP_ERROR).ceil())
    }

    /// Whether the rounding errors of an objective near `value` are far below a `step`.
    fn is_countable(&self, value: f64, step: f64) -> bool {
        value.abs() + self.mip.problem.offset.abs() < 1e10 * step
    }

    /// Takes over the judge's best point.
    fn follow_judge(&mut self) {
        let (target, offset) = (self.goal.target(self.judge.objective()), self.mip.problem.offset);
        self.cutoff = match self.step {
            Some(step) if self.is_countable(target, step) => {
                target.min(offset + step * (((target - offset) / step).floor() + STEP_ERROR))
            }
            _ => target,
        };
        let best = self.judge.best().map(|best| best.point.values.clone());
        self.best = best.map(|best| self.postsolves.iter().fold(best, |all, it| it.select(&all)));
    }
}
