//! A sparse sum of rows that knows the rounding error of each coefficient.

/// A coefficient for each variable, with the sum of its terms' magnitudes.
#[derive(Clone, Default)]
pub(super) struct Combination {
    /// The value and the size. The size is positive exactly for the variables in `used`.
    sums: Vec<[f64; 2]>,
    used: Vec<u32>,
}

impl Combination {
    /// Empties it, and makes room for so many `variables`.
    pub fn reset(&mut self, variables: usize) {
        self.used.drain(..).for_each(|variable| self.sums[variable as usize] = [0.0; 2]);
        self.sums.resize(variables, [0.0; 2]);
    }

    #[inline]
    pub fn add(&mut self, variable: usize, term: f64) {
        let [value, size] = &mut self.sums[variable];
        if *size == 0.0 && term != 0.0 {
            self.used.push(variable as u32);
        }
        *value += term;
        *size += term.abs();
    }

    pub fn add_scaled(&mut self, factor: f64, entries: &[(usize, f64)]) {
        entries.iter().for_each(|&(variable, entry)| self.add(variable, factor * entry));
    }

    pub fn len(&self) -> usize {
        self.used.len()
    }

    /// The variable, the coefficient and its size, for all that were added to.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64, f64)> + '_ {
        self.used
            .iter()
            .map(|&at| (at as usize, self.sums[at as usize][0], self.sums[at as usize][1]))
    }
}
