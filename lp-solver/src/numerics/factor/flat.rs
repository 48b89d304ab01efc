//! The inverse of one basis as a list of steps, in a small share of the memory of its factors.

use super::Lu;

/// `values[to] += factor * values[from]`.
#[derive(Clone, Copy)]
struct Step {
    to: u32,
    from: u32,
    factor: f64,
}

/// It solves with dense vectors, and cannot be updated.
pub(crate) struct FlatInverse {
    slots: usize,
    steps: Box<[Step]>,
    /// Where each position's value is after the steps, and its last factor.
    results: Box<[(u32, f64)]>,
}

impl Lu {
    /// `None` if it has been updated in product form.
    pub fn flattened(&self) -> Option<FlatInverse> {
        if self.column_etas.iter().len() > 0 {
            return None;
        }
        // The first slots are renamed to their rows, so that a vector needs no permuting.
        let place = |slot: usize| self.row_of_slot.get(slot).copied().unwrap_or(slot as u32);
        let step = |to, from, factor| Step { to: place(to), from: place(from), factor };
        let slots = self.position_of_slot.len();
        let mut steps = Vec::with_capacity(self.lower.nonzeros() + self.upper.nonzeros());
        for slot in 0..self.rows {
            let entries = self.lower.line(slot).1.iter().map(|entry| entry.parts());
            steps.extend(entries.map(|(to, value)| step(to, slot, -value)));
        }
        let mut is_retired = vec![false; slots];
        for (age, (retired, entries)) in self.row_etas.file.iter().enumerate() {
            let entries = entries.iter().map(|entry| entry.parts()).filter(|it| !is_retired[it.0]);
            steps.extend(entries.map(|(from, value)| step(self.rows + age, from, value)));
            is_retired[retired] = true;
        }
        for slot in (0..slots).rev().filter(|&slot| !is_retired[slot]) {
            let (inverse_pivot, entries) = self.upper.line(slot);
            let entries = entries.iter().map(|entry| entry.parts()).filter(|it| !is_retired[it.0]);
            steps.extend(entries.map(|(to, value)| step(to, slot, -value * inverse_pivot)));
        }
        let result = |&slot: &u32| (place(slot as usize), self.upper.line(slot as usize).0);
        let results = self.slot_of_position.iter().map(result).collect();
        Some(FlatInverse { slots, steps: steps.into(), results })
    }
}

impl FlatInverse {
    /// The counted work of a solve.
    pub fn work(&self) -> u64 {
        2 * (self.steps.len() + self.results.len()) as u64
    }

    /// `B^-1 vector` by positions, for a `vector` by rows, which is overwritten.
    pub fn solve<'a>(&'a self, vector: &'a mut Vec<f64>) -> impl Iterator<Item = f64> + 'a {
        vector.resize(self.slots, 0.0);
        for &Step { to, from, factor } in &self.steps {
            vector[to as usize] += factor * vector[from as usize];
        }
        self.results.iter().map(|&(place, factor)| factor * vector[place as usize])
    }
}
