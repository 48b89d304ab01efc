//! The open nodes of a tree that several workers search, dealt out afresh for each round.

use super::queue::Queue;
use super::{Frontier, Standing};

/// A batch has this many nodes, and this many for each plunge of the worker's last round.
const SPARE_NODES: u64 = 2;
const NODES_PER_PLUNGE: u64 = 2;

pub(in crate::integer) struct Batches<Node> {
    /// The nodes that no worker has.
    rest: Queue<Node>,
    /// The nodes of each worker.
    pub frontiers: Vec<Frontier<Node>>,
    /// The plunges of each before its last round.
    plunges: Vec<u64>,
}

impl<Node> Batches<Node> {
    pub fn new(first: Frontier<Node>) -> Self {
        Self { rest: Queue::new(), plunges: vec![first.plunge.number], frontiers: vec![first] }
    }

    pub fn add_worker(&mut self) {
        self.frontiers.push(Frontier::empty());
        self.plunges.push(0);
    }

    fn queues(&self) -> impl Iterator<Item = &Queue<Node>> {
        self.frontiers.iter().map(|it| &it.queue).chain([&self.rest])
    }

    pub fn bytes(&self) -> usize {
        self.queues().map(Queue::bytes).sum()
    }

    pub fn standing(&self) -> Standing {
        Standing {
            least: self.queues().map(Queue::bound).fold(f64::INFINITY, f64::min),
            undecided: self.frontiers.iter().map(|it| it.undecided).fold(f64::INFINITY, f64::min),
        }
    }

    /// Gives the workers the best nodes in turn. Each keeps its plunge, unless the others would
    /// then be short of nodes. If the memory `is_full`, plunges always go on.
    pub fn deal(&mut self, cutoff: f64, is_full: bool) {
        let Self { rest, frontiers, plunges } = self;
        frontiers.iter_mut().for_each(|it| rest.take_sorted(&mut it.queue));
        rest.end_plunge(cutoff);
        if rest.len() < frontiers.len() && !is_full {
            for Frontier { queue, .. } in frontiers.iter_mut() {
                queue.end_plunge(cutoff);
                rest.take_sorted(queue);
            }
        }
        let size = |(frontier, before): (&Frontier<Node>, &mut u64)| {
            let now = frontier.plunge.number;
            SPARE_NODES + NODES_PER_PLUNGE * (now - std::mem::replace(before, now))
        };
        let largest = frontiers.iter().zip(plunges).map(size).max().unwrap_or(0);
        for turn in 0..largest {
            for frontier in frontiers.iter_mut() {
                let next = if turn % 2 == 0 { rest.best_bound() } else { rest.best_estimate() };
                let Some(open) = next else { return };
                frontier.queue.insert(open);
            }
        }
    }
}
