//! Which columns the aggregated problem holds: pricing the others, admitting and dropping.

use super::aggregated::Aggregated;
use super::duals;
use super::partition::Partition;
use crate::methods::degeneracy::shortlist::{batch, keep_least};
use crate::numerics::sort::Sort;
use crate::numerics::tolerance::{CANCELLED, CERTIFICATE};
use crate::{Basis, BasisStatus, ColumnIndex, Problem};

/// Disaggregation sweeps this often over this many of the worst columns for each row. More effort
/// saves no rounds.
const SWEEPS: usize = 5;
const SWEPT_COLUMNS_PER_ROW: usize = 10;

/// The share by which a round may add to the clusters.
const GROWTH: f64 = 0.3;

/// This many batches of the cheapest columns are ranked by the clusters that they cut.
const RANKED_BATCHES: usize = 4;

/// The clusters, and the columns that are compatible with them and have been admitted.
pub(super) struct WorkingSet<'a> {
    pub problem: &'a Problem,
    pub partition: Partition,
    /// Whether each column is in the aggregated problem. All others are at a lower bound of zero.
    pub held: Vec<bool>,
}

impl WorkingSet<'_> {
    /// Improves the split of `duals`, and returns the columns that still have a negative reduced cost.
    pub fn disaggregate(&self, duals: &mut [f64], cost_weight: f64) -> Vec<(f64, usize)> {
        let mut improving = self.price(duals, cost_weight);
        if improving.is_empty() || self.partition.len() == self.problem.rows() {
            return improving;
        }
        keep_least(&mut improving, SWEPT_COLUMNS_PER_ROW * self.problem.rows());
        for _ in 0..SWEEPS {
            let watched = improving.iter().map(|candidate| candidate.1);
            duals::relax(self.problem, &self.partition, watched, cost_weight, duals);
        }
        self.price(duals, cost_weight)
    }

    /// The columns that are not held and have a negative reduced cost, with that cost.
    fn price(&self, duals: &[f64], cost_weight: f64) -> Vec<(f64, usize)> {
        let problem = self.problem;
        let waiting = |&column: &usize| !self.held[column] && problem.column_upper[column] > 0.0;
        let improving = |column: usize| {
            let cost = cost_weight * problem.cost[column];
            let reduced = cost - problem.matrix.dot(column, duals);
            let size = || {
                problem.matrix.entries(column).map(|(row, x)| (x * duals[row]).abs()).sum::<f64>()
            };
            (reduced < 0.0 && reduced < -CERTIFICATE * cost_weight - CANCELLED * size())
                .then_some((reduced, column))
        };
        (0..problem.columns()).filter(waiting).filter_map(improving).collect()
    }

    /// Admits the best of `candidates`, splitting clusters for them up to a limit.
    pub fn admit(&mut self, mut candidates: Vec<(f64, usize)>) {
        let rows = self.partition.len();
        keep_least(&mut candidates, RANKED_BATCHES * batch(rows));
        for (score, column) in &mut candidates {
            *score /= 1.0 + self.partition.cuts(self.problem, *column) as f64;
        }
        candidates.sort_rising(|it| it.1);
        candidates.sort_rising(|it| it.0);
        let limit = rows + 1 + (rows as f64 * GROWTH) as usize;
        let mut room = batch(rows);
        for (_, column) in candidates {
            if self.partition.len() < limit {
                self.partition.refine(self.problem, column);
            } else if self.partition.cuts(self.problem, column) > 0 {
                continue;
            }
            self.held[column] = true;
            room -= 1;
            if room == 0 {
                break;
            }
        }
    }

    /// Drops the nonbasic columns with the highest reduced costs, if there are many.
    pub fn drop_costly_columns(&mut self, aggregated: &Aggregated, basis: &Basis) {
        let idle = aggregated.places().filter(|&(column, _)| {
            self.problem.column_lower[column] == 0.0
                && basis.columns[column] == BasisStatus::AtLower
        });
        let mut idle: Vec<_> = idle
            .map(|(column, place)| (aggregated.simplex.reduced_cost(ColumnIndex(place)), column))
            .collect();
        idle.iter().for_each(|&(_, column)| self.held[column] = false);
        keep_least(&mut idle, batch(2 * self.partition.len()));
        idle.iter().for_each(|&(_, column)| self.held[column] = true);
    }
}
