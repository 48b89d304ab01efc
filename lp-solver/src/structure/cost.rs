//! Predicted solve times, in the units of counted work: about nanoseconds on one thread.
//!
//! The constants are fitted to processor times of both methods on the models of the `routing`
//! benchmark. Single predictions are often off by a factor of three or more, but the two methods
//! are mostly further apart than that.

use super::shape::{Shape, Size};

/// Presolve, setting up and verifying, for each entry.
const SIMPLEX_SETUP: f64 = 250.0;

/// Sifting's passes over the columns, for each entry.
const SIFTING_ENTRY: f64 = 50.0;

/// Rounds that are needed however well the blocks average out.
const LEAST_ROUNDS: f64 = 12.0;

/// Further rounds for each linking row per block: for flows that share their arcs' capacities,
/// where one price touches one column of a block, and for all else.
const FLOW_ROUNDS: f64 = 1.5;
const OTHER_ROUNDS: f64 = 30.0;

/// Flows have about one linking entry in a column, or fewer.
const FLOW_ENTRIES: f64 = 1.2;

/// A round of the master, for each entry of the linking rows and for each pair of them.
const MASTER_ENTRY: f64 = 10.0;
const MASTER_PAIR: f64 = 2.5;

/// What depends on the kind of the blocks.
struct Rates {
    /// The whole simplex makes about a pivot a row, which costs this for each linking entry.
    coupling: f64,
    /// A block's first solve and each later one, for each entry.
    first_solve: f64,
    later_solve: f64,
    /// The pivots inside a block, for each product of a row and an entry.
    pivoting: f64,
}

const NETWORKS: Rates =
    Rates { coupling: 0.75, first_solve: 100.0, later_solve: 25.0, pivoting: 0.0 };
const GENERAL: Rates =
    Rates { coupling: 3.0, first_solve: 250.0, later_solve: 125.0, pivoting: 1.0 };

/// The share of a block's first pivots that each later round repeats.
const REPEATED_PIVOTS: f64 = 0.15;

/// The time that the simplex needs for a problem of which only the size is known.
pub(super) fn simplex(size: Size) -> f64 {
    SIMPLEX_SETUP * size.nonzeros + 0.3 * pivoting(size)
}

/// The time that the simplex needs for a whole problem of this shape.
pub(super) fn whole(shape: &Shape) -> f64 {
    let (rates, master) = (rates(shape), shape.master);
    let rows = master.rows + shape.total(|block| block.rows);
    SIMPLEX_SETUP * (master.nonzeros + shape.total(|block| block.nonzeros))
        + rates.pivoting * shape.total(pivoting)
        + rates.coupling * rows * master.nonzeros
}

/// What is left of the simplex's `work` where it sifts, and so sees few of the columns.
pub(super) fn sifted(work: f64, size: Size) -> f64 {
    SIFTING_ENTRY * size.nonzeros + work * size.rows / size.columns
}

/// The time that Dantzig-Wolfe needs for a partition of this shape.
pub(super) fn decomposition(shape: &Shape) -> f64 {
    let (rates, master) = (rates(shape), shape.master);
    let entries = shape.total(|block| block.nonzeros);
    let pivots = rates.pivoting * shape.total(pivoting);
    let first = rates.first_solve * entries + pivots;
    if master.rows == 0.0 {
        return first;
    }
    let pricing = rates.later_solve * entries + REPEATED_PIVOTS * pivots;
    first
        + rounds(shape)
            * (pricing + MASTER_ENTRY * master.nonzeros + MASTER_PAIR * master.rows.powi(2))
}

fn rounds(shape: &Shape) -> f64 {
    let master = shape.master;
    let columns = master.columns + shape.total(|block| block.columns);
    let are_flows = shape.networks && master.nonzeros <= FLOW_ENTRIES * columns;
    // Only the blocks that a row reaches can average out in it.
    let blocks = shape.even_blocks().min(master.nonzeros / master.rows);
    LEAST_ROUNDS + if are_flows { FLOW_ROUNDS } else { OTHER_ROUNDS } * master.rows / blocks
}

fn rates(shape: &Shape) -> Rates {
    if shape.networks { NETWORKS } else { GENERAL }
}

fn pivoting(size: Size) -> f64 {
    size.rows * (size.nonzeros + size.columns)
}
