//! The spanning tree that is a network's basis.
//!
//! The nodes form a ring in preorder, so a subtree is the run of deeper nodes after its top. A pass
//! over it needs no decision but where to end.

const NONE: u32 = u32::MAX;

/// A node's place in the tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub parent: u32,
    /// The arc between the node and its parent.
    pub arc: u32,
    /// One if that arc points to the parent, and minus one if it comes from there.
    pub sense: f32,
    pub depth: u32,
    next: u32,
    previous: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
    /// The last is the root.
    nodes: Vec<Node>,
}

impl std::ops::Index<u32> for Tree {
    type Output = Node;

    fn index(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }
}

impl Tree {
    /// Each node hangs by its `(arc, sense)` from one more node, the root.
    pub fn star(arcs: impl ExactSizeIterator<Item = (u32, f32)>) -> Self {
        let root = arcs.len() as u32;
        let leaf = |(arc, sense)| Node { parent: root, arc, sense, depth: 1, next: 0, previous: 0 };
        let top = Node { parent: NONE, depth: 0, ..leaf((NONE, 0.0)) };
        let mut tree = Self { nodes: arcs.map(leaf).chain([top]).collect() };
        (0..=root).for_each(|node| tree.link(node, (node + 1) % (root + 1)));
        tree
    }

    /// Cuts the arc above `top`, and hangs what falls off by its node `end` from `parent`. Shows the
    /// `visitor` each node that has moved in its new place, parents first.
    #[inline]
    pub fn move_subtree(
        &mut self,
        top: u32,
        end: u32,
        parent: u32,
        arc: (u32, f32),
        mut visitor: impl FnMut(usize, &Node),
    ) {
        let before = self[top].previous;
        // The stem is the path from `end` up to `top`. Each of its nodes is followed by its old
        // subtree, less that of the one before, which ran from `taken` to before `rest`.
        let (mut stem, mut above, mut arc, mut last) = (end, parent, arc, end);
        let (mut taken, mut rest) = (self[end].next, self[end].next);
        loop {
            let old = self[stem];
            let depth = self[above].depth + 1;
            let rise = depth.wrapping_sub(old.depth);
            let mut settle = |tree: &mut Self, node: u32| {
                let place = &mut tree.nodes[node as usize];
                place.depth = place.depth.wrapping_add(rise);
                visitor(node as usize, place);
                (node, place.next)
            };
            self.nodes[stem as usize] = Node { parent: above, arc: arc.0, sense: arc.1, ..old };
            let (earlier, mut node);
            (earlier, (last, node)) = (last, settle(self, stem));
            self.link(earlier, stem);
            while node != taken {
                (last, node) = settle(self, node);
            }
            self.link(last, rest);
            while self[rest].depth > old.depth {
                (last, rest) = settle(self, rest);
            }
            if stem == top {
                break;
            }
            (taken, above, stem, arc) = (stem, stem, old.parent, (old.arc, -old.sense));
        }
        self.link(before, rest);
        self.link(last, self[parent].next);
        self.link(parent, end);
    }

    /// Visits all nodes but the root, parents first.
    #[inline]
    pub fn visit(&self, mut visitor: impl FnMut(usize, &Node)) {
        let root = self.nodes.len() as u32 - 1;
        let mut node = self[root].next;
        while node != root {
            visitor(node as usize, &self[node]);
            node = self[node].next;
        }
    }

    #[inline]
    fn link(&mut self, node: u32, next: u32) {
        self.nodes[node as usize].next = next;
        self.nodes[next as usize].previous = node;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::Random;

    /// The nodes from `node` up to the root.
    fn path(tree: &Tree, node: u32) -> Vec<u32> {
        std::iter::successors(Some(node), |&it| Some(tree[it].parent).filter(|&it| it != NONE))
            .collect()
    }

    #[test]
    fn each_move_visits_its_subtree_and_keeps_the_preorder() {
        const NODES: u32 = 30;
        let (mut tree, mut random) = (Tree::star((0..NODES).map(|it| (it, 1.0))), Random::new(1));
        for _ in 0..3000 {
            let (end, parent) = (random.below(30) as u32, random.below(31) as u32);
            let mut stem = path(&tree, end);
            stem.retain(|node| !path(&tree, parent).contains(node));
            let Some(&top) = stem.get(random.below(stem.len().max(1))) else { continue };
            let below: Vec<_> = (0..NODES).filter(|&it| path(&tree, it).contains(&top)).collect();
            let mut moved = Vec::new();
            tree.move_subtree(top, end, parent, (0, 1.0), |node, place| {
                assert!(place.parent == parent || moved.contains(&place.parent));
                moved.push(node as u32);
            });
            moved.sort();
            assert_eq!((moved, tree[end].parent), (below, parent));

            let (mut last, mut count) = (NODES, 0);
            tree.visit(|node, place| {
                assert!(place.previous == last && path(&tree, last).contains(&place.parent));
                assert_eq!(place.depth as usize, path(&tree, place.parent).len());
                (last, count) = (node as u32, count + 1);
            });
            assert_eq!(count, NODES);
        }
    }
}
