//! Conjugate gradients on the normal equations, with their diagonal as the preconditioner.
//!
//! Far from the optimum the equations are well conditioned. If their factor has much fill, hundreds of
//! products with the sparse matrix then cost less than one factorisation.

use super::iterate::{add_multiple, dot};
use crate::numerics::sparse::SparseMatrix;

/// One solve may take this part of the work of a factorisation, as an iteration has several.
const SOLVE_PART: u64 = 4;
/// With room for fewer products than this, it is not tried.
const FEWEST_PRODUCTS: u64 = 50;
/// The share of its right side that a solve may leave: this times the method's own relative error,
/// within the limits.
const ERROR_SHARE: f64 = 1e-3;
const TOLERANCES: [f64; 2] = [1e-11, 1e-5];

pub(super) struct Gradients {
    max_products: u64,
    tolerance: f64,
    /// `R`, and the inverse of the whole diagonal.
    own: Vec<f64>,
    preconditioner: Vec<f64>,
    /// Whether a solve has not converged. It and all later ones are then worthless.
    pub has_failed: bool,
}

pub(super) fn product_work(lines: &SparseMatrix) -> u64 {
    (5 * lines.nonzeros() / 2 + 6 * lines.columns() + 6 * lines.rows()) as u64
}

impl Gradients {
    /// `None` if a factorisation, at this `factor_work`, is too cheap to be worth avoiding.
    pub fn new(lines: &SparseMatrix, factor_work: u64) -> Option<Self> {
        let max_products = factor_work / (SOLVE_PART * product_work(lines).max(1));
        (max_products >= FEWEST_PRODUCTS).then(|| Self {
            max_products,
            tolerance: TOLERANCES[1],
            own: vec![0.0; lines.rows()],
            preconditioner: vec![0.0; lines.rows()],
            has_failed: false,
        })
    }

    /// Makes the solves accurate enough for a point with this relative `error`.
    pub fn follow(&mut self, error: f64) {
        self.tolerance = (ERROR_SHARE * error).clamp(TOLERANCES[0], TOLERANCES[1]);
    }

    /// Takes the `weights` of the lines, and each `(position, entry)` of `R`.
    pub fn prepare(
        &mut self,
        lines: &SparseMatrix,
        weights: &[f64],
        own: impl Iterator<Item = (usize, f64)>,
    ) {
        own.for_each(|(at, entry)| self.own[at] = entry);
        let diagonal = &mut self.preconditioner;
        diagonal.copy_from_slice(&self.own);
        for (line, weight) in weights.iter().enumerate() {
            lines.entries(line).for_each(|(at, entry)| diagonal[at] += weight * entry * entry);
        }
        diagonal.iter_mut().for_each(|entry| *entry = 1.0 / *entry);
    }

    /// Replaces the right side in `vector` by the solution. Returns the number of products.
    pub fn solve(&mut self, lines: &SparseMatrix, weights: &[f64], vector: &mut [f64]) -> u64 {
        let scale = |by: &[f64], from: &[f64], to: &mut [f64]| {
            to.iter_mut().zip(by.iter().zip(from)).for_each(|(to, (by, from))| *to = by * from);
        };
        let (mut residual, mut image) = (vector.to_vec(), vector.to_vec());
        let mut direction = vec![0.0; vector.len()];
        vector.fill(0.0);
        scale(&self.preconditioner, &residual, &mut direction);
        let mut left = dot(&residual, &direction);
        let (enough, mut products) = (self.tolerance * self.tolerance * left, 0);
        while left > enough && products < self.max_products && !self.has_failed {
            scale(&self.own, &direction, &mut image);
            for (line, weight) in weights.iter().enumerate() {
                let amount = weight * lines.dot(line, &direction);
                lines.entries(line).for_each(|(at, entry)| image[at] += amount * entry);
            }
            let length = left / dot(&direction, &image);
            add_multiple(vector, length, &direction);
            add_multiple(&mut residual, -length, &image);
            scale(&self.preconditioner, &residual, &mut image);
            let before = std::mem::replace(&mut left, dot(&residual, &image));
            add_multiple(&mut image, left / before, &direction);
            std::mem::swap(&mut image, &mut direction);
            products += 1;
        }
        self.has_failed |= left > enough || !left.is_finite();
        products
    }
}
