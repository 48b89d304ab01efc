//! An order of a block's rows and columns that does not depend on how they were written.
//!
//! Each gets a colour from its own data, and then again and again from the colours of its neighbours
//! (Weisfeiler and Leman). Blocks are compared in full afterwards, so an order that is not canonical
//! can only hide that two are identical.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::Problem;
use crate::numerics::sort::Sort;

/// The most passes over the block.
const MAX_PASSES: usize = 20;

pub(super) fn colour(item: impl Hash) -> u64 {
    // The hasher alone is nearly linear, and sums of its values would collide.
    let hash = FxBuildHasher.hash_one(item);
    (hash ^ hash >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

/// The orders of the rows and the columns of `block`, given a first colour for each column.
pub(super) fn of(block: &Problem, mut columns: Vec<u64>) -> (Vec<usize>, Vec<usize>) {
    let sides = block.row_lower.iter().zip(&block.row_upper);
    let first_rows: Vec<u64> =
        sides.map(|(lower, upper)| colour([lower, upper].map(|it| (it + 0.0).to_bits()))).collect();
    let (mut rows, mut distinct) = (Vec::new(), 0);
    for _ in 0..MAX_PASSES {
        rows.clone_from(&first_rows);
        for (column, &own) in columns.iter().enumerate() {
            for (row, entry) in block.matrix.entries(column) {
                rows[row] = rows[row].wrapping_add(colour((own, entry.to_bits())));
            }
        }
        let order = sorted(&columns);
        let ties = || order.windows(2).filter(|pair| columns[pair[0]] == columns[pair[1]]);
        let Some(tied) = ties().next().map(|pair| pair[0]) else { break };
        let now = columns.len() - ties().count();
        if std::mem::replace(&mut distinct, now) == now {
            // Nothing tells these apart, so any one of them may come first.
            columns[tied] = colour(columns[tied]);
            continue;
        }
        for (column, own) in columns.iter_mut().enumerate() {
            let terms = block.matrix.entries(column).map(|it| colour((rows[it.0], it.1.to_bits())));
            *own = terms.fold(colour((*own, 1)), u64::wrapping_add);
        }
    }
    (sorted(&rows), sorted(&columns))
}

fn sorted(colours: &[u64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..colours.len()).collect();
    order.sort_rising(|&at| colours[at]);
    order
}
