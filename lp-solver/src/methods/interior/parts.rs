//! The runs of variables in which the threads share a pass over the vectors.
//!
//! They depend on the problem alone, and sums over them are taken in their order. So no bit of a
//! result depends on the number of threads.

use std::ops::Range;

use crate::numerics::sort::Sort;
use crate::numerics::sparse::SparseMatrix;

/// A part holds about this many entries, with each variable counted as the second number of them.
const PART_ENTRIES: usize = 40_000;
const VARIABLE_ENTRIES: usize = 8;

/// Adjacent columns, or adjacent activities.
pub(super) struct Part {
    pub variables: Range<usize>,
    pub sides: Range<usize>,
    /// The rows of the activities. Empty for columns.
    pub rows: Range<usize>,
}

impl Part {
    pub fn is_of_rows(&self) -> bool {
        !self.rows.is_empty()
    }
}

pub(super) struct Parts {
    list: Vec<Part>,
    interleaved: Vec<usize>,
}

impl Parts {
    /// `by_rows` is the transpose of `matrix`, and `sides` has the variable of each side.
    pub fn new(matrix: &SparseMatrix, by_rows: &SparseMatrix, sides: &[u32]) -> Self {
        let (mut parts, columns) = (Vec::new(), matrix.columns());
        let side_of = |variable| sides.partition_point(|&it| (it as usize) < variable);
        for (lines, first) in [(matrix, 0), (by_rows, columns)] {
            let (mut start, mut entries) = (first, 0);
            for line in 0..lines.columns() {
                entries += VARIABLE_ENTRIES + lines.column_len(line);
                if entries >= PART_ENTRIES || line + 1 == lines.columns() {
                    let end = first + line + 1;
                    let rows = start.saturating_sub(columns)..end.saturating_sub(columns);
                    let sides = side_of(start)..side_of(end);
                    parts.push(Part { variables: start..end, sides, rows });
                    (start, entries) = (end, 0);
                }
            }
        }
        let progress = |part: &Part| match part.is_of_rows() {
            true => part.rows.start as u64 * columns as u64,
            false => part.variables.start as u64 * matrix.rows() as u64,
        };
        let mut interleaved: Vec<usize> = (0..parts.len()).collect();
        interleaved.sort_rising(|&at| progress(&parts[at]));
        Self { list: parts, interleaved }
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Part> {
        self.list.iter()
    }

    /// The numbers of the parts, with the columns and the rows side by side. Each thread then gets
    /// some of both, and in a banded matrix those that meet.
    pub fn interleaved(&self) -> impl Iterator<Item = usize> {
        self.interleaved.iter().copied()
    }

    /// Each part's piece of a vector that has an element for each variable.
    pub fn of_variables<'a>(&'a self, vector: &'a mut [f64]) -> Pieces<'a> {
        Pieces { parts: self.iter(), rest: vector, len: |part| part.variables.len() }
    }

    pub fn of_sides<'a>(&'a self, vector: &'a mut [f64]) -> Pieces<'a> {
        Pieces { parts: self.iter(), rest: vector, len: |part| part.sides.len() }
    }

    pub fn of_columns<'a>(&'a self, vector: &'a mut [f64]) -> Pieces<'a> {
        let len = |part: &Part| part.variables.len() - part.rows.len();
        Pieces { parts: self.iter(), rest: vector, len }
    }

    pub fn of_rows<'a>(&'a self, vector: &'a mut [f64]) -> Pieces<'a> {
        Pieces { parts: self.iter(), rest: vector, len: |part| part.rows.len() }
    }
}

/// The pieces of a vector, one for each part.
pub(super) struct Pieces<'a> {
    parts: std::slice::Iter<'a, Part>,
    rest: &'a mut [f64],
    len: fn(&Part) -> usize,
}

impl<'a> Iterator for Pieces<'a> {
    type Item = &'a mut [f64];

    fn next(&mut self) -> Option<Self::Item> {
        self.rest.split_off_mut(..(self.len)(self.parts.next()?))
    }
}
