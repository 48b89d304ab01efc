//! Predicted solve times, in the units of counted work: about nanoseconds on one thread.
//!
//! The constants are fitted to processor times of both methods on public and generated
//! models. Single predictions are often off by a factor of three or more. They only say which
//! method starts, and the race makes up for a wrong one.

use super::shape::{RowStatistics, Shape, Size};

/// Presolve, setting up and verifying, for each entry.
pub(super) const SIMPLEX_SETUP: f64 = 250.0;

/// The pivots of a problem of unknown shape, for each product of a row and an entry.
const TYPICAL_PIVOTING: f64 = 0.6;

/// Sifting's passes over the columns, for each entry.
const SIFTING_ENTRY: f64 = 50.0;

/// The network simplex on a whole problem, for each of its arcs to the power of 1.5.
const GRAPH_PIVOTING: f64 = 8.0;

/// Rounds that are needed however well the blocks average out.
pub(super) const MIN_ROUNDS: f64 = 15.0;

/// Further rounds for each linking row per block. Flows that share their arcs' capacities need few:
/// one price touches one column of a block, and a proposal touches few rows.
const FLOW_ROUNDS: f64 = 1.5;
const RESOURCE_ROUNDS: f64 = 30.0;

/// Flows have about one linking entry in a column, or fewer. A block of one row passes for a
/// network whatever it is, so they also need a few nodes.
const FLOW_ENTRIES: f64 = 1.2;
const FLOW_NODES: f64 = 3.0;

/// A round of the master, for each entry of the linking rows and for each pair of them.
const MASTER_ENTRY: f64 = 25.0;
const MASTER_PAIR: f64 = 2.5;

/// What depends on the kind of the blocks.
struct BlockRates {
    /// A pivot of the whole simplex, for each entry and column that it reaches.
    coupling: f64,
    /// A block's first solve and each later one, for each entry.
    first_solve: f64,
    later_solve: f64,
    /// The pivots inside a block, for each product of a row and an entry.
    pivoting: f64,
}

const NETWORKS: BlockRates =
    BlockRates { coupling: 8.0, first_solve: 100.0, later_solve: 25.0, pivoting: 0.0 };
const GENERAL: BlockRates =
    BlockRates { coupling: 17.0, first_solve: 250.0, later_solve: 80.0, pivoting: 1.0 };

/// With fewer even blocks, one is nearly the whole problem. That it is a network is then no help:
/// each round repeats much of the work on that one large graph.
pub(super) const MIN_EVEN_BLOCKS: f64 = 1.5;

/// The share of a block's first pivots that each later round repeats.
const REPEATED_PIVOTS: f64 = 0.1;

/// The time that the simplex needs for a problem of which only the size is known.
pub(super) fn simplex(size: Size) -> f64 {
    SIMPLEX_SETUP * size.nonzeros + TYPICAL_PIVOTING * pivoting(size)
}

/// The time that the simplex needs for a whole problem of this shape.
///
/// Through the linking rows, a pivot reaches into other blocks than its own. The share of the
/// matrix that it reaches is about the root of the share of the columns in one linking row.
pub(super) fn whole(shape: &Shape, rows: &RowStatistics) -> f64 {
    let (rates, master, whole) = (rates(shape), shape.master, shape.whole());
    let reach = (master.nonzeros / (master.rows * whole.columns).max(1.0)).sqrt();
    // The pivots inside general blocks are counted apart.
    let own = if shape.networks { 0.0 } else { shape.total(extent) / shape.even_blocks() };
    SIMPLEX_SETUP * whole.nonzeros
        + rates.pivoting * shape.total(pivoting)
        + rates.coupling * rows.binding * reach * (extent(whole) - own)
}

/// What is left of the simplex's `work` where it sifts, and so sees few of the columns.
pub(super) fn sifted(work: f64, size: Size) -> f64 {
    SIFTING_ENTRY * size.nonzeros + work * size.rows / size.columns
}

/// The time that the simplex needs for a problem that is one network.
pub(super) fn on_graph(size: Size) -> f64 {
    let arcs = size.rows + size.columns;
    SIMPLEX_SETUP * size.nonzeros + GRAPH_PIVOTING * arcs * arcs.sqrt()
}

/// The time that Dantzig-Wolfe needs for a partition of this shape.
pub(super) fn decomposition(shape: &Shape) -> f64 {
    let rates = if shape.even_blocks() < MIN_EVEN_BLOCKS { GENERAL } else { rates(shape) };
    let master = shape.master;
    let entries = shape.total(|block| block.nonzeros);
    let pivots = rates.pivoting * shape.total(pivoting);
    let first = rates.first_solve * entries + pivots;
    if master.rows == 0.0 {
        return first;
    }
    let are_flows = shape.networks
        && master.nonzeros <= FLOW_ENTRIES * shape.whole().columns
        && shape.total(|block| block.rows) >= FLOW_NODES * shape.blocks.len() as f64;
    let per_row = if are_flows { FLOW_ROUNDS } else { RESOURCE_ROUNDS };
    // Only the blocks that a row reaches can average out in it.
    let blocks = shape.even_blocks().min(master.nonzeros / master.rows);
    let rounds = MIN_ROUNDS + per_row * master.rows / blocks;
    let pricing = rates.later_solve * entries + REPEATED_PIVOTS * pivots;
    let master_round = MASTER_ENTRY * master.nonzeros + MASTER_PAIR * master.rows.powi(2);
    first + rounds * (pricing + master_round)
}

fn rates(shape: &Shape) -> BlockRates {
    if shape.networks { NETWORKS } else { GENERAL }
}

fn pivoting(size: Size) -> f64 {
    size.rows * extent(size)
}

/// What a pivot may have to pass over.
fn extent(size: Size) -> f64 {
    size.nonzeros + size.columns
}
