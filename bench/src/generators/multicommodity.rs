//! A congested road grid, in the file format of the multicommodity example.

use std::collections::BTreeMap;

use super::builder::{Builder, grid_arcs};

const COMMODITIES_PER_NODE: usize = 10;

/// A square grid of at least `nodes` nodes. Each capacity is a little above the arc's load when all
/// commodities go first along their row and then along their column. So the network is feasible,
/// but the cheapest paths do not fit.
pub(super) fn network(nodes: usize, seed: u64) -> String {
    let (mut lp, side) = (Builder::new(seed), (nodes - 1).isqrt() + 1);
    let mut loads: BTreeMap<_, _> = grid_arcs(side).map(|arc| (arc, 0)).collect();
    let mut commodities = Vec::new();
    for _ in 0..COMMODITIES_PER_NODE * side * side {
        let (ends, demand) = (lp.distinct(2, side * side), 1 + lp.random.below(20));
        let (mut node, goal) = (ends[0], ends[1]);
        while node != goal {
            let (stride, is_ahead) = match node % side == goal % side {
                true => (side, goal > node),
                false => (1, goal % side > node % side),
            };
            let next = if is_ahead { node + stride } else { node - stride };
            *loads.entry((node, next)).or_default() += demand;
            node = next;
        }
        commodities.push(format!("{} {} {demand}\n", ends[0] + 1, goal + 1));
    }
    let header = format!("{} {} {}\n", side * side, loads.len(), commodities.len());
    let arcs = loads.into_iter().map(|((tail, head), load)| {
        let (cost, capacity) = (1 + lp.random.below(100), load as f64 * lp.between(1.1, 1.6));
        format!("{} {} {cost} {}\n", tail + 1, head + 1, capacity.ceil())
    });
    [header].into_iter().chain(arcs).chain(commodities).collect()
}
