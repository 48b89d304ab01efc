//! The pattern of a symmetric matrix.

use super::NONE;

/// An undirected graph without loops. Each edge is listed at both of its ends.
#[derive(Clone)]
pub(crate) struct Graph {
    start: Vec<usize>,
    adjacent: Vec<u32>,
}

impl Graph {
    pub fn new() -> Self {
        Self { start: vec![0], adjacent: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.start.len() - 1
    }

    pub fn edges(&self) -> usize {
        self.adjacent.len() / 2
    }

    /// Where the neighbours of `vertex` lie among those of all vertices.
    #[inline]
    pub fn span(&self, vertex: u32) -> std::ops::Range<usize> {
        self.start[vertex as usize]..self.start[vertex as usize + 1]
    }

    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.adjacent[self.span(vertex)]
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// Appends a vertex. The caller lists each edge at its other end too.
    pub fn push(&mut self, neighbours: impl IntoIterator<Item = u32>) {
        self.adjacent.extend(neighbours);
        self.start.push(self.adjacent.len());
    }

    /// The graph among `members`, numbered in their order.
    pub fn induced(&self, members: &[u32]) -> Self {
        let mut number = vec![NONE; self.len()];
        (0..).zip(members).for_each(|(new, &old)| number[old as usize] = new);
        let mut part = Self::new();
        for &member in members {
            let renumbered = self.neighbours(member).iter().map(|&it| number[it as usize]);
            part.push(renumbered.filter(|&it| it != NONE));
        }
        part
    }
}
