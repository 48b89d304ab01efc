//! Sparse `L D L'` factors of a symmetric matrix whose pivots have known signs.
//!
//! Such a matrix, positive definite or quasi-definite, can be factorised in any order. So all that
//! depends on the pattern is done once: an [`Ordering`] predicts the fill, and [`Panels`] lay the
//! factor out in dense blocks. [`Cholesky`] then computes the numbers as often as they change.
//!
//! The work is cut into tasks by the pattern alone, and each entry receives its updates in a fixed
//! order. The factors are therefore the same, bit for bit, on any number of threads.

mod dense;
mod dissection;
mod factorize;
mod gram;
mod graph;
mod greedy;
mod incomplete;
mod ordering;
mod panels;
mod schedule;
mod solve;
#[cfg(test)]
mod tests;
mod tile;
mod update;

pub(crate) use gram::{BAND, Band, Gram};
pub(crate) use graph::Graph;
pub(crate) use incomplete::Incomplete;
pub(crate) use ordering::Ordering;
pub(crate) use panels::Panels;
use schedule::Schedule;

/// No vertex, column or panel.
const NONE: u32 = u32::MAX;

/// A vertex with this many times the mean degree is ordered last at once. It would end there anyway,
/// and on the way it slows minimum degree and misleads dissection.
const DENSE_DEGREE: usize = 40;

/// The lower triangle of a symmetric matrix by columns, in the order of elimination.
#[derive(Default)]
pub(crate) struct LowerTriangle {
    pub start: Vec<usize>,
    /// The rows of each column, rising from the diagonal.
    pub index: Vec<u32>,
    pub value: Vec<f64>,
    /// The sign that each pivot must have.
    pub signs: Vec<f64>,
}

impl LowerTriangle {
    /// Zeros in the pattern of `graph`, with positive pivots.
    pub fn new(graph: &Graph, ordering: &Ordering) -> Self {
        let mut lower = Self { start: vec![0], signs: vec![1.0; graph.len()], ..Self::default() };
        lower.index.reserve_exact(graph.len() + graph.edges());
        for (column, &vertex) in (0..).zip(&ordering.order) {
            let rows = graph.neighbours(vertex).iter().map(|&it| ordering.position[it as usize]);
            lower.index.push(column);
            lower.index.extend(rows.filter(|&row| row > column));
            lower.index[lower.start[column as usize]..].sort_unstable();
            lower.start.push(lower.index.len());
        }
        lower.value = vec![0.0; lower.index.len()];
        lower
    }

    pub fn span(&self, column: usize) -> std::ops::Range<usize> {
        self.start[column]..self.start[column + 1]
    }
}

/// The factors. Each panel is stored by rows, with `D` on its diagonal.
pub(crate) struct Cholesky {
    panels: Panels,
    schedule: Schedule,
    values: Vec<f64>,
}

impl Cholesky {
    pub fn new(panels: Panels) -> Self {
        Self { values: vec![0.0; panels.stored()], schedule: Schedule::new(&panels), panels }
    }
}
