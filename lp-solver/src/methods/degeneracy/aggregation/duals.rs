//! Disaggregation: from a dual for each cluster to a dual for each row.
//!
//! Any split of a cluster's dual among its rows prices the compatible columns alike. A good split
//! leaves few incompatible columns with a negative reduced cost, and one that leaves none proves
//! the optimum. That is a system of inequalities, which the relaxation method of Agmon, Motzkin and
//! Schoenberg solves by projecting on one violated inequality after another.

use super::partition::Partition;
use crate::Problem;

/// Projections overshoot by this factor, so that they end inside the feasible set.
const OVERSHOOT: f64 = 1.5;

/// A column is passed over if less than this share of its squared length varies within clusters.
/// The step along it would move the duals far too much.
const MIN_INCOMPATIBILITY: f64 = 1e-3;

/// Shifts the duals of each cluster's rows alike, so that they add up to its `total`.
pub(super) fn spread(partition: &Partition, totals: &[f64], duals: &mut [f64]) {
    for (rows, total) in partition.clusters().iter().zip(totals) {
        if let &[row] = &rows[..] {
            duals[row] = *total;
            continue;
        }
        let shift = (total - rows.iter().map(|&row| duals[row]).sum::<f64>()) / rows.len() as f64;
        rows.iter().for_each(|&row| duals[row] += shift);
    }
}

/// Moves duals within their clusters, to raise the reduced cost of each of `columns` to zero.
pub(super) fn relax(
    problem: &Problem,
    partition: &Partition,
    columns: impl Iterator<Item = usize>,
    cost_weight: f64,
    duals: &mut [f64],
) {
    let mut sums = vec![0.0; partition.len()];
    let mut touched = Vec::new();
    for column in columns {
        let reduced = cost_weight * problem.cost[column] - problem.matrix.dot(column, duals);
        if reduced >= 0.0 {
            continue;
        }
        // The duals move along the column less its mean in each cluster.
        let mut squares = 0.0;
        touched.clear();
        for (row, entry) in problem.matrix.entries(column) {
            let cluster = partition.cluster_of(row);
            if partition.clusters()[cluster].len() > 1 {
                if sums[cluster] == 0.0 {
                    touched.push(cluster);
                }
                sums[cluster] += entry;
                squares += entry * entry;
            }
        }
        let explained = |&at: &usize| sums[at] * sums[at] / partition.clusters()[at].len() as f64;
        let spread = squares - touched.iter().map(explained).sum::<f64>();
        let step =
            if spread > MIN_INCOMPATIBILITY * squares { OVERSHOOT * reduced / spread } else { 0.0 };
        for &cluster in &touched {
            let rows = &partition.clusters()[cluster];
            let shift = step * std::mem::take(&mut sums[cluster]) / rows.len() as f64;
            rows.iter().for_each(|&row| duals[row] -= shift);
        }
        for (row, entry) in problem.matrix.entries(column) {
            if partition.clusters()[partition.cluster_of(row)].len() > 1 {
                duals[row] += step * entry;
            }
        }
    }
}
