//! The sparsity pattern by rows, with a class for each row's numbers.

use crate::Problem;

/// What a row's entries look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Entries {
    /// Of one size and both signs, as in the balance of a node.
    Flow,
    /// All equal, as in a shared capacity or an assignment.
    Sum,
    General,
}

/// Rows of one class are likely to have the same role in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RowClass {
    pub length: u32,
    pub inequality: bool,
    pub entries: Entries,
}

pub(super) struct Pattern {
    start: Vec<u32>,
    index: Vec<u32>,
    columns: usize,
    pub classes: Vec<RowClass>,
}

#[derive(Clone, Copy)]
struct RowSummary {
    /// Single precision keeps the table in cache, and is enough for a guess at a row's kind.
    first: f32,
    length: u32,
    entries: Entries,
}

impl Pattern {
    pub fn new(problem: &Problem) -> Self {
        let matrix = &problem.matrix;
        let empty = RowSummary { first: 0.0, length: 0, entries: Entries::Sum };
        let mut summaries = vec![empty; problem.rows()];
        for (row, value) in (0..matrix.columns()).flat_map(|column| matrix.entries(column)) {
            let (summary, value) = (&mut summaries[row], value as f32);
            summary.first = if summary.length == 0 { value } else { summary.first };
            summary.length += 1;
            summary.entries =
                match (summary.entries, value == summary.first, value == -summary.first) {
                    (entries, true, _) => entries,
                    (Entries::Flow | Entries::Sum, _, true) => Entries::Flow,
                    _ => Entries::General,
                };
        }

        // While the rows fill, `start[row + 1]` is the next free slot of `row`.
        let mut start = vec![0; problem.rows() + 2];
        for (row, summary) in summaries.iter().enumerate() {
            start[row + 2] = start[row + 1] + summary.length;
        }
        let mut index = vec![0; matrix.nonzeros()];
        for column in 0..matrix.columns() {
            for &row in matrix.column(column).0 {
                let slot = &mut start[row as usize + 1];
                index[*slot as usize] = column as u32;
                *slot += 1;
            }
        }
        start.pop();

        let class = |(row, summary): (usize, &RowSummary)| RowClass {
            length: summary.length,
            inequality: problem.row_lower[row] != problem.row_upper[row],
            entries: summary.entries,
        };
        let classes = summaries.iter().enumerate().map(class).collect();
        Self { start, index, columns: matrix.columns(), classes }
    }

    pub fn rows(&self) -> usize {
        self.classes.len()
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn nonzeros(&self) -> usize {
        self.index.len()
    }

    /// The columns of a row.
    pub fn row(&self, row: u32) -> &[u32] {
        &self.index[self.start[row as usize] as usize..self.start[row as usize + 1] as usize]
    }

    /// The rows that have entries. The others are in no block, and cost the master nothing.
    pub fn used_rows(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.rows() as u32).filter(|&row| !self.row(row).is_empty())
    }
}
