//! Parts of a problem that share no row. One tree for all would be as large as the product of
//! theirs, so all but the largest are solved alone, and fixed at their optima.

use super::{Knowledge, run};
use crate::Problem;
use crate::integer::goal::{Ending, Goal, TIE};
use crate::integer::judge::Judge;
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::presolve::Infeasible;
use crate::integer::witness::Witness;
use crate::integer::{OPTIMAL_GAP, Request};
use crate::numerics::sort::Sort;
use crate::prepare::structure::blocks_under;

/// A part gets this much work, or as much as the whole search has taken so far. If it does not end,
/// the tree gets as much again before the next try, so that it finds points of the whole meanwhile.
const PART_WORK: u64 = 1_000_000_000;
/// The errors of the parts' optima must be within this share of the gap that counts as closed.
const ERROR_SHARE: f64 = 0.05;

pub(super) struct Parts {
    are_sought: bool,
    /// Not if a gap will do, which the tree may reach long before a hard part is solved.
    are_retried: bool,
    /// How far the fixed parts' objectives may be above their optima, together.
    pub error: f64,
    /// The work at which the search is to begin again, for parts that did not end.
    pub due: u64,
}

/// The rows and the columns of one part.
#[derive(Clone, Default)]
struct Part {
    rows: Vec<usize>,
    columns: Vec<usize>,
    integers: usize,
}

impl Parts {
    /// A search that tells ties apart has no room for the parts' errors.
    pub fn new(goal: &Goal) -> Self {
        let are_sought = goal.is_main && goal.tolerance > TIE && !goal.takes_any;
        Self { are_sought, are_retried: goal.gap <= OPTIMAL_GAP, ..Self::none() }
    }

    pub fn none() -> Self {
        Self { are_sought: false, are_retried: false, error: 0.0, due: u64::MAX }
    }

    /// Whether the parts' objectives cancel so far in this one that their errors leave a gap.
    pub fn are_too_inexact(&self, objective: f64) -> bool {
        self.error > ERROR_SHARE * OPTIMAL_GAP * objective.abs().max(1.0)
    }

    /// Fixes the columns of the parts that it can solve. True if there were any.
    pub fn fix(
        &mut self,
        mip: &mut Mip,
        witness: &mut Option<Witness>,
        monitor: &mut Monitor,
    ) -> Result<bool, Infeasible> {
        self.due = u64::MAX;
        let (mut has_fixed, budget) = (false, PART_WORK.max(monitor.work));
        for part in if self.are_sought { smaller_parts(mip) } else { Vec::new() } {
            let (own, mut inner) = (part.extract(mip), monitor.inner(u64::MAX, budget));
            let select =
                |it: &Witness| part.columns.iter().map(|&at| it.values[at]).collect::<Vec<_>>();
            let known = witness.as_ref().map(|it| Witness::new(&own, &select(it)));
            let knowledge = Knowledge { witness: known, ..Knowledge::default() };
            let mut judge = Judge::new(&own, &Request::new(&[]), &inner.control_for_lp());
            let ended =
                run(&mut judge, &Goal::of_part(f64::INFINITY, TIE, 0), knowledge, &mut inner);
            monitor.absorb(&inner);
            match (ended, judge.best()) {
                (Ok((Ending::Finished, f64::INFINITY)), None) => return Err(Infeasible),
                (Ok((Ending::Finished, bound)), Some(best))
                    if best.objective - bound <= 2.0 * TIE * best.objective.abs().max(1.0) =>
                {
                    for (&column, &value) in part.columns.iter().zip(&best.point.values) {
                        mip.set_bounds(column, value, value);
                        witness.iter_mut().for_each(|it| it.values[column] = value);
                    }
                    // The point has been verified, and presolve might judge its rounding otherwise.
                    for &row in &part.rows {
                        mip.problem.row_lower[row] = f64::NEG_INFINITY;
                        mip.problem.row_upper[row] = f64::INFINITY;
                    }
                    self.error += best.objective - bound;
                    has_fixed = true;
                }
                (Ok((Ending::Stopped(_), _)), _) => {
                    self.due = if self.are_retried { 2 * monitor.work } else { u64::MAX };
                    break;
                }
                _ => {}
            }
        }
        Ok(has_fixed)
    }
}

/// The parts with integer columns, from the smallest on, and without the largest.
fn smaller_parts(mip: &Mip) -> Vec<Part> {
    let blocks = blocks_under(&mip.problem, &vec![false; mip.problem.rows()]);
    let mut parts = vec![Part::default(); blocks.count];
    for (row, block) in blocks.of_row.iter().enumerate() {
        block.iter().for_each(|&block| parts[block as usize].rows.push(row));
    }
    for (column, block) in blocks.of_column.iter().enumerate() {
        let Some(part) = block.map(|block| &mut parts[block as usize]) else { continue };
        part.columns.push(column);
        part.integers += usize::from(mip.integer[column]);
    }
    parts.retain(|part| part.integers > 0);
    parts.sort_rising(|part| part.integers);
    parts.pop();
    parts
}

impl Part {
    fn extract(&self, mip: &Mip) -> Mip {
        let (whole, mut problem) = (&mip.problem, Problem::default());
        for &row in &self.rows {
            problem.add_row(whole.row_lower[row], whole.row_upper[row]);
        }
        for &column in &self.columns {
            let place =
                |row| self.rows.binary_search(&row).expect("the part has its columns' rows");
            let entries = whole.matrix.entries(column).map(|(row, entry)| (place(row), entry));
            let (lower, upper) = mip.bounds(column);
            problem.add_column(whole.cost[column], lower, upper, entries);
        }
        let select = |flags: &[bool]| self.columns.iter().map(|&column| flags[column]).collect();
        Mip { problem, integer: select(&mip.integer), implied: select(&mip.implied) }
    }
}
