//! Finding redundant rows, and the forcing rows that fix columns.

use std::collections::VecDeque;

use crate::Problem;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::{Sum, negligible};
use crate::numerics::tolerance::CANCELLED;

/// Each fixed column has its rows looked at again, up to this many passes over the matrix in all.
const MAX_PASSES: usize = 3;

/// A row that leaves its columns one value each.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ForcingRow {
    pub row: usize,
    pub kind: ForcingKind,
    /// The `(column, entry)` of those that were not fixed before.
    pub entries: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ForcingKind {
    /// The row's greatest activity only just reaches its lower bound.
    AtLower,
    /// Its least activity only just keeps to its upper bound.
    AtUpper,
    /// It is an equation in one column.
    Equation,
}

pub(super) struct Deductions {
    /// The columns' bounds, which are equal where a row fixes them.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// Whether each row holds at every point within those bounds.
    pub is_redundant: Vec<bool>,
    /// In the order in which they were found.
    pub forcing_rows: Vec<ForcingRow>,
}

impl Deductions {
    /// `None` if no redundant row or fixed column has two entries. A row that cannot be met is left
    /// for the solve to prove so.
    pub fn about(problem: &Problem) -> Option<Self> {
        if problem.has_crossed_bounds() {
            return None;
        }
        let mut known = Self {
            lower: problem.column_lower.clone(),
            upper: problem.column_upper.clone(),
            is_redundant: vec![false; problem.rows()],
            forcing_rows: Vec::new(),
        };
        let by_row = problem.matrix.transpose();
        known.propagate(problem, &by_row);
        let redundant_link = |row| known.is_redundant[row] && by_row.column_len(row) > 1;
        let fixed_link = |column| known.is_fixed(column) && problem.matrix.column_len(column) > 1;
        ((0..problem.rows()).any(redundant_link) || (0..problem.columns()).any(fixed_link))
            .then_some(known)
    }

    fn is_fixed(&self, column: usize) -> bool {
        self.lower[column] == self.upper[column]
    }

    fn propagate(&mut self, problem: &Problem, by_row: &SparseMatrix) {
        let mut queue: VecDeque<usize> = (0..problem.rows()).collect();
        let mut is_queued = vec![true; problem.rows()];
        let mut allowance = MAX_PASSES * by_row.nonzeros();
        while let Some(row) = queue.pop_front()
            && let Some(left) = allowance.checked_sub(by_row.column_len(row))
        {
            (allowance, is_queued[row]) = (left, false);
            let Some(forcing) = self.examine(problem, by_row, row) else { continue };
            let columns = forcing.entries.iter().map(|&(column, _)| column);
            for (other, _) in columns.flat_map(|column| problem.matrix.entries(column)) {
                if !self.is_redundant[other] && !std::mem::replace(&mut is_queued[other], true) {
                    queue.push_back(other);
                }
            }
            self.forcing_rows.push(forcing);
        }
    }

    /// Marks `row` if it is redundant, which it also is once it has fixed its columns.
    fn examine(
        &mut self,
        problem: &Problem,
        by_row: &SparseMatrix,
        row: usize,
    ) -> Option<ForcingRow> {
        let (mut least, mut most, mut unfixed) = (Sum::default(), Sum::default(), 0);
        for (column, entry) in by_row.entries(row) {
            let (one, other) = (entry * self.lower[column], entry * self.upper[column]);
            least.add(if one < other { one } else { other });
            most.add(if one < other { other } else { one });
            unfixed += usize::from(!self.is_fixed(column));
        }
        let (lower, upper) = (problem.row_lower[row], problem.row_upper[row]);
        if (least.value >= lower || meets(least, lower))
            && (most.value <= upper || meets(most, upper))
        {
            self.is_redundant[row] = true;
            return None;
        }
        let kind = match () {
            () if meets(most, lower) => ForcingKind::AtLower,
            () if meets(least, upper) => ForcingKind::AtUpper,
            () if unfixed == 1 && lower == upper => ForcingKind::Equation,
            () => return None,
        };
        let (fixed, entries): (Vec<_>, Vec<_>) =
            by_row.entries(row).partition(|&(column, _)| self.is_fixed(column));
        for &(column, entry) in &entries {
            let range = self.lower[column]..=self.upper[column];
            let value = match (kind, entry > 0.0) {
                (ForcingKind::AtLower, true) | (ForcingKind::AtUpper, false) => *range.end(),
                (ForcingKind::AtLower, false) | (ForcingKind::AtUpper, true) => *range.start(),
                (ForcingKind::Equation, _) => {
                    let used: f64 = fixed.iter().map(|&(at, entry)| entry * self.lower[at]).sum();
                    Some((lower - used) / entry).filter(|value| range.contains(value))?
                }
            };
            (self.lower[column], self.upper[column]) = (value, value);
        }
        self.is_redundant[row] = true;
        Some(ForcingRow { row, kind, entries })
    }
}

/// Whether `sum` is finite, and equals `bound` but for rounding.
fn meets(sum: Sum, bound: f64) -> bool {
    sum.size.is_finite() && (sum.value - bound).abs() <= negligible(CANCELLED, sum.size)
}
