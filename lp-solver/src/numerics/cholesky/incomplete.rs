//! An incomplete `L D L'` factorisation, as a preconditioner for conjugate gradients.
//!
//! It is left-looking, and drops each entry that is small beside the two diagonal entries in its row
//! and its column. Part of what is dropped goes to those two, which keeps the pivots positive (Ajiz
//! and Jennings). The order is found afresh for the entries that are not small, as those change.

use super::greedy::{self, Score};
use super::ordering::inverse;
use super::{Graph, LowerTriangle, NONE};
use crate::numerics::sparse::SparseMatrix;

/// The counted work of the order, for each vertex and each edge that it heeds.
const ORDER_WORK: u64 = 150;
/// The limits are looked at after this many columns.
const COLUMNS_PER_CHECK: usize = 64;
/// The share of a dropped entry that goes to the diagonal. All of it would rule out a breakdown, but
/// would spoil the directions in which the matrix is nearly singular.
const COMPENSATION: f64 = 0.25;
/// A pivot below this share of its diagonal entry has broken down, and is replaced by the second.
const BROKEN_PIVOT: f64 = 1e-13;
const REPLACED_PIVOT: f64 = 1e-3;

#[derive(Default)]
pub(crate) struct Incomplete {
    /// The column of the matrix that each of the factor's stands for.
    order: Vec<u32>,
    /// `L` by columns, without its diagonal, each with rising rows.
    start: Vec<u32>,
    index: Vec<u32>,
    value: Vec<f64>,
    pivots: Vec<f64>,
}

/// The finished columns, each listed at the row of its first entry that has not been used.
struct Waiting {
    first: Vec<u32>,
    next: Vec<u32>,
    place: Vec<u32>,
}

impl Incomplete {
    /// Factorises the part of `matrix` that has positive pivots, and drops entries below
    /// `tolerance`. Returns the counted work, or `None` if that would be above `work_limit` or it
    /// `must_stop`.
    pub fn factorize(
        &mut self,
        matrix: &LowerTriangle,
        tolerance: f64,
        work_limit: u64,
        must_stop: &dyn Fn() -> bool,
    ) -> Option<u64> {
        let size = matrix.signs.len();
        let (graph, full) = large_entries(matrix, tolerance);
        let mut work = 20 * matrix.index.len() as u64 + ORDER_WORK * (size + graph.edges()) as u64;
        let order =
            (work < work_limit).then(|| greedy::order(&graph, Score::Degree, must_stop))??;
        let position = inverse(&order);
        let diagonals: Vec<f64> = order.iter().map(|&it| diagonal(matrix, it as usize)).collect();
        *self = Self { order, start: vec![0], pivots: diagonals.clone(), ..Self::default() };
        let mut waiting =
            Waiting { first: vec![NONE; size], next: vec![NONE; size], place: vec![0; size] };
        let (mut sums, mut marks) = (vec![0.0; size], vec![0u64; size.div_ceil(64)]);
        for (column, diagonal) in diagonals.into_iter().enumerate() {
            let entries = full.entries(self.order[column] as usize);
            for (row, value) in entries.map(|(it, value)| (position[it] as usize, value)) {
                if row > column {
                    sums[row] = value;
                    marks[row / 64] |= 1 << (row % 64);
                }
            }
            let mut source = waiting.first[column];
            while source != NONE {
                let (at, next) = (source as usize, waiting.next[source as usize]);
                let (place, end) = (waiting.place[at] as usize, self.start[at + 1] as usize);
                let amount = self.value[place] * self.pivots[at];
                let rest = place + 1..end;
                for (&row, value) in self.index[rest.clone()].iter().zip(&self.value[rest]) {
                    sums[row as usize] -= amount * value;
                    marks[row as usize / 64] |= 1 << (row % 64);
                }
                work += 12 + 3 * (end - place) as u64 / 2;
                self.enlist(&mut waiting, at, place + 1);
                source = next;
            }
            if self.pivots[column] <= BROKEN_PIVOT * diagonal {
                self.pivots[column] = REPLACED_PIVOT * diagonal;
            }
            work += self.finish_column(column, tolerance, &mut sums, &mut marks);
            self.enlist(&mut waiting, column, self.start[column] as usize);
            if work > work_limit || (column.is_multiple_of(COLUMNS_PER_CHECK) && must_stop()) {
                return None;
            }
        }
        Some(work)
    }

