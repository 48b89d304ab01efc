//! Benders decomposition as Dantzig-Wolfe on the dual.
//!
//! The dual of a problem with linking columns has linking rows, and the same blocks. So each term of
//! one method is a term of the other:
//!
//! | Benders | Dantzig-Wolfe on the dual |
//! | --- | --- |
//! | The plan: the first stage's values | The prices |
//! | An optimality cut | A block's point |
//! | A feasibility cut | A block's ray |
//! | The cost of the best feasible plan | The Lagrangian bound, negated |
//! | The master's bound | The master's value, negated |
//!
//! A row that links the blocks as well is first shared out. Each block gets a new linking column for
//! its share, and a row that holds its own part of the sum to that. The row then adds up the shares.

use rustc_hash::FxHashMap;

use super::dual::Dual;
use super::structure::Stages;
use crate::data::outcome::Axis;
use crate::{
    Blocks, ColumnIndex, DecompositionLog, Method, Outcome, Problem, Round, RowIndex, Run, Start,
    Variable,
};

/// The dual of a problem with stages, and the way back from a run on it.
#[derive(Clone)]
pub(crate) struct Dualized {
    dual: Dual,
    /// The blocks of the original.
    stages: Blocks,
    /// The original with its linking rows shared out, if it has any.
    shared_out: Option<Problem>,
}

impl Dualized {
    /// The dual of `problem`, and its blocks for Dantzig-Wolfe.
    pub fn new(problem: &Problem, stages: Stages) -> (Self, Blocks) {
        let mut blocks = stages.blocks.clone();
        let shared_out = (!stages.linking_rows.is_empty())
            .then(|| share_out(problem, &stages.linking_rows, &mut blocks));
        let dual = Dual::of(shared_out.as_ref().unwrap_or(problem));
        let block_of = |origin| match origin {
            Variable::Row(RowIndex(row)) => blocks.of_row[row],
            Variable::Column(ColumnIndex(column)) => blocks.of_column[column],
        };
        let of_column = dual.origins().map(block_of).collect();
        let of_dual = Blocks { count: blocks.count, of_row: blocks.of_column, of_column };
        (Self { dual, stages: stages.blocks, shared_out }, of_dual)
    }

    pub fn problem(&self) -> &Problem {
        self.dual.problem()
    }

    /// See [`Dual::without_costs`].
    pub fn without_costs(&self) -> Self {
        let (stages, shared_out) = (self.stages.clone(), self.shared_out.clone());
        Self { dual: self.dual.without_costs(), stages, shared_out }
    }

    /// A `run` on the dual as one on the `original`. Its log lacks the blocks' uses.
    pub fn restore(&self, original: &Problem, run: Run) -> Run {
        let mirrored = |round: &Round| Round { objective: -round.bound, bound: -round.objective };
        let decomposition = run.decomposition.map(|log| DecompositionLog {
            blocks: self.stages.clone(),
            rounds: log.rounds.iter().map(mirrored).collect(),
            uses: Vec::new(),
        });
        let method = if run.method == Method::DantzigWolfe { Method::Benders } else { run.method };
        Run { outcome: self.restore_outcome(original, run.outcome), method, decomposition, ..run }
    }

    fn restore_outcome(&self, original: &Problem, outcome: Outcome) -> Outcome {
        let Some(shared_out) = &self.shared_out else {
            return self.dual.restore(original, outcome);
        };
        let mut outcome = self.dual.restore(shared_out, outcome);
        for (axis, vector) in outcome.vectors() {
            vector.truncate(if axis == Axis::Rows { original.rows() } else { original.columns() });
        }
        if let Outcome::Optimal(point) = &mut outcome {
            point.basis = None;
        }
        outcome
    }

    /// Where a method paused on the dual, as a start for the `original`.
    pub fn restore_start(&self, original: &Problem, start: Start) -> Start {
        if self.shared_out.is_some() {
            Start::Cold
        } else {
            self.dual.restore_start(original, start)
        }
    }
}

/// The gap that the dual must close for the original to be within `gap`. Each is relative to its own
/// objective, and the dual's may be the larger by that gap.
pub(crate) fn gap_of_dual(gap: f64) -> f64 {
    if gap > 0.0 { 1.0 / (1.0 + 1.0 / gap) } else { 0.0 }
}

/// One block's part of a linking row.
struct Share {
    linking_row: usize,
    own_row: usize,
    /// The least and the most that the bounds of its columns allow.
    range: (f64, f64),
}

/// `problem` with its `linking_rows` shared out among the `blocks`, which are extended to match. The
/// new rows and columns come last, and values and duals are valid without theirs.
fn share_out(problem: &Problem, linking_rows: &[usize], blocks: &mut Blocks) -> Problem {
    let mut is_linking = vec![false; problem.rows()];
    linking_rows.iter().for_each(|&row| is_linking[row] = true);
    let mut shared = Problem { offset: problem.offset, ..Problem::default() };
    for (&lower, &upper) in problem.row_lower.iter().zip(&problem.row_upper) {
        shared.add_row(lower, upper);
    }
    let (mut shares, mut places, mut entries) = (Vec::new(), FxHashMap::default(), Vec::new());
    for column in 0..problem.columns() {
        let block = blocks.of_column[column];
        entries.extend(problem.matrix.entries(column));
        for (row, value) in entries.iter_mut().filter(|it| block.is_some() && is_linking[it.0]) {
            let place = *places.entry((*row, block)).or_insert_with(|| {
                let at_zero = |side: f64| if side.is_finite() { 0.0 } else { side };
                let (lower, upper) = (problem.row_lower[*row], problem.row_upper[*row]);
                let own_row = shared.add_row(at_zero(lower), at_zero(upper));
                blocks.of_row.push(block);
                shares.push(Share { linking_row: *row, own_row, range: (0.0, 0.0) });
                shares.len() - 1
            });
            let share = &mut shares[place];
            share.range.0 += *value * problem.column_side(column, *value);
            share.range.1 += *value * problem.column_side(column, -*value);
            *row = share.own_row;
        }
        let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
        shared.add_column(problem.cost[column], lower, upper, entries.drain(..));
    }
    for Share { linking_row, own_row, range: (least, most) } in shares {
        shared.add_column(0.0, least, most, [(linking_row, 1.0), (own_row, -1.0)]);
        blocks.of_column.push(None);
    }
    shared
}
