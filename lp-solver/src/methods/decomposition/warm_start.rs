//! The columns and basis of one decomposition, as the start of another with other bounds.

use std::collections::BTreeMap;

use super::origins::{Origin, Origins};
use super::proposal::Proposal;
use crate::Problem;
use crate::methods::generation;
use crate::numerics::sum::{Sum, negligible};

/// A proposal meets a bound if it misses it by at most this share of its terms: about what the
/// blocks' solvers leave.
const ALLOWED_VIOLATION: f64 = 1e-9;

/// The pool, basis and duals of a [`DantzigWolfe`](super::DantzigWolfe). A clone shares the blocks'
/// points with it.
#[derive(Clone)]
pub struct WarmStart {
    pub(super) master: generation::WarmStart,
    pub(super) origins: Origins,
}

impl WarmStart {
    /// Drops the columns that the present bounds of some blocks, given by index, do not allow.
    pub(super) fn keep_feasible(&mut self, blocks: &BTreeMap<usize, Problem>) {
        let mut kept = rustc_hash::FxHashMap::default();
        self.master.retain(|column| {
            let Some(origin) = self.origins.by_id.remove(&column.id) else { return false };
            let Origin { first, proposals } = &origin;
            let is_allowed = blocks.range(*first..first + proposals.len()).all(|(index, block)| {
                is_feasible(block, &proposals[index - first], column.group.is_none())
            });
            kept.extend(is_allowed.then_some((column.id, origin)));
            is_allowed
        });
        self.origins.by_id = kept;
    }
}

/// Whether a point meets the bounds of `block`, or a ray runs into none of them.
fn is_feasible(block: &Problem, proposal: &Proposal, is_ray: bool) -> bool {
    let mut values = vec![Sum::default(); block.columns()];
    let mut activities = vec![Sum::default(); block.rows()];
    for &(column, value) in &proposal.values {
        values[column as usize].add(value);
        let entries = block.matrix.entries(column as usize);
        entries.for_each(|(row, entry)| activities[row].add(entry * value));
    }
    let within = |sums: &[Sum], lower: &[f64], upper: &[f64]| {
        let side = |bound: f64| if is_ray && bound.is_finite() { 0.0 } else { bound };
        sums.iter().zip(lower.iter().zip(upper)).all(|(sum, (&lower, &upper))| {
            let violation = (side(lower) - sum.value).max(sum.value - side(upper));
            violation <= negligible(ALLOWED_VIOLATION, 1.0 + sum.size)
        })
    };
    within(&values, &block.column_lower, &block.column_upper)
        && within(&activities, &block.row_lower, &block.row_upper)
}
