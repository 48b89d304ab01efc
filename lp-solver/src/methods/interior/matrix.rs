//! Forming the reduced matrix: the sum of the eliminated lines' outer products, and the kept lines.

use multiversion::multiversion;

use super::reduction::{FULL_PRODUCT_SHARE, PRODUCT_WORK, Reduction, is_full};
use crate::numerics::cholesky::{BAND, Band, Gram, Graph, LowerTriangle, Ordering};
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::Threads;

/// The columns of the matrix that one task forms hold about this many products.
const TASK_PRODUCTS: usize = 100_000;

pub(super) struct ReducedMatrix {
    /// The lines, with their entries by position in the order of elimination, rising.
    pub lines: SparseMatrix,
    /// The eliminated lines that are nearly full.
    full: Option<Gram>,
    /// For each position, the other eliminated lines that cross it, each with the place of its entry.
    crossing_start: Vec<u32>,
    crossings: Vec<(u32, u32)>,
    /// The position of each crossing line.
    pub positions: Vec<u32>,
    /// Each kept line with its position.
    pub kept: Vec<(usize, usize)>,
    /// The first position of each task that forms the matrix, and the end.
    tasks: Vec<usize>,
    pub lower: LowerTriangle,
    pub forming_work: u64,
}

impl ReducedMatrix {
    /// `graph` is the pattern that the `reduction` leaves of the `lines`.
    pub fn new(
        mut lines: SparseMatrix,
        reduction: Reduction,
        graph: Graph,
        ordering: &Ordering,
    ) -> Self {
        let mut lower = LowerTriangle::new(&graph, ordering);
        drop(graph);
        let size = ordering.order.len();
        let (positions, of_kept) = ordering.position.split_at(lines.rows());
        let kept: Vec<_> =
            reduction.kept(&lines).zip(of_kept.iter().map(|&it| it as usize)).collect();
        lines.renumber_rows(positions, size);
        let (full, eliminated): (Vec<_>, Vec<_>) = (0..lines.columns())
            .filter(|&line| lines.column_len(line) <= reduction.longest)
            .partition(|&line| is_full(lines.column_len(line), positions.len()));
        let mut crossing_start = vec![0u32; size + 2];
        for &line in &eliminated {
            lines.column(line).0.iter().for_each(|&at| crossing_start[at as usize + 2] += 1);
        }
        (2..size + 2).for_each(|at| crossing_start[at] += crossing_start[at - 1]);
        let mut crossings = vec![(0, 0); crossing_start[size + 1] as usize];
        let of_full = |at| (FULL_PRODUCT_SHARE * (full.len() * (size - at)) as f64) as usize;
        let mut products: Vec<usize> = (0..size).map(of_full).collect();
        for line in eliminated {
            for (place, &at) in lines.column(line).0.iter().enumerate() {
                let next = &mut crossing_start[at as usize + 1];
                crossings[*next as usize] = (line as u32, place as u32);
                *next += 1;
                products[at as usize] += 4 + lines.column_len(line) - place;
            }
        }
        let (mut tasks, mut total) = (vec![0], 0);
        for (at, products) in products.iter().enumerate() {
            total += products;
            let may_end = full.is_empty() || (at + 1) % BAND == 0;
            if (may_end && total >= tasks.len() * TASK_PRODUCTS) || at + 1 == size {
                tasks.push(at + 1);
            }
        }
        kept.iter().for_each(|&(line, at)| load_kept(&mut lower, at, lines.entries(line)));
        let forming_work = (PRODUCT_WORK * total as f64) as u64 + 3 * lower.index.len() as u64;
        let (positions, full) = (positions.to_vec(), Gram::new(&lines, full));
        Self { lines, full, crossing_start, crossings, positions, kept, tasks, lower, forming_work }
    }

    /// Computes the matrix from `1 / P` of each line, and from `R`.
    pub fn form(&mut self, weights: &[f64], of_crossing: &[f64], threads: &Threads) {
        let mut values = std::mem::take(&mut self.lower.value);
        let (mut tasks, mut rest) = (Vec::new(), &mut values[..]);
        for ends in self.tasks.windows(2) {
            let len = self.lower.start[ends[1]] - self.lower.start[ends[0]];
            tasks.push((ends[0]..ends[1], rest.split_off_mut(..len).expect("the tasks tile it")));
        }
        let scratch = || (vec![0.0; self.lines.rows()], Band::default());
        threads.map_with(tasks, scratch, |(sums, band), (columns, values)| {
            sum_products(self, weights, columns, values, sums, band);
        });
        let start = &self.lower.start;
        for (&at, entry) in self.positions.iter().zip(of_crossing) {
            values[start[at as usize]] += entry;
        }
        self.kept.iter().for_each(|&(line, at)| values[start[at]] = -1.0 / weights[line]);
        self.lower.value = values;
    }
}

/// Writes the `entries` of the kept line at position `at`, which never change.
fn load_kept(matrix: &mut LowerTriangle, at: usize, entries: impl Iterator<Item = (usize, f64)>) {
    matrix.signs[at] = -1.0;
    for (other, entry) in entries {
        let span = matrix.span(at.min(other));
        let place = matrix.index[span.clone()].partition_point(|&it| (it as usize) < at.max(other));
        matrix.value[span.start + place] = entry;
    }
}

/// Sums the outer products of the eliminated lines into the `values` of some `columns`.
#[multiversion(targets("x86_64+avx2"))]
fn sum_products(
    matrix: &ReducedMatrix,
    weights: &[f64],
    columns: std::ops::Range<usize>,
    values: &mut [f64],
    sums: &mut [f64],
    band: &mut Band,
) {
    let mut values = values.iter_mut();
    for column in columns {
        let span =
            matrix.crossing_start[column] as usize..matrix.crossing_start[column + 1] as usize;
        for &(line, place) in &matrix.crossings[span] {
            let (rows, entries) = matrix.lines.column(line as usize);
            let (rows, entries) = (&rows[place as usize..], &entries[place as usize..]);
            let amount = weights[line as usize] * entries[0];
            if rows.len() >= 8 && rows[rows.len() - 1] as usize == column + rows.len() - 1 {
                sums[column..].iter_mut().zip(entries).for_each(|(sum, it)| *sum += amount * it);
            } else {
                rows.iter().zip(entries).for_each(|(&row, it)| sums[row as usize] += amount * it);
            }
        }
        let rows = &matrix.lower.index[matrix.lower.span(column)];
        if let Some(full) = &matrix.full {
            if column % BAND == 0 {
                full.compute(weights, column, band);
            }
            rows.iter().for_each(|&row| sums[row as usize] += band.entry(column, row as usize));
        }
        for (&row, value) in rows.iter().zip(&mut values) {
            let sum = std::mem::take(&mut sums[row as usize]);
            let signs = &matrix.lower.signs;
            let is_summed = matrix.kept.is_empty() || signs[row as usize].min(signs[column]) > 0.0;
            *value = if is_summed { sum } else { *value };
        }
    }
}
