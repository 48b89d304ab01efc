//! Stable sorts by a number.
//!
//! They all share one sort, of the keys. Each call of the standard library's compiles a whole sort of
//! its own, and those were a sixth of the code in a user's first build.

/// A number to sort by.
pub trait Key {
    /// An integer that orders as the key does.
    fn rank(self) -> u64;
}

impl Key for f64 {
    /// In the order of [`f64::total_cmp`].
    #[inline]
    fn rank(self) -> u64 {
        if self.is_sign_negative() { !self.to_bits() } else { self.to_bits() | 1 << 63 }
    }
}

impl Key for i64 {
    #[inline]
    fn rank(self) -> u64 {
        self as u64 ^ 1 << 63
    }
}

macro_rules! unsigned_keys {
    ($($unsigned:ty),*) => {$(
        impl Key for $unsigned {
            #[inline]
            fn rank(self) -> u64 {
                self as u64
            }
        }
    )*};
}
unsigned_keys!(bool, u32, u64, usize);

/// Sorts that compute each key once, and keep the order of ties. To sort by two keys, sort by the
/// lesser first.
///
/// ```
/// use lp_solver::numerics::sort::Sort;
///
/// let mut offers = [("a", 2.0), ("b", -1.0), ("c", 2.0)];
/// offers.sort_falling(|offer| offer.1);
/// assert_eq!(offers.map(|offer| offer.0), ["a", "c", "b"]);
/// ```
pub trait Sort<T> {
    /// Puts the least `key` first.
    fn sort_rising<K: Key>(&mut self, key: impl Fn(&T) -> K);

    /// Puts the largest `key` first.
    fn sort_falling<K: Key>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_rising(|item| !key(item).rank());
    }
}

impl<T> Sort<T> for [T] {
    fn sort_rising<K: Key>(&mut self, key: impl Fn(&T) -> K) {
        let mut ranked = Vec::with_capacity(self.len());
        for item in &*self {
            ranked.push((key(item).rank(), ranked.len()));
        }
        sort_ranked(&mut ranked);
        permute(self, &mut ranked);
    }
}

fn sort_ranked(ranked: &mut [(u64, usize)]) {
    ranked.sort_by_key(|&(rank, _)| rank);
}

/// Brings to each place the item from the place that `ranked` names there, cycle by cycle.
fn permute<T>(items: &mut [T], ranked: &mut [(u64, usize)]) {
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut ranked[place].1, place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::random::Random;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        let keys = [f64::NEG_INFINITY, -2.5, -1e-310, -0.0, 0.0, 1.0, 1e300, f64::NAN, -f64::NAN];
        let mut random = Random::new(1);
        for len in 0..200 {
            let drawn: Vec<f64> = (0..len).map(|_| keys[random.below(keys.len())]).collect();
            let mut ours: Vec<usize> = (0..len).collect();
            let mut standard = ours.clone();
            ours.sort_falling(|&at| drawn[at]);
            standard.sort_by(|&a, &b| drawn[b].total_cmp(&drawn[a]));
            assert_eq!(ours, standard);
            ours.sort_rising(|&at| drawn[at] as i64);
            standard.sort_by_key(|&at| drawn[at] as i64);
            assert_eq!(ours, standard);
        }
    }
}
