//! Preconditioned conjugate gradients on the normal equations.
//!
//! If the factor has much fill, many products with the sparse matrix cost less than one
//! factorisation.

use super::iterate::{add_multiple, dot, fold_pairs};
use super::matrix::ReducedMatrix;
use super::preconditioner::{FactorCosts, Preconditioner, Record, WORK_PART};
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::Threads;

/// With room for fewer products than this in the work of a factorisation, it is not tried.
const FEWEST_PRODUCTS: u64 = 200;
/// The share of its right side that a solve may leave: this times the method's own relative error,
/// within the limits.
const ERROR_SHARE: f64 = 1e-3;
const TOLERANCES: [f64; 2] = [1e-11, 1e-5];
/// It may leave this share if that could move the objective by only the second share of the gap.
const LOOSEST: f64 = 1e-4;
const GAP_SHARE: f64 = 0.01;

pub(super) struct Gradients {
    costs: FactorCosts,
    tolerance: f64,
    /// What a unit of each residual is worth in the objective, and the error that is allowed there.
    prices: Vec<f64>,
    allowed: Option<f64>,
    /// The last solution with the present weights, and its product with the matrix.
    last: Option<[Vec<f64>; 2]>,
    /// `R`, and the inverse of the whole diagonal.
    own: Vec<f64>,
    inverse_diagonal: Vec<f64>,
    pub preconditioner: Preconditioner,
    pub record: Record,
}

fn product_work(lines: &SparseMatrix) -> u64 {
    (5 * lines.nonzeros() / 2 + 6 * lines.columns() + 6 * lines.rows()) as u64
}

/// Whether a factorisation, at this `factor_work`, is dear enough to be worth avoiding. Each `dense`
/// line adds about one product to a solve.
pub(super) fn pay(lines: &SparseMatrix, dense: usize, factor_work: u64) -> bool {
    factor_work / product_work(lines).max(1) >= FEWEST_PRODUCTS + 2 * WORK_PART * dense as u64
}

impl Gradients {
    pub fn new(lines: &SparseMatrix, costs: FactorCosts) -> Self {
        Self {
            costs,
            prices: vec![0.0; lines.rows()],
            allowed: None,
            last: None,
            tolerance: TOLERANCES[1],
            own: vec![1.0; lines.rows()],
            inverse_diagonal: vec![0.0; lines.rows()],
            preconditioner: Preconditioner::Diagonal,
            record: Record::default(),
        }
    }

    /// Makes the solves accurate enough for a point with this relative `error` and this `gap`.
    /// `prices` are the positions of the equations, each with the size of its multiplier.
    pub fn follow(&mut self, error: f64, gap: f64, prices: impl Iterator<Item = (usize, f64)>) {
        prices.for_each(|(at, price)| self.prices[at] = price);
        self.allowed = Some(GAP_SHARE * gap);
        self.tolerance = (ERROR_SHARE * error).clamp(TOLERANCES[0], TOLERANCES[1]);
    }

