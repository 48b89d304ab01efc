//! The pricing problem of a network with `S` empty: a residual cycle of least mean cost, found by
//! Howard's policy iteration.
//!
//! A policy picks one arc out of each node, so every node leads to a cycle. A node is valued by
//! that cycle's mean, and then by its distance to the cycle with the mean taken off each arc. It
//! switches to any arc that lowers its value. A node may also take a loop that costs nothing:
//! once the least mean is zero, the distances are optimal duals.

use super::priced::{Priced, STATIONARY};
use super::residual::Residual;
use crate::methods::degeneracy::effort::{SimplexEffort, unsolved};
use crate::numerics::tolerance::CANCELLED;
use crate::{Control, Failure};

/// Policy iteration takes a few dozen passes in practice; this many per node means that rounding
/// errors have made it cycle.
const PASSES_PER_NODE: usize = 100;

/// One direction along a variable's arc.
#[derive(Clone, Copy)]
struct Arc {
    tail: usize,
    head: usize,
    cost: f64,
    variable: usize,
    sign: f64,
}

pub(super) struct CycleSearch {
    /// The arcs that have room.
    arcs: Vec<Arc>,
    /// Each variable's rising arc.
    rising: Vec<Arc>,
    /// The arc out of each node; `None` for its loop. The last node is the other end of the columns that have one entry.
    policy: Vec<Option<Arc>>,
    mean: Vec<f64>,
    distance: Vec<f64>,
}

impl CycleSearch {
    /// For a problem that is scaled so that a column has at most one `1` and one `-1`.
    pub fn new(residual: &Residual) -> Self {
        let (outside, nodes) = (residual.rows(), residual.rows() + 1);
        let arc = |variable| {
            let end = |sign: f64| {
                let mut entries = residual.matrix.entries(variable);
                entries.find(|entry| sign * entry.1 > 0.0).map_or(outside, |entry| entry.0)
            };
            Arc {
                tail: end(1.0),
                head: end(-1.0),
                cost: residual.cost[variable],
                variable,
                sign: 1.0,
            }
        };
        Self {
            arcs: Vec::new(),
            rising: (0..residual.variables()).map(arc).collect(),
            policy: vec![None; nodes],
            mean: vec![0.0; nodes],
            distance: vec![0.0; nodes],
        }
    }

    /// Finds the cycle, starting from the last policy.
    pub fn solve(
        &mut self,
        residual: &Residual,
        effort: &mut SimplexEffort,
        control: &Control,
    ) -> Result<Priced, Failure> {
        let has_room = |arc: &Arc| residual.can_move(arc.variable, arc.sign);
        let both_ways = |&arc: &Arc| {
            [arc, Arc { tail: arc.head, head: arc.tail, cost: -arc.cost, sign: -1.0, ..arc }]
        };
        self.arcs.clear();
        self.arcs.extend(self.rising.iter().flat_map(both_ways).filter(has_room));
        self.policy.iter_mut().for_each(|arc| *arc = arc.filter(has_room));
        for _ in 0..PASSES_PER_NODE * self.policy.len() {
            if let Some(reason) = control.inner().stop_reason(0) {
                return Ok(Priced::Stopped(reason));
            }
            effort.count_pass(self.arcs.len() + self.policy.len());
            let best = self.evaluate();
            if !self.spread_means() && !self.shorten_distances() {
                return Ok(self.verdict(best, residual));
            }
        }
        Err(unsolved("search for a cycle of least mean cost"))
    }

    fn next(&self, node: usize) -> usize {
        self.policy[node].map_or(node, |arc| arc.head)
    }

    fn step_cost(&self, node: usize) -> f64 {
        self.policy[node].map_or(0.0, |arc| arc.cost)
    }

    /// Values every node under the policy, and returns a node on the cycle of least mean.
    fn evaluate(&mut self) -> usize {
        const UNSEEN: usize = usize::MAX;
        let mut walk_of = vec![UNSEEN; self.policy.len()];
        let (mut path, mut best) = (Vec::new(), None);
        for start in 0..walk_of.len() {
            let mut node = start;
            while walk_of[node] == UNSEEN {
                walk_of[node] = start;
                path.push(node);
                node = self.next(node);
            }
            if walk_of[node] == start {
                let entry = path.iter().rposition(|&member| member == node).unwrap_or(0);
                let anchor = self.anchor(&mut path[entry..]);
                path.remove(entry);
                if best.is_none_or(|best: usize| self.mean[anchor] < self.mean[best]) {
                    best = Some(anchor);
                }
            }
            while let Some(node) = path.pop() {
                let next = self.next(node);
                self.mean[node] = self.mean[next];
                self.distance[node] = self.step_cost(node) - self.mean[next] + self.distance[next];
            }
        }
        best.unwrap_or(0)
    }

    /// Turns a cycle so that its lowest node is first, and values that node. A cycle that stays in
    /// the policy thus keeps its values exactly, which the search needs in order to end.
    fn anchor(&mut self, cycle: &mut [usize]) -> usize {
        cycle.rotate_left((0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0));
        let cost: f64 = cycle.iter().map(|&node| self.step_cost(node)).sum();
        (self.mean[cycle[0]], self.distance[cycle[0]]) = (cost / cycle.len() as f64, 0.0);
        cycle[0]
    }

    /// Points nodes towards cycles of lower mean. False if none can.
    fn spread_means(&mut self) -> bool {
        let mut changed = false;
        for &arc in &self.arcs {
            if self.mean[arc.head] < self.mean[arc.tail] {
                self.mean[arc.tail] = self.mean[arc.head];
                self.policy[arc.tail] = Some(arc);
                changed = true;
            }
        }
        changed
    }

    /// Points nodes along shorter paths to cycles of the same mean. False if none can.
    fn shorten_distances(&mut self) -> bool {
        let mut changed = false;
        for &arc in self.arcs.iter().filter(|arc| self.mean[arc.head] == self.mean[arc.tail]) {
            let (beyond, own) = (self.distance[arc.head], self.distance[arc.tail]);
            let through = arc.cost - self.mean[arc.tail] + beyond;
            if through < own - STATIONARY - CANCELLED * (beyond.abs() + own.abs()) {
                self.distance[arc.tail] = through;
                self.policy[arc.tail] = Some(arc);
                changed = true;
            }
        }
        changed
    }

    fn verdict(&self, anchor: usize, residual: &Residual) -> Priced {
        let onward = |arc: &Arc| self.policy[arc.head].filter(|_| arc.head != anchor);
        let cycle: Vec<Arc> = std::iter::successors(self.policy[anchor], onward).collect();
        let share = 1.0 / cycle.len() as f64;
        let direction = cycle.iter().map(|arc| (arc.variable, share * arc.sign)).collect();
        Priced::judge(direction, self.mean[anchor], residual, || {
            let (rows, outside) = self.distance.split_at(residual.rows());
            rows.iter().map(|distance| distance - outside[0]).collect()
        })
    }
}
