//! A restricted master solved by dynamic constraint aggregation. The pricer then gets the
//! disaggregated duals, and no basis of all the rows is ever formed.

use super::reading::MasterAnswer;
use crate::methods::degeneracy::aggregation::{Start, aggregate_from};
use crate::methods::generation::pool::Pool;
use crate::methods::simplex::Status;
use crate::numerics::tolerance::ZERO;
use crate::{Basis, BasisStatus, Control, Failure, Outcome, Problem, Settings};

/// The last answer. Its statuses mark just the columns in use, which shape the next clusters.
#[derive(Default)]
pub(super) struct AggregatedMaster {
    values: Vec<f64>,
    duals: Vec<f64>,
    ray: Vec<f64>,
    support: Basis,
}

/// Marks the rows of a master that may be set-partitioning rows, whatever columns come.
pub fn unit_equations(master: &Problem) -> Vec<bool> {
    let bounds = master.row_lower.iter().zip(&master.row_upper);
    let mut fits: Vec<bool> = bounds.map(|bounds| bounds == (&1.0, &1.0)).collect();
    let entries = (0..master.columns()).flat_map(|column| master.matrix.entries(column));
    entries.for_each(|(row, entry)| fits[row] &= entry == 1.0);
    fits
}

impl AggregatedMaster {
    /// Solves `built`, which is `master` over `pool`, from the columns in `basis`. Returns how that
    /// ended, and the work.
    pub fn solve(
        &mut self,
        master: &Problem,
        pool: &Pool,
        (built, basis): (&Problem, &Basis),
        settings: &Settings,
        control: &Control,
    ) -> Result<(Status, u64), Failure> {
        let mut mergeable = unit_equations(master);
        let entries = pool.held.iter().flat_map(|held| &held.column.entries);
        entries.for_each(|&(row, entry)| mergeable[row] &= entry == 1.0);
        for (row, fits) in mergeable.iter_mut().enumerate() {
            *fits &= built.row_lower[row] == built.row_upper[row];
        }
        mergeable.resize(built.rows(), false);
        let mut duals = self.duals.clone();
        duals.resize(built.rows(), 0.0);
        let start = Start::new(built, &mergeable, basis, duals);

        let (run, tally) = aggregate_from(built, start, settings, control)?;
        let status = match run.outcome {
            Outcome::Optimal(point) | Outcome::WithinGap { point, .. } => {
                (self.values, self.duals) = (point.values, point.duals);
                Status::Optimal
            }
            Outcome::Unbounded { values, ray } => {
                (self.values, self.ray) = (values, ray);
                Status::Unbounded
            }
            Outcome::Infeasible { .. } => return Ok((Status::Infeasible, tally.work)),
            Outcome::Stopped { reason, .. } => return Ok((Status::Stopped(reason), tally.work)),
        };
        let activities = built.matrix.times(&self.values);
        self.support = Basis {
            columns: statuses(&self.values, &built.column_lower, &built.column_upper),
            rows: statuses(&activities, &built.row_lower, &built.row_upper),
        };
        Ok((status, tally.work))
    }
}

fn statuses(values: &[f64], lower: &[f64], upper: &[f64]) -> Vec<BasisStatus> {
    let status = |(at, &value): (usize, &f64)| match () {
        () if value <= lower[at] + ZERO => BasisStatus::AtLower,
        () if value >= upper[at] - ZERO => BasisStatus::AtUpper,
        () => BasisStatus::Basic,
    };
    values.iter().enumerate().map(status).collect()
}

impl MasterAnswer for AggregatedMaster {
    fn value(&self, column: usize) -> f64 {
        self.values[column]
    }
    fn column_status(&self, column: usize) -> BasisStatus {
        self.support.columns[column]
    }
    fn row_status(&self, row: usize) -> BasisStatus {
        self.support.rows[row]
    }
    fn duals(&self) -> Vec<f64> {
        self.duals.clone()
    }
    fn ray(&self) -> &[f64] {
        &self.ray
    }
    /// Its tolerance is the pricer's, so it takes up every column that improves.
    fn has_pivoted(&self) -> bool {
        true
    }
}
