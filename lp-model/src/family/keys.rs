//! The keys of a family: their order, their index and their labels.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::Lookup;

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

/// Distinct keys in order.
pub(crate) struct Keys<K> {
    keys: Vec<K>,
    /// The positions by hash, in tables small enough to be filled within the cache.
    shards: Vec<HashTable<u32>>,
    // Sums walk a family in even steps, so the last step predicts the next position and spares the
    // table's cache misses. A guess is checked, so a race between threads can only cost time.
    last: AtomicU32,
    step: AtomicU32,
}

impl<K: Key> Keys<K> {
    /// Indexes `keys`, or returns the label of the first that is repeated.
    pub(crate) fn new(keys: Vec<K>) -> Result<Self, String> {
        let count = keys.len() / SHARD + 1;
        let mut sorted = vec![Vec::new(); count];
        sorted.iter_mut().for_each(|shard| shard.reserve(keys.len().min(SHARD + SHARD / 16)));
        for (position, key) in (0..).zip(&keys) {
            let (shard, short) = locate(key, count);
            sorted[shard].push((short, position));
        }
        let mut repeats = Vec::new();
        let index = |entries: Vec<(u32, u32)>| {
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
        let shards = sorted.into_iter().map(index).collect();
        match repeats.into_iter().min() {
            Some(first) => Err(label(&keys[first as usize])),
            None => Ok(Self { keys, shards, last: u32::MAX.into(), step: 1.into() }),
        }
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
        let (shard, short) = locate(key, self.shards.len());
        self.shards[shard].find(widen(short), matches).copied()
    }
}

/// A key as it stands between the brackets of a name: `("Oslo", 3)` is `Oslo,3`.
pub(crate) fn label(key: &dyn Debug) -> String {
    let debug = format!("{key:?}");
    let tuple = debug.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let mut characters = tuple.unwrap_or(&debug).chars();
    let mut label = String::with_capacity(debug.len());
    let mut quote = None;
    while let Some(character) = characters.next() {
        match (character, quote) {
            ('"' | '\'', None) => quote = Some(character),
            (' ', None) if label.ends_with(',') => {}
            ('\\', Some(_)) => unescape(&mut characters, &mut label),
            _ if quote == Some(character) => quote = None,
            _ => label.push(character),
        }
    }
    label
}

/// Undoes an escape of `Debug`, unless it hides a control character.
fn unescape(characters: &mut std::str::Chars<'_>, label: &mut String) {
    let rest = characters.as_str();
    let coded =
        rest.strip_prefix("u{").and_then(|rest| rest.split_once('}')).and_then(|(hex, after)| {
            let character = char::from_u32(u32::from_str_radix(hex, 16).ok()?)?;
            (!character.is_control()).then_some((character, after))
        });
    if let Some((character, after)) = coded {
        label.push(character);
        *characters = after.chars();
    } else if rest.starts_with(['"', '\'', '\\']) {
        label.extend(characters.next());
    } else {
        label.push('\\');
    }
}
