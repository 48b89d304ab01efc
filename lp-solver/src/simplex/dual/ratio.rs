//! The dual ratio test, with bound flips and Harris's tolerance.
//!
//! As the dual step grows, reduced costs reach zero one after another. At each such breakpoint a
//! boxed variable can flip to its other bound, which takes up some of the leaving variable's
//! excess; the step goes on while excess is left. Breakpoints that the tolerance cannot tell apart
//! form a group, whose largest pivot stands for it.

use super::costs::is_boxed;
use crate::Pricing;
use crate::simplex::run::Run;
use crate::simplex::state::State;

/// A shorter step is taken if the longest has a pivot below this share of the best one passed.
const ACCEPTABLE_PIVOT: f64 = 0.1;
/// More breakpoints than this are thinned out before they are sorted.
const SORTED_AT_ONCE: usize = 24;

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
    relief: f64,
}

#[derive(Clone, Default)]
pub(super) struct RatioTest {
    facing: Vec<(u32, f64)>,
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
    pub fn choose(&mut self, run: &Run, excess: f64, least_pivot: f64) -> Option<Entering> {
        self.passed = 0;
        self.collect(run, excess, least_pivot);
        let chosen = if run.pricing == Pricing::Bland {
            self.first_by_index(run.tolerance.dual)?
        } else {
            self.longest_step(excess.abs(), run)?
        };
        Some(Entering { variable: chosen.variable as usize, pivot: chosen.pivot })
    }

    /// Lists the breakpoints up to the first that no step can pass.
    #[inline(always)]
    fn collect(&mut self, run: &Run, excess: f64, least_pivot: f64) {
        let (vertex, sign) = (&*run.vertex, excess.signum());
        if self.facing.len() <= vertex.state.len() {
            self.facing.resize(vertex.state.len() + 1, (0, 0.0));
        }
        let mut count = 0;
        for (variable, pivot) in vertex.pivot_row.entries() {
            self.facing[count] = (variable as u32, pivot);
            let state = vertex.state[variable];
            let faces = state.direction() * sign * pivot > least_pivot;
            count += usize::from(faces | ((state == State::Loose) & (pivot.abs() > least_pivot)));
        }
        self.breakpoints.clear();
        let mut limit = f64::INFINITY;
        for &(variable, pivot) in &self.facing[..count] {
            let at = variable as usize;
            let (size, slack) = (pivot.abs(), vertex.reduced[at] * (sign * pivot).signum());
            if slack > limit * size {
                continue;
            }
            let (lower, upper) = (vertex.lower[at], vertex.upper[at]);
            let can_flip = is_boxed(lower, upper) && vertex.state[at] != State::Loose;
            let relief = if can_flip { size * (upper - lower) } else { f64::INFINITY };
            if relief >= excess.abs() {
                limit =
                    limit.min((slack.max(-0.5 * run.tolerance.dual) + run.tolerance.dual) / size);
            }
            self.breakpoints.push(Breakpoint { variable, pivot, step: slack / size, relief });
        }
        self.breakpoints.retain(|point| point.step <= limit);
    }

    fn first_by_index(&self, tolerance: f64) -> Option<Breakpoint> {
        let reach = reach(&self.breakpoints, 1e-3 * tolerance);
        let tied = self.breakpoints.iter().filter(|point| point.step <= reach);
        let largest = tied.clone().fold(0f64, |largest, point| largest.max(point.pivot.abs()));
        tied.filter(|point| point.pivot.abs() >= 1e-3 * largest)
            .min_by_key(|point| point.variable)
            .copied()
    }

    #[inline(always)]
    fn longest_step(&mut self, excess: f64, run: &Run) -> Option<Breakpoint> {
        let tolerance = run.tolerance.dual;
        let first_reach = reach(&self.breakpoints, tolerance);
        let first_group = self.breakpoints.iter().filter(|point| point.step <= first_reach);
        if first_group.clone().map(|point| point.relief).sum::<f64>() >= excess {
            return first_group.copied().reduce(larger_pivot);
        }
        if self.breakpoints.len() > SORTED_AT_ONCE {
            self.thin_out(excess, first_reach);
        }
        self.breakpoints.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
        if self.form_groups(excess, tolerance) > run.tolerance.primal {
            return None;
        }
        let largest = self.groups.iter().fold(0f64, |most, group| most.max(group.1.pivot.abs()));
        let acceptable = (ACCEPTABLE_PIVOT * largest).min(1.0);
        let &(start, chosen) =
            self.groups.iter().rfind(|group| group.1.pivot.abs() >= acceptable)?;
        self.passed = start;
        Some(chosen)
    }

    /// Drops breakpoints that lie well beyond the step at which the excess is used up.
    fn thin_out(&mut self, excess: f64, first_reach: f64) {
        let (mut kept, mut left, mut reach) = (0, excess, first_reach);
        while left > 0.0 && kept < self.breakpoints.len() {
            let mut nearest = f64::INFINITY;
            for index in kept..self.breakpoints.len() {
                let point = self.breakpoints[index];
                if point.step <= 4.0 * reach {
                    self.breakpoints.swap(kept, index);
                    (kept, left) = (kept + 1, left - point.relief);
                } else if point.step < nearest {
                    nearest = point.step;
                }
            }
            if nearest == f64::INFINITY {
                return;
            }
            reach = nearest;
        }
        self.breakpoints.truncate(kept);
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
                (best, excess, next) = (larger_pivot(best, point), excess - point.relief, next + 1);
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
