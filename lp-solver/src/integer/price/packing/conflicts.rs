//! The pairs of items that exclude each other, and the bound from covering them with cliques.
//!
//! At most one item of a clique is taken. So if each item's profit is shared out among cliques that
//! it is in, the sum of the cliques' largest shares is a bound.

#[derive(Default)]
pub(super) struct Conflicts {
    /// The words in a set of items.
    pub words: usize,
    neighbours: Vec<u64>,
    pub edges: usize,
    /// For each clique of a cover: its share, and the items that conflict with all of it.
    shares: Vec<f64>,
    joiners: Vec<u64>,
}

#[inline]
pub(super) fn contains(set: &[u64], item: usize) -> bool {
    set[item / 64] >> (item % 64) & 1 == 1
}

/// The items of a `set`, in increasing order.
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    set.iter().enumerate().flat_map(|(word, &bits)| {
        let rest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
        let tails = std::iter::successors(Some(bits), rest).take_while(|&bits| bits != 0);
        tails.map(move |bits| 64 * word + bits.trailing_zeros() as usize)
    })
}

impl Conflicts {
    pub fn reset(&mut self, items: usize) {
        (self.words, self.edges) = (items.div_ceil(64), 0);
        self.neighbours.clear();
        self.neighbours.resize(items * self.words, 0);
    }

    /// Adds one direction of a conflict.
    pub fn add(&mut self, item: usize, other: usize) {
        self.neighbours[item * self.words + other / 64] |= 1 << (other % 64);
        self.edges += 1;
    }

    #[inline]
    pub fn of(&self, item: usize) -> &[u64] {
        &self.neighbours[item * self.words..][..self.words]
    }

    /// Gives each `(item, bound)` a bound on the profit of it and those after it. Returns the work.
    pub fn cover(&mut self, open: &mut [(usize, f64)], profit: impl Fn(usize) -> f64) -> u64 {
        let Self { words, ref neighbours, ref mut shares, ref mut joiners, .. } = *self;
        shares.clear();
        joiners.clear();
        let (mut total, mut work) = (0.0, 0);
        for (item, bound) in open.iter_mut().rev() {
            let (mut left, own) = (profit(*item), &neighbours[*item * words..][..words]);
            for (share, joiners) in shares.iter().zip(joiners.chunks_exact_mut(words)) {
                if left > 0.0 && contains(joiners, *item) {
                    joiners.iter_mut().zip(own).for_each(|(all, own)| *all &= own);
                    left -= share;
                }
            }
            work += 5 + 2 * shares.len() as u64;
            if left > 0.0 {
                shares.push(left);
                joiners.extend_from_slice(own);
                total += left;
            }
            *bound = total;
        }
        work
    }
}
