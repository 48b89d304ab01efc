//! The potentials, and the choice of the entering arc.

use super::{Bounds, CycleArc, Pivoting, WORK_PER_TREE_NODE};
use crate::methods::network::graph::{Arc, Graph};

/// A reduced cost this small beside the largest potential is rounding error from the tree's sums.
const POTENTIAL_NOISE: f64 = 1e-13;

const WORK_PER_PRICED_ARC: u64 = 2;

/// The ways in which an arc's flow may change, each zero or one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Directions {
    up: f32,
    down: f32,
}

/// Of the tree's arcs and the frozen ones.
pub(super) const NO_DIRECTION: Directions = Directions { up: 0.0, down: 0.0 };

impl Bounds {
    pub(super) fn directions(self, flow: f64) -> Directions {
        Directions { up: f32::from(flow < self.upper), down: f32::from(flow > self.lower) }
    }
}

impl Pivoting {
    pub(super) fn update_potentials(&mut self, top: u32, cost: &[f64]) {
        let (potential, mut largest, mut visited) = (&mut self.potential, 0.0, 0);
        self.tree.visit(top, |node, place| {
            let step = f64::from(place.sense) * cost[place.arc as usize];
            let value = potential[place.parent as usize] + step;
            potential[node] = value;
            largest = if value.abs() > largest { value.abs() } else { largest };
            visited += 1;
        });
        self.largest_potential = self.largest_potential.max(largest);
        self.work += WORK_PER_TREE_NODE * visited;
    }

    /// The most attractive arc of the next window that has one.
    pub(super) fn price(
        &mut self,
        graph: &Graph,
        cost: &[f64],
        tolerance: f64,
    ) -> Option<CycleArc> {
        let arcs = graph.arcs.len();
        let window = arcs.isqrt().max(16);
        let mut best = (tolerance.max(POTENTIAL_NOISE * self.largest_potential), usize::MAX);
        let potential = &self.potential[..];
        let reduced = |arc: &Arc, cost: f64| {
            cost - potential[arc.tail as usize] + potential[arc.head as usize]
        };
        let mut priced = 0;
        while priced < arcs && best.1 == usize::MAX {
            let range = self.next_to_price..arcs.min(self.next_to_price + window);
            let data = graph.arcs[range.clone()].iter().zip(&cost[range.clone()]);
            for (offset, ((arc, &cost), free)) in
                data.zip(&self.directions[range.clone()]).enumerate()
            {
                let reduced = reduced(arc, cost);
                let (up, down) = (-reduced * f64::from(free.up), reduced * f64::from(free.down));
                let gain = if up > down { up } else { down };
                best = if gain > best.0 { (gain, range.start + offset) } else { best };
            }
            priced += range.len();
            self.next_to_price = if range.end == arcs { 0 } else { range.end };
        }
        self.work += WORK_PER_PRICED_ARC * priced as u64;
        let sign = if reduced(graph.arcs.get(best.1)?, cost[best.1]) < 0.0 { 1.0 } else { -1.0 };
        Some(CycleArc { arc: best.1 as u32, sign })
    }
}
