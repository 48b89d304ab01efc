//! The bounds that follow from each value of the binary columns that have been fractional.

use std::collections::BTreeMap;

use crate::integer::domain::{Bound, Side};
use crate::integer::search::Search;

/// No more columns are probed once the lists have this many bounds.
const MAX_BOUNDS: usize = 2_000_000;
/// The work of one round's probing: a fixed part, and one for each entry of the matrix.
const WORK: u64 = 2_000_000;
const WORK_PER_ENTRY: u64 = 300;

#[derive(Clone, Default)]
pub(super) struct Implications {
    /// For a column, what follows from one and from zero: by the side of the bound that is set.
    lists: BTreeMap<usize, [Vec<Bound>; 2]>,
    bounds: usize,
}

/// The bound at `side` that fixes a binary column.
pub(super) fn literal(column: usize, side: Side) -> Bound {
    Bound::new(column, side, f64::from(side == Side::Lower))
}

impl Implications {
    /// Each literal with what follows from it.
    pub fn iter(&self) -> impl Iterator<Item = (Bound, &[Bound])> {
        self.lists.iter().flat_map(|(&column, lists)| {
            [Side::Lower, Side::Upper]
                .map(|side| (literal(column, side), &lists[side as usize][..]))
        })
    }

    /// Probes the fractional columns that are new. True if one has a value that fails, which the
    /// domain has then learnt.
    pub fn probe(&mut self, search: &mut Search<'_, '_>) -> bool {
        let entries = search.mip.problem.matrix.nonzeros() as u64;
        let (limit, mut has_fixed) = (search.domain.work + WORK + WORK_PER_ENTRY * entries, false);
        for column in search.fractional() {
            if search.domain.work > limit || self.bounds > MAX_BOUNDS {
                break;
            }
            if search.domain.is_binary(column) && !self.lists.contains_key(&column) {
                let lists = [Side::Lower, Side::Upper].map(|side| {
                    let (mark, mut list) = (search.domain.mark(), Vec::new());
                    if search.decide(literal(column, side)) {
                        list.extend(
                            search.domain.changes_since(mark).filter(|it| it.column() != column),
                        );
                    } else {
                        has_fixed = true;
                    }
                    search.domain.undo(mark);
                    self.bounds += list.len();
                    list
                });
                self.lists.insert(column, lists);
            }
        }
        has_fixed
    }
}
