//! The generated columns: those in the master, and those that wait outside it.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::column::{merge_entries, priced_cost};
use super::pricing_interface::{Column, Fault, Prices};
use crate::numerics::sort::Sort;
use crate::numerics::sum::negligible;

/// A reduced cost counts as negative below this share of its terms: a little above the rounding
/// error of a long sum, so that the errors of all groups together stay far inside the final gap.
const IMPROVING: f64 = 1e-11;

/// A column that is out of the basis for longer than this leaves the master, and then the pool.
const ROUNDS_IN_MASTER: u32 = 2;
const ROUNDS_IN_POOL: u32 = 10;

/// Where a column is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// Outside the master.
    Waiting,
    /// In the master, at zero.
    Nonbasic,
    /// In the master's basis.
    Basic,
}

/// A column of the pool, with its entries in increasing order of row.
#[derive(Clone)]
pub(super) struct PooledColumn {
    pub column: Column,
    pub place: Place,
    /// The weight in the master's last solution.
    pub weight: f64,
    /// The weight in the best feasible point.
    pub best_weight: f64,
    /// The reduced cost at the master's last duals; zero if it is within rounding of that.
    reduced: f64,
    /// The rounds since it was last basic or offered.
    idle: u32,
}

/// What a pool knows of a column, for another pool to go on from.
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    place: Place,
    idle: u32,
    weight: f64,
}

impl Standing {
    /// That of a new column.
    pub const WAITING: Self = Self { place: Place::Waiting, idle: 0, weight: 0.0 };
}

impl PooledColumn {
    pub fn new(column: Column, Standing { place, idle, weight }: Standing) -> Self {
        Self { column, place, weight, best_weight: 0.0, reduced: 0.0, idle }
    }

    pub fn standing(&self) -> Standing {
        Standing { place: self.place, idle: self.idle, weight: self.weight }
    }
}

pub(super) struct Pool {
    pub columns: Vec<PooledColumn>,
    pub groups: usize,
    by_fingerprint: FxHashMap<u64, usize>,
    /// The ids of dropped columns, until the pricer is told of them.
    pub released: Vec<u64>,
}

impl Pool {
    pub fn new(groups: usize) -> Self {
        Self {
            columns: Vec::new(),
            groups,
            by_fingerprint: FxHashMap::default(),
            released: Vec::new(),
        }
    }

    /// Takes a column to wait outside the master, unless an equal one is in the pool.
    pub fn insert(&mut self, mut column: Column) {
        merge_entries(&mut column.entries);
        let key = fingerprint(&column);
        if let Some(equal) = self.by_fingerprint.get(&key).map(|&index| &mut self.columns[index])
            && (equal.column.group, equal.column.cost) == (column.group, column.cost)
            && equal.column.entries == column.entries
        {
            equal.idle = 0;
            if equal.column.id != column.id {
                self.released.push(column.id);
            }
            return;
        }
        self.by_fingerprint.insert(key, self.columns.len());
        self.columns.push(PooledColumn::new(column, Standing::WAITING));
    }

    /// Fills an empty pool with the columns of an earlier one, in their places.
    pub fn fill(&mut self, columns: Vec<PooledColumn>) {
        self.columns = columns;
        self.columns.iter_mut().for_each(|pooled| pooled.best_weight = 0.0);
        self.index_fingerprints();
    }

    /// In each group that has no basic column, gives the first all of the weight, and puts the
    /// others in the master.
    pub fn give_each_group_a_basic_column(&mut self) -> Result<(), Fault> {
        let mut had_basic = vec![false; self.groups];
        let basic = self.columns.iter().filter(|pooled| pooled.place == Place::Basic);
        basic.filter_map(|pooled| pooled.column.group).for_each(|group| had_basic[group] = true);
        let mut has_basic = had_basic.clone();
        for pooled in &mut self.columns {
            let Some(group) = pooled.column.group.filter(|&group| !had_basic[group]) else {
                continue;
            };
            pooled.place = Place::Nonbasic;
            if !std::mem::replace(&mut has_basic[group], true) {
                (pooled.place, pooled.weight) = (Place::Basic, 1.0);
            }
        }
        has_basic.iter().position(|has| !has).map_or(Ok(()), |group| Err(Fault::EmptyGroup(group)))
    }

    /// The key of each group: its column with the largest weight.
    pub fn keys(&self) -> Vec<usize> {
        let mut keys = vec![(0, f64::NEG_INFINITY); self.groups];
        for (index, pooled) in self.columns.iter().enumerate() {
            if let Some(group) = pooled.column.group
                && pooled.place != Place::Waiting
                && pooled.weight > keys[group].1
            {
                keys[group] = (index, pooled.weight);
            }
        }
        keys.into_iter().map(|(index, _)| index).collect()
    }

