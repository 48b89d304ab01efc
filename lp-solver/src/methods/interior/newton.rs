//! Newton directions: the diagonal with its regularisation, the right sides, and refinement.
//!
//! With `D` the sum of multiplier over slack of a variable's sides, a direction solves
//! `[-P A'; A R] [dx; dy] = [g; h]`. `P` is `D` of the columns, and `R` is `1 / D` of the activities.
//! A free column has no `P` and an equation no `R`, so both get a floor. It acts as a proximal term:
//! it shortens the step, and does not move the optimum.

use super::form::Form;
use super::iterate::{Iterate, Residuals, add_multiple, dot, larger, largest, mean};
use super::system::System;
use crate::numerics::threads::Threads;

/// The floor is this share of what a bound would give that is as far away as a value is large.
const PROXIMAL_SHARE: f64 = 1e-4;

/// The least floor where pivots have both signs, as a share of a typical dual over a typical value.
/// It grows by `FLOOR_GROWTH` when the factors prove too inexact.
const FIRST_FLOOR: f64 = 1e-12;
const FLOOR_GROWTH: f64 = 100.0;
const LAST_FLOOR: f64 = 1e-7;

/// A typical dual is taken to be at least this share of the mean cost, and that at least the second.
const LEAST_DUAL_SHARE: f64 = 1e-2;
const LEAST_COST: f64 = 1e-4;

/// `R` of an equation in the least-squares problems: enough to make up for dependent rows.
const EQUATION_WEIGHT: f64 = 1e-8;

/// Refinement ends after a step that leaves this share of the error, or after this many steps.
const STALLED: f64 = 0.9;
const MAX_REFINEMENTS: usize = 6;

pub(super) struct Newton {
    pub system: System,
    /// `P`, and then `R`.
    diagonal: Vec<f64>,
    /// `R` without its floor.
    inverses: Vec<f64>,
    inverse_slacks: Vec<f64>,
    /// `g` and `h` of the last direction.
    right: Vec<f64>,
    /// `g` of the activities.
    of_activities: Vec<f64>,
    /// `dx` and `dy` of the last direction.
    solution: Vec<f64>,
    floor: f64,
    /// The errors that a direction may have in the dual and in the primal equations.
    pub allowed: [f64; 2],
    /// Without that of the system.
    pub work: u64,
}

impl Newton {
    pub fn new(form: &Form, system: System) -> Self {
        Self {
            floor: if system.is_plain() { 0.0 } else { FIRST_FLOOR },
            system,
            diagonal: vec![1.0; form.variables()],
            inverses: vec![0.0; form.rows()],
            inverse_slacks: vec![0.0; form.sides.len()],
            right: vec![0.0; form.variables()],
            of_activities: vec![0.0; form.rows()],
            solution: vec![0.0; form.variables()],
            allowed: [f64::INFINITY; 2],
            work: 0,
        }
    }

    /// The counted work of a direction.
    pub fn direction_work(&self, form: &Form) -> u64 {
        self.system.solve_work + passes_work(form)
    }

    /// Regularises more from now on. False if there is no more to be had.
    pub fn raise_floor(&mut self) -> bool {
        let before = self.floor;
        self.floor = (before * FLOOR_GROWTH).clamp(FIRST_FLOOR, LAST_FLOOR);
        self.floor > before
    }

    /// Sets the diagonal for least-squares problems, in which all variables weigh the same.
    pub fn weigh_equally(&mut self, form: &Form) {
        for (variable, entry) in self.diagonal.iter_mut().enumerate() {
            *entry = if form.is_fixed(variable) { EQUATION_WEIGHT } else { 1.0 };
        }
    }

    /// Sets the diagonal for a step from `point`.
    pub fn linearize(&mut self, form: &Form, point: &Iterate, complementarity: f64) {
        self.diagonal.fill(0.0);
        for (side, (variable, _)) in form.sides.iter().enumerate() {
            self.inverse_slacks[side] = 1.0 / point.slacks[side];
            self.diagonal[variable] += point.multipliers[side] * self.inverse_slacks[side];
        }
        // The typical sizes of a value and of a dual, which may all be zero as yet.
        let value = mean(&point.values).max(complementarity / mean(&point.multipliers)).max(1.0);
        let least_dual = LEAST_DUAL_SHARE * mean(&form.cost).max(LEAST_COST);
        let dual = mean(&point.duals).max(complementarity / value).max(least_dual);
        let proximal = PROXIMAL_SHARE * complementarity.max(f64::EPSILON * value * dual);
        let (of_columns, of_rows) = self.diagonal.split_at_mut(form.columns());
        let least = self.floor * dual / value;
        for (entry, own) in of_columns.iter_mut().zip(&point.values) {
            *entry = larger(*entry, larger(proximal / (own * own + value * value), least));
        }
        let least = self.floor * value / dual;
        for ((entry, inverse), own) in of_rows.iter_mut().zip(&mut self.inverses).zip(&point.duals)
        {
            *inverse = if *entry > 0.0 { 1.0 / *entry } else { 0.0 };
            *entry = larger(*inverse, larger(proximal / (own * own + dual * dual), least));
        }
    }

