//! Partitioning, for linking rows that look just like block rows.
//!
//! Rows and columns are the nodes of a graph whose edges are the entries. The Louvain method
//! (Blondel, Guillaume, Lambiotte and Lefebvre) clusters it: each node moves to the neighbouring
//! community `C` that gains most modularity, `weight(node, C) - volume(node) volume(C) / total`,
//! then the communities become the nodes of a coarser graph. On the way back each level is
//! refined, which corrects the choices made when the communities were still tiny.

use rustc_hash::FxHashMap;

use super::candidates::Grouping;
use super::pattern::Pattern;
use crate::Problem;
use crate::numerics::sort::Sort;

/// Passes over a level's nodes. Later ones move very few.
const PASSES: usize = 3;

/// A node joins a community only if its edges to it have this share of its volume.
/// Modularity alone would join small blocks over a single linking row.
const MIN_EDGE_SHARE: f64 = 0.03;

/// A level that keeps this share of its nodes is the last, which keeps the total work linear.
const LAST_LEVEL_SHARE: f64 = 0.9;

/// The rows inside communities; then those that span the same communities, most first, as many
/// rows between two communities mean that they are parts of one block.
pub(super) fn by_community(problem: &Problem, pattern: &Pattern) -> Grouping {
    let community = WeightedGraph::of_entries(problem, pattern).communities();
    let of_column = &community[pattern.rows()..];
    let mut groups = vec![Vec::new()];
    let mut group_of_span = FxHashMap::<Vec<u32>, usize>::default();
    for row in pattern.used_rows() {
        let mut span: Vec<u32> =
            pattern.row(row).iter().map(|&column| of_column[column as usize]).collect();
        span.sort_unstable();
        span.dedup();
        let group =
            if span.len() == 1 { 0 } else { *group_of_span.entry(span).or_insert(groups.len()) };
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(row);
    }
    groups[1..].sort_falling(|rows| rows.len());
    Grouping::new(groups).ordered_by(|_| ())
}

struct WeightedGraph {
    start: Vec<usize>,
    /// `(neighbour, weight)`, without loops.
    edges: Vec<(u32, u32)>,
    /// The weight at each node, loops included.
    volume: Vec<f64>,
}

impl WeightedGraph {
    fn empty() -> Self {
        Self { start: vec![0], edges: Vec::new(), volume: Vec::new() }
    }

    /// The rows, then the columns.
    fn of_entries(problem: &Problem, pattern: &Pattern) -> Self {
        let mut graph = Self::empty();
        graph.edges.reserve(2 * pattern.nonzeros());
        let first_column = pattern.rows() as u32;
        let rows = (0..first_column).map(|row| (pattern.row(row), first_column));
        let columns = (0..problem.columns()).map(|column| (problem.matrix.column(column).0, 0));
        for (neighbours, offset) in rows.chain(columns) {
            graph.push(neighbours.len() as f64, neighbours.iter().map(|&node| (node + offset, 1)));
        }
        graph
    }

    fn push(&mut self, volume: f64, edges: impl Iterator<Item = (u32, u32)>) {
        self.edges.extend(edges);
        self.start.push(self.edges.len());
        self.volume.push(volume);
    }

    fn nodes(&self) -> usize {
        self.volume.len()
    }

    fn edges(&self, node: usize) -> &[(u32, u32)] {
        &self.edges[self.start[node]..self.start[node + 1]]
    }

    /// The community of each node, a number below the count of nodes.
    fn communities(&self) -> Vec<u32> {
        let mut community: Vec<u32> = (0..self.nodes() as u32).collect();
        self.move_nodes(&mut community);
        let count = renumber(&mut community);
        if (count as f64) < LAST_LEVEL_SHARE * self.nodes() as f64 {
            let coarse = self.contract(&community, count).communities();
            community.iter_mut().for_each(|fine| *fine = coarse[*fine as usize]);
            self.move_nodes(&mut community);
        }
        community
    }

    fn move_nodes(&self, community: &mut [u32]) {
        let total: f64 = self.volume.iter().sum();
        let mut volumes = vec![0.0; self.nodes()];
        for (&community, volume) in community.iter().zip(&self.volume) {
            volumes[community as usize] += volume;
        }
        let mut weights = EdgeWeights::new(self.nodes());
        for _ in 0..PASSES {
            let mut moved = false;
            for (node, &volume) in self.volume.iter().enumerate() {
                let current = community[node];
                volumes[current as usize] -= volume;
                weights.add(self.edges(node), community);
                let gain = |to: u32, weight: u32| {
                    f64::from(weight) - volume * volumes[to as usize] / total
                };
                let mut best = (current, gain(current, weights.weight[current as usize]));
                for (to, weight) in weights.drain() {
                    if gain(to, weight) > best.1 && f64::from(weight) >= MIN_EDGE_SHARE * volume {
                        best = (to, gain(to, weight));
                    }
                }
                volumes[best.0 as usize] += volume;
                community[node] = best.0;
                moved |= best.0 != current;
            }
            if !moved {
                break;
            }
        }
    }

    fn contract(&self, community: &[u32], count: usize) -> Self {
        let mut nodes: Vec<usize> = (0..self.nodes()).collect();
        nodes.sort_rising(|&node| community[node]);
        let mut coarse = Self::empty();
        let mut weights = EdgeWeights::new(count);
        for members in nodes.chunk_by(|&first, &second| community[first] == community[second]) {
            members.iter().for_each(|&node| weights.add(self.edges(node), community));
            let volume = members.iter().map(|&node| self.volume[node]).sum();
            coarse.push(volume, weights.drain().filter(|&(to, _)| to != community[members[0]]));
        }
        coarse
    }
}

/// The weight of some edges, summed by the community at their far end.
struct EdgeWeights {
    weight: Vec<u32>,
    touched: Vec<u32>,
}

impl EdgeWeights {
    fn new(communities: usize) -> Self {
        Self { weight: vec![0; communities], touched: Vec::new() }
    }

    fn add(&mut self, edges: &[(u32, u32)], community: &[u32]) {
        for &(neighbour, weight) in edges {
            let to = community[neighbour as usize];
            if self.weight[to as usize] == 0 {
                self.touched.push(to);
            }
            self.weight[to as usize] = self.weight[to as usize].saturating_add(weight);
        }
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, u32)> {
        self.touched.drain(..).map(|to| (to, std::mem::take(&mut self.weight[to as usize])))
    }
}

/// Numbers the communities from zero without gaps, and counts them.
fn renumber(community: &mut [u32]) -> usize {
    let mut numbers = vec![None; community.len()];
    let mut count = 0;
    for member in community {
        *member = *numbers[*member as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count as usize
}
