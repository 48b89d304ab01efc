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
