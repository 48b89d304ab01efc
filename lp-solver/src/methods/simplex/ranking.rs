//! The best of many merits, of which few change at a time.
//!
//! Merits are cut to 32 bits that order like integers, and the largest of each run of 64 is kept.
//! A query recomputes the runs that were touched, with vector instructions and no branches.

use crate::Pricing;

const RUN: usize = 64;
/// Partial pricing looks at this share of the candidates at a time.
const WINDOWS: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Ranking {
    rule: Pricing,
    len: usize,
    keys: Vec<u32>,
    run_best: Vec<u32>,
    touched: Vec<u64>,
    window: usize,
}

impl Ranking {
    pub fn reset(&mut self, len: usize, rule: Pricing) {
        let runs = len.div_ceil(RUN);
        (self.len, self.rule) = (len, rule);
        for (list, len) in [(&mut self.keys, runs * RUN), (&mut self.run_best, runs)] {
            list.clear();
            list.resize(len, 0);
        }
        self.touched.clear();
        self.touched.resize(runs.div_ceil(64), 0);
    }

    /// Sets a merit; zero means no candidate.
    #[inline(always)]
    pub fn set(&mut self, index: usize, merit: f64) {
        self.keys[index] = (merit.to_bits() >> 32) as u32;
        self.touched[index / (64 * RUN)] |= 1 << (index / RUN % 64);
    }

    /// The candidate that the rule prefers. Bland's rule takes the least `name`.
    #[inline(always)]
    pub fn best(&mut self, name: impl Fn(usize) -> usize) -> Option<usize> {
        match self.rule {
            Pricing::Bland => self.candidates().min_by_key(|&index| name(index)),
            Pricing::Partial => self.best_in_next_window(),
            _ => self.largest(),
        }
    }

    pub fn candidates(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len).filter(|&index| self.keys[index] != 0)
    }

    #[inline(always)]
    fn largest(&mut self) -> Option<usize> {
        let runs = self.keys.as_chunks::<RUN>().0;
        for (word, bits) in self.touched.iter_mut().enumerate() {
            while *bits != 0 {
                let run = word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                self.run_best[run] = largest(&runs[run]);
            }
        }
        let best = largest(&self.run_best);
        if best == 0 {
            return None;
        }
        let run = find(&self.run_best, best);
        Some(run * RUN + find(&runs[run], best))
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