    /// Takes the `weights` of the lines and `R`, computes the next preconditioner, and adds to `work`.
    /// False if none is likely to beat the complete factor, or if it `must_stop`.
    pub fn prepare(
        &mut self,
        matrix: &mut ReducedMatrix,
        (weights, of_crossing): (&[f64], &[f64]),
        work: &mut u64,
        threads: &Threads,
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> bool {
        self.last = None;
        if !self.preconditioner.adapt(std::mem::take(&mut self.record), self.costs) {
            return false;
        }
        let Self { own, inverse_diagonal, .. } = self;
        matrix.positions.iter().zip(of_crossing).for_each(|(&at, &it)| own[at as usize] = it);
        inverse_diagonal.copy_from_slice(own);
        for (line, weight) in weights.iter().enumerate() {
            let entries = matrix.lines.entries(line);
            entries.for_each(|(at, entry)| inverse_diagonal[at] += weight * entry * entry);
        }
        inverse_diagonal.iter_mut().for_each(|entry| *entry = 1.0 / *entry);

        *work += product_work(&matrix.lines);
        let Preconditioner::Incomplete(factor, drop) = &mut self.preconditioner else {
            return true;
        };
        matrix.form(weights, of_crossing, threads);
        let limit = self.costs.whole / WORK_PART;
        let done = factor.factorize(&matrix.lower, *drop, limit, must_stop);
        self.record.of_factor = done.unwrap_or(limit);
        *work += self.costs.forming + self.record.of_factor;
        done.is_some()
    }

    fn precondition(&self, residual: &[f64], result: &mut [f64]) {
        match &self.preconditioner {
            Preconditioner::Diagonal => scale(&self.inverse_diagonal, residual, result),
            Preconditioner::Incomplete(factor, _) => factor.solve(residual, result),
        }
    }

    /// The squared length of `residual`, with each element measured by its diagonal entry.
    fn error(&self, residual: &[f64]) -> f64 {
        fold_pairs(residual, &self.inverse_diagonal, |it, by| it * it * by, |a, b| a + b)
    }

    /// `size` is the [`error`](Self::error) of the right side.
    fn is_accurate(&self, residual: &[f64], size: f64) -> bool {
        let error = self.error(residual);
        let is_within = |tolerance: f64| error <= tolerance * tolerance * size;
        let in_objective =
            || fold_pairs(residual, &self.prices, |it, by| it.abs() * by, |a, b| a + b);
        is_within(self.tolerance)
            || (is_within(LOOSEST) && self.allowed.is_some_and(|it| in_objective() <= it))
    }

    /// Replaces the right side in `vector` by the solution. Returns the counted work.
    pub fn solve(&mut self, lines: &SparseMatrix, weights: &[f64], vector: &mut [f64]) -> u64 {
        let step_work = product_work(lines)
            + match &self.preconditioner {
                Preconditioner::Incomplete(factor, _) => factor.solve_work(),
                Preconditioner::Diagonal => 0,
            };
        // A solve fails once it has taken half the work of the complete factor.
        let max_products = self.costs.whole / (2 * step_work);
        let size = self.error(vector);
        let mut right = vector.to_vec();
        let (mut residual, mut image, mut direction) =
            (right.clone(), right.clone(), right.clone());
        vector.fill(0.0);
        // The right sides of one iteration differ little, so a multiple of the last solution is near.
        if let Some([solution, image]) = self.last.take() {
            let length = dot(&right, &solution) / dot(&image, &solution).max(f64::MIN_POSITIVE);
            add_multiple(vector, length, &solution);
            add_multiple(&mut residual, -length, &image);
        }
        self.precondition(&residual, &mut direction);
        let (mut square, mut products) = (dot(&residual, &direction), 0);
        while !self.record.has_failed && !self.is_accurate(&residual, size) {
            scale(&self.own, &direction, &mut image);
            for (line, weight) in weights.iter().enumerate() {
                let amount = weight * lines.dot(line, &direction);
                lines.entries(line).for_each(|(at, entry)| image[at] += amount * entry);
            }
            let length = square / dot(&direction, &image);
            add_multiple(vector, length, &direction);
            add_multiple(&mut residual, -length, &image);
            self.precondition(&residual, &mut image);
            let before = std::mem::replace(&mut square, dot(&residual, &image));
            add_multiple(&mut image, square / before, &direction);
            std::mem::swap(&mut image, &mut direction);
            products += 1;
            self.record.has_failed = products >= max_products || !square.is_finite();
        }
        add_multiple(&mut right, -1.0, &residual);
        self.last = Some([vector.to_vec(), right]);
        self.record.of_solves += products * step_work;
        (1 + products) * step_work
    }
}

fn scale(by: &[f64], from: &[f64], to: &mut [f64]) {
    to.iter_mut().zip(by.iter().zip(from)).for_each(|(to, (by, from))| *to = by * from);
}
