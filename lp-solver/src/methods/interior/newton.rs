//! Newton directions: the diagonal with its regularisation, the right sides, and refinement.
//!
//! With `D` the sum of multiplier over slack of a variable's sides, a direction solves
//! `[-P A'; A R] [dx; dy] = [g; h]`. `P` is `D` of the columns, and `R` is `1 / D` of the activities.
//! A free column has no `P` and an equation no `R`, so both get a floor. It acts as a proximal term:
//! it shortens the step, and does not move the optimum.

use super::form::Form;
use super::iterate::{Iterate, Residuals, add_multiple, dot, fold_pairs, larger, largest, mean};
use super::parts::Part;
use super::system::System;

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

/// Writes the wanted change of the product of each side of a part.
type Aim<'a> = &'a (dyn Fn(&Part, &mut [f64]) + Sync);

/// What is known of a direction that has been computed.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The primal and the dual step to the boundary, up to one.
    pub steps: [f64; 2],
    /// The error that refinement has left, as a multiple of what is allowed. Zero without refinement.
    pub error: f64,
}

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
    /// Whether directions are checked and refined, which early ones do not need.
    pub refines: bool,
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
            refines: false,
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
        // The typical sizes of a value and of a dual, which may all be zero as yet.
        let value = mean(&point.values).max(complementarity / mean(&point.multipliers)).max(1.0);
        let least_dual = LEAST_DUAL_SHARE * mean(&form.cost).max(LEAST_COST);
        let dual = mean(&point.duals).max(complementarity / value).max(least_dual);
        let proximal = PROXIMAL_SHARE * complementarity.max(f64::EPSILON * value * dual);
        let parts = &form.parts;
        let vectors = [
            parts.of_variables(&mut self.diagonal),
            parts.of_rows(&mut self.inverses),
            parts.of_sides(&mut self.inverse_slacks),
        ];
        form.pass(vectors, |part, [diagonal, inverses, inverse_slacks]| {
            let [slacks, multipliers] = point.sides(part);
            inverse_slacks.iter_mut().zip(slacks).for_each(|(inverse, it)| *inverse = 1.0 / it);
            diagonal.fill(0.0);
            for (side, (at, _)) in form.sides.within(part).enumerate() {
                diagonal[at] += multipliers[side] * inverse_slacks[side];
            }
            for (entry, inverse) in diagonal.iter_mut().zip(inverses) {
                *inverse = if *entry > 0.0 { 1.0 / *entry } else { 0.0 };
                *entry = *inverse;
            }
            let (own, typical, other) = match part.is_of_rows() {
                true => (&point.duals[part.rows.clone()], dual, value),
                false => (&point.values[part.variables.clone()], value, dual),
            };
            let least = self.floor * other / typical;
            for (entry, own) in diagonal.iter_mut().zip(own) {
                *entry = larger(*entry, larger(proximal / (own * own + typical * typical), least));
            }
        });
    }

    /// False if `must_stop` ended the work.
    pub fn factorize(&mut self, form: &Form, must_stop: &(dyn Fn() -> bool + Sync)) -> bool {
        self.system.factorize(form, &self.diagonal, must_stop)
    }

    /// The direction that removes the `residuals`, and changes the product of each slack and its
    /// multiplier by `changes`, which `aim` writes part by part.
    pub fn direction(
        &mut self,
        form: &Form,
        (point, residuals): (&Iterate, &Residuals),
        (changes, aim): (&mut [f64], Aim),
        direction: &mut Iterate,
    ) -> Reach {
        let parts = &form.parts;
        let vectors = [
            parts.of_sides(changes),
            parts.of_variables(&mut self.right),
            parts.of_rows(&mut self.of_activities),
        ];
        form.pass(vectors, |part, [changes, right, of_activities]| {
            aim(part, changes);
            let ([_, multipliers], first) = (point.sides(part), part.sides.start);
            let (left, inverse_slacks) = (&residuals.sides[first..], &self.inverse_slacks[first..]);
            right.copy_from_slice(&residuals.costs[part.variables.clone()]);
            for (side, (at, sign)) in form.sides.within(part).enumerate() {
                let change = changes[side] - multipliers[side] * left[side];
                right[at] -= sign * change * inverse_slacks[side];
            }
            let rows =
                residuals.rows[part.rows.clone()].iter().zip(&self.inverses[part.rows.clone()]);
            for ((right, pull), (residual, inverse)) in
                right.iter_mut().zip(of_activities).zip(rows)
            {
                *pull = *right;
                *right = residual - *pull * inverse;
            }
        });
        self.system.solve(form, &self.right, &mut self.solution);
        self.work += passes_work(form);
        let error = if self.refines { self.refine(form) } else { 0.0 };

        let rates = form.pass(direction.pieces(parts), |part, pieces| {
            self.expand(form, part, (point, residuals), changes, pieces)
        });
        let step = |own: usize| 1.0 / rates.iter().fold(1.0, |most, it| larger(most, it[own]));
        Reach { steps: [step(0), step(1)], error }
    }

    /// Writes one part of the direction, from the solution. Returns the largest share of a slack, and
    /// of a multiplier, that a full step takes away.
    fn expand(
        &self,
        form: &Form,
        part: &Part,
        (point, residuals): (&Iterate, &Residuals),
        changes: &[f64],
        [values, duals, slacks, multipliers]: [&mut [f64]; 4],
    ) -> [f64; 2] {
        let solution = &self.solution[part.variables.clone()];
        if part.is_of_rows() {
            duals.copy_from_slice(solution);
            let first = part.rows.start;
            let rows = self.of_activities[first..].iter().zip(&self.inverses[first..]);
            for ((value, step), (pull, inverse)) in values.iter_mut().zip(solution).zip(rows) {
                *value = -(pull + step) * inverse;
            }
        } else {
            values.copy_from_slice(solution);
        }
        let ([own_slacks, own_multipliers], first) = (point.sides(part), part.sides.start);
        let (changes, inverse_slacks) =
            (&changes[first..], &self.inverse_slacks[part.sides.clone()]);
        let left = &residuals.sides[first..];
        for (side, (at, sign)) in form.sides.within(part).enumerate() {
            slacks[side] = sign * values[at] + left[side];
            multipliers[side] =
                (changes[side] - own_multipliers[side] * slacks[side]) * inverse_slacks[side];
        }
        let rate = |at, along| fold_pairs(at, along, |at, along| -along / at, larger);
        [rate(own_slacks, slacks), rate(own_multipliers, multipliers)]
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
            let (mut right, mut step) = (residual.clone(), vec![0.0; residual.len()]);
            let (of_columns, of_rows) = right.split_at_mut(columns);
            of_columns.iter_mut().for_each(|it| *it *= self.allowed[0]);
            of_rows.iter_mut().for_each(|it| *it *= self.allowed[1]);
            self.system.solve(form, &right, &mut step);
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
        let (mut product, (values, duals)) =
            (vec![0.0; vector.len()], vector.split_at(form.columns()));
        form.pass([form.parts.of_variables(&mut product)], |part, [product]| {
            let (other, sign) = if part.is_of_rows() { (values, 1.0) } else { (duals, -1.0) };
            let weight = 1.0 / self.allowed[usize::from(part.is_of_rows())];
            let (own, diagonal) =
                (&vector[part.variables.start..], &self.diagonal[part.variables.start..]);
            form.products(part, other, product, |at, product, sum| {
                *product = (sum + sign * diagonal[at] * own[at]) * weight;
            });
        });
        product
    }
}

/// The counted work of a direction, other than its solve.
fn passes_work(form: &Form) -> u64 {
    (8 * form.sides.len() + 3 * form.variables()) as u64
}
