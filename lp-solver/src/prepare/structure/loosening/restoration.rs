//! From the loosened problem's answer back to the original's.

use super::Loosened;
use super::deduction::ForcingKind;
use crate::numerics::threads::Threads;
use crate::prepare::structure::split::Split;
use crate::{Basis, BasisStatus, Blocks, Outcome, Point, Problem, Run, Start};

impl Loosened {
    /// A run on the loosened problem, in terms of the `original`. The rows and columns that were
    /// removed are in no block.
    pub(crate) fn restore_run(&self, original: &Problem, mut run: Run, threads: &Threads) -> Run {
        run.outcome = self.outcome(original, run.outcome);
        if let Some(log) = &mut run.decomposition {
            log.blocks = self.blocks(original, &log.blocks);
            let uses = |values| Split::new(original, &log.blocks).uses(original, values, threads);
            log.uses = run.outcome.values().map(uses).unwrap_or_default();
        }
        run
    }

    /// A start on the loosened problem, in terms of the `original`.
    pub(crate) fn restore_start(&self, original: &Problem, start: Start) -> Start {
        match start {
            Start::Point(values) => Start::Point(self.values(&values)),
            Start::Basis(basis) => Start::Basis(self.basis(original, &basis)),
            Start::Cold | Start::Optimum(_) => Start::Cold,
        }
    }

    pub(super) fn outcome(&self, original: &Problem, outcome: Outcome) -> Outcome {
        let restore = |point: Point| Point {
            values: self.values(&point.values),
            duals: self.multipliers(original, &point.duals, 1.0),
            basis: None,
        };
        match outcome {
            Outcome::Optimal(point) => Outcome::Optimal(restore(point)),
            Outcome::WithinGap { point, bound } => {
                Outcome::WithinGap { point: restore(point), bound }
            }
            Outcome::Infeasible { farkas } => {
                Outcome::Infeasible { farkas: self.multipliers(original, &farkas, 0.0) }
            }
            Outcome::Unbounded { values, ray } => Outcome::Unbounded {
                values: self.values(&values),
                ray: spread(vec![0.0; original.columns()], &self.columns, &ray),
            },
            Outcome::Stopped { reason, values, duals, bound } => Outcome::Stopped {
                reason,
                duals: duals.map(|duals| self.multipliers(original, &duals, 1.0)),
                values: values.map(|values| self.values(&values)),
                bound,
            },
        }
    }

    fn values(&self, values: &[f64]) -> Vec<f64> {
        spread(self.fixed_values.clone(), &self.columns, values)
    }

    /// A forcing row gets the least multiplier that makes the columns that it fixed dual feasible.
    /// That changes the reduced costs only of columns that were fixed earlier, so the last goes first.
    fn multipliers(&self, original: &Problem, kept: &[f64], cost_weight: f64) -> Vec<f64> {
        let mut all = spread(vec![0.0; original.rows()], &self.rows, kept);
        for forcing in self.forcing_rows.iter().rev() {
            let needed = forcing.entries.iter().map(|&(column, entry)| {
                (cost_weight * original.cost[column] - original.matrix.dot(column, &all)) / entry
            });
            all[forcing.row] = match forcing.kind {
                ForcingKind::AtLower => needed.fold(0.0, f64::max),
                ForcingKind::AtUpper => needed.fold(0.0, f64::min),
                ForcingKind::Equation => needed.sum(),
            };
        }
        all
    }

    /// A basis with the same values.
    pub(super) fn basis(&self, original: &Problem, kept: &Basis) -> Basis {
        let side = |(value, upper)| {
            if value == upper { BasisStatus::AtUpper } else { BasisStatus::AtLower }
        };
        let columns = self.fixed_values.iter().zip(&original.column_upper).map(side).collect();
        let mut basis = Basis {
            columns: spread(columns, &self.columns, &kept.columns),
            rows: spread(vec![BasisStatus::Basic; original.rows()], &self.rows, &kept.rows),
        };
        for forcing in
            self.forcing_rows.iter().filter(|forcing| forcing.kind == ForcingKind::Equation)
        {
            basis.rows[forcing.row] = BasisStatus::AtLower;
            basis.columns[forcing.entries[0].0] = BasisStatus::Basic;
        }
        basis
    }

    fn blocks(&self, original: &Problem, kept: &Blocks) -> Blocks {
        Blocks {
            count: kept.count,
            of_row: spread(vec![None; original.rows()], &self.rows, &kept.of_row),
            of_column: spread(vec![None; original.columns()], &self.columns, &kept.of_column),
        }
    }
}

fn spread<T: Copy>(mut whole: Vec<T>, places: &[usize], part: &[T]) -> Vec<T> {
    places.iter().zip(part).for_each(|(&place, &item)| whole[place] = item);
    whole
}
