//! Ryan and Foster's rule: two partitioning rows are met by one column, or by two.
//!
//! If a mix of distinct columns over such rows is fractional, then some pair of rows is met together
//! by a fractional amount. The rule treats all columns alike, so it adds no symmetry.

use rustc_hash::FxHashMap;

use super::reformulation::lookup;
use crate::integer::numbers::INTEGRALITY;

/// The best pair is the one whose amount is nearest to this. The first child keeps it together, and
/// more often holds a good point if the amount is above a half.
const BEST_AMOUNT: f64 = 0.6;

/// A decision on two partitioning rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The rows.
    pub rows: [usize; 2],
    /// Whether a column must have both or neither. Otherwise it may not have both.
    pub is_together: bool,
}

impl Pair {
    /// Whether a column with these sorted `entries` obeys it.
    pub fn allows(&self, entries: &[(usize, f64)]) -> bool {
        let [first, second] = self.rows.map(|row| lookup(entries, row) != 0.0);
        if self.is_together { first == second } else { !(first && second) }
    }
}

/// The two decisions on a pair that `mix` meets together by a fractional amount, the one to try
/// first last. The mix is the sorted entries and the weight of each column.
pub(in crate::integer) fn split<'a>(
    mix: impl Iterator<Item = (&'a [(usize, f64)], f64)>,
    is_partitioning: &[bool],
) -> Option<[Pair; 2]> {
    let mut amounts = FxHashMap::default();
    for (entries, weight) in mix.filter(|it| it.1 < 1.0 - INTEGRALITY) {
        let rows = entries.iter().map(|entry| entry.0);
        let rows: Vec<usize> =
            rows.filter(|&row| is_partitioning.get(row) == Some(&true)).collect();
        for (at, &first) in rows.iter().enumerate() {
            rows[..at]
                .iter()
                .for_each(|&second| *amounts.entry([second, first]).or_insert(0.0) += weight);
        }
    }
    let fractional = amounts.into_iter().filter(|it| it.1.min(1.0 - it.1) > INTEGRALITY);
    let distance = |amount: f64| (amount - BEST_AMOUNT).abs();
    let (rows, _) =
        fractional.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)).then(a.0.cmp(&b.0)))?;
    Some([false, true].map(|is_together| Pair { rows, is_together }))
}
