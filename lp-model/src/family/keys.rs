//! The keys of a family: their order and their index.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::order::{Rank, is_increasing, rank};
use super::{Lookup, label};

/// What can tell the members of a [`Family`](crate::Family) apart: integers, strings, tuples, and
/// your own types with `#[derive(Debug, PartialEq, Eq, Hash)]`.
///
/// The model shares a family's keys, and formats a name from one, by `Debug`, when it is asked to.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a family",
    label = "every name that the index binds is a part of the key",
    note = "use integers, strings, or a type with `#[derive(Clone, Debug, PartialEq, Eq, Hash)]`"
)]
pub trait Key: Hash + Eq + Debug + Send + Sync + 'static {}

#[diagnostic::do_not_recommend]
impl<K: Hash + Eq + Debug + Send + Sync + 'static> Key for K {}

/// The keys of a shard, on average: just few enough for a table of 8192 slots.
const SHARD: usize = 6600;

/// A key's shard among `count`, and the rest of its hash.
#[inline]
fn locate(key: &impl Hash, count: usize) -> (usize, u32) {
    let hash = FxBuildHasher.hash_one(key);
    let mixed = (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((((mixed >> 32) * count as u64) >> 32) as usize, mixed as u32)
}

#[inline]
fn widen(short: u32) -> u64 {
    FxBuildHasher.hash_one(short)
}

/// The positions by hash, in tables small enough to be filled within the cache.
type Shards = Vec<HashTable<u32>>;

/// Indexes `keys`, or returns the position of the first that is repeated.
fn index<K: Key>(keys: &[K]) -> Result<Shards, u32> {
    let count = keys.len() / SHARD + 1;
    let mut sorted = vec![Vec::new(); count];
    sorted.iter_mut().for_each(|shard| shard.reserve(keys.len().min(SHARD + SHARD / 16)));
    for (position, key) in (0..).zip(keys) {
        let (shard, short) = locate(key, count);
        sorted[shard].push((short, position));
    }
    let mut repeats = Vec::new();
    let fill = |entries: Vec<(u32, u32)>| {
        let mut table = HashTable::with_capacity(entries.len());
        let key = |position: u32| &keys[position as usize];
        let hash = |&position: &u32| widen(locate(key(position), count).1);
        for (short, position) in entries {
            match table.entry(widen(short), |&other| key(other) == key(position), hash) {
                Entry::Occupied(_) => repeats.push(position),
                Entry::Vacant(entry) => _ = entry.insert(position),
            }
        }
        table
    };
    let shards = sorted.into_iter().map(fill).collect();
    repeats.into_iter().min().map_or(Ok(shards), Err)
}

/// One bisection costs about as much as indexing this many keys.
const KEYS_PER_BISECTION: usize = 32;

/// Distinct keys in order.
pub(crate) struct Keys<K> {
    keys: Vec<K>,
    /// Made at once, unless the keys increase in rank: then only when bisections have cost as much.
    shards: OnceLock<Shards>,
    bisections: AtomicUsize,
    // These two are kept because a search does not know that `K` is a `Key`.
    rank: fn(&K) -> Option<Rank>,
    index: fn(&[K]) -> Result<Shards, u32>,
    // Sums walk a family in even steps, so the last step predicts the next position and spares the
    // table's cache misses. A guess is checked, so a race between threads can only cost time.
    last: AtomicU32,
    step: AtomicU32,
}

impl<K: Key> Keys<K> {
    /// Takes `keys`, or returns the label of the first that is repeated.
    pub(crate) fn new(keys: Vec<K>) -> Result<Self, String> {
        let shards = match is_increasing(&keys) {
            true => OnceLock::new(),
            false => index(&keys).map_err(|repeat| label(&keys[repeat as usize]))?.into(),
        };
        let (last, step) = (u32::MAX.into(), 1.into());
        Ok(Self { keys, shards, bisections: 0.into(), rank, index, last, step })
    }
}

impl<K> Keys<K> {
    pub(crate) fn as_slice(&self) -> &[K] {
        &self.keys
    }

    #[inline]
    pub(crate) fn position(&self, key: &impl Lookup<K>) -> Option<usize> {
        let last = self.last.load(Relaxed);
        let mut position = last.wrapping_add(self.step.load(Relaxed));
        if !self.keys.get(position as usize).is_some_and(|guess| key.matches(guess)) {
            position = self.search(key)?;
            self.step.store(position.wrapping_sub(last), Relaxed);
        }
        self.last.store(position, Relaxed);
        Some(position as usize)
    }

    // Out of line, so that the guess is small enough to be inlined into a sum's loop.
    #[inline(never)]
    fn search(&self, key: &impl Lookup<K>) -> Option<u32> {
        let matches = |&position: &u32| key.matches(&self.keys[position as usize]);
        let Some(shards) = self.shards() else {
            let wanted = rank(key);
            let position = self.keys.binary_search_by(|other| (self.rank)(other).cmp(&wanted));
            return position.ok().map(|position| position as u32).filter(matches);
        };
        let (shard, short) = locate(key, shards.len());
        shards[shard].find(widen(short), matches).copied()
    }

    /// The index, unless the next search is to be a bisection.
    fn shards(&self) -> Option<&Shards> {
        self.shards.get().or_else(|| {
            let spent = self.bisections.fetch_add(1, Relaxed) * KEYS_PER_BISECTION;
            let build = || (self.index)(&self.keys).expect("increasing keys are distinct");
            (spent > self.keys.len()).then(|| self.shards.get_or_init(build))
        })
    }
}
