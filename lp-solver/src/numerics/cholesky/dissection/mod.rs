//! Nested dissection: a small set of vertices that splits the graph is eliminated last, and each side
//! is ordered likewise.
//!
//! Separators are found as Karypis and Kumar do. The graph is contracted step by step
//! (`coarsening`), the smallest one is split, and the split is improved at each step back
//! (`separator`).

mod coarsening;
mod separator;

use super::greedy::{self, Score};
use super::{DENSE_DEGREE, Graph};
use crate::numerics::random::Random;
use crate::numerics::threads::Threads;
use coarsening::Weighted;
use separator::{SEPARATOR, Split};

/// Minimum degree orders a part of up to this many vertices.
const LEAF: usize = 160;

/// A graph of this many vertices is split directly.
const COARSEST: usize = 80;

/// The directly made splits, of which the best is kept.
const TRIES: usize = 4;

/// Vertices that are to fill the order from `offset` on.
struct Part {
    graph: Graph,
    /// What each vertex is in the whole graph.
    names: Vec<u32>,
    offset: usize,
}

/// What is left to do of a part, and the vertices that it has placed, with their offset.
type Division = (Vec<Part>, usize, Vec<u32>);

pub(super) fn order(
    graph: &Graph,
    threads: &Threads,
    must_stop: &(dyn Fn() -> bool + Sync),
) -> Option<Vec<u32>> {
    let limit = DENSE_DEGREE * (2 * graph.edges()).div_ceil(graph.len().max(1));
    let (names, dense): (Vec<u32>, Vec<u32>) =
        graph.vertices().partition(|&vertex| graph.neighbours(vertex).len() <= limit);
    let mut order = [&names[..], &dense].concat();
    let mut parts = vec![Part { graph: graph.induced(&names), names, offset: 0 }];
    while !parts.is_empty() {
        let divide = |part: Part| if must_stop() { None } else { part.divide(must_stop) };
        for division in threads.map(std::mem::take(&mut parts), divide) {
            let (sides, offset, placed) = division?;
            order[offset..][..placed.len()].copy_from_slice(&placed);
            parts.extend(sides);
        }
    }
    Some(order)
}

impl Part {
    fn divide(self, must_stop: &dyn Fn() -> bool) -> Option<Division> {
        let Self { graph, names, mut offset } = self;
        let named = |vertices: &[u32]| vertices.iter().map(|&it| names[it as usize]).collect();
        let whole = Weighted::unit(graph);
        let mut members = [const { Vec::new() }; 3];
        if names.len() > LEAF && whole.graph.edges() > 0 {
            let split = bisect(&whole, &mut Random::new(offset as u64));
            (0..).zip(split.side).for_each(|(vertex, side)| members[side as usize].push(vertex));
        }
        if members[0].is_empty() || members[1].is_empty() {
            let order = greedy::order(&whole.graph, Score::Degree, must_stop)?;
            return Some((Vec::new(), offset, named(&order)));
        }
        let mut sides = Vec::new();
        for side in &members[..2] {
            sides.push(Self { graph: whole.graph.induced(side), names: named(side), offset });
            offset += side.len();
        }
        Some((sides, offset, named(&members[SEPARATOR as usize])))
    }
}

fn bisect(fine: &Weighted, random: &mut Random) -> Split {
    if fine.graph.len() > COARSEST
        && let Some((coarse, image)) = fine.contract(random)
    {
        let coarse_split = bisect(&coarse, random);
        let side = image.iter().map(|&it| coarse_split.side[it as usize]).collect();
        return Split { side, ..coarse_split }.improved(fine);
    }
    let tries = (0..TRIES).map(|_| Split::grown(fine, random).improved(fine));
    tries.min_by_key(Split::badness).expect("there is a try")
}
