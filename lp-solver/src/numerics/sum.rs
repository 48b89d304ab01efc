//! Sums that know how much rounding they may hold.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_term_survives_large_ones_that_cancel() {
        assert_eq!(CompensatedSum::of([1e17, 1.0, -1e17]).value(), 1.0);
        assert_eq!(CompensatedSum::of([1e17, 1.0]).minus(1e17), 1.0);
        let mut square = CompensatedSum::default();
        square.add_product(1e9 + 1.0, 1e9 + 1.0);
        assert_eq!(square.minus(1e18 + 2e9), 1.0);
    }
}