    /// Lists `column` at the row of its entry at `place`, if it has one there.
    fn enlist(&self, waiting: &mut Waiting, column: usize, place: usize) {
        if place < self.start[column + 1] as usize {
            let first = &mut waiting.first[self.index[place] as usize];
            waiting.next[column] = std::mem::replace(first, column as u32);
            waiting.place[column] = place as u32;
        }
    }

    /// Moves the marked `sums` that are large enough into the factor. Returns the counted work.
    fn finish_column(
        &mut self,
        column: usize,
        tolerance: f64,
        sums: &mut [f64],
        marks: &mut [u64],
    ) -> u64 {
        let (first, own) = (self.index.len(), self.pivots[column]);
        let (least, mut work) = (tolerance * tolerance * own, 20);
        for (word, bits) in marks.iter_mut().enumerate().skip(column / 64) {
            work += 1 + 5 * u64::from(bits.count_ones());
            while *bits != 0 {
                let row = 64 * word + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                let (sum, other) = (std::mem::take(&mut sums[row]), self.pivots[row]);
                if sum * sum > least * other {
                    self.index.push(row as u32);
                    self.value.push(sum);
                } else if sum != 0.0 {
                    let share = COMPENSATION * sum.abs() / (own * other).sqrt();
                    self.pivots[row] += share * other;
                    self.pivots[column] += share * own;
                }
            }
        }
        let inverse = 1.0 / self.pivots[column];
        for (&row, value) in self.index[first..].iter().zip(&mut self.value[first..]) {
            self.pivots[row as usize] -= *value * *value * inverse;
            *value *= inverse;
        }
        self.start.push(self.index.len() as u32);
        work
    }

    /// The counted work of a solve.
    pub fn solve_work(&self) -> u64 {
        (3 * self.index.len() / 2 + 10 * self.pivots.len()) as u64
    }

    /// Writes the solution for the `right` side to `solution`.
    pub fn solve(&self, right: &[f64], solution: &mut [f64]) {
        let entries = |column: usize| {
            let span = self.start[column] as usize..self.start[column + 1] as usize;
            self.index[span.clone()].iter().map(|&row| row as usize).zip(&self.value[span])
        };
        let mut vector: Vec<f64> = self.order.iter().map(|&it| right[it as usize]).collect();
        for (column, pivot) in self.pivots.iter().enumerate() {
            let known = vector[column];
            entries(column).for_each(|(row, value)| vector[row] -= known * value);
            vector[column] = known / pivot;
        }
        for (column, &original) in self.order.iter().enumerate().rev() {
            vector[column] -= entries(column).map(|(row, value)| vector[row] * value).sum::<f64>();
            solution[original as usize] = vector[column];
        }
    }
}

fn diagonal(matrix: &LowerTriangle, at: usize) -> f64 {
    matrix.value[matrix.start[at]].abs()
}

/// The graph of the entries that are not below `tolerance`, and both triangles of all entries. Neither
/// has the diagonal, or a line with a negative pivot.
fn large_entries(matrix: &LowerTriangle, tolerance: f64) -> (Graph, SparseMatrix) {
    let size = matrix.signs.len();
    let mut lower = SparseMatrix::with_capacity(size, size, matrix.index.len());
    for column in 0..size {
        let below =
            matrix.span(column).skip(1).map(|at| (matrix.index[at] as usize, matrix.value[at]));
        lower.push_column(below.filter(|it| matrix.signs[it.0].min(matrix.signs[column]) > 0.0));
    }
    let (upper, mut graph) = (lower.transpose(), Graph::new());
    let mut full = SparseMatrix::with_capacity(size, size, 2 * lower.nonzeros());
    let scales: Vec<f64> = (0..size).map(|at| (tolerance * diagonal(matrix, at)).sqrt()).collect();
    for column in 0..size {
        full.push_column(upper.entries(column).chain(lower.entries(column)));
        let large = full.entries(column).filter(|it| it.1.abs() > scales[it.0] * scales[column]);
        graph.push(large.map(|it| it.0 as u32));
    }
    (graph, full)
}