    /// Moves into the master the waiting columns that improve most at its `prices`: the best of
    /// each group, and about twice as many as there are rows of those outside groups. Returns their indices.
    pub fn admit(&mut self, prices: Prices<'_>) -> Vec<usize> {
        self.reprice(prices);
        let mut best: Vec<Option<usize>> = vec![None; self.groups];
        let mut chosen = Vec::new();
        for (index, pooled) in self.columns.iter().enumerate() {
            if pooled.place != Place::Waiting || pooled.reduced >= 0.0 {
                continue;
            }
            match pooled.column.group.map(|group| &mut best[group]) {
                None => chosen.push(index),
                Some(Some(other)) if self.columns[*other].reduced <= pooled.reduced => {}
                Some(best) => *best = Some(index),
            }
        }
        chosen.sort_rising(|&it| self.columns[it].reduced);
        chosen.truncate(2 * prices.duals.len() + 20);
        chosen.extend(best.into_iter().flatten());
        for &index in &chosen {
            (self.columns[index].place, self.columns[index].idle) = (Place::Nonbasic, 0);
        }
        chosen
    }

    fn reprice(&mut self, prices: Prices<'_>) {
        // The dual of a convexity row is the priced cost of the group's basic columns.
        let mut convexity_duals = vec![(f64::INFINITY, 0.0); self.groups];
        let costs: Vec<_> =
            self.columns.iter().map(|pooled| priced_cost(&pooled.column, prices)).collect();
        for (pooled, &cost) in self.columns.iter().zip(&costs) {
            if let Some(group) = pooled.column.group
                && pooled.place != Place::Waiting
                && cost.0 < convexity_duals[group].0
            {
                convexity_duals[group] = cost;
            }
        }
        for (pooled, (cost, size)) in self.columns.iter_mut().zip(costs) {
            let (dual, dual_size) =
                pooled.column.group.map_or((0.0, 0.0), |group| convexity_duals[group]);
            let reduced = cost - dual;
            let noise = negligible(IMPROVING, size + dual_size);
            pooled.reduced = if reduced.abs() > noise { reduced } else { 0.0 };
        }
    }

    /// Counts a round: columns that have long been idle leave the master, and later the pool.
    pub fn age(&mut self) {
        for pooled in &mut self.columns {
            pooled.idle = if pooled.place == Place::Basic { 0 } else { pooled.idle + 1 };
            if pooled.place == Place::Nonbasic
                && pooled.idle > ROUNDS_IN_MASTER
                && pooled.reduced > 0.0
            {
                pooled.place = Place::Waiting;
            }
        }
        let stale = |pooled: &PooledColumn| {
            pooled.place == Place::Waiting
                && pooled.idle > ROUNDS_IN_POOL
                && pooled.best_weight == 0.0
        };
        let mut kept = 0;
        let renumber = |pooled| (!stale(pooled)).then(|| (kept, kept += 1).0);
        let renumbered: Vec<Option<usize>> = self.columns.iter().map(renumber).collect();
        self.by_fingerprint.retain(|_, index| renumbered[*index].map(|new| *index = new).is_some());
        let gone = self.columns.extract_if(.., |pooled| stale(pooled));
        self.released.extend(gone.map(|pooled| pooled.column.id));
    }

    /// Takes the master's last solution as the best feasible point.
    pub fn keep_as_best(&mut self) {
        for pooled in &mut self.columns {
            pooled.best_weight = pooled.weight;
        }
    }

    /// Puts the columns of the best feasible point back in the master.
    pub fn recall_best(&mut self) {
        for pooled in &mut self.columns {
            if pooled.best_weight > 0.0 && pooled.place == Place::Waiting {
                pooled.place = Place::Nonbasic;
            }
        }
    }

    /// The positive `weight`s, by id.
    pub fn weights(&self, weight: impl Fn(&PooledColumn) -> f64) -> Vec<(u64, f64)> {
        let weights = self.columns.iter().map(|pooled| (pooled.column.id, weight(pooled)));
        weights.filter(|&(_, weight)| weight > 0.0).collect()
    }

    /// Gives the columns their `(id, value)` entries in new rows, numbered from `first`.
    pub fn add_rows<'a>(&mut self, first: usize, rows: impl Iterator<Item = &'a [(u64, f64)]>) {
        let by_id: FxHashMap<u64, usize> = self
            .columns
            .iter()
            .enumerate()
            .map(|(index, pooled)| (pooled.column.id, index))
            .collect();
        for (row, entries) in (first..).zip(rows) {
            for (id, value) in entries {
                if let Some(&index) = by_id.get(id) {
                    self.columns[index].column.entries.push((row, *value));
                }
            }
        }
        self.columns.iter_mut().for_each(|pooled| merge_entries(&mut pooled.column.entries));
        self.index_fingerprints();
    }

    fn index_fingerprints(&mut self) {
        let columns = self.columns.iter().enumerate();
        self.by_fingerprint =
            columns.map(|(at, pooled)| (fingerprint(&pooled.column), at)).collect();
    }

    /// The number of columns in the master that improve on its last solution.
    pub fn entering(&self) -> usize {
        self.columns
            .iter()
            .filter(|pooled| pooled.place == Place::Nonbasic && pooled.reduced < 0.0)
            .count()
    }

    /// The number of entries in all columns.
    pub fn nonzeros(&self) -> usize {
        self.columns.iter().map(|pooled| pooled.column.entries.len()).sum()
    }
}

fn fingerprint(column: &Column) -> u64 {
    let mut hasher = FxHasher::default();
    (column.group, column.cost.to_bits()).hash(&mut hasher);
    for &(row, value) in &column.entries {
        (row, value.to_bits()).hash(&mut hasher);
    }
    hasher.finish()
}
