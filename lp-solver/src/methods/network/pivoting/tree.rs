//! The spanning tree that is a network's basis.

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
    first_child: u32,
    next_sibling: u32,
    previous_sibling: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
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
        let alone = Node {
            parent: NONE,
            arc: NONE,
            sense: 0.0,
            depth: 0,
            first_child: NONE,
            next_sibling: NONE,
            previous_sibling: NONE,
        };
        let mut tree = Self { nodes: vec![alone; arcs.len() + 1] };
        for (node, (arc, sense)) in arcs.enumerate() {
            tree.attach(node as u32, root, arc, sense);
        }
        tree
    }

    /// Cuts the arc above `top`, and hangs what falls off by its node `node` from `parent`.
    /// Depths below `node` are stale until it is [visited](Self::visit).
    pub fn move_subtree(&mut self, top: u32, mut node: u32, mut parent: u32, mut arc: (u32, f32)) {
        loop {
            let old = self[node];
            self.detach(node);
            self.attach(node, parent, arc.0, arc.1);
            if node == top {
                return;
            }
            (parent, node, arc) = (node, old.parent, (old.arc, -old.sense));
        }
    }

    /// Visits `top` and all below it, parents first, and mends their depths. The root itself is
    /// passed over, as it has no arc.
    #[inline]
    pub fn visit(&mut self, top: u32, mut visitor: impl FnMut(usize, &Node)) {
        let mut node = top;
        loop {
            let place = self[node];
            if place.parent != NONE {
                self.nodes[node as usize].depth = self[place.parent].depth + 1;
                visitor(node as usize, &place);
            }
            if place.first_child != NONE {
                node = place.first_child;
                continue;
            }
            while node != top && self[node].next_sibling == NONE {
                node = self[node].parent;
            }
            if node == top {
                return;
            }
            node = self[node].next_sibling;
        }
    }

    fn detach(&mut self, node: u32) {
        let Node { parent, next_sibling, previous_sibling, .. } = self[node];
        match previous_sibling {
            NONE => self.nodes[parent as usize].first_child = next_sibling,
            previous => self.nodes[previous as usize].next_sibling = next_sibling,
        }
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = previous_sibling;
        }
    }

    fn attach(&mut self, node: u32, parent: u32, arc: u32, sense: f32) {
        let next_sibling = std::mem::replace(&mut self.nodes[parent as usize].first_child, node);
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = node;
        }
        self.nodes[node as usize] =
            Node { parent, arc, sense, next_sibling, previous_sibling: NONE, ..self[node] };
    }
}
