//! Sums that know how much rounding they may hold.

use super::tolerance::{PRIMAL, VERIFIED_SHARE};

/// The error that a method may ignore in a sum: this `share` of the `size` of its terms, but never
/// more than a fifth of what verification allows. Without that cap, large terms that cancel would
/// hide a real difference.
#[inline]
pub fn negligible(share: f64, size: f64) -> f64 {
    (share * size).min(PRIMAL + VERIFIED_SHARE / 5.0 * size)
}

/// Whether `value` is within what is [`negligible`]. In inner loops most values are not, which the
/// first comparison shows.
#[inline]
pub(crate) fn is_negligible(value: f64, share: f64, size: f64) -> bool {
    value.abs() <= share * size && value.abs() <= negligible(share, size)
}

/// A sum, with the sum of its terms' magnitudes as the scale of its rounding error.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sum {
    pub value: f64,
    pub size: f64,
}

impl Sum {
    pub fn of(terms: impl Iterator<Item = f64>) -> Self {
        terms.fold(Self::default(), Self::plus)
    }

    /// What is left of `start` once the `terms` are taken off.
    pub fn remainder(start: f64, terms: impl Iterator<Item = f64>) -> Self {
        terms.fold(Self { value: start, size: start.abs() }, |sum, term| sum.plus(-term))
    }

    pub fn add(&mut self, term: f64) {
        *self = self.plus(term);
    }

    fn plus(self, term: f64) -> Self {
        Self { value: self.value + term, size: self.size + term.abs() }
    }
}

/// A sum that carries its rounding errors along (Ogita, Rump and Oishi), so that its value is as
/// good as that of a sum in twice the precision, however many terms cancel.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct CompensatedSum {
    rounded: f64,
    error: f64,
    size: f64,
}

impl CompensatedSum {
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }

    #[inline]
    pub fn add(&mut self, term: f64) {
        let rounded = self.rounded + term;
        let added = rounded - self.rounded;
        self.error += (self.rounded - (rounded - added)) + (term - added);
        self.rounded = rounded;
        self.size += term.abs();
    }

    /// Adds `a * b`, and what the multiplication rounds away.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        self.add(product);
        self.error += a.mul_add(b, -product);
    }

    pub fn value(&self) -> f64 {
        // An infinite term leaves NaN as the error.
        if self.rounded.is_finite() { self.rounded + self.error } else { self.rounded }
    }

    /// The sum of the terms' magnitudes.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// `value - subtrahend`, without rounding the value first.
    pub fn minus(&self, subtrahend: f64) -> f64 {
        let difference = self.rounded - subtrahend;
        if difference.is_finite() { difference + self.error } else { difference }
    }
}

/// Sums whose terms are spread over several processes.
#[cfg(feature = "mpi")]
impl CompensatedSum {
    /// The number of [`terms`](Self::terms).
    pub const TERMS: usize = 4;

    pub fn with_size(value: f64, size: f64) -> Self {
        Self { rounded: value, error: 0.0, size }
    }

    /// The sum of all the terms of `parts`.
    pub fn total(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let size = parts.clone().map(|part| part.size).sum();
        Self { size, ..Self::of(parts.flat_map(|part| [part.rounded, part.error])) }
    }

    /// The sum of the terms that are not those of `part`.
    pub fn without(&self, part: &Self) -> Self {
        let rest = Self::of([self.rounded, self.error, -part.rounded, -part.error]);
        Self { size: self.size - part.size, ..rest }
    }

    /// A few numbers whose compensated sum has this value and this size.
    pub fn terms(&self) -> [f64; Self::TERMS] {
        let cancelled = (self.size - self.value().abs()).max(0.0) / 2.0;
        [self.value(), self.minus(self.value()), cancelled, -cancelled]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_negligible_stops_growing_with_the_terms() {
        assert!(is_negligible(-1e-10, 1e-12, 1e3) && !is_negligible(1e-8, 1e-12, 1e3));
        assert!(is_negligible(1e-3, 1e-12, 1.7e12) && !is_negligible(1.0, 1e-12, 1.7e12));
    }

    #[test]
    fn a_small_term_survives_large_ones_that_cancel() {
        assert_eq!(CompensatedSum::of([1e17, 1.0, -1e17]).value(), 1.0);
        assert_eq!(CompensatedSum::of([1e17, 1.0]).minus(1e17), 1.0);
        let mut square = CompensatedSum::default();
        square.add_product(1e9 + 1.0, 1e9 + 1.0);
        assert_eq!(square.minus(1e18 + 2e9), 1.0);
    }
}
