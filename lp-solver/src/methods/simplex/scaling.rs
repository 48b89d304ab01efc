//! Factors that bring the entries of a matrix near one. All are powers of two, which round nothing.

use crate::numerics::sparse::SparseMatrix;

/// A matrix whose entries are all within this factor of one is left alone.
const WELL_SCALED: f64 = 5.0;
/// No factor goes beyond this or its inverse, so that scaled data stay far from overflow.
const LARGEST_FACTOR: f64 = (1u64 << 40) as f64;
/// An entry further than this below the largest of its line must not drag the line's factor along.
const WIDEST_LINE: f64 = 1e-10;
/// Levelling alone keeps more of the modeller's units, and takes fewer pivots. Centring comes first
/// only if entries are then this many bits below one on average, and it gains `CLEAR_GAIN` of them.
const FAIR_SPREAD: f64 = 3.0;
const CLEAR_GAIN: f64 = 2.0;
const GEOMETRIC_PASSES: usize = 3;
/// Costs are scaled until their geometric mean lies between one and two to this power.
const COST_EXPONENT: i64 = 10;

pub(crate) struct Factors {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// The factors of the rows and of the columns, unless the matrix needs none.
pub(crate) fn factors(matrix: &SparseMatrix) -> Option<Factors> {
    let is_near_one = |value: &f64| (1.0 / WELL_SCALED..=WELL_SCALED).contains(&value.abs());
    if (0..matrix.columns()).all(|column| matrix.column(column).1.iter().all(is_near_one)) {
        return None;
    }
    let (levelled, spread) = scale(matrix, 0);
    if spread <= FAIR_SPREAD {
        return Some(levelled);
    }
    let (centred, centred_spread) = scale(matrix, GEOMETRIC_PASSES);
    Some(if centred_spread + CLEAR_GAIN < spread { centred } else { levelled })
}

/// Centres rows and columns on one `passes` times, and then levels their largest entries. Also
/// returns by how many bits an entry is then below one, on average.
fn scale(matrix: &SparseMatrix, passes: usize) -> (Factors, f64) {
    let (mut rows, mut columns) = (vec![1.0; matrix.rows()], vec![1.0; matrix.columns()]);
    let mut ranges = vec![Range::EMPTY; matrix.rows()];
    for pass in 0..=passes {
        ranges.fill(Range::EMPTY);
        for (column, factor) in columns.iter_mut().enumerate() {
            if pass > 0 {
                *factor = Range::of(matrix.entries(column), &rows).centring();
            }
            for (row, value) in matrix.entries(column) {
                ranges[row].include(value * *factor);
            }
        }
        for (factor, range) in rows.iter_mut().zip(&ranges) {
            *factor = if pass < passes { range.centring() } else { range.levelling() };
        }
    }
    let mut bits = 0;
    for (column, factor) in columns.iter_mut().enumerate() {
        *factor = line_factor(matrix.entries(column), &rows);
        bits -= matrix
            .entries(column)
            .map(|(row, value)| exponent(value * rows[row] * *factor))
            .sum::<i64>();
    }
    (Factors { rows, columns }, bits as f64 / matrix.nonzeros() as f64)
}

fn exponent(value: f64) -> i64 {
    (value.abs().to_bits() >> 52) as i64 - 1023
}

/// The factor that brings the largest entry of a line near one, given those of the crossing lines.
pub(super) fn line_factor(entries: impl Iterator<Item = (usize, f64)>, crossing: &[f64]) -> f64 {
    Range::of(entries, crossing).levelling()
}

/// The factor that gives the dual tolerance its meaning for costs of any size.
pub(super) fn cost_factor(costs: &[f64]) -> f64 {
    let (mut sum, mut count, mut largest) = (0, 0, i64::MIN);
    for cost in costs.iter().filter(|cost| **cost != 0.0) {
        let exponent = exponent(*cost);
        (sum, count, largest) = (sum + exponent, count + 1, largest.max(exponent));
    }
    if count == 0 {
        return 1.0;
    }
    let mean = sum / count;
    let shift = if mean < 0 {
        (-mean).min(COST_EXPONENT - largest).max(0)
    } else {
        (COST_EXPONENT - mean).min(0)
    };
    2f64.powi(shift.clamp(-500, 500) as i32)
}

/// The least and the largest magnitude in a row or a column.
#[derive(Clone, Copy)]
struct Range {
    least: f64,
    largest: f64,
}

impl Range {
    const EMPTY: Self = Self { least: f64::INFINITY, largest: 0.0 };

    fn of(entries: impl Iterator<Item = (usize, f64)>, crossing: &[f64]) -> Self {
        let mut range = Self::EMPTY;
        entries.for_each(|(index, value)| range.include(value * crossing[index]));
        range
    }

    fn include(&mut self, value: f64) {
        let size = value.abs();
        self.least = if size < self.least { size } else { self.least };
        self.largest = if size > self.largest { size } else { self.largest };
    }

    fn centring(self) -> f64 {
        inverse(self.least.max(WIDEST_LINE * self.largest).sqrt() * self.largest.sqrt())
    }

    fn levelling(self) -> f64 {
        let rounded_up = inverse(self.largest) * std::f64::consts::SQRT_2;
        f64::from_bits(rounded_up.to_bits() >> 52 << 52)
    }
}

fn inverse(size: f64) -> f64 {
    if size > 0.0 { (1.0 / size).clamp(1.0 / LARGEST_FACTOR, LARGEST_FACTOR) } else { 1.0 }
}
