//! The ratio test: a line search on the Lagrangian function, from breakpoint to breakpoint.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{FEASIBLE, LongStep};

/// A step, as bits that sort like it, with the variable whose reduced cost vanishes there.
type Breakpoint = Reverse<(u64, usize)>;

impl LongStep<'_> {
    /// Where the key of `group` stops being its cheapest column.
    #[inline(always)]
    fn next_in_group(&self, group: usize, noise: f64) -> Option<Breakpoint> {
        let (cost, rate) = (self.priced[self.keys[group]], self.rate[self.keys[group]]);
        let mut first = (f64::INFINITY, usize::MAX);
        for column in self.group_start[group]..self.group_start[group + 1] {
            let closing = rate - self.rate[column];
            let step = (self.priced[column] - cost) / closing;
            let is_sooner = (closing > noise) & (step < first.0) & !self.is_basic[column];
            first = if is_sooner { (step, column) } else { first };
        }
        (first.1 != usize::MAX).then(|| breakpoint(first.0, first.1))
    }

    /// Goes on while the Lagrangian function rises, as it does at first with `slope`. Changes keys
    /// and bounds on the way, and adds to `shift` what that does to the rows. Returns the step and
    /// the entering variable.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        mut slope: f64,
        noise: f64,
        shift: &mut [f64],
    ) -> Option<(f64, usize)> {
        let outside = (self.grouped()..self.variables.len()).filter_map(|at| {
            let (variable, rate) = (&self.variables[at], self.rate[at]);
            let ahead = if rate < 0.0 { variable.upper } else { variable.lower };
            let may_move = rate != 0.0 && !self.is_basic[at] && self.value[at] != ahead;
            may_move.then(|| breakpoint(-self.priced[at] / rate, at))
        });
        let in_groups = (0..self.keys.len()).filter_map(|group| self.next_in_group(group, noise));
        let mut breakpoints: BinaryHeap<_> = outside.chain(in_groups).collect();
        loop {
            let Reverse((step, at)) = breakpoints.pop()?;
            let (variable, group) = (self.variables[at], self.group_of(at));
            let ahead = if self.rate[at] < 0.0 { variable.upper } else { variable.lower };
            slope -= match group {
                // The group's other basic columns are tied to its key.
                Some(group) if self.shared[group] > 0 => f64::INFINITY,
                Some(group) => self.rate[self.keys[group]] - self.rate[at],
                None => self.rate[at] * (self.value[at] - ahead),
            };
            if slope <= FEASIBLE {
                return Some((f64::from_bits(step), at));
            }
            if let Some(group) = group {
                let old = std::mem::replace(&mut self.keys[group], at);
                self.rest(old, 0.0, shift);
                self.rest(at, 1.0, shift);
                breakpoints.extend(self.next_in_group(group, noise));
            } else {
                self.rest(at, ahead, shift);
            }
        }
    }

    #[inline(always)]
    fn rest(&mut self, variable: usize, value: f64, shift: &mut [f64]) {
        let change = value - std::mem::replace(&mut self.value[variable], value);
        self.variables[variable].add_to(shift, change);
    }
}

#[inline(always)]
fn breakpoint(step: f64, variable: usize) -> Breakpoint {
    Reverse((if step > 0.0 { step.to_bits() } else { 0 }, variable))
}
