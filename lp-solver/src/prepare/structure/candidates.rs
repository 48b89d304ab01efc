//! Ways to group the rows, and to order the groups with the likeliest block rows first.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::pattern::{Entries, Pattern, RowClass};

/// Groups of rows, with a few orders in which to try them.
pub(super) struct Grouping {
    pub groups: Vec<Vec<u32>>,
    pub orders: Vec<Vec<usize>>,
}

impl Grouping {
    pub fn new(groups: Vec<Vec<u32>>) -> Self {
        Self { groups, orders: Vec::new() }
    }

    /// Adds the order of the groups by `key`, unless it is there already.
    pub fn ordered_by<K: Ord>(mut self, key: impl Fn(&[u32]) -> K) -> Self {
        let mut order: Vec<usize> = (0..self.groups.len()).collect();
        order.sort_by_cached_key(|&group| key(&self.groups[group]));
        if !order.is_empty() && !self.orders.contains(&order) {
            self.orders.push(order);
        }
        self
    }
}

/// The rows by class. LinkingRates rows are most often the long ones; failing that, the inequalities
/// (shared resources), all but the network rows, or the equations (copies tied together).
pub(super) fn by_class(pattern: &Pattern) -> Grouping {
    let mut group_of_class = FxHashMap::<RowClass, usize>::default();
    let mut groups: Vec<Vec<u32>> = Vec::new();
    for row in pattern.used_rows() {
        let group = *group_of_class.entry(pattern.classes[row as usize]).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(row);
    }
    let class = |rows: &[u32]| pattern.classes[rows[0] as usize];
    Grouping::new(groups)
        .ordered_by(class)
        .ordered_by(|rows| (class(rows).inequality, class(rows)))
        .ordered_by(|rows| (class(rows).entries != Entries::Flow, class(rows)))
        .ordered_by(|rows| (!class(rows).inequality, class(rows)))
}

/// The rows as they were declared. A family over a block's index repeats in every block, so it
/// has many rows, and short ones. Which index that is need not be known: the blocks that grow
/// from a set of families are those of the index that they share.
pub(super) fn by_family(pattern: &Pattern, families: &[Range<usize>]) -> Grouping {
    let mut unlisted = vec![false; pattern.rows()];
    pattern.used_rows().for_each(|row| unlisted[row as usize] = true);
    let rows_of = |family: &Range<usize>| -> Vec<u32> {
        let rows = family.start..family.end.min(pattern.rows());
        rows.filter(|&row| std::mem::take(&mut unlisted[row])).map(|row| row as u32).collect()
    };
    let groups = families.iter().map(rows_of).filter(|rows| !rows.is_empty()).collect();
    let mean_length =
        |rows: &[u32]| rows.iter().map(|&row| pattern.row(row).len()).sum::<usize>() / rows.len();
    Grouping::new(groups).ordered_by(|rows| Reverse(rows.len())).ordered_by(mean_length)
}
