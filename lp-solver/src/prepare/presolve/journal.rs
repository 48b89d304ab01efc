//! The record of what presolve did, with what is needed to undo it.

use super::interval::{Interval, Side};

/// Where the journal keeps a copy of a row or a column.
#[derive(Clone, Copy, Debug)]
pub(super) struct Saved {
    start: u32,
    end: u32,
}

/// One reduction. Costs, bounds and entries are those of the problem at that moment, and a saved
/// line leaves out the `entry` that the step names.
///
/// Dropping a row that can never bind, or one side of it, needs no step: such a row is basic.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reduction {
    /// A column was removed at `value`. With no `status`, its reduced cost chooses the side.
    Fixed { column: u32, value: f64, cost: f64, status: Option<crate::BasisStatus>, rows: Saved },
    /// A row with one entry gave its column the bounds marked in `taken`.
    SingletonRow { row: u32, column: u32, entry: f64, taken: [bool; 2] },
    /// A row could only just reach its `side`; its columns were fixed next.
    ForcingRow { row: u32, side: Side, columns: Saved },
    /// `row`, which is `ratio` times `kept`, gave it the bounds marked in `taken`.
    ParallelRow { row: u32, kept: u32, ratio: f64, taken: [bool; 2] },
    /// An inequality whose dual can only select `side` became an equation.
    TightRow { row: u32, side: Side },
    /// A row was dropped because `column` can always meet it at no cost.
    AbsorbedRow { row: u32, column: u32, entry: f64, bounds: Interval, columns: Saved },
    /// Through an equation of two entries, `kept` took from `column` the bounds marked in `taken`.
    Doubleton { row: u32, column: u32, entry: f64, kept: u32, kept_entry: f64, taken: [bool; 2] },
    /// A column whose bounds cannot bind was eliminated through an equation.
    Substituted { row: u32, column: u32, entry: f64, rhs: f64, cost: f64, lines: [Saved; 2] },
    /// A column with one entry became part of its row's range. `dual` is its cost over its entry.
    Slack { row: u32, column: u32, entry: f64, dual: f64, bounds: Saved, columns: Saved },
    /// `column`, which is `ratio` times `kept` in entries and cost, was merged into it.
    ParallelColumn { column: u32, kept: u32, ratio: f64, bounds: Saved },
}

#[derive(Clone, Debug, Default)]
pub(super) struct Journal {
    pub steps: Vec<Reduction>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Journal {
    pub fn save(&mut self, entries: impl Iterator<Item = (usize, f64)>) -> Saved {
        let start = self.indices.len() as u32;
        for (index, value) in entries {
            self.indices.push(index as u32);
            self.values.push(value);
        }
        Saved { start, end: self.indices.len() as u32 }
    }

    /// Keeps two intervals out of line, so that steps stay small.
    pub fn save_bounds(&mut self, bounds: [Interval; 2]) -> Saved {
        self.save(bounds.into_iter().flat_map(|pair| [(0, pair.lower()), (0, pair.upper())]))
    }

    pub fn bounds(&self, saved: Saved) -> [Interval; 2] {
        let values = &self.values[saved.start as usize..];
        [Interval::new(values[0], values[1]), Interval::new(values[2], values[3])]
    }

    pub fn entries(&self, saved: Saved) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let range = saved.start as usize..saved.end as usize;
        let indices = self.indices[range.clone()].iter().map(|&index| index as usize);
        indices.zip(self.values[range].iter().copied())
    }
}
