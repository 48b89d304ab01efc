//! Diving: round one column, solve the LP again, and go on, with one step back after a failure.

use super::{Turn, rounding};
use crate::Control;
use crate::integer::branching::roundings;
use crate::integer::domain::Bound;
use crate::integer::search::Search;
use crate::methods::simplex::{Reoptimized, Status};
use crate::numerics::sort::Sort;

/// A dive ends after so many roundings that had to be reversed.
const MAX_REVERSALS: u32 = 20;
/// After so many steps their cost is known. A dive that would then run out of work rounds several
/// columns in a step, but no more than this part of the fractional ones.
const TRIAL_STEPS: u64 = 3;
const LARGEST_BATCH_PART: usize = 6;
/// An LP in a dive gets this many pivots, and one for each row.
const PIVOTS: u64 = 1000;

/// Which rounding comes next. The runs take these in turn.
#[derive(Clone, Copy)]
enum Guide {
    /// The least cost for each row that the column is in, which suits covering and partitioning.
    Length,
    /// Where the other direction is expected to cost much more.
    Pseudocosts,
    /// The direction that the fewest rows object to.
    Locks,
    /// Towards the best point, or else upwards.
    Best,
}

const GUIDES: [Guide; 4] = [Guide::Best, Guide::Pseudocosts, Guide::Length, Guide::Locks];

pub(super) fn run(search: &mut Search<'_, '_>, turn: &mut Turn) {
    let (guide, mut reversals) = (GUIDES[turn.runs as usize % GUIDES.len()], 0);
    let (started, mut steps) = (search.work(), 0);
    while !search.must_stop(turn.work_limit) && reversals < MAX_REVERSALS {
        let rated = search.fractional().into_iter().map(|column| guide.rate(search, column));
        let mut rated: Vec<(f64, Bound)> = rated.collect();
        rated.sort_rising(|it| it.0);
        let Some(&(_, bound)) = rated.first() else {
            search.offer(&search.lp.values.clone());
            return;
        };
        let work = search.work();
        let steps_left = turn.work_limit.saturating_sub(work) * steps / (work - started).max(1);
        let batch = if steps < TRIAL_STEPS { 1 } else { rated.len() / (1 + steps_left as usize) };
        let batch = batch.min(rated.len() / LARGEST_BATCH_PART);
        steps += 1;
        if batch < 2 || !round_together(search, &rated[..batch]) {
            let mark = search.domain.mark();
            if !(search.decide(bound) && resolve(search)) {
                search.domain.undo(mark);
                reversals += 1;
                if !(search.decide(bound.negated()) && resolve(search)) {
                    return;
                }
            }
        }
        rounding::by_locks(search);
    }
}

/// Sets those of the `rated` bounds that propagation allows, and solves. If that fails, the bounds
/// are as before.
pub(super) fn round_together(search: &mut Search<'_, '_>, rated: &[(f64, Bound)]) -> bool {
    let start = search.domain.mark();
    for &(_, bound) in rated {
        let mark = search.domain.mark();
        if !search.decide(bound) {
            search.domain.undo(mark);
        }
    }
    let is_solved = search.domain.mark() != start && resolve(search);
    if !is_solved {
        search.domain.undo(start);
    }
    is_solved
}

/// Whether the LP has an optimum below the cutoff, which has then been read.
pub(super) fn resolve(search: &mut Search<'_, '_>) -> bool {
    let iteration_limit = Some(PIVOTS + search.lp.rows.len() as u64);
    let control = Control { iteration_limit, ..search.monitor.control_for_lp() };
    let cutoff = search.points.cutoff;
    match search.lp.solve(&mut search.domain, cutoff, &control) {
        Reoptimized::Finished(Status::Optimal) if search.lp.simplex.objective() <= cutoff => {
            search.lp.read_values();
            true
        }
        other => {
            // For the clause that it teaches.
            search.prove_ending(other);
            false
        }
    }
}

impl Guide {
    /// A rounding of the column, and its rank: the least is taken.
    fn rate(self, search: &Search<'_, '_>, column: usize) -> (f64, Bound) {
        let value = search.lp.values[column];
        let ways = roundings(column, value);
        let moves = ways.map(|bound| (bound.value - value).abs());
        let ranks = match self {
            Self::Length => {
                let problem = &search.mip.problem;
                let (cost, rows) = (problem.cost[column], problem.matrix.entries(column).len());
                let rank = |at: usize| (cost.abs() + 1e-6) * moves[at] / (rows + 1) as f64;
                if cost >= 0.0 { [rank(0), f64::INFINITY] } else { [f64::INFINITY, rank(1)] }
            }
            Self::Pseudocosts => {
                let gains = search.pseudocosts.gains(column, value).map(|gain| gain + 1e-6);
                [0, 1].map(|at| gains[at] / gains[1 - at] * moves[at].sqrt())
            }
            Self::Locks => match search.locks[column] {
                [0, _] | [_, 0] => moves.map(|it| 1e6 + it),
                [down, up] => [f64::from(up) + moves[0], f64::from(down) + moves[1]],
            },
            Self::Best => match search.points.best.as_ref().is_none_or(|best| best[column] > value)
            {
                true => [moves[0], f64::INFINITY],
                false => [f64::INFINITY, moves[1]],
            },
        };
        let way = usize::from(ranks[1] < ranks[0]);
        (ranks[way], ways[way])
    }
}
