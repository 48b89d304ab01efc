//! A pivot: the entering arc's cycle, the flow round it, and the arc that leaves.

use super::pricing::NO_DIRECTION;
use super::{Bounds, CycleArc, Pivoting, WORK_PER_TREE_NODE};
use crate::methods::network::graph::Graph;

impl Pivoting {
    /// Sends flow round the entering arc's cycle; `false` if nothing blocks it.
    pub(super) fn pivot(&mut self, graph: &Graph, cost: &[f64], entering: CycleArc) -> bool {
        let arc = graph.arcs[entering.arc as usize];
        let (from, to) =
            if entering.sign > 0.0 { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
        let (step, blocked) = self.trace_cycle(entering, from, to);
        if step == f64::INFINITY {
            return false;
        }
        self.pivots += 1;
        if step > 0.0 {
            self.push(step);
        }
        let leaving = blocked.map_or(entering.arc, |(top, _)| self.tree[top].arc) as usize;
        self.directions[entering.arc as usize] = NO_DIRECTION;
        self.directions[leaving] = self.bounds[leaving].directions(self.flow[leaving]);
        if let Some((top, end)) = blocked {
            let (parent, sign) =
                if end == from { (to, entering.sign) } else { (from, -entering.sign) };
            self.move_subtree([top, end, parent], (entering.arc, sign), cost);
        }
        true
    }

    /// Lists the cycle, which runs down from the apex to `from`, over to `to` and up again.
    /// Returns the longest step and, if a tree arc blocks it, the node under that arc and the
    /// end of the entering arc that lies below it.
    fn trace_cycle(&mut self, entering: CycleArc, from: u32, to: u32) -> (f64, Option<(u32, u32)>) {
        self.cycle.clear();
        self.cycle.push(entering);
        let (mut descent, mut ascent) = ((self.room(entering), None), (f64::INFINITY, None));
        let (mut before, mut after) = (from, to);
        while before != after {
            if self.tree[before].depth > self.tree[after].depth {
                let place = self.tree[before];
                let member = CycleArc { arc: place.arc, sign: -place.sense };
                if self.room(member) < descent.0 {
                    descent = (self.room(member), Some((before, from)));
                }
                self.cycle.push(member);
                before = place.parent;
            } else {
                let place = self.tree[after];
                let member = CycleArc { arc: place.arc, sign: place.sense };
                if self.room(member) <= ascent.0 {
                    ascent = (self.room(member), Some((after, to)));
                }
                self.cycle.push(member);
                after = place.parent;
            }
        }
        self.work += WORK_PER_TREE_NODE * self.cycle.len() as u64;
        if ascent.0 <= descent.0 { ascent } else { descent }
    }

    #[inline]
    fn room(&self, member: CycleArc) -> f64 {
        let (bounds, flow) = (self.bounds[member.arc as usize], self.flow[member.arc as usize]);
        if member.sign > 0.0 { bounds.upper - flow } else { flow - bounds.lower }
    }

    /// Arcs that block land on their bounds exactly, so that a degenerate step is exactly zero.
    fn push(&mut self, step: f64) {
        for &member in &self.cycle {
            let Bounds { lower, upper } = self.bounds[member.arc as usize];
            self.flow[member.arc as usize] = match (self.room(member) <= step, member.sign > 0.0) {
                (true, true) => upper,
                (true, false) => lower,
                _ => self.flow[member.arc as usize] + f64::from(member.sign) * step,
            };
        }
        self.moves += 1;
        self.drift += step;
    }
}
