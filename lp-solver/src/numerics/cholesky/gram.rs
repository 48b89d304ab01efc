//! The weighted sum of the outer products of columns that are mostly full, by the factorisation's kernel.

use super::tile::{STRIP, TILE_ROWS, tile};
use crate::numerics::sparse::SparseMatrix;

/// The rows of the sum that are computed together.
pub(crate) const BAND: usize = TILE_ROWS;

/// Some columns of a matrix, with their zeros.
pub(crate) struct Gram {
    columns: Vec<usize>,
    /// For each strip of rows, its part of each column.
    strips: Vec<[f64; STRIP]>,
}

/// Adjacent rows of the sum, from the diagonal on.
#[derive(Default)]
pub(crate) struct Band {
    /// The same rows of the columns, times the weights.
    weighted: Vec<f64>,
    tiles: Vec<[[f64; STRIP]; BAND]>,
    first_row: usize,
}

impl Gram {
    /// `None` if no `columns` are named.
    pub fn new(matrix: &SparseMatrix, columns: Vec<usize>) -> Option<Self> {
        let mut strips = vec![[0.0; STRIP]; matrix.rows().div_ceil(STRIP) * columns.len()];
        for (at, &column) in columns.iter().enumerate() {
            for (row, entry) in matrix.entries(column) {
                strips[row / STRIP * columns.len() + at][row % STRIP] = entry;
            }
        }
        (!columns.is_empty()).then_some(Self { columns, strips })
    }

    /// Makes `band` the rows from `first_row` on. `weights` has one for each column of the matrix.
    pub fn compute(&self, weights: &[f64], first_row: usize, band: &mut Band) {
        let count = self.columns.len();
        band.weighted.clear();
        for row in first_row..first_row + BAND {
            let strip = self.strips.chunks_exact(count).nth(row / STRIP).unwrap_or_default();
            let terms = strip.iter().zip(&self.columns);
            band.weighted.extend(terms.map(|(part, &column)| part[row % STRIP] * weights[column]));
        }
        band.weighted.resize(BAND * count, 0.0);
        let rows = std::array::from_fn(|at| &band.weighted[at * count..]);
        let strips = self.strips.chunks_exact(count).skip(first_row / STRIP);
        band.tiles.clear();
        band.tiles.extend(strips.map(|strip| tile(rows, strip)));
        band.first_row = first_row;
    }
}

impl Band {
    /// The entry of one of its rows, in a `column` that is not before the diagonal.
    #[inline(always)]
    pub fn entry(&self, row: usize, column: usize) -> f64 {
        self.tiles[column / STRIP - self.first_row / STRIP][row - self.first_row][column % STRIP]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Problem;
    use crate::numerics::random::Random;

    #[test]
    fn each_band_is_that_of_the_sum_of_the_named_columns() {
        const ROWS: usize = 21;
        let (mut problem, mut random) = (Problem::default(), Random::new(1));
        // Small whole numbers make every sum exact.
        let dense = [(); 5].map(|()| [(); ROWS].map(|()| random.below(7) as f64 - 3.0));
        (0..ROWS).for_each(|_| _ = problem.add_row(0.0, 0.0));
        for column in dense {
            problem.add_column(0.0, 0.0, 0.0, (0..).zip(column).filter(|it| it.1 != 0.0));
        }
        let (named, weights) = ([0, 2, 3], [2.0, 3.0, 5.0, 7.0, 11.0]);
        let (gram, mut band) = (Gram::new(&problem.matrix, named.into()).unwrap(), Band::default());
        for row in 0..ROWS {
            gram.compute(&weights, row - row % BAND, &mut band);
            for column in row..ROWS {
                let terms = named.map(|at| weights[at] * dense[at][row] * dense[at][column]);
                assert_eq!(band.entry(row, column), terms.iter().sum::<f64>());
            }
        }
    }
}
