//! The units in which a problem's coefficients are nearest to one, whatever units it came in.
//!
//! They minimise the sum of `log(r_i a_ij c_j)` squared, as Curtis and Reid proposed. That costs
//! more than the simplex's own scaling, and suits ordinary problems less, but it evens out a chain
//! of factors along its whole length. All factors are powers of two, which round nothing.

use crate::data::outcome::Axis;
use crate::numerics::sparse::SparseMatrix;
use crate::{Outcome, Problem};

/// A step of conjugate gradients reaches one line further along a chain.
const MAX_STEPS: usize = 400;
/// A step that gains less than this many bits squared is the last: a link that doubles gains more.
const LEAST_GAIN: f64 = 0.02;
/// No factor goes beyond two to this power, so that scaled data stay far from overflow.
const LARGEST_EXPONENT: f64 = 200.0;
/// A value below this, where a typical bound is one, is what rounding has left of zero.
const ZERO_VALUE: f64 = 1e-13;

pub(crate) struct Units {
    /// What each row is multiplied by.
    rows: Vec<f64>,
    /// What one new unit of each column is in the old.
    columns: Vec<f64>,
}

impl Units {
    pub fn balancing(problem: &Problem) -> Self {
        let mut exponents = least_squares(&problem.matrix);
        // The matrix leaves a factor open in each independent part, which shifts its rows against
        // its columns. It brings the middle one of the part's bounds to one.
        let way = |line: usize| if line < problem.rows() { 1.0 } else { -1.0 };
        let bounds = |line: usize| match line.checked_sub(problem.rows()) {
            None => [problem.row_lower[line], problem.row_upper[line]],
            Some(column) => [problem.column_lower[column], problem.column_upper[column]],
        };
        for part in independent_parts(&problem.matrix) {
            let sizes =
                |&line: &usize| bounds(line).map(|it| bits(it) + way(line) * exponents[line]);
            let mut sizes: Vec<f64> =
                part.iter().flat_map(sizes).filter(|it| !it.is_nan()).collect();
            if let Some(last) = sizes.len().checked_sub(1) {
                let middle = *sizes.select_nth_unstable_by(last / 2, f64::total_cmp).1;
                part.iter().for_each(|&line| exponents[line] -= way(line) * middle);
            }
        }
        let power = |exponent: &f64| {
            2f64.powi(exponent.round().clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) as i32)
        };
        let (rows, columns) = exponents.split_at(problem.rows());
        Self {
            rows: rows.iter().map(power).collect(),
            columns: columns.iter().map(power).collect(),
        }
    }

    /// The same problem in these units, with the same objective values and bases.
    pub fn convert(&self, problem: &Problem) -> Problem {
        let mut converted = problem.clone();
        converted.matrix.scale(&self.rows, &self.columns);
        multiply(&mut converted.cost, &self.columns);
        multiply(&mut converted.row_lower, &self.rows);
        multiply(&mut converted.row_upper, &self.rows);
        converted.column_lower = self.convert_values(&problem.column_lower);
        converted.column_upper = self.convert_values(&problem.column_upper);
        converted
    }

    pub fn convert_values(&self, values: &[f64]) -> Vec<f64> {
        values.iter().zip(&self.columns).map(|(value, unit)| value / unit).collect()
    }

    pub fn convert_outcome(&self, mut outcome: Outcome) -> Outcome {
        for (axis, vector) in outcome.vectors() {
            vector.iter_mut().zip(self.of(axis)).for_each(|(value, unit)| *value /= unit);
        }
        outcome
    }

    fn of(&self, axis: Axis) -> &[f64] {
        if axis == Axis::Rows { &self.rows } else { &self.columns }
    }

    /// An outcome of the converted problem as one of the original.
    pub fn restore(&self, mut outcome: Outcome) -> Outcome {
        for (axis, vector) in outcome.vectors() {
            if axis == Axis::Columns {
                // Noise in these units can be a violation in the problem's own.
                vector
                    .iter_mut()
                    .filter(|value| value.abs() < ZERO_VALUE)
                    .for_each(|value| *value = 0.0);
            }
            multiply(vector, self.of(axis));
        }
        outcome
    }
}

/// The exponents of the rows and then the columns, by conjugate gradients on the normal equations.
fn least_squares(matrix: &SparseMatrix) -> Vec<f64> {
    let (rows, lines) = (matrix.rows(), matrix.rows() + matrix.columns());
    let (mut counts, mut residual) = (vec![0.0; lines], vec![0.0; lines]);
    for column in 0..matrix.columns() {
        for (row, entry) in matrix.entries(column) {
            for line in [row, rows + column] {
                counts[line] += 1.0;
                residual[line] -= bits(entry);
            }
        }
    }
    let shares: Vec<f64> = counts.iter().map(|count: &f64| 1.0 / count.max(1.0)).collect();
    let (mut exponents, mut direction) = (vec![0.0; lines], vec![0.0; lines]);
    let (mut image, mut last_norm) = (vec![0.0; lines], f64::INFINITY);
    for _ in 0..MAX_STEPS {
        let norm: f64 = residual.iter().zip(&shares).map(|(left, share)| left * left * share).sum();
        for line in 0..lines {
            direction[line] = residual[line] * shares[line] + norm / last_norm * direction[line];
            image[line] = counts[line] * direction[line];
        }
        for column in 0..matrix.columns() {
            for &row in matrix.column(column).0 {
                image[row as usize] += direction[rows + column];
                image[rows + column] += direction[row as usize];
            }
        }
        let step = norm / direction.iter().zip(&image).map(|(way, image)| way * image).sum::<f64>();
        if !step.is_finite() || step * norm < LEAST_GAIN {
            break;
        }
        for line in 0..lines {
            exponents[line] += step * direction[line];
            residual[line] -= step * image[line];
        }
        last_norm = norm;
    }
    exponents
}

/// The lines, rows first and then columns, of each part that shares no entry with the rest.
fn independent_parts(matrix: &SparseMatrix) -> impl Iterator<Item = Vec<usize>> {
    let (rows, by_rows) = (matrix.rows(), matrix.transpose());
    let mut is_new = vec![true; rows + matrix.columns()];
    (0..is_new.len()).filter_map(move |seed| {
        let mut part = std::mem::take(&mut is_new[seed]).then(|| vec![seed])?;
        let mut visited = 0;
        while let Some(&line) = part.get(visited) {
            visited += 1;
            let (crossing, first) = match line.checked_sub(rows) {
                None => (by_rows.column(line).0, rows),
                Some(column) => (matrix.column(column).0, 0),
            };
            let crossing = crossing.iter().map(|&other| first + other as usize);
            part.extend(crossing.filter(|&other| std::mem::take(&mut is_new[other])));
        }
        Some(part)
    })
}

/// The binary logarithm of a magnitude to within a tenth, with the same digits on every platform.
/// NaN if there is none.
fn bits(value: f64) -> f64 {
    if value == 0.0 || value.is_infinite() {
        return f64::NAN;
    }
    value.abs().to_bits() as f64 / (1u64 << 52) as f64 - 1023.0
}

fn multiply(values: &mut [f64], factors: &[f64]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
}
