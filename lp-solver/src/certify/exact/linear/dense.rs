//! The inverse of a small block, by Bareiss's fraction-free Gauss-Jordan elimination.

use super::{Deficiency, Entry, NONE};
use crate::certify::exact::integer::{product_work, words};
use crate::certify::exact::work::{Budget, Halt};
use dashu_int::IBig;

pub(super) struct Inverse {
    /// The inverse times `determinant`, row by row. Row `i` belongs to column `column_of[i]` of
    /// the block, and column `j` to its row `row_of[j]`.
    adjugate: Vec<IBig>,
    /// Up to its sign.
    determinant: IBig,
    row_of: Vec<usize>,
    column_of: Vec<usize>,
}

impl Inverse {
    pub fn new(
        size: usize,
        entries: &[Entry<'_>],
        budget: &mut Budget,
    ) -> Result<Result<Self, Deficiency>, Halt> {
        let mut table = vec![IBig::ZERO; size * size];
        entries.iter().for_each(|&(row, column, it)| table[row * size + column] = it.clone());
        let (mut row_of, mut column_of) = (vec![NONE; size], vec![NONE; size]);
        let mut previous = IBig::ONE;
        for column in 0..size {
            let can_pivot =
                |&row: &usize| column_of[row] == NONE && !table[row * size + column].is_zero();
            let Some(row) = (0..size).find(can_pivot) else { continue };
            (row_of[column], column_of[row]) = (row, column);
            let pivot = std::mem::replace(&mut table[row * size + column], previous.clone());
            budget.spend(4 * size * size * product_work(words(&pivot), words(&pivot)))?;
            for other in (0..size).filter(|&other| other != row) {
                let factor = std::mem::take(&mut table[other * size + column]);
                for at in 0..size {
                    let minor =
                        &pivot * &table[other * size + at] - &factor * &table[row * size + at];
                    table[other * size + at] = minor / &previous;
                }
            }
            previous = pivot;
        }
        if row_of.contains(&NONE) {
            let unpaired = |pairs: &[usize]| (0..size).filter(|&at| pairs[at] == NONE).collect();
            return Ok(Err(Deficiency { rows: unpaired(&column_of), columns: unpaired(&row_of) }));
        }
        Ok(Ok(Self { adjugate: table, determinant: previous, row_of, column_of }))
    }

    /// The numerators of the solution, and their denominator.
    pub fn solve(
        &self,
        sides: &[IBig],
        is_transposed: bool,
        budget: &mut Budget,
    ) -> Result<(Vec<IBig>, IBig), Halt> {
        let size = sides.len();
        let mut numerators = vec![IBig::ZERO; size];
        for (at, entry) in self.adjugate.iter().enumerate() {
            let (column, row) = (self.column_of[at / size], self.row_of[at % size]);
            let (to, from) = if is_transposed { (row, column) } else { (column, row) };
            budget.spend(product_work(words(entry), words(&sides[from])))?;
            numerators[to] += entry * &sides[from];
        }
        Ok((numerators, self.determinant.clone()))
    }
}
