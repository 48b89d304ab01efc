//! The open nodes: a stack for the present plunge, and the rest in order of bound and of estimate.

use std::collections::{BTreeMap, BTreeSet};

/// A node that waits.
pub(in crate::integer) struct Open<Node> {
    /// No point of it is below this.
    pub bound: f64,
    /// A guess of its best point's objective.
    pub estimate: f64,
    pub node: Node,
}

/// A bound, and the number of the node, by which the oldest wins a tie.
type Key = (i64, u64);

pub(super) struct Queue<Node> {
    /// Each with the least bound of it and those below it.
    stack: Vec<(Open<Node>, f64)>,
    by_bound: BTreeMap<Key, Open<Node>>,
    /// Here the newest wins a tie.
    by_estimate: BTreeSet<(i64, u64, Key)>,
    count: u64,
}

/// A whole number that sorts as `value` does.
fn rank(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl<Node> Queue<Node> {
    pub fn new() -> Self {
        Self {
            stack: Vec::new(),
            by_bound: BTreeMap::new(),
            by_estimate: BTreeSet::new(),
            count: 0,
        }
    }

    /// The bytes of its own lists, whose pages are about half full.
    pub fn bytes(&self) -> usize {
        2 * (self.stack.len() + self.by_bound.len())
            * (size_of::<Open<Node>>() + 3 * size_of::<Key>())
    }

    pub fn len(&self) -> usize {
        self.stack.len() + self.by_bound.len()
    }

    /// The least bound; infinite if no node is open.
    pub fn bound(&self) -> f64 {
        let sorted = self.by_bound.first_key_value().map_or(f64::INFINITY, |(_, it)| it.bound);
        self.stack.last().map_or(sorted, |top| top.1.min(sorted))
    }

    pub fn push(&mut self, open: Open<Node>) {
        let least = self.stack.last().map_or(open.bound, |top| top.1.min(open.bound));
        self.stack.push((open, least));
    }

    /// The newest node of the plunge, if `is_wanted`.
    pub fn pop_if(&mut self, is_wanted: impl FnOnce(&Open<Node>) -> bool) -> Option<Open<Node>> {
        self.stack.pop_if(|top| is_wanted(&top.0)).map(|top| top.0)
    }

    /// Sorts the nodes of the plunge in with the rest, and drops all that are above `cutoff`.
    pub fn end_plunge(&mut self, cutoff: f64) {
        let mut stack = std::mem::take(&mut self.stack);
        stack.drain(..).for_each(|(open, _)| self.insert(open));
        self.stack = stack;
        while let Some((&key, _)) = self.by_bound.last_key_value().filter(|it| it.1.bound > cutoff)
        {
            self.remove(key);
        }
    }

    /// Adds a node that is not part of the plunge.
    pub fn insert(&mut self, open: Open<Node>) {
        self.count += 1;
        let key = (rank(open.bound), self.count);
        self.by_estimate.insert((rank(open.estimate), !key.1, key));
        self.by_bound.insert(key, open);
    }

    /// Takes the nodes of `other` that are not part of its plunge.
    pub fn take_sorted(&mut self, other: &mut Self) {
        other.by_estimate.clear();
        std::mem::take(&mut other.by_bound).into_values().for_each(|open| self.insert(open));
    }

    pub fn best_bound(&mut self) -> Option<Open<Node>> {
        self.remove(*self.by_bound.first_key_value()?.0)
    }

    pub fn best_estimate(&mut self) -> Option<Open<Node>> {
        self.remove(self.by_estimate.first()?.2)
    }

    fn remove(&mut self, key: Key) -> Option<Open<Node>> {
        let open = self.by_bound.remove(&key)?;
        self.by_estimate.remove(&(rank(open.estimate), !key.1, key));
        Some(open)
    }
}
