//! Orders of elimination, and the fill that they cause.

use super::greedy::{self, Score};
use super::{Graph, NONE, dissection};
use crate::numerics::threads::Threads;

/// An order of elimination in which each subtree of the elimination tree is contiguous.
pub(crate) struct Ordering {
    /// The vertex of each column of the factor, and the inverse.
    pub order: Vec<u32>,
    pub position: Vec<u32>,
    /// The elimination tree: the row of each column's first entry below the diagonal.
    pub(super) parent: Vec<u32>,
    /// The entries of each column, with the diagonal.
    pub(super) counts: Vec<u32>,
}

impl Ordering {
    /// Approximate minimum degree. Each order is `None` if `must_stop` ends the search for it.
    pub fn minimum_degree(graph: &Graph, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        Some(Self::new(graph, &greedy::order(graph, Score::Degree, must_stop)?))
    }

    /// Approximate minimum fill, which takes twice as long and often saves a fifth of the work.
    pub fn minimum_fill(graph: &Graph, must_stop: &dyn Fn() -> bool) -> Option<Self> {
        Some(Self::new(graph, &greedy::order(graph, Score::Fill, must_stop)?))
    }

    /// Nested dissection.
    pub fn dissection(
        graph: &Graph,
        threads: &Threads,
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> Option<Self> {
        Some(Self::new(graph, &dissection::order(graph, threads, must_stop)?))
    }

    /// The entries of the factor.
    pub fn nonzeros(&self) -> f64 {
        self.counts.iter().map(|&count| f64::from(count)).sum()
    }

    /// The multiplications of a factorisation.
    pub fn multiplications(&self) -> f64 {
        self.counts.iter().map(|&count| 0.5 * f64::from(count) * f64::from(count)).sum()
    }

    /// A postorder of the tree of `order`, which has the same fill.
    fn new(graph: &Graph, order: &[u32]) -> Self {
        let tree = elimination_tree(graph, order);
        let postorder = postorder(&tree);
        let renumbered = inverse(&postorder);
        let parent_of = |&old: &u32| *renumbered.get(tree[old as usize] as usize).unwrap_or(&NONE);
        let parent = postorder.iter().map(parent_of).collect();
        let order: Vec<u32> = postorder.iter().map(|&old| order[old as usize]).collect();
        let mut ordering = Self { position: inverse(&order), order, parent, counts: Vec::new() };
        ordering.counts = ordering.column_counts(graph);
        ordering
    }

    /// Gilbert, Ng and Peyton's method. A row of the factor is a subtree. It adds one at each of its
    /// leaves and takes one away where two of their paths meet, so a column's count is the sum over
    /// the subtree below it.
    fn column_counts(&self, graph: &Graph) -> Vec<u32> {
        let size = self.order.len();
        let mut first_descendant: Vec<u32> = graph.vertices().collect();
        let mut counts = vec![0i64; size];
        for (column, &parent) in self.parent.iter().enumerate() {
            counts[column] += i64::from(first_descendant[column] == column as u32);
            if parent != NONE {
                let first = first_descendant[column].min(first_descendant[parent as usize]);
                first_descendant[parent as usize] = first;
                counts[parent as usize] -= 1;
            }
        }
        let mut last_seen = vec![NONE; size];
        let mut root: Vec<u32> = graph.vertices().collect();
        for (column, &vertex) in (0..).zip(&self.order) {
            let rows = graph.neighbours(vertex).iter().map(|&it| self.position[it as usize]);
            for row in rows.filter(|&row| row > column) {
                let previous = std::mem::replace(&mut last_seen[row as usize], column);
                if previous == NONE {
                    counts[column as usize] += 1;
                } else if previous < first_descendant[column as usize] {
                    counts[column as usize] += 1;
                    counts[find(&mut root, previous) as usize] -= 1;
                }
            }
            if self.parent[column as usize] != NONE {
                root[column as usize] = self.parent[column as usize];
            }
        }
        for (column, &parent) in self.parent.iter().enumerate().filter(|it| *it.1 != NONE) {
            counts[parent as usize] += counts[column];
        }
        counts.into_iter().map(|count| count as u32).collect()
    }
}

pub(super) fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(at, &item)| inverse[item as usize] = at);
    inverse
}

/// The root of `item` in a forest of disjoint sets, with path halving.
fn find(root: &mut [u32], mut item: u32) -> u32 {
    while root[item as usize] != item {
        root[item as usize] = root[root[item as usize] as usize];
        item = root[item as usize];
    }
    item
}

/// Liu's method: a column becomes the parent of the trees of its earlier neighbours.
fn elimination_tree(graph: &Graph, order: &[u32]) -> Vec<u32> {
    let position = inverse(order);
    let mut parent = vec![NONE; order.len()];
    let mut root: Vec<u32> = graph.vertices().collect();
    for (column, &vertex) in (0..).zip(order) {
        let rows = graph.neighbours(vertex).iter().map(|&it| position[it as usize]);
        for earlier in rows.filter(|&row| row < column) {
            let top = find(&mut root, earlier);
            if top != column {
                (parent[top as usize], root[top as usize]) = (column, column);
            }
        }
    }
    parent
}

/// Each node after its children. The largest subtree comes last, next to its parent, with which it
/// is the most likely to share a supernode.
fn postorder(parent: &[u32]) -> Vec<u32> {
    let size = parent.len();
    // The roots are the children of one more node.
    let above = |node: usize| (parent[node] as usize).min(size);
    let (mut sizes, mut largest) = (vec![1u32; size + 1], vec![size; size + 1]);
    for node in 0..size {
        let (parent, rival) = (above(node), largest[above(node)]);
        sizes[parent] += sizes[node];
        if rival == size || sizes[node] >= sizes[rival] {
            largest[parent] = node;
        }
    }
    // Each subtree is given its range from the end of its parent's.
    let (mut place, mut free_end) = (vec![size as u32; size + 1], vec![0; size + 1]);
    let reserved = |node: usize| if largest[node] == size { 0 } else { sizes[largest[node]] };
    free_end[size] = size as u32 - reserved(size);
    for node in (0..size).rev() {
        let parent = above(node);
        if largest[parent] == node {
            place[node] = place[parent] - 1;
        } else {
            place[node] = free_end[parent] - 1;
            free_end[parent] -= sizes[node];
        }
        free_end[node] = place[node] - reserved(node);
    }
    inverse(&place[..size])
}
