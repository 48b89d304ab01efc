//! An order of keys that have no `Ord`, read from the integers that they feed to a hasher.
//!
//! Loops over ranges give keys that increase in this order. Such keys are distinct, and can be
//! found by bisection, so their family may never need a hash table.

use std::hash::{Hash, Hasher};

/// The most integers of a key that has a rank.
const WORDS: usize = 4;

/// Equal keys have equal ranks.
pub(super) type Rank = [u64; WORDS];

/// `None` for a key with text in it, or with many parts.
#[inline]
pub(super) fn rank<K: Hash>(key: &K) -> Option<Rank> {
    let mut recorder = Recorder { words: [0; WORDS], count: 0 };
    key.hash(&mut recorder);
    (recorder.count <= WORDS).then_some(recorder.words)
}

pub(super) fn is_increasing<K: Hash>(keys: &[K]) -> bool {
    keys.windows(2).all(|pair| rank(&pair[0]).zip(rank(&pair[1])).is_some_and(|(a, b)| a < b))
        && keys.first().is_none_or(|first| rank(first).is_some())
}

struct Recorder {
    words: Rank,
    count: usize,
}

macro_rules! record {
    ($($method:ident $integer:ty),*) => {$(
        #[inline]
        fn $method(&mut self, word: $integer) {
            if let Some(slot) = self.words.get_mut(self.count) {
                *slot = word as u64;
            }
            self.count += 1;
        }
    )*};
}

// The signed integers go to these by default.
impl Hasher for Recorder {
    record!(write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_usize usize);

    #[inline]
    fn write(&mut self, _: &[u8]) {
        self.count = WORDS + 1;
    }

    fn finish(&self) -> u64 {
        self.words.iter().fold(0, |hash, word| hash.rotate_left(16) ^ word)
    }
}
