//! The dual ratio test, with bound flips and Harris's tolerance.
//!
//! As the dual step grows, reduced costs reach zero one after another. At each such breakpoint a
//! boxed variable can flip to its other bound, which takes up some of the leaving variable's
//! excess; the step goes on while excess is left. Breakpoints that the tolerance cannot tell apart
//! form a group, whose largest pivot stands for it.

use super::costs::is_boxed;
use crate::Pricing;
use crate::methods::simplex::context::Context;
use crate::methods::simplex::state::State;
use crate::numerics::tolerance::{ACCEPTABLE_PIVOT, BLAND_PIVOT_SHARE, NEGLIGIBLE_SHARE};

/// More breakpoints than this are pruned before they are sorted.
const SORTED_AT_ONCE: usize = 24;
/// A dense row is tested this many variables at a time, with vector instructions.
const STRIDE: usize = 32;
/// A reduced cost this many tolerances on the far side of zero is moving away from it.
const WRONG_SIDE: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Entering {
    pub variable: usize,
    /// Its entry in the pivot row.
    pub pivot: f64,
}

#[derive(Clone, Copy, Default)]
struct Breakpoint {
    variable: u32,
    pivot: f64,
    /// The step at which the reduced cost is zero.
    step: f64,
    /// The excess that a flip takes up.
    slope_drop: f64,
}

#[derive(Clone, Default)]
pub(super) struct RatioTest {
    /// No step can go beyond this.
    limit: f64,
    /// The number of breakpoints at which they are next pruned.
    prune_at: usize,
    breakpoints: Vec<Breakpoint>,
    /// The start of each group among the sorted breakpoints, and its largest pivot.
    groups: Vec<(usize, Breakpoint)>,
    passed: usize,
}

impl RatioTest {
    /// The variables that the last choice flips.
    #[inline(always)]
    pub fn passed(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.breakpoints[..self.passed].iter().map(|point| point.variable as usize)
    }

    /// The variable to enter for one that is `excess` above its upper bound, or below its lower.
    #[inline(always)]
    pub fn choose(&mut self, context: &Context, excess: f64, least_pivot: f64) -> Option<Entering> {
        self.passed = 0;
        self.collect(context, excess, least_pivot);
        let chosen = if context.pricing == Pricing::Bland {
            self.first_by_index(context.tolerance.dual)?
        } else {
            self.longest_step(excess.abs(), context)?
        };
        Some(Entering { variable: chosen.variable as usize, pivot: chosen.pivot })
    }

    /// Lists the breakpoints up to the first that no step can pass.
    #[inline(always)]
    fn collect(&mut self, context: &Context, excess: f64, least_pivot: f64) {
        let (vertex, sign, behind) =
            (&*context.vertex, excess.signum(), -WRONG_SIDE * context.tolerance.dual);
        self.breakpoints.clear();
        (self.limit, self.prune_at) = (f64::INFINITY, 4 * SORTED_AT_ONCE);
        // Few pass this test, so its branch is well predicted.
        let is_near = |pivot: f64, reduced: f64, limit: f64| {
            let slack = f64::from_bits(reduced.to_bits() ^ ((sign * pivot).to_bits() & (1 << 63)));
            (pivot.abs() > least_pivot) & (slack >= behind) & (slack <= limit * pivot.abs())
        };
        if let Some(row) = vertex.pivot_row.dense() {
            let (pivots, reduced) =
                (row.as_chunks::<STRIDE>().0, vertex.reduced.as_chunks::<STRIDE>().0);
            for (stride, (pivots, reduced)) in pivots.iter().zip(reduced).enumerate() {
                let mut near = 0;
                for at in 0..STRIDE {
                    near |= u64::from(is_near(pivots[at], reduced[at], self.limit)) << at;
                }
                while near != 0 {
                    let at = near.trailing_zeros() as usize;
                    near &= near - 1;
                    self.offer(context, excess, stride * STRIDE + at, pivots[at]);
                }
            }
            for (variable, &pivot) in row.iter().enumerate().skip(pivots.len() * STRIDE) {
                if is_near(pivot, vertex.reduced[variable], self.limit) {
                    self.offer(context, excess, variable, pivot);
                }
            }
        } else {
            for (variable, pivot) in vertex.pivot_row.entries() {
                if is_near(pivot, vertex.reduced[variable], self.limit) {
                    self.offer(context, excess, variable, pivot);
                }
            }
        }
        self.breakpoints.retain(|point| point.step <= self.limit);
    }

