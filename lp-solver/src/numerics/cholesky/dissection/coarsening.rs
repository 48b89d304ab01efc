//! Contracting a graph along a matching of heavy edges.

use crate::numerics::cholesky::{Graph, NONE};
use crate::numerics::random::Random;

/// A contraction that leaves more than this share of the vertices is not worth its cost.
const LEAST_SHRINKAGE: f64 = 0.92;

/// No vertex grows beyond the total weight over this, so that a balanced split remains possible.
const LEAST_VERTICES: u32 = 40;

/// Vertices are visited at random within runs of this length, which stay in the cache.
const SHUFFLED_RUN: usize = 4096;

/// A graph whose vertices and edges each stand for some of a finer one.
pub(super) struct Weighted {
    pub graph: Graph,
    pub weights: Vec<u32>,
    edge_weights: Vec<u32>,
}

impl Weighted {
    pub fn unit(graph: Graph) -> Self {
        Self { weights: vec![1; graph.len()], edge_weights: vec![1; 2 * graph.edges()], graph }
    }

    pub fn total(&self) -> u32 {
        self.weights.iter().sum()
    }

    fn edges(&self, vertex: u32) -> impl Iterator<Item = (u32, u32)> {
        let weights = &self.edge_weights[self.graph.span(vertex)];
        self.graph.neighbours(vertex).iter().copied().zip(weights.iter().copied())
    }

    /// The coarser graph, and the vertex in it of each of these.
    pub fn contract(&self, random: &mut Random) -> Option<(Self, Vec<u32>)> {
        let mate = self.matching(random);
        let leaders: Vec<u32> =
            self.graph.vertices().filter(|&it| it <= mate[it as usize]).collect();
        if leaders.len() as f64 > LEAST_SHRINKAGE * mate.len() as f64 {
            return None;
        }
        let mut image = vec![0; mate.len()];
        for (number, &leader) in (0..).zip(&leaders) {
            (image[leader as usize], image[mate[leader as usize] as usize]) = (number, number);
        }
        let mut coarse = Self::unit(Graph::new());
        let (mut sums, mut touched) = (vec![0u32; leaders.len()], vec![0; leaders.len() + 1]);
        for (number, &leader) in leaders.iter().enumerate() {
            let pair = [leader, mate[leader as usize]];
            let members = &pair[..1 + usize::from(pair[0] != pair[1])];
            // A nonzero sum keeps the vertex out of its own list.
            sums[number] = 1;
            let mut len = 0;
            for &member in members {
                for (other, weight) in self.edges(member) {
                    let other = image[other as usize];
                    touched[len] = other;
                    len += usize::from(sums[other as usize] == 0);
                    sums[other as usize] += weight;
                }
            }
            sums[number] = 0;
            let weights = touched[..len].iter().map(|&it| std::mem::take(&mut sums[it as usize]));
            coarse.edge_weights.extend(weights);
            coarse.graph.push(touched[..len].iter().copied());
            coarse.weights.push(members.iter().map(|&it| self.weights[it as usize]).sum());
        }
        Some((coarse, image))
    }

    /// The mate of each vertex, which may be itself.
    fn matching(&self, random: &mut Random) -> Vec<u32> {
        let heaviest = (self.total() / LEAST_VERTICES).max(2);
        let mut visits: Vec<u32> = self.graph.vertices().collect();
        for run in visits.chunks_mut(SHUFFLED_RUN) {
            (1..run.len()).for_each(|at| run.swap(at, random.below(at + 1)));
        }
        let mut mate = vec![NONE; visits.len()];
        // For each vertex, a neighbour that found no mate. The last place is for those with none.
        let mut waiting = vec![NONE; visits.len() + 1];
        for vertex in visits {
            if mate[vertex as usize] != NONE {
                continue;
            }
            let room = heaviest.saturating_sub(self.weights[vertex as usize]);
            let fits = |other: u32| self.weights[other as usize] <= room;
            let (mut best, mut best_weight) = (vertex, 0);
            for (other, weight) in self.edges(vertex) {
                if weight > best_weight && mate[other as usize] == NONE && fits(other) {
                    (best, best_weight) = (other, weight);
                }
            }
            // Two leaves of one star are joined, or stars would stop the contraction.
            if best == vertex {
                let hub = self.edges(vertex).max_by_key(|&(other, weight)| (weight, other));
                let slot = &mut waiting[hub.map_or(mate.len(), |(hub, _)| hub as usize)];
                let other = std::mem::replace(slot, vertex);
                if other != NONE && fits(other) {
                    (best, *slot) = (other, NONE);
                }
            }
            (mate[vertex as usize], mate[best as usize]) = (best, vertex);
        }
        mate
    }
}