    /// False if `must_stop` ended the work.
    pub fn factorize(
        &mut self,
        form: &Form,
        threads: &Threads,
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> bool {
        let (of_columns, of_rows) = self.diagonal.split_at(form.columns());
        self.system.factorize(of_columns, of_rows, threads, must_stop)
    }

    /// The direction that removes the `residuals`, and changes the product of each slack and its
    /// multiplier by `changes`. If it `refines`, it returns the error that is left, as a multiple of
    /// what is allowed.
    pub fn direction(
        &mut self,
        form: &Form,
        (point, residuals): (&Iterate, &Residuals),
        changes: &[f64],
        refines: bool,
        direction: &mut Iterate,
    ) -> f64 {
        let columns = form.columns();
        // Until the end, `direction.values` holds `g` of every variable.
        let pulls = &mut direction.values;
        pulls.copy_from_slice(&residuals.costs);
        for (side, (variable, sign)) in form.sides.iter().enumerate() {
            let change = changes[side] - point.multipliers[side] * residuals.sides[side];
            pulls[variable] -= sign * change * self.inverse_slacks[side];
        }
        self.right[..columns].copy_from_slice(&pulls[..columns]);
        self.of_activities.copy_from_slice(&pulls[columns..]);
        let of_rows = residuals.rows.iter().zip(&self.of_activities).zip(&self.inverses);
        for (right, ((residual, pull), entry)) in self.right[columns..].iter_mut().zip(of_rows) {
            *right = residual - pull * entry;
        }
        self.solution.copy_from_slice(&self.right);
        let (steps, dual_steps) = self.solution.split_at_mut(columns);
        self.system.solve(steps, dual_steps);
        self.work += passes_work(form);
        let error = if refines { self.refine(form) } else { 0.0 };

        direction.values[..columns].copy_from_slice(&self.solution[..columns]);
        direction.duals.copy_from_slice(&self.solution[columns..]);
        let of_rows = self.of_activities.iter().zip(&direction.duals).zip(&self.inverses);
        for (value, ((pull, step), inverse)) in direction.values[columns..].iter_mut().zip(of_rows)
        {
            *value = -(pull + step) * inverse;
        }
        for (side, (variable, sign)) in form.sides.iter().enumerate() {
            let step = sign * direction.values[variable] + residuals.sides[side];
            direction.slacks[side] = step;
            direction.multipliers[side] =
                (changes[side] - point.multipliers[side] * step) * self.inverse_slacks[side];
        }
        error
    }

    /// Improves the solution by generalised conjugate residuals. Unlike plain iterative refinement,
    /// that makes up for a few replaced pivots in as many steps.
    fn refine(&mut self, form: &Form) -> f64 {
        let columns = form.columns();
        let mut residual = self.weighted_product(form, &self.solution);
        for (variable, (residual, right)) in residual.iter_mut().zip(&self.right).enumerate() {
            *residual = right / self.allowed[usize::from(variable >= columns)] - *residual;
        }
        let product_work = (2 * form.matrix.nonzeros() + 8 * form.variables()) as u64;
        self.work += product_work;
        let mut left = largest(&residual);
        let mut earlier: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
        while left > 1.0 && earlier.len() < MAX_REFINEMENTS {
            let mut step = residual.clone();
            let (of_columns, of_rows) = step.split_at_mut(columns);
            of_columns.iter_mut().for_each(|it| *it *= self.allowed[0]);
            of_rows.iter_mut().for_each(|it| *it *= self.allowed[1]);
            self.system.solve(of_columns, of_rows);
            let mut image = self.weighted_product(form, &step);
            for (other_step, other_image) in &earlier {
                let share = dot(&image, other_image) / dot(other_image, other_image);
                add_multiple(&mut image, -share, other_image);
                add_multiple(&mut step, -share, other_step);
            }
            self.work += 2 * product_work;
            let length = dot(&image, &residual) / dot(&image, &image);
            if !length.is_finite() {
                break;
            }
            add_multiple(&mut self.solution, length, &step);
            add_multiple(&mut residual, -length, &image);
            earlier.push((step, image));
            let before = std::mem::replace(&mut left, largest(&residual));
            if earlier.len() > 1 && left > STALLED * before {
                break;
            }
        }
        left
    }

    /// The system's matrix times `vector`, in multiples of the allowed errors.
    fn weighted_product(&self, form: &Form, vector: &[f64]) -> Vec<f64> {
        let columns = form.columns();
        let mut product: Vec<f64> = vector.iter().zip(&self.diagonal).map(|(a, b)| a * b).collect();
        let ((of_columns, of_rows), duals) = (product.split_at_mut(columns), &vector[columns..]);
        let weights = self.allowed.map(|allowed| 1.0 / allowed);
        for (column, (own, &value)) in of_columns.iter_mut().zip(vector).enumerate() {
            let mut sum = -*own;
            for (row, entry) in form.matrix.entries(column) {
                of_rows[row] += entry * value;
                sum += entry * duals[row];
            }
            *own = sum * weights[0];
        }
        of_rows.iter_mut().for_each(|it| *it *= weights[1]);
        product
    }
}

/// The counted work of a direction, other than its solve.
fn passes_work(form: &Form) -> u64 {
    (8 * form.sides.len() + 3 * form.variables()) as u64
}
