//! The potentials, and the choice of the entering arc.

use super::tree::Node;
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

/// A pass that gives nodes their potentials from those of their parents.
struct PotentialPass<'a> {
    potential: &'a mut [f64],
    cost: &'a [f64],
    largest: f64,
    visited: u64,
}

impl<'a> PotentialPass<'a> {
    fn new(potential: &'a mut [f64], cost: &'a [f64], largest: f64) -> Self {
        Self { potential, cost, largest, visited: 0 }
    }

    #[inline(always)]
    fn visit(&mut self, node: usize, place: &Node) {
        let step = f64::from(place.sense) * self.cost[place.arc as usize];
        let value = self.potential[place.parent as usize] + step;
        self.potential[node] = value;
        self.largest = if value.abs() > self.largest { value.abs() } else { self.largest };
        self.visited += 1;
    }
}

impl Pivoting {
    pub(super) fn compute_potentials(&mut self, cost: &[f64]) {
        let mut pass = PotentialPass::new(&mut self.potential, cost, 0.0);
        self.tree.visit(|node, place| pass.visit(node, place));
        self.largest_potential = pass.largest;
        self.work += WORK_PER_TREE_NODE * pass.visited;
    }

    /// Moves a subtree as [`Tree::move_subtree`](super::Tree::move_subtree) does, with its potentials.
    pub(super) fn move_subtree(&mut self, nodes: [u32; 3], arc: (u32, f32), cost: &[f64]) {
        let [top, end, parent] = nodes;
        let mut pass = PotentialPass::new(&mut self.potential, cost, self.largest_potential);
        self.tree.move_subtree(top, end, parent, arc, |node, place| pass.visit(node, place));
        self.largest_potential = pass.largest;
        self.work += WORK_PER_TREE_NODE * pass.visited;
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
