//! Reductions that make a problem smaller before it is solved, and the way back.
//!
//! Every rule turns a problem into an equivalent one, using only what that problem states at that
//! moment: implied bounds are never written down. So undoing a step turns an optimal basis, a
//! proof of infeasibility or a ray of the smaller problem into one of the larger.
//!
//! Presolve gives no verdicts. What shows a problem to be infeasible or unbounded stays in it.

mod activity;
mod columns;
mod dependent;
mod dominance;
mod interval;
mod journal;
mod matrix;
mod parallel;
mod postsolve;
mod queue;
mod reducer;
mod rows;
mod substitution;
#[cfg(test)]
mod tests;
mod undo;

pub use postsolve::Postsolve;

use crate::{Control, Problem};
use reducer::Reducer;

/// Passes over the whole matrix are repeated while a round removes this share of the problem.
const WORTH_A_ROUND: f64 = 0.02;

/// A problem that shrinks by less than this share is not worth a second copy and a postsolve.
const WORTH_A_COPY: f64 = 0.005;

/// The work allowed for each row, column and entry. Only quadratic cases come near it.
const WORK_PER_ITEM: usize = 200;

/// What presolve made of a problem.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each solve")]
pub enum Presolved {
    /// A smaller problem, which may have no rows or columns at all, and the way back from it.
    Reduced(Problem, Postsolve),
    /// Too little could be removed.
    Unchanged,
}

/// Reduces `problem`. If `control` says to stop, what has been removed so far stays removed.
pub fn presolve(problem: &Problem, control: &Control) -> Presolved {
    // The lists of the working matrix are indexed by 32 bits, and need room to grow.
    if problem.has_crossed_bounds() || problem.matrix.nonzeros() > (u32::MAX / 16) as usize {
        return Presolved::Unchanged;
    }
    let mut reducer = Reducer::new(problem);
    let size = reducer.size();
    reducer.run(&control.inner());
    if reducer.size() as f64 >= (1.0 - WORTH_A_COPY) * size as f64
        && reducer.rows_left as f64 >= (1.0 - WORTH_A_COPY) * problem.rows() as f64
    {
        return Presolved::Unchanged;
    }
    let (reduced, postsolve) = reducer.finish();
    let entries = (0..reduced.columns()).flat_map(|column| reduced.matrix.column(column).1);
    let is_finite = entries.chain(&reduced.cost).chain([&reduced.offset]).all(|x| x.is_finite());
    let bounds =
        [&reduced.row_lower, &reduced.row_upper, &reduced.column_lower, &reduced.column_upper];
    let overflowed = !is_finite || bounds.into_iter().flatten().any(|bound| bound.is_nan());
    if overflowed || reduced.has_crossed_bounds() {
        return Presolved::Unchanged;
    }
    Presolved::Reduced(reduced, postsolve)
}

impl Reducer {
    fn size(&self) -> usize {
        self.rows_left + self.columns_left + self.matrix.nonzeros()
    }

    fn lines_left(&self) -> usize {
        self.rows_left + self.columns_left
    }

    fn run(&mut self, control: &Control) {
        let budget = WORK_PER_ITEM.saturating_mul(self.size());
        self.drain_queues(budget);
        loop {
            let before = self.lines_left();
            self.substitute_free_columns(budget);
            for pass in [Self::dominated_columns, Self::parallel_rows, Self::parallel_columns] {
                if self.work > budget || self.lines_left() == 0 || control.stop_reason(0).is_some()
                {
                    return;
                }
                pass(self);
                self.drain_queues(budget);
            }
            self.queue_edited_rows();
            self.drain_queues(budget);
            if self.lines_left() as f64 >= (1.0 - WORTH_A_ROUND) * before as f64 {
                break;
            }
        }
        self.dependent_equations();
        self.drain_queues(budget);
    }

    /// Applies the rules for single rows and columns until nothing changes.
    fn drain_queues(&mut self, budget: usize) {
        while !(self.row_queue.is_empty() && self.column_queue.is_empty()) && self.work <= budget {
            while let Some(row) = self.row_queue.pop() {
                if self.rows[row].alive && self.work <= budget {
                    self.reduce_row(row);
                }
            }
            while let Some(column) = self.column_queue.pop() {
                if self.column_alive[column] && self.work <= budget {
                    self.reduce_column(column);
                }
            }
        }
    }

    /// Columns with two entries go first, as they cause no growth.
    fn substitute_free_columns(&mut self, budget: usize) {
        for lengths in [1..=2, 3..=usize::MAX] {
            for column in 0..self.cost.len() {
                if lengths.contains(&self.matrix.column_len(column)) && self.work <= budget {
                    self.substitute_if_free(column);
                }
            }
            self.drain_queues(budget);
        }
    }
}
