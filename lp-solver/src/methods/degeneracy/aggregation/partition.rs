//! A partition of the rows into clusters, each of which the aggregated problem has one row for.

use crate::Problem;
use crate::numerics::sort::Sort;

/// Side constraints are clusters of one row.
#[derive(Clone)]
pub(super) struct Partition {
    /// The rows of each cluster, in increasing order. The first stands for the cluster.
    clusters: Vec<Vec<usize>>,
    cluster_of: Vec<u32>,
    /// Scratch, all zero between calls: a column's count and first value in each cluster.
    seen: Vec<(usize, f64)>,
    /// Scratch, likewise: a column's entry in each row.
    dense: Vec<f64>,
}

impl Partition {
    /// The coarsest partition: rows that may merge share a cluster if their bounds are the same.
    pub fn coarsest(problem: &Problem, mergeable: &[bool]) -> Self {
        let rows = problem.rows();
        let (mut merged, alone): (Vec<_>, Vec<_>) = (0..rows).partition(|&row| mergeable[row]);
        merged.sort_rising(|&it| problem.row_lower[it]);
        let alike = merged.chunk_by(|&a, &b| problem.row_lower[a] == problem.row_lower[b]);
        let mut partition = Self {
            clusters: Vec::new(),
            cluster_of: vec![0; rows],
            seen: vec![(0, 0.0); rows],
            dense: vec![0.0; rows],
        };
        alike.chain(alone.chunks(1)).for_each(|rows| partition.open(rows.to_vec()));
        partition
    }

    fn open(&mut self, rows: Vec<usize>) {
        rows.iter().for_each(|&row| self.cluster_of[row] = self.clusters.len() as u32);
        self.clusters.push(rows);
    }

    pub fn len(&self) -> usize {
        self.clusters.len()
    }

    pub fn clusters(&self) -> &[Vec<usize>] {
        &self.clusters
    }

    pub fn cluster_of(&self, row: usize) -> usize {
        self.cluster_of[row] as usize
    }

    /// The number of clusters in whose rows the column's entries differ. It is *compatible* if
    /// there are none.
    pub fn cuts(&mut self, problem: &Problem, column: usize) -> usize {
        for (row, entry) in problem.matrix.entries(column) {
            let (count, first) = &mut self.seen[self.cluster_of[row] as usize];
            if *count == 0 {
                *first = entry;
            }
            *count += usize::from(*first == entry);
        }
        let mut cuts = 0;
        for (row, _) in problem.matrix.entries(column) {
            let cluster = self.cluster_of[row] as usize;
            let count = std::mem::take(&mut self.seen[cluster].0);
            cuts += usize::from(count != 0 && count != self.clusters[cluster].len());
        }
        cuts
    }

    /// Splits clusters until the column is compatible.
    pub fn refine(&mut self, problem: &Problem, column: usize) {
        problem.matrix.entries(column).for_each(|(row, entry)| self.dense[row] = entry);
        for (row, entry) in problem.matrix.entries(column) {
            // Rows that a split or a check has dealt with are cleared.
            if self.dense[row] == 0.0 {
                continue;
            }
            let cluster = self.cluster_of(row);
            let (alike, others): (Vec<_>, Vec<_>) =
                self.clusters[cluster].iter().partition(|&&member| self.dense[member] == entry);
            alike.iter().for_each(|&member| self.dense[member] = 0.0);
            if !others.is_empty() {
                self.clusters[cluster] = others;
                self.open(alike);
            }
        }
    }

    /// The `(cluster, value)` entries of a compatible column.
    pub fn entries<'a>(
        &'a self,
        problem: &'a Problem,
        column: usize,
    ) -> impl Iterator<Item = (usize, f64)> + 'a {
        problem.matrix.entries(column).filter_map(|(row, entry)| {
            let cluster = self.cluster_of(row);
            (self.clusters[cluster][0] == row).then_some((cluster, entry))
        })
    }
}
