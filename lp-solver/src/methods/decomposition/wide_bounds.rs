//! Bounds that are far beyond all other numbers of a problem, such as `x <= 1e10` for "no limit".
//!
//! An extreme point at such a bound enters the master with huge entries and a tiny weight, and the
//! weight's rounding errors ruin the point. So the blocks are solved without these bounds, and
//! offer a ray in place of that point. If the answer violates one, the solve is repeated with it.

use rustc_hash::FxHashSet;

use crate::numerics::tolerance::{CANCELLED, PRIMAL};
use crate::prepare::structure::{Part, Split};
use crate::{Blocks, ColumnIndex, Outcome, Problem, RowIndex, Variable};

/// A bound is wide if it is this many times the usual right-hand side away from the value nearest
/// zero. A weight has about nine good digits, and the point needs the rest.
const WIDTH_RATIO: f64 = 1e5;

/// After this many repeats, every bound is put back.
const MAX_REPEATS: u32 = 3;

pub(super) struct WideBounds {
    /// The distance from which a bound is wide.
    width: f64,
    /// Those whose bounds an answer has violated.
    restored: FxHashSet<Variable>,
    repeats: u32,
    /// Whether the problem had any at first.
    pub exist: bool,
}

impl WideBounds {
    pub fn of(problem: &Problem, blocks: &Blocks) -> Self {
        let sides = |row: usize| [problem.row_lower[row].abs(), problem.row_upper[row].abs()];
        let finite = |row| sides(row).into_iter().filter(|side| side.is_normal());
        let linking = (0..problem.rows()).filter(|&row| blocks.of_row[row].is_none());
        let usual = linking.flat_map(finite).fold(1.0, f64::max);
        let (width, restored) = (WIDTH_RATIO * usual, FxHashSet::default());
        let mut wide = Self { width, restored, repeats: 0, exist: false };
        if wide.all(problem, blocks).next().is_some() {
            let mut all: Vec<f64> = (0..problem.rows()).flat_map(finite).chain([usual]).collect();
            let quartile = all.len() / 4;
            let typical = *all.select_nth_unstable_by(quartile, f64::total_cmp).1;
            wide.width = WIDTH_RATIO * usual.max(typical);
            let exist = wide.all(problem, blocks).next().is_some();
            wide.exist = exist;
        }
        wide
    }

    /// A block of `problem`, without its wide bounds.
    pub fn part(&self, problem: &Problem, split: &Split, block: usize) -> Part {
        let mut part = split.part(problem, block);
        self.relax(&mut part.problem, split.columns(Some(block)), split.rows(Some(block)));
        part
    }

    /// The master of `problem`, without the wide bounds of its own columns.
    pub fn master(&self, problem: &Problem, split: &Split) -> Problem {
        let mut master = split.master(problem);
        self.relax(&mut master, split.columns(None), &[]);
        master
    }

    /// Drops the wide bounds of a `part`, which has these `columns` and `rows` of the whole.
    fn relax(&self, part: &mut Problem, columns: &[u32], rows: &[u32]) {
        if self.exist {
            let columns = columns.iter().map(|&at| ColumnIndex(at as usize).into());
            let rows = rows.iter().map(|&at| RowIndex(at as usize).into());
            let lower = part.column_lower.iter_mut().chain(&mut part.row_lower);
            let bounds = lower.zip(part.column_upper.iter_mut().chain(&mut part.row_upper));
            for (variable, (lower, upper)) in columns.chain(rows).zip(bounds) {
                [*lower, *upper] = self.relaxed(variable, [*lower, *upper]);
            }
        }
    }

    /// The rows and columns whose wide bounds the point or the ray of `outcome` violates.
    pub fn violated(&self, problem: &Problem, blocks: &Blocks, outcome: &Outcome) -> Vec<Variable> {
        let Some(values) = outcome.values().filter(|_| self.exist) else { return Vec::new() };
        let ray = if let Outcome::Unbounded { ray, .. } = outcome { Some(&ray[..]) } else { None };
        let activities = problem.matrix.times(values);
        let changes = ray.map(|ray| (ray, problem.matrix.times(ray)));
        let largest = ray.iter().flat_map(|ray| *ray).fold(0.0, |most, step| step.abs().max(most));
        let is_violated = |&(variable, [lower, upper]): &(Variable, [f64; 2])| {
            let of = |columns: &[f64], rows: &[f64]| match variable {
                Variable::Column(ColumnIndex(at)) => columns[at],
                Variable::Row(RowIndex(at)) => rows[at],
            };
            let value = of(values, &activities);
            let step = changes.as_ref().map_or(0.0, |(columns, rows)| of(columns, rows));
            let ahead = if step > 0.0 { upper } else { lower };
            (lower - value).max(value - upper) > PRIMAL
                || (step.abs() > CANCELLED * largest && ahead.is_finite())
        };
        self.all(problem, blocks).filter(is_violated).map(|(variable, _)| variable).collect()
    }

    /// Puts back the bounds of the `violated` rows and columns, or in the end all of them.
    pub fn restore(&mut self, violated: Vec<Variable>) {
        self.restored.extend(violated);
        self.repeats += 1;
        self.exist &= self.repeats < MAX_REPEATS;
    }

    /// The columns and the blocks' rows that have a wide bound, with their bounds.
    fn all<'a>(
        &'a self,
        problem: &'a Problem,
        blocks: &'a Blocks,
    ) -> impl Iterator<Item = (Variable, [f64; 2])> + 'a {
        let columns = (0..problem.columns()).map(|at| {
            (ColumnIndex(at).into(), [problem.column_lower[at], problem.column_upper[at]])
        });
        let rows = (0..problem.rows()).filter(|&at| blocks.of_row[at].is_some());
        let rows =
            rows.map(|at| (RowIndex(at).into(), [problem.row_lower[at], problem.row_upper[at]]));
        columns.chain(rows).filter(|&(variable, bounds)| self.relaxed(variable, bounds) != bounds)
    }

    fn relaxed(&self, variable: Variable, [lower, upper]: [f64; 2]) -> [f64; 2] {
        let is_wide = |distance: f64| {
            distance >= self.width && distance.is_finite() && !self.restored.contains(&variable)
        };
        [
            if is_wide(upper.min(0.0) - lower) { f64::NEG_INFINITY } else { lower },
            if is_wide(upper - lower.max(0.0)) { f64::INFINITY } else { upper },
        ]
    }
}
