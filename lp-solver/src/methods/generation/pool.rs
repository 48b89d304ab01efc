//! The generated columns: those in the master, and those that wait outside it.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::column::{merge_entries, priced_cost};
use super::seam::{Column, Fault, Prices};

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
pub(super) struct Held {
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

pub(super) struct Pool {
    pub held: Vec<Held>,
    pub groups: usize,
    by_fingerprint: FxHashMap<u64, usize>,
    /// Ids that the pricer has yet to hear are gone.
    pub released: Vec<u64>,
}

impl Pool {
    pub fn new(groups: usize) -> Self {
        Self {
            held: Vec::new(),
            groups,
            by_fingerprint: FxHashMap::default(),
            released: Vec::new(),
        }
    }

    /// Takes a column to wait outside the master, unless its like is held already.
    pub fn insert(&mut self, mut column: Column) {
        merge_entries(&mut column.entries);
        let key = fingerprint(&column);
        if let Some(twin) = self.by_fingerprint.get(&key).map(|&index| &mut self.held[index])
            && (twin.column.group, twin.column.cost) == (column.group, column.cost)
            && twin.column.entries == column.entries
        {
            twin.idle = 0;
            if twin.column.id != column.id {
                self.released.push(column.id);
            }
            return;
        }
        self.by_fingerprint.insert(key, self.held.len());
        let place = Place::Waiting;
        self.held.push(Held {
            column,
            place,
            weight: 0.0,
            best_weight: 0.0,
            reduced: 0.0,
            idle: 0,
        });
    }

    /// Gives each group's first column all of the weight, and puts the others of the group in the
    /// master.
    pub fn seat_first_columns(&mut self) -> Result<(), Fault> {
        let mut seated = vec![false; self.groups];
        for held in &mut self.held {
            let Some(group) = held.column.group else { continue };
            held.place = Place::Nonbasic;
            if !std::mem::replace(&mut seated[group], true) {
                (held.place, held.weight) = (Place::Basic, 1.0);
            }
        }
        seated.iter().position(|seated| !seated).map_or(Ok(()), |g| Err(Fault::EmptyGroup(g)))
    }

    /// The heaviest column of each group.
    pub fn keys(&self) -> Vec<usize> {
        let mut keys = vec![(0, f64::NEG_INFINITY); self.groups];
        for (index, held) in self.held.iter().enumerate() {
            if let Some(group) = held.column.group
                && held.place != Place::Waiting
                && held.weight > keys[group].1
            {
                keys[group] = (index, held.weight);
            }
        }
        keys.into_iter().map(|(index, _)| index).collect()
    }

    /// Moves into the master the waiting columns that improve most at its `prices`: the best of
    /// each group, and a basis' worth of those outside groups. Returns their indices.
    pub fn admit(&mut self, prices: Prices<'_>) -> Vec<usize> {
        self.reprice(prices);
        let mut best: Vec<Option<usize>> = vec![None; self.groups];
        let mut chosen = Vec::new();
        for (index, held) in self.held.iter().enumerate() {
            if held.place != Place::Waiting || held.reduced >= 0.0 {
                continue;
            }
            match held.column.group.map(|group| &mut best[group]) {
                None => chosen.push(index),
                Some(Some(rival)) if self.held[*rival].reduced <= held.reduced => {}
                Some(best) => *best = Some(index),
            }
        }
        chosen.sort_by(|&a, &b| self.held[a].reduced.total_cmp(&self.held[b].reduced));
        chosen.truncate(2 * prices.duals.len() + 20);
        chosen.extend(best.into_iter().flatten());
        for &index in &chosen {
            (self.held[index].place, self.held[index].idle) = (Place::Nonbasic, 0);
        }
        chosen
    }

    fn reprice(&mut self, prices: Prices<'_>) {
        // The dual of a convexity row is the priced cost of the group's basic columns.
        let mut level = vec![(f64::INFINITY, 0.0); self.groups];
        let costs: Vec<_> =
            self.held.iter().map(|held| priced_cost(&held.column, prices)).collect();
        for (held, &cost) in self.held.iter().zip(&costs) {
            if let Some(group) = held.column.group
                && held.place != Place::Waiting
                && cost.0 < level[group].0
            {
                level[group] = cost;
            }
        }
        for (held, (cost, size)) in self.held.iter_mut().zip(costs) {
            let (level, level_size) = held.column.group.map_or((0.0, 0.0), |group| level[group]);
            let reduced = cost - level;
            let noise = IMPROVING * (size + level_size);
            held.reduced = if reduced.abs() > noise { reduced } else { 0.0 };
        }
    }

    /// Counts a round: stale columns leave the master, and staler ones the pool.
    pub fn age(&mut self) {
        for held in &mut self.held {
            held.idle = if held.place == Place::Basic { 0 } else { held.idle + 1 };
            if held.place == Place::Nonbasic && held.idle > ROUNDS_IN_MASTER && held.reduced > 0.0 {
                held.place = Place::Waiting;
            }
        }
        let stale = |held: &Held| {
            held.place == Place::Waiting && held.idle > ROUNDS_IN_POOL && held.best_weight == 0.0
        };
        let mut kept = 0;
        let renumber = |held| (!stale(held)).then(|| (kept, kept += 1).0);
        let renumbered: Vec<Option<usize>> = self.held.iter().map(renumber).collect();
        self.by_fingerprint.retain(|_, index| renumbered[*index].map(|new| *index = new).is_some());
        let gone = self.held.extract_if(.., |held| stale(held));
        self.released.extend(gone.map(|held| held.column.id));
    }

    /// Takes the master's last solution as the best feasible point.
    pub fn keep_as_best(&mut self) {
        for held in &mut self.held {
            held.best_weight = held.weight;
        }
    }

    /// Puts the columns of the best feasible point back in the master.
    pub fn recall_best(&mut self) {
        for held in &mut self.held {
            if held.best_weight > 0.0 && held.place == Place::Waiting {
                held.place = Place::Nonbasic;
            }
        }
    }

    /// The positive `weight`s, by id.
    pub fn weights(&self, weight: impl Fn(&Held) -> f64) -> Vec<(u64, f64)> {
        let weights = self.held.iter().map(|held| (held.column.id, weight(held)));
        weights.filter(|&(_, weight)| weight > 0.0).collect()
    }

    /// Gives the columns their `(id, value)` entries in new rows, numbered from `first`.
    pub fn add_rows<'a>(&mut self, first: usize, rows: impl Iterator<Item = &'a [(u64, f64)]>) {
        let by_id: FxHashMap<u64, usize> =
            self.held.iter().enumerate().map(|(index, held)| (held.column.id, index)).collect();
        for (row, entries) in (first..).zip(rows) {
            for (id, value) in entries {
                if let Some(&index) = by_id.get(id) {
                    self.held[index].column.entries.push((row, *value));
                }
            }
        }
        self.by_fingerprint.clear();
        for (index, held) in self.held.iter_mut().enumerate() {
            merge_entries(&mut held.column.entries);
            self.by_fingerprint.insert(fingerprint(&held.column), index);
        }
    }

    /// The number of columns in the master that improve on its last solution.
    pub fn entering(&self) -> usize {
        self.held.iter().filter(|held| held.place == Place::Nonbasic && held.reduced < 0.0).count()
    }

    /// The number of entries held.
    pub fn nonzeros(&self) -> usize {
        self.held.iter().map(|held| held.column.entries.len()).sum()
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
