//! The record of a Gaussian elimination, step by step.

use super::Deficiency;
use crate::numerics::sparse::Entry;

/// Marks a row or a column that has no pivot yet.
pub(super) const OPEN: u32 = u32::MAX;

/// A column whose entries are all below this depends on the others, to working accuracy.
pub(super) const SMALLEST_PIVOT: f64 = 1e-11;

/// Rows are the matrix's; columns are positions in the basis.
#[derive(Clone, Default)]
pub(super) struct Elimination {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub pivots: Vec<f64>,
    pub step_of_row: Vec<u32>,
    pub step_of_column: Vec<u32>,
    /// The multipliers, by row. Those of a step are pushed before it is closed.
    pub lower_entries: Vec<Entry>,
    /// The pivot rows without their pivots, by column; pushed likewise.
    pub upper_entries: Vec<Entry>,
    lower_start: Vec<u32>,
    upper_start: Vec<u32>,
    /// No pivot is smaller.
    pub least_pivot: f64,
    pub work: u64,
}

impl Elimination {
    pub fn reset(&mut self, rows: usize, columns: usize, least_pivot: f64) {
        self.least_pivot = least_pivot;
        self.rows.clear();
        self.columns.clear();
        self.pivots.clear();
        self.lower_entries.clear();
        self.upper_entries.clear();
        refill(&mut self.step_of_row, rows, OPEN);
        refill(&mut self.step_of_column, columns, OPEN);
        refill(&mut self.lower_start, 1, 0);
        refill(&mut self.upper_start, 1, 0);
        self.work = 0;
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn row_is_open(&self, row: usize) -> bool {
        self.step_of_row[row] == OPEN
    }

    #[inline]
    pub fn column_is_open(&self, column: usize) -> bool {
        self.step_of_column[column] == OPEN
    }

    #[inline]
    pub fn close_step(&mut self, row: usize, column: usize, pivot: f64) {
        self.step_of_row[row] = self.len() as u32;
        self.step_of_column[column] = self.len() as u32;
        self.rows.push(row as u32);
        self.columns.push(column as u32);
        self.pivots.push(pivot);
        self.lower_start.push(self.lower_entries.len() as u32);
        self.upper_start.push(self.upper_entries.len() as u32);
    }

    #[inline]
    pub fn lower(&self, step: usize) -> &[Entry] {
        &self.lower_entries[self.lower_start[step] as usize..self.lower_start[step + 1] as usize]
    }

    #[inline]
    pub fn upper(&self, step: usize) -> &[Entry] {
        &self.upper_entries[self.upper_start[step] as usize..self.upper_start[step + 1] as usize]
    }

    /// Forgets the columns that have no pivot, and gives each open row a unit column. The column that
    /// is pivoted in a row is renamed to that row's `position`.
    pub fn complete(&mut self, position: impl Fn(usize) -> usize) {
        self.columns = self.rows.iter().map(|&row| position(row as usize) as u32).collect();
        let (mut kept, mut start) = (0, 0);
        for end in &mut self.upper_start[1..] {
            for at in start..*end as usize {
                let (column, value) = self.upper_entries[at].parts();
                if let Some(&renamed) = self.columns.get(self.step_of_column[column] as usize) {
                    self.upper_entries[kept] = Entry::new(renamed as usize, value);
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept as u32) as usize;
        }
        self.upper_entries.truncate(kept);
        refill(&mut self.step_of_column, self.step_of_row.len(), OPEN);
        (0..).zip(&self.columns).for_each(|(step, &it)| self.step_of_column[it as usize] = step);
        for row in 0..self.step_of_row.len() {
            if self.row_is_open(row) {
                self.close_step(row, position(row), 1.0);
            }
        }
    }

    pub fn deficiency(&self) -> Deficiency {
        let open = |steps: &[u32]| (0..steps.len()).filter(|&index| steps[index] == OPEN).collect();
        Deficiency { positions: open(&self.step_of_column), rows: open(&self.step_of_row) }
    }
}

/// Makes `vector` `len` copies of `value`, in the memory that it has.
pub(super) fn refill<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    vector.clear();
    vector.resize(len, value);
}
