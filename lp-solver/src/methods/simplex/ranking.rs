//! Pricing: the candidate with the largest merit, where few merits change between queries.
//!
//! Merits are cut to 32 bits that order like integers, and the largest of each chunk of 64 is kept.
//! A query recomputes the chunks that were touched, with vector instructions and no branches.

use crate::Pricing;

const CHUNK: usize = 64;
/// Partial pricing looks at this share of the candidates at a time.
const WINDOWS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Ranking {
    rule: Pricing,
    len: usize,
    keys: Vec<u32>,
    chunk_best: Vec<u32>,
    touched: Vec<u64>,
    window: usize,
}

impl Ranking {
    pub fn reset(&mut self, len: usize, rule: Pricing) {
        let chunks = len.div_ceil(CHUNK);
        (self.len, self.rule) = (len, rule);
        for (list, len) in [(&mut self.keys, chunks * CHUNK), (&mut self.chunk_best, chunks)] {
            list.clear();
            list.resize(len, 0);
        }
        self.touched.clear();
        self.touched.resize(chunks.div_ceil(64), 0);
    }

    /// Whether it has `len` merits, all zero.
    pub fn is_clear(&mut self, len: usize) -> bool {
        self.len == len && self.largest().is_none()
    }

    /// Sets a merit; zero means no candidate.
    #[inline(always)]
    pub fn set(&mut self, index: usize, merit: f64) {
        self.keys[index] = (merit.to_bits() >> 32) as u32;
        self.touched[index / (64 * CHUNK)] |= 1 << (index / CHUNK % 64);
    }

    /// The candidate that the rule prefers. Bland's rule takes the least `variable`.
    #[inline(always)]
    pub fn best(&mut self, variable: impl Fn(usize) -> usize) -> Option<usize> {
        match self.rule {
            Pricing::Bland => self.candidates().min_by_key(|&index| variable(index)),
            Pricing::Partial => self.best_in_next_window(),
            _ => self.largest(),
        }
    }

    pub fn count(&self) -> usize {
        self.keys.iter().filter(|&&key| key != 0).count()
    }

    pub fn candidates(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len).filter(|&index| self.keys[index] != 0)
    }

    #[inline(always)]
    fn largest(&mut self) -> Option<usize> {
        let chunks = self.keys.as_chunks::<CHUNK>().0;
        for (word, bits) in self.touched.iter_mut().enumerate() {
            while *bits != 0 {
                let chunk = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                self.chunk_best[chunk] = largest(&chunks[chunk]);
            }
        }
        let best = largest(&self.chunk_best);
        if best == 0 {
            return None;
        }
        let chunk = find(&self.chunk_best, best);
        Some(chunk * CHUNK + find(&chunks[chunk], best))
    }

    fn best_in_next_window(&mut self) -> Option<usize> {
        let width = self.len.div_ceil(WINDOWS);
        (0..WINDOWS).find_map(|_| {
            self.window = (self.window + 1) % WINDOWS;
            let start = (self.window * width).min(self.len);
            let keys = &self.keys[start..(start + width).min(self.len)];
            Some(largest(keys)).filter(|&best| best != 0).map(|best| start + find(keys, best))
        })
    }
}

/// The merit of a `violation` along an edge of squared length `weight`; zero within `tolerance`.
#[inline(always)]
pub(super) fn merit(violation: f64, weight: f64, tolerance: f64) -> f64 {
    let merit = violation * violation / weight + f64::MIN_POSITIVE;
    f64::from_bits(std::hint::select_unpredictable(violation > tolerance, merit.to_bits(), 0))
}

#[inline(always)]
fn largest(keys: &[u32]) -> u32 {
    keys.iter().fold(0, |best, &key| best.max(key))
}

#[inline(always)]
fn find(keys: &[u32], wanted: u32) -> usize {
    let holds = |chunk: &[u32; 16]| chunk.iter().fold(false, |any, &key| any | (key == wanted));
    let skipped = 16 * keys.as_chunks().0.iter().take_while(|chunk| !holds(chunk)).count();
    skipped + keys[skipped..].iter().take_while(|&&key| key != wanted).count()
}