    #[inline(always)]
    fn offer(&mut self, context: &Context, excess: f64, variable: usize, pivot: f64) {
        let (vertex, tolerance) = (&*context.vertex, context.tolerance.dual);
        let (state, direction) = (vertex.state[variable], (excess.signum() * pivot).signum());
        if state.direction() != direction && state != State::Between {
            return;
        }
        let (size, slack) = (pivot.abs(), vertex.reduced[variable] * direction);
        let (lower, upper) = (vertex.lower[variable], vertex.upper[variable]);
        let can_flip = is_boxed(lower, upper) && state != State::Between;
        let slope_drop = if can_flip { size * (upper - lower) } else { f64::INFINITY };
        if slope_drop >= excess.abs() {
            self.limit = self.limit.min((slack.max(-0.5 * tolerance) + tolerance) / size);
        }
        self.breakpoints.push(Breakpoint {
            variable: variable as u32,
            pivot,
            step: slack / size,
            slope_drop,
        });
        if self.breakpoints.len() >= self.prune_at {
            self.prune(excess.abs(), tolerance);
            self.prune_at = self.prune_at.max(2 * self.breakpoints.len());
        }
    }

    fn first_by_index(&self, tolerance: f64) -> Option<Breakpoint> {
        let reach = reach(&self.breakpoints, NEGLIGIBLE_SHARE * tolerance);
        let tied = self.breakpoints.iter().filter(|point| point.step <= reach);
        let largest = tied.clone().fold(0f64, |largest, point| largest.max(point.pivot.abs()));
        tied.filter(|point| point.pivot.abs() >= BLAND_PIVOT_SHARE * largest)
            .min_by_key(|point| point.variable)
            .copied()
    }

    #[inline(always)]
    fn longest_step(&mut self, excess: f64, context: &Context) -> Option<Breakpoint> {
        let tolerance = context.tolerance.dual;
        let first_reach = reach(&self.breakpoints, tolerance);
        let first_group = self.breakpoints.iter().filter(|point| point.step <= first_reach);
        if first_group.clone().map(|point| point.slope_drop).sum::<f64>() >= excess {
            return first_group.copied().reduce(larger_pivot);
        }
        if self.breakpoints.len() > SORTED_AT_ONCE {
            self.prune(excess, tolerance);
        }
        self.breakpoints.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
        if self.form_groups(excess, tolerance) > context.tolerance.primal {
            return None;
        }
        let largest = self.groups.iter().fold(0f64, |most, group| most.max(group.1.pivot.abs()));
        let acceptable = (ACCEPTABLE_PIVOT * largest).min(1.0);
        let &(start, chosen) =
            self.groups.iter().rfind(|group| group.1.pivot.abs() >= acceptable)?;
        self.passed = start;
        Some(chosen)
    }

    /// Drops most breakpoints beyond the step at which the excess is used up, by halving.
    fn prune(&mut self, mut excess: f64, tolerance: f64) {
        let (mut passed, mut end, mut used_up) = (0, self.breakpoints.len(), None);
        while end - passed > SORTED_AT_ONCE / 2 {
            let (open, half) = (&mut self.breakpoints[passed..end], (end - passed) / 2);
            open.select_nth_unstable_by(half, |a, b| a.step.total_cmp(&b.step));
            let slope_drop: f64 = open[..=half].iter().map(|point| point.slope_drop).sum();
            if slope_drop >= excess {
                (used_up, end) = (Some(open[half]), passed + half + 1);
            } else {
                (excess, passed) = (excess - slope_drop, passed + half + 1);
            }
        }
        if let Some(point) = used_up {
            self.limit = self.limit.min(point.step.max(0.0) + tolerance / point.pivot.abs());
        }
        self.breakpoints.retain(|point| point.step <= self.limit);
    }

    /// Groups the sorted breakpoints until the excess is used up, and returns what is left of it.
    fn form_groups(&mut self, mut excess: f64, tolerance: f64) -> f64 {
        self.groups.clear();
        let mut next = 0;
        while excess > 0.0 && next < self.breakpoints.len() {
            let (start, mut best, mut reach) = (next, self.breakpoints[next], f64::INFINITY);
            while let Some(&point) =
                self.breakpoints.get(next).filter(|point| point.step <= reach || next == start)
            {
                reach = reach.min(point.step + tolerance / point.pivot.abs());
                (best, excess, next) =
                    (larger_pivot(best, point), excess - point.slope_drop, next + 1);
            }
            self.groups.push((start, best));
        }
        excess
    }
}

/// The longest step that takes no reduced cost further than `tolerance` past zero.
#[inline(always)]
fn reach(breakpoints: &[Breakpoint], tolerance: f64) -> f64 {
    let reaches = breakpoints.iter().map(|point| point.step + tolerance / point.pivot.abs());
    reaches.fold(f64::INFINITY, f64::min).max(0.0)
}

#[inline(always)]
fn larger_pivot(best: Breakpoint, other: Breakpoint) -> Breakpoint {
    if other.pivot.abs() > best.pivot.abs() { other } else { best }
}
