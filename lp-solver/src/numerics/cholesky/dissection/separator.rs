//! A vertex separator: growing one, and improving it by the moves of Fiduccia and Mattheyses.

use std::collections::{BinaryHeap, VecDeque};

use super::coarsening::Weighted;
use crate::numerics::random::Random;

/// The sides are 0 and 1.
pub(super) const SEPARATOR: u8 = 2;

/// No move makes a side heavier than this share of the graph.
const HEAVIEST_SIDE: f64 = 0.62;

/// A pass ends after this many moves without a new best, or after three for each vertex of the
/// separator.
const PATIENCE: usize = 200;

const MAX_PASSES: usize = 12;

/// Two sides with no edge between them, and the rest.
pub(super) struct Split {
    pub side: Vec<u8>,
    /// The weight of each side and of the separator.
    pub weights: [u32; 3],
}

impl Split {
    /// Side 0 grows breadth first from a random vertex, and its frontier is the separator.
    pub fn grown(fine: &Weighted, random: &mut Random) -> Self {
        let size = fine.graph.len();
        let mut split = Self { side: vec![1; size], weights: [0, fine.total(), 0] };
        let first = random.below(size);
        let mut seeds = (first..size).chain(0..first);
        let mut frontier = VecDeque::new();
        while split.weights[0] < split.weights[1] {
            let seed = || seeds.find(|&it| split.side[it] == 1).map(|it| it as u32);
            let Some(vertex) = frontier.pop_front().or_else(seed) else { break };
            split.put(fine, vertex, 0);
            for &other in fine.graph.neighbours(vertex) {
                if split.side[other as usize] == 1 {
                    split.put(fine, other, SEPARATOR);
                    frontier.push_back(other);
                }
            }
        }
        split
    }

    /// What is minimised: the separator's weight, and then the imbalance.
    pub fn badness(&self) -> (u32, u32) {
        (self.weights[2], self.weights[0].abs_diff(self.weights[1]))
    }

    /// Moves the separator towards each side in turn, until neither way gains.
    pub fn improved(mut self, fine: &Weighted) -> Self {
        let mut gains = vec![0; self.side.len()];
        let mut to = u8::from(self.weights[1] < self.weights[0]);
        let mut failures = 0;
        for _ in 0..MAX_PASSES {
            failures = if self.pass(fine, to, &mut gains) { 0 } else { failures + 1 };
            if failures == 2 {
                break;
            }
            to = 1 - to;
        }
        self
    }

    fn put(&mut self, fine: &Weighted, vertex: u32, side: u8) {
        let weight = fine.weights[vertex as usize];
        self.weights[self.side[vertex as usize] as usize] -= weight;
        self.weights[side as usize] += weight;
        self.side[vertex as usize] = side;
    }

    /// Moves vertices of the separator to the side `to`, which draws their neighbours on the other
    /// side into it, and goes back to the best split seen. Returns whether that is a new one.
    fn pass(&mut self, fine: &Weighted, to: u8, gains: &mut [i32]) -> bool {
        let (graph, from) = (&fine.graph, 1 - to);
        let weight = |vertex: u32| fine.weights[vertex as usize] as i32;
        let mut queue = BinaryHeap::new();
        for vertex in graph.vertices().filter(|&it| self.side[it as usize] == SEPARATOR) {
            let drawn = |&it: &u32| if self.side[it as usize] == from { weight(it) } else { 0 };
            let loss: i32 = graph.neighbours(vertex).iter().map(drawn).sum();
            gains[vertex as usize] = weight(vertex) - loss;
            queue.push((gains[vertex as usize], vertex));
        }
        let limit = (HEAVIEST_SIDE * f64::from(self.weights.iter().sum::<u32>())) as u32;
        let patience = PATIENCE.min(3 * queue.len());
        let (mut journal, mut best, mut kept, mut idle) = (Vec::new(), self.badness(), 0, 0);
        while let Some((gain, vertex)) = queue.pop() {
            if self.side[vertex as usize] != SEPARATOR || gain != gains[vertex as usize] {
                continue;
            }
            if self.weights[to as usize] + weight(vertex) as u32 > limit || idle > patience {
                break;
            }
            self.put(fine, vertex, to);
            journal.push((vertex, SEPARATOR));
            for &drawn in graph.neighbours(vertex) {
                if self.side[drawn as usize] != from {
                    continue;
                }
                self.put(fine, drawn, SEPARATOR);
                journal.push((drawn, from));
                let mut gain = weight(drawn);
                for &other in graph.neighbours(drawn) {
                    if self.side[other as usize] == from {
                        gain -= weight(other);
                    } else if self.side[other as usize] == SEPARATOR {
                        gains[other as usize] += weight(drawn);
                        queue.push((gains[other as usize], other));
                    }
                }
                gains[drawn as usize] = gain;
                queue.push((gain, drawn));
            }
            idle += 1;
            if self.badness() < best {
                (best, kept, idle) = (self.badness(), journal.len(), 0);
            }
        }
        journal.drain(kept..).rev().for_each(|(vertex, side)| self.put(fine, vertex, side));
        kept > 0
    }
}
