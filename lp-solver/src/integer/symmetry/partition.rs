//! An ordered partition of the columns and rows, refined until all members of a cell have the same
//! entries in each other cell. The columns are the first vertices, and the rows follow.
//!
//! Nothing depends on the numbers of the vertices. So two partitions that a symmetry maps to each
//! other have their cells in the same places, and the same trace.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::integer::mip::Mip;

/// The counted work of visiting an entry, and of moving a vertex.
const ENTRY_WORK: u64 = 4;
const VERTEX_WORK: u64 = 25;

/// A hash whose sums seldom agree by chance.
fn mixed(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    let hash = (hash ^ hash >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    hash ^ hash >> 29
}

/// The same bits for equal numbers.
pub(super) fn bits(value: f64) -> u64 {
    (value + 0.0).to_bits()
}

/// The entries of each vertex, as its neighbours with the hash of the value.
struct Graph {
    starts: Vec<usize>,
    edges: Vec<(u32, u64)>,
}

pub(super) struct Partition {
    graph: Graph,
    /// The vertices, cell by cell. A cell is named by its first place.
    pub order: Vec<u32>,
    places: Vec<u32>,
    cells: Vec<u32>,
    /// At the first place of a cell, the place after its last.
    ends: Vec<u32>,
    /// The cells that were split off, in that order.
    splits: Vec<u32>,
    /// The cells whose entries have yet to split others.
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// What each vertex is told apart by, while its cell is being split. Zero at other times.
    sums: Vec<u64>,
    pub work: u64,
}

impl Partition {
    /// By costs, bounds and integrality, and then by the entries.
    pub fn new(mip: &Mip) -> Self {
        let (problem, by_rows) = (&mip.problem, mip.problem.matrix.transpose());
        let (columns, count) = (problem.columns(), problem.columns() + problem.rows());
        let mut graph = Graph { starts: vec![0], edges: Vec::new() };
        for (lines, first) in [(&problem.matrix, columns), (&by_rows, 0)] {
            for line in 0..lines.columns() {
                let edge = |(other, entry)| ((first + other) as u32, mixed(bits(entry)));
                graph.edges.extend(lines.entries(line).map(edge));
                graph.starts.push(graph.edges.len());
            }
        }
        let colour = |vertex: usize| match vertex.checked_sub(columns) {
            None => mixed(column_colour(mip, vertex)) >> 1 | 1,
            Some(row) => mixed(row_colour(mip, row)) | 1 << 63,
        };
        let mut partition = Self {
            work: 3 * ENTRY_WORK * graph.edges.len() as u64,
            graph,
            order: (0..count as u32).collect(),
            places: (0..count as u32).collect(),
            cells: vec![0; count],
            ends: vec![count as u32; count],
            splits: Vec::new(),
            queue: Vec::new(),
            is_queued: vec![false; count],
            sums: (0..count).map(colour).collect(),
        };
        if count > 0 {
            partition.enqueue(0);
            partition.split(0, &mut partition.order.clone());
            partition.refine();
        }
        partition
    }

    /// The members of the cell that starts at this place.
    pub fn cell(&self, start: usize) -> &[u32] {
        &self.order[start..self.ends[start] as usize]
    }

    /// A state to [go back](Self::undo) to.
    pub fn mark(&self) -> usize {
        self.splits.len()
    }

    /// Joins the cells that were split since `mark`.
    pub fn undo(&mut self, mark: usize) {
        while let Some(cell) = (self.splits.len() > mark).then(|| self.splits.pop()).flatten() {
            let joined = self.cells[self.order[cell as usize - 1] as usize];
            let end = self.ends[cell as usize];
            self.order[cell as usize..end as usize]
                .iter()
                .for_each(|&it| self.cells[it as usize] = joined);
            self.ends[joined as usize] = end;
            self.work += ENTRY_WORK * u64::from(end - cell);
        }
    }

    /// Gives `vertex` a cell of its own and refines. Returns a hash of the splits.
    pub fn individualize(&mut self, vertex: u32) -> u64 {
        self.sums[vertex as usize] = 1;
        self.split(self.cells[vertex as usize], &mut [vertex]);
        self.refine()
    }

    fn enqueue(&mut self, cell: u32) {
        if !std::mem::replace(&mut self.is_queued[cell as usize], true) {
            self.queue.push(cell);
        }
    }

    fn refine(&mut self) -> u64 {
        let (mut trace, mut touched) = (0u64, Vec::new());
        while let Some(cell) = self.queue.pop() {
            self.is_queued[cell as usize] = false;
            for &vertex in &self.order[cell as usize..self.ends[cell as usize] as usize] {
                let Graph { starts, edges } = &self.graph;
                let edges = &edges[starts[vertex as usize]..starts[vertex as usize + 1]];
                self.work += ENTRY_WORK * (1 + edges.len() as u64);
                for &(other, hash) in edges {
                    let own = self.cells[other as usize];
                    if self.ends[own as usize] > own + 1 {
                        let sum = &mut self.sums[other as usize];
                        touched.extend((*sum == 0).then_some(other));
                        // The top bit keeps a sum from being zero.
                        *sum = sum.wrapping_add(hash) | 1 << 63;
                    }
                }
            }
            touched.sort_unstable_by_key(|&vertex| self.cells[vertex as usize]);
            let mut rest = &mut touched[..];
            while let Some(cell) = rest.first().map(|&vertex| self.cells[vertex as usize]) {
                let count = rest.partition_point(|&vertex| self.cells[vertex as usize] == cell);
                let members = rest.split_off_mut(..count).expect("it has so many");
                trace = mixed((trace, self.split(cell, members)));
            }
            touched.clear();
        }
        trace
    }

    /// Moves the `members` of a cell to its end, in one new cell for each of their sums.
    fn split(&mut self, cell: u32, members: &mut [u32]) -> u64 {
        self.work += VERTEX_WORK * members.len() as u64;
        members.sort_unstable_by_key(|&vertex| self.sums[vertex as usize]);
        let end = self.ends[cell as usize];
        let (mut pieces, mut last_sum, mut trace) = (vec![cell], 0, u64::from(cell));
        for (place, &vertex) in (end - members.len() as u32..).zip(&*members) {
            let (from, other) = (self.places[vertex as usize], self.order[place as usize]);
            self.order.swap(from as usize, place as usize);
            (self.places[other as usize], self.places[vertex as usize]) = (from, place);
            let sum = std::mem::take(&mut self.sums[vertex as usize]);
            if std::mem::replace(&mut last_sum, sum) != sum {
                trace = mixed((trace, place, sum));
                pieces.extend((place > cell).then_some(place));
            }
            self.cells[vertex as usize] = pieces[pieces.len() - 1];
        }
        for (at, &piece) in pieces.iter().enumerate() {
            self.ends[piece as usize] = pieces.get(at + 1).copied().unwrap_or(end);
        }
        self.splits.extend(&pieces[1..]);
        // The entries in the largest piece follow from those in the whole cell and in the others.
        let largest = pieces.iter().copied().max_by_key(|&it| self.ends[it as usize] - it);
        let skipped = largest.filter(|_| !self.is_queued[cell as usize]);
        pieces.into_iter().filter(|&it| Some(it) != skipped).for_each(|it| self.enqueue(it));
        trace
    }
}

pub(super) fn column_colour(mip: &Mip, column: usize) -> ([u64; 3], bool, bool) {
    let (lower, upper) = mip.bounds(column);
    ([mip.problem.cost[column], lower, upper].map(bits), mip.integer[column], mip.implied[column])
}

pub(super) fn row_colour(mip: &Mip, row: usize) -> [u64; 2] {
    [mip.problem.row_lower[row], mip.problem.row_upper[row]].map(bits)
}
