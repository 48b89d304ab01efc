//! Flows along shortest paths.
//!
//! With one source, no negative cost and no capacity that could bind, each demand is best served
//! along its shortest path, and the negated distances are optimal potentials.
//!
//! Under new costs the old tree still gives each node a path, and so an upper bound on its
//! distance. One scan of the arcs finds the nodes that can do better, and Dijkstra's method runs
//! from those alone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{Graph, first_arcs};

const NONE: u32 = u32::MAX;

/// Counted work, in about nanoseconds.
const WORK_PER_ARC: u64 = 2;
const WORK_PER_SETTLED_NODE: u64 = 60;

#[derive(Clone, Debug)]
pub(super) struct Paths {
    source: usize,
    sinks: Vec<usize>,
    first_arc: Vec<u32>,
    distance: Vec<f64>,
    /// The last arc of each node's path; `NONE` at the source and out of its reach.
    last_arc: Vec<u32>,
    /// The nodes with a last arc, each after that arc's tail.
    order: Vec<u32>,
    /// Distances are not negative, so their bits sort as they do.
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    listed: Vec<bool>,
    load: Vec<f64>,
    /// The arcs with flow, in increasing order.
    used: Vec<u32>,
    used_before: Vec<u32>,
    /// Of each arc, and a zero for the fixed columns.
    pub flow: Vec<f64>,
    pub work: u64,
}

impl Paths {
    /// `None` unless shortest paths solve `graph` for all costs that are not negative.
    pub fn new(graph: &Graph) -> Option<Self> {
        let mut sources = graph.nodes_supplying(1.0);
        let source = sources.next().filter(|_| sources.next().is_none())?;
        let never_binds = |(&lower, &upper)| lower == 0.0 && upper >= graph.supply[source];
        if !graph.lower.iter().zip(&graph.upper).all(never_binds) {
            return None;
        }
        let nodes = graph.supply.len();
        Some(Self {
            source,
            sinks: graph.nodes_supplying(-1.0).collect(),
            first_arc: first_arcs(nodes, graph.arcs.iter().copied()),
            distance: vec![f64::INFINITY; nodes],
            last_arc: vec![NONE; nodes],
            order: Vec::new(),
            heap: BinaryHeap::new(),
            listed: vec![false; nodes],
            load: vec![0.0; nodes],
            used: Vec::new(),
            used_before: Vec::new(),
            flow: vec![0.0; graph.arcs.len() + 1],
            work: 0,
        })
    }

    /// Routes every demand. Returns whether the flow changed, or `None` if a sink is out of reach.
    pub fn solve(&mut self, graph: &Graph, cost: &[f64]) -> Option<bool> {
        self.distance[self.source] = 0.0;
        for &node in &self.order {
            let arc = self.last_arc[node as usize] as usize;
            self.distance[node as usize] = self.distance[graph.arcs[arc].tail as usize] + cost[arc];
        }
        self.work += WORK_PER_ARC * graph.arcs.len() as u64;
        if self.order.is_empty() {
            self.scan(graph, cost, self.source);
        } else {
            self.scan_all(graph, cost);
        }
        let changed = !self.heap.is_empty();
        while let Some(Reverse((bits, node))) = self.heap.pop() {
            if bits == self.distance[node as usize].to_bits() {
                self.scan(graph, cost, node as usize);
                self.work += WORK_PER_SETTLED_NODE;
            }
        }
        if changed {
            self.sort_tree(graph);
        }
        let reached = self.sinks.iter().all(|&sink| self.last_arc[sink] != NONE);
        reached.then(|| changed && self.route(graph))
    }

    /// A node out of reach lies as far as the farthest, which makes no arc from it attractive.
    pub fn potentials(&self) -> Vec<f64> {
        let reached = self.distance.iter().copied().filter(|distance| distance.is_finite());
        let farthest = reached.fold(0.0, f64::max);
        self.distance.iter().map(|distance| -distance.min(farthest)).collect()
    }

    fn scan_all(&mut self, graph: &Graph, cost: &[f64]) {
        for (arc, (ends, cost)) in graph.arcs.iter().zip(cost).enumerate() {
            self.relax(arc, ends.head, self.distance[ends.tail as usize] + cost);
        }
    }

    fn scan(&mut self, graph: &Graph, cost: &[f64], node: usize) {
        let distance = self.distance[node];
        let arcs = self.first_arc[node] as usize..self.first_arc[node + 1] as usize;
        for (arc, ends) in arcs.clone().zip(&graph.arcs[arcs]) {
            self.relax(arc, ends.head, distance + cost[arc]);
        }
    }

    #[inline]
    fn relax(&mut self, arc: usize, head: u32, distance: f64) {
        if distance < self.distance[head as usize] {
            self.distance[head as usize] = distance;
            self.last_arc[head as usize] = arc as u32;
            self.heap.push(Reverse((distance.to_bits(), head)));
        }
    }

    fn sort_tree(&mut self, graph: &Graph) {
        self.order.clear();
        self.listed.fill(false);
        for mut node in 0..self.last_arc.len() {
            let start = self.order.len();
            while self.last_arc[node] != NONE && !self.listed[node] {
                self.listed[node] = true;
                self.order.push(node as u32);
                node = graph.arcs[self.last_arc[node] as usize].tail as usize;
            }
            self.order[start..].reverse();
        }
    }

    /// Sends the demands down the tree, and tells whether they take other arcs than before.
    fn route(&mut self, graph: &Graph) -> bool {
        std::mem::swap(&mut self.used, &mut self.used_before);
        self.used.clear();
        self.used_before.iter().for_each(|&arc| self.flow[arc as usize] = 0.0);
        self.sinks.iter().for_each(|&sink| self.load[sink] = -graph.supply[sink]);
        for &node in self.order.iter().rev() {
            let load = std::mem::take(&mut self.load[node as usize]);
            if load > 0.0 {
                let arc = self.last_arc[node as usize];
                self.flow[arc as usize] = load;
                self.load[graph.arcs[arc as usize].tail as usize] += load;
                self.used.push(arc);
            }
        }
        self.used.sort_unstable();
        self.used != self.used_before
    }
}
