//! The computational form: the problem scaled, with a list of its finite bounds.
//!
//! The rows read `A x - s = 0`. The columns `x` are numbered first, and the activities `s` after them.
//! The activity of an equation is a constant. Fixed columns and free rows are left out.

use super::parts::{Part, Parts, Pieces};
use super::sides::Sides;
use crate::Problem;
use crate::methods::simplex::scaling;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::Threads;

/// A bound beyond this is left to the crossover: no digit of the distance to it would be right.
const FARTHEST_BOUND: f64 = 1e15;

/// With fewer entries than this, no step is long enough for a second thread.
const PARALLEL_ENTRIES: usize = 4000;

pub(super) struct Form<'a> {
    pub matrix: SparseMatrix,
    pub by_rows: SparseMatrix,
    pub parts: Parts,
    pub threads: &'a Threads,
    pub cost: Vec<f64>,
    pub offset: f64,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub sides: Sides,
    /// What one unit of each variable is in the problem's own terms.
    pub unit: Vec<f64>,
    /// The problem's index of each column, and then of each row.
    origins: Vec<u32>,
}

impl<'a> Form<'a> {
    pub fn new(problem: &Problem, may_scale: bool, threads: &'a Threads) -> Self {
        let Problem { column_lower, column_upper, row_lower, row_upper, .. } = problem;
        let moves: Vec<bool> = column_lower.iter().zip(column_upper).map(|(a, b)| a != b).collect();
        let fixed_values: Vec<f64> = moves
            .iter()
            .zip(column_lower)
            .map(|(&moves, &at)| if moves { 0.0 } else { at })
            .collect();
        let taken = problem.matrix.times(&fixed_values);
        let columns = (0..problem.columns()).filter(|&column| moves[column]);
        let mut bounds: Vec<_> =
            columns.clone().map(|at| within_reach(column_lower[at], column_upper[at])).collect();
        let mut origins: Vec<u32> = columns.clone().map(|column| column as u32).collect();
        let mut binds = vec![false; problem.rows()];
        for (row, taken) in taken.iter().enumerate() {
            let (lower, upper) = within_reach(row_lower[row] - taken, row_upper[row] - taken);
            if lower.is_finite() || upper.is_finite() {
                binds[row] = true;
                bounds.push((lower, upper));
                origins.push(row as u32);
            }
        }

        let mut matrix = problem.matrix.clone();
        matrix.retain(&binds, &moves);
        let mut unit = vec![1.0; bounds.len()];
        if may_scale && let Some(factors) = scaling::factors(&matrix) {
            matrix.scale(&factors.rows, &factors.columns);
            unit =
                factors.columns.into_iter().chain(factors.rows.iter().map(|it| 1.0 / it)).collect();
        }
        let cost = columns.zip(&unit).map(|(column, unit)| problem.cost[column] * unit).collect();
        let (lower, upper): (Vec<f64>, Vec<f64>) = bounds
            .iter()
            .zip(&unit)
            .map(|((lower, upper), unit)| (lower / unit, upper / unit))
            .unzip();
        let (sides, offset) = (Sides::of(&lower, &upper), problem.objective(&fixed_values));
        let by_rows = matrix.transpose();
        let parts = Parts::new(&matrix, &by_rows, &sides.variable);
        let threads =
            if matrix.nonzeros() < PARALLEL_ENTRIES { Threads::caller() } else { threads };
        Self { matrix, by_rows, parts, threads, cost, offset, lower, upper, sides, unit, origins }
    }

    /// The result of `work` on each part, with its piece of each of the `vectors`.
    pub fn pass<const N: usize, R: Send>(
        &self,
        mut vectors: [Pieces<'_>; N],
        work: impl Fn(&Part, [&mut [f64]; N]) -> R + Sync,
    ) -> Vec<R> {
        let mut pieces = || vectors.each_mut().map(|it| it.next().expect("each part has a piece"));
        let mut items: Vec<_> = self.parts.iter().map(|part| Some((part, pieces()))).collect();
        let items = self.parts.interleaved().map(|at| items[at].take().expect("each comes once"));
        self.threads.map(items, |(part, pieces)| work(part, pieces))
    }

    /// Calls `visit` with each place in a part, the element of `results` there, and the product of
    /// that column or row with `vector`.
    #[inline(always)]
    pub fn products(
        &self,
        part: &Part,
        vector: &[f64],
        results: &mut [f64],
        mut visit: impl FnMut(usize, &mut f64, f64),
    ) {
        let (lines, first) = match part.is_of_rows() {
            true => (&self.by_rows, part.rows.start),
            false => (&self.matrix, part.variables.start),
        };
        for (at, result) in results.iter_mut().enumerate() {
            visit(at, result, lines.dot(first + at, vector));
        }
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    pub fn columns(&self) -> usize {
        self.matrix.columns()
    }

    pub fn variables(&self) -> usize {
        self.lower.len()
    }

    #[inline]
    pub fn is_fixed(&self, variable: usize) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    /// Scaled `values` as those of the `problem`, within their bounds.
    pub fn original_values(&self, problem: &Problem, values: &[f64]) -> Vec<f64> {
        let mut original = problem.column_lower.clone();
        for (at, &column) in self.origins[..self.columns()].iter().enumerate() {
            let value = values[at].max(self.lower[at]).min(self.upper[at]);
            original[column as usize] = value * self.unit[at];
        }
        original
    }

    /// The `ranks` of the variables by their numbers in the `problem`. Those left out have zero.
    pub fn original_ranks(&self, problem: &Problem, ranks: &[u32]) -> Vec<u32> {
        let mut original = vec![0; problem.columns() + problem.rows()];
        for (at, (&origin, &rank)) in self.origins.iter().zip(ranks).enumerate() {
            let first = if at < self.columns() { 0 } else { problem.columns() };
            original[first + origin as usize] = rank;
        }
        original
    }

    /// Scaled `duals` as those of the `problem`, with no sign that needs a missing bound.
    pub fn original_duals(&self, problem: &Problem, duals: &[f64]) -> Vec<f64> {
        let mut original = vec![0.0; problem.rows()];
        for (variable, &dual) in (self.columns()..).zip(duals) {
            let side = if dual > 0.0 { self.lower[variable] } else { self.upper[variable] };
            if side.is_finite() {
                original[self.origins[variable] as usize] = dual / self.unit[variable];
            }
        }
        original
    }
}

fn within_reach(lower: f64, upper: f64) -> (f64, f64) {
    (
        if lower < -FARTHEST_BOUND && lower != upper { f64::NEG_INFINITY } else { lower },
        if upper > FARTHEST_BOUND && lower != upper { f64::INFINITY } else { upper },
    )
}
