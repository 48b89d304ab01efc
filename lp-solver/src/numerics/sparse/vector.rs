//! Vectors that know where their nonzeros are.

/// One nonzero. Packed, so that a short list of them shares a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub value: f64,
    pub index: u32,
}

impl Entry {
    #[inline(always)]
    pub fn new(index: usize, value: f64) -> Self {
        Self { value, index: index as u32 }
    }

    #[inline(always)]
    pub fn parts(self) -> (usize, f64) {
        (self.index as usize, self.value)
    }
}

/// A dense vector with a list of its nonzeros, so that work on it costs what it holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkVector {
    values: Vec<f64>,
    // Invariant: `pattern[..len]` names each nonzero of `values` once.
    pattern: Vec<u32>,
    len: usize,
    /// The recent share of nonzeros after a solve, which picks the kernel for the next one.
    pub density: f64,
}

/// Stands in for a sum that has cancelled, which must stay in the pattern exactly once.
const KEPT_ZERO: f64 = 1e-100;

impl WorkVector {
    pub fn new(size: usize) -> Self {
        Self { values: vec![0.0; size], pattern: vec![0; size + 1], len: 0, density: 0.0 }
    }

    /// Starts afresh with `size` elements, unless it has that many.
    pub fn fit(&mut self, size: usize) {
        if self.values.len() != size {
            *self = Self::new(size);
        }
    }

    /// The number of nonzeros.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.pattern[..self.len].iter().map(|&index| (index as usize, self.values[index as usize]))
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.len * 8 > self.values.len() {
            self.values.fill(0.0);
            self.len = 0;
        } else {
            self.drain(|_, _| ());
        }
    }

    /// Visits the nonzeros and leaves the vector empty.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) {
        for &index in &self.pattern[..self.len] {
            visit(index as usize, std::mem::take(&mut self.values[index as usize]));
        }
        self.len = 0;
    }

    /// Sets an element that is zero to a value that is not.
    #[inline(always)]
    pub fn insert(&mut self, index: usize, value: f64) {
        debug_assert!(self.values[index] == 0.0 && value != 0.0);
        self.values[index] = value;
        self.pattern[self.len] = index as u32;
        self.len += 1;
    }

    /// Like [`insert`](Self::insert) if `is_wanted`, with no branch on that.
    #[inline(always)]
    pub fn insert_if(&mut self, is_wanted: bool, index: usize, value: f64) {
        self.values[index] = f64::from_bits(value.to_bits() & u64::from(is_wanted).wrapping_neg());
        self.pattern[self.len] = index as u32;
        self.len += usize::from(is_wanted);
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: f64) {
        let stored = if value == 0.0 { KEPT_ZERO } else { value };
        let old = std::mem::replace(&mut self.values[index], stored);
        self.pattern[self.len] = index as u32;
        self.len += usize::from(old == 0.0);
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, amount: f64) {
        self.set(index, self.values[index] + amount);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.clear();
        other.entries().for_each(|(index, value)| self.insert(index, value));
    }

    pub fn squared_norm(&self) -> f64 {
        self.entries().map(|(_, value)| value * value).sum()
    }

    /// Folds the present share of nonzeros into `density`.
    pub fn note_density(&mut self) {
        self.density += 0.1 * (self.len as f64 / self.values.len().max(1) as f64 - self.density);
    }
}
