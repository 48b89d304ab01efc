//! A file of eta matrices, each the identity but for one line.
//!
//! In the product form, a pivot on element `p` of the solved column `a` multiplies the basis by
//! the identity with column `p` replaced by `a`.

use crate::numerics::sparse::{Entry, WorkVector};
use crate::numerics::tolerance::ZERO;

#[derive(Clone, Copy)]
struct Eta {
    index: u32,
    start: u32,
    end: u32,
}

#[derive(Clone, Default)]
pub(super) struct EtaFile {
    etas: Vec<Eta>,
    entries: Vec<Entry>,
}

impl EtaFile {
    pub fn clear(&mut self) {
        self.etas.clear();
        self.entries.clear();
    }

    pub fn push(&mut self, index: usize, entries: impl Iterator<Item = Entry>) {
        let start = self.entries.len() as u32;
        self.entries.extend(entries);
        self.etas.push(Eta { index: index as u32, start, end: self.entries.len() as u32 });
    }

    /// The work of one pass over the file.
    pub fn work(&self) -> u64 {
        (self.entries.len() * 2 / 3 + 3 * self.etas.len()) as u64
    }

    /// Each eta's index and entries, oldest first.
    #[inline(always)]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &[Entry])> + ExactSizeIterator {
        (0..self.len()).map(|age| self.get(age))
    }

    #[inline(always)]
    pub fn get(&self, age: usize) -> (usize, &[Entry]) {
        let Eta { index, start, end } = self.etas[age];
        (index as usize, &self.entries[start as usize..end as usize])
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    pub fn len(&self) -> usize {
        self.etas.len()
    }

    /// Applies the inverse of each column eta.
    pub fn solve(&self, vector: &mut WorkVector) {
        for (position, entries) in self.iter() {
            if vector.values()[position].abs() > ZERO {
                let step = vector.values()[position] / pivot(position, entries);
                entries
                    .iter()
                    .for_each(|entry| vector.add(entry.index as usize, -step * entry.value));
                vector.set(position, step);
            }
        }
    }

    /// Applies the transposed inverse of each column eta, newest first.
    pub fn solve_transposed(&self, vector: &mut WorkVector) {
        for (position, entries) in self.iter().rev() {
            let others = entries.iter().filter(|entry| entry.index as usize != position);
            let sum: f64 =
                others.map(|entry| entry.value * vector.values()[entry.index as usize]).sum();
            let own = vector.values()[position];
            if sum != 0.0 || own != 0.0 {
                vector.set(position, (own - sum) / pivot(position, entries));
            }
        }
    }
}

fn pivot(position: usize, entries: &[Entry]) -> f64 {
    let own = entries.iter().find(|entry| entry.index as usize == position);
    own.expect("a pivot is not zero").value
}
