//! From an outcome of the reduced problem to one of the original.

use super::interval::Side;
use super::journal::Journal;
use super::undo::{Restored, remainder};
use crate::{Basis, BasisStatus, Outcome, Point, Problem};

/// The way back from a reduced problem.
#[derive(Clone, Debug)]
pub struct Postsolve {
    journal: Journal,
    /// The original index of each row and column that is left.
    rows: Vec<u32>,
    columns: Vec<u32>,
}

impl Postsolve {
    pub(super) fn new(journal: Journal, rows: Vec<u32>, columns: Vec<u32>) -> Self {
        Self { journal, rows, columns }
    }

    /// The original index of each row of the reduced problem.
    pub fn kept_rows(&self) -> &[u32] {
        &self.rows
    }

    /// The original index of each column of the reduced problem.
    pub fn kept_columns(&self) -> &[u32] {
        &self.columns
    }

    /// Turns an outcome of the `reduced` problem into one of the `original`. An optimal basis
    /// stays optimal.
    pub fn outcome(&self, original: &Problem, reduced: &Problem, outcome: Outcome) -> Outcome {
        let primal = |values: Vec<f64>, is_direction| {
            let mut answer = Restored::new(original, is_direction);
            scatter(&values, &self.columns, &mut answer.values);
            answer.undo(&self.journal);
            answer.values
        };
        match outcome {
            Outcome::Optimal(point) => Outcome::Optimal(self.point(original, reduced, point)),
            Outcome::WithinGap { point, bound } => {
                let point = self.point(original, reduced, Point { basis: None, ..point });
                Outcome::WithinGap { point, bound }
            }
            Outcome::Infeasible { farkas } => {
                let mut answer = Restored::new(original, true);
                self.load_duals(&mut answer, reduced, &farkas);
                answer.undo(&self.journal);
                Outcome::Infeasible { farkas: without_wrong_signs(original, answer.duals) }
            }
            Outcome::Unbounded { values, ray } => {
                Outcome::Unbounded { values: primal(values, false), ray: primal(ray, true) }
            }
            Outcome::Stopped { reason, values, duals, bound } => {
                let values = values.map(|values| primal(values, false));
                let duals = duals.map(|duals| {
                    let mut answer = Restored::new(original, false);
                    self.load_duals(&mut answer, reduced, &duals);
                    answer.undo(&self.journal);
                    answer.duals
                });
                Outcome::Stopped { reason, values, duals, bound }
            }
        }
    }

    fn point(&self, original: &Problem, reduced: &Problem, point: Point) -> Point {
        let mut answer = Restored::new(original, false);
        scatter(&point.values, &self.columns, &mut answer.values);
        self.load_duals(&mut answer, reduced, &point.duals);
        if let Some(basis) = &point.basis {
            self.load_basis(&mut answer, reduced, basis);
        }
        answer.undo(&self.journal);
        let Restored { values, duals, basis, is_vertex, .. } = answer;
        Point { values, duals, basis: is_vertex.then_some(basis) }
    }

    fn load_duals(&self, answer: &mut Restored, reduced: &Problem, duals: &[f64]) {
        scatter(duals, &self.rows, &mut answer.duals);
        for (column, &at) in self.columns.iter().enumerate() {
            let cost = answer.constant(reduced.cost[column]);
            answer.reduced[at as usize] = remainder(cost, reduced.matrix.entries(column), duals);
        }
    }

    /// Either status suits a fixed variable, but undoing a step may part its bounds, so it takes
    /// the one that its dual's sign selects.
    fn load_basis(&self, answer: &mut Restored, reduced: &Problem, basis: &Basis) {
        let settle = |status, is_fixed: bool, weight| match status {
            BasisStatus::Basic => status,
            _ if is_fixed => Side::of_sign(weight).status(),
            _ => status,
        };
        for (row, at) in self.rows.iter().map(|&at| at as usize).enumerate() {
            let is_fixed = reduced.row_lower[row] == reduced.row_upper[row];
            answer.basis.rows[at] = settle(basis.rows[row], is_fixed, answer.duals[at]);
        }
        for (column, at) in self.columns.iter().map(|&at| at as usize).enumerate() {
            let is_fixed = reduced.column_lower[column] == reduced.column_upper[column];
            answer.basis.columns[at] = settle(basis.columns[column], is_fixed, answer.reduced[at]);
        }
        answer.is_vertex = true;
    }
}

fn scatter(values: &[f64], places: &[u32], into: &mut [f64]) {
    for (&value, &place) in values.iter().zip(places) {
        into[place as usize] = value;
    }
}

/// Clears the rounding noise whose sign selects a missing side of a row.
fn without_wrong_signs(problem: &Problem, mut farkas: Vec<f64>) -> Vec<f64> {
    for (row, multiplier) in farkas.iter_mut().enumerate() {
        let sides = if *multiplier > 0.0 { &problem.row_lower } else { &problem.row_upper };
        if !sides[row].is_finite() {
            *multiplier = 0.0;
        }
    }
    farkas
}
