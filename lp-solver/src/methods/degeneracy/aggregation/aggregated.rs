//! The aggregated problem: a row for each cluster, over some compatible columns.
//!
//! A cluster may also have an artificial column, which covers it at a penalty, so that the duals
//! reflect the costs before any point is feasible.

use super::partition::Partition;
use crate::methods::degeneracy::effort::SimplexEffort;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::{CERTIFICATE, DUAL, PRIMAL};
use crate::{Basis, BasisStatus, ColumnIndex, Control, Problem, RowIndex, Settings};

/// A value below this is zero: well inside what verification allows a row to miss by.
pub(super) const UNUSED: f64 = 1e-9;

/// A basis in the terms of the whole problem, so that it outlives a partition.
pub(super) struct FullBasis {
    /// A row that does not stand for its cluster is basic.
    pub basis: Basis,
    /// Whether the artificial column of each row's cluster is basic.
    pub covered_artificially: Vec<bool>,
}

pub(super) struct Aggregated {
    pub simplex: Simplex,
    /// The cluster of each artificial column. They come first in the simplex.
    artificials: Vec<usize>,
    /// The problem's column for each of the simplex's others.
    pub columns: Vec<usize>,
}

impl Aggregated {
    /// `penalties` has the cost of leaving each row uncovered, or zero where that is not allowed.
    pub fn new(
        problem: &Problem,
        partition: &Partition,
        columns: Vec<usize>,
        penalties: &[f64],
        full_basis: &FullBasis,
        settings: &Settings,
    ) -> Self {
        let mut small = Problem { offset: problem.offset, ..Problem::default() };
        let (mut basis, mut artificials) = (Basis::default(), Vec::new());
        for rows in partition.clusters() {
            let first = rows[0];
            let cluster = small.add_row(problem.row_lower[first], problem.row_upper[first]);
            let penalty: f64 = rows.iter().map(|&row| penalties[row]).sum();
            let artificial = penalty > 0.0 && full_basis.covered_artificially[first];
            if penalty > 0.0 {
                small.add_column(
                    penalty,
                    0.0,
                    f64::INFINITY,
                    [(cluster, problem.row_lower[first])],
                );
                artificials.push(cluster);
                basis.columns.push(if artificial {
                    BasisStatus::Basic
                } else {
                    BasisStatus::AtLower
                });
            }
            basis.rows.push(if artificial {
                BasisStatus::AtLower
            } else {
                full_basis.basis.rows[first]
            });
        }
        for &column in &columns {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            small.add_column(
                problem.cost[column],
                lower,
                upper,
                partition.entries(problem, column),
            );
            basis.columns.push(full_basis.basis.columns[column]);
        }
        let mut simplex = Simplex::new(&small, settings);
        simplex.set_tolerances(UNUSED, CERTIFICATE);
        simplex.set_basis(&basis);
        Self { simplex, artificials, columns }
    }

    /// Falls back on the usual tolerances where rounding errors are above the tight ones.
    pub fn solve(&mut self, effort: &mut SimplexEffort, control: &Control) -> Status {
        let status = effort.solve(&mut self.simplex, Algorithm::Primal, control);
        if status != Status::Failed {
            return status;
        }
        self.simplex.set_tolerances(PRIMAL, DUAL);
        effort.solve(&mut self.simplex, Algorithm::Auto, control)
    }

    /// The problem's columns, each with its index in the simplex.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.columns.iter().copied().zip(self.artificials.len()..)
    }

    /// Spreads a vector over the simplex's columns to the problem's.
    pub fn lift(&self, problem: &Problem, amounts: &[f64]) -> Vec<f64> {
        let mut lifted = vec![0.0; problem.columns()];
        self.places().for_each(|(column, place)| lifted[column] = amounts[place]);
        lifted
    }

    /// The largest of the artificial columns' `amounts`.
    pub fn artificial_part(&self, amounts: &[f64]) -> f64 {
        amounts[..self.artificials.len()].iter().fold(0.0, |most, &amount| most.max(amount))
    }

    pub fn record(&self, partition: &Partition, full_basis: &mut FullBasis) {
        for (column, place) in self.places() {
            full_basis.basis.columns[column] = self.simplex.status(ColumnIndex(place));
        }
        full_basis.basis.rows.fill(BasisStatus::Basic);
        for (cluster, rows) in partition.clusters().iter().enumerate() {
            full_basis.basis.rows[rows[0]] = self.simplex.status(RowIndex(cluster));
        }
        full_basis.covered_artificially.fill(false);
        for (place, &cluster) in self.artificials.iter().enumerate() {
            if self.simplex.status(ColumnIndex(place)) == BasisStatus::Basic {
                let rows = &partition.clusters()[cluster];
                rows.iter().for_each(|&row| full_basis.covered_artificially[row] = true);
            }
        }
    }
}
