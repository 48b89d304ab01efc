//! A short search of the problem with most integer columns fixed.
//!
//! The share that is fixed adapts. It falls after a search that ends with nothing, and rises after
//! one that does not end.

use super::{Turn, diving};
use crate::ColumnIndex;
use crate::integer::branching::roundings;
use crate::integer::cuts::KnownCuts;
use crate::integer::domain::Bound;
use crate::integer::goal::{Ending, Goal};
use crate::integer::judge::Judge;
use crate::integer::numbers::fractionality;
use crate::integer::search::{self, Knowledge, Search};
use crate::numerics::sort::Sort;

/// The first run fixes at least this share, and no run starts with less than the second.
const FIRST_RATE: f64 = 0.6;
const LEAST_RATE: f64 = 0.25;
/// The factors of the free share after a search that ended with nothing, and one that did not end.
const WIDER: f64 = 1.5;
const NARROWER: f64 = 0.7;
const NODES: u64 = 500;

/// The bounds that the neighbourhood gives a column, at the LP's present point.
pub(super) type Range = fn(&Search<'_, '_>, usize) -> [f64; 2];

pub(super) fn explore(search: &mut Search<'_, '_>, turn: &mut Turn, range: Range) {
    let is_open = |&column: &usize| {
        let [lower, upper] = search.domain.global_bounds(column);
        lower < upper && !search.mip.implied[column]
    };
    let open: Vec<usize> = search.integers.iter().copied().filter(is_open).collect();
    let rate = |search: &Search<'_, '_>| {
        open.iter().filter(|&&at| search.domain.is_fixed(at)).count() as f64
            / open.len().max(1) as f64
    };
    loop {
        restrict(search, &open, range, turn.fixing_rate.unwrap_or(1.0));
        let is_enough = rate(search) >= turn.fixing_rate.unwrap_or(FIRST_RATE);
        if is_enough || search.must_stop(turn.work_limit) || !round_some(search) {
            break;
        }
    }
    let rate = rate(search);
    if rate < LEAST_RATE {
        return;
    }
    let factor = match search_within_bounds(search, turn.work_limit) {
        (true, Ending::Finished) => 1.0,
        (false, Ending::Finished) => WIDER,
        _ => NARROWER,
    };
    let free = 1.0 - turn.fixing_rate.map_or(rate, |wanted| wanted.min(rate).max(wanted - 0.1));
    turn.fixing_rate = Some((1.0 - factor * free.max(0.005)).max(LEAST_RATE + 0.05));
}

/// Gives the `open` columns their ranges until a share of `rate` is fixed. Those that the LP holds
/// most firmly come first.
fn restrict(search: &mut Search<'_, '_>, open: &[usize], range: Range, rate: f64) {
    let mut wishes = Vec::new();
    for &column in open.iter().filter(|&&column| !search.domain.is_fixed(column)) {
        let firmness = search.lp.simplex.reduced_cost(ColumnIndex(column)).abs() + 1e-9;
        wishes.push((firmness * (0.2 + search.random.unit()), column, range(search, column)));
    }
    wishes.sort_falling(|it| it.0);
    search.domain.work += 100 * wishes.len() as u64;
    let (mut fixed, wanted) = (open.len() - wishes.len(), rate * open.len() as f64);
    for (_, column, [from, to]) in wishes {
        let ([lower, upper], mark) = (search.domain.bounds(column), search.domain.mark());
        if fixed as f64 >= wanted {
            break;
        }
        let ends = [Bound::lower(column, from.min(upper)), Bound::upper(column, to.max(lower))];
        if !ends.into_iter().all(|bound| search.domain.holds(bound) || search.domain.decide(bound))
        {
            search.domain.undo(mark);
        }
        let is_new = |bound: &Bound| {
            search.domain.is_fixed(bound.column()) && open.binary_search(&bound.column()).is_ok()
        };
        fixed += search.domain.changes_since(mark).filter(is_new).count();
    }
}

/// Rounds the tenth of the fractional columns that are nearest to whole, and solves again. If that
/// fails, the bounds are as before.
fn round_some(search: &mut Search<'_, '_>) -> bool {
    let rated = search.fractional().into_iter().map(|column| {
        let value = search.lp.values[column];
        let goal = search.points.best.as_ref().map_or(value.round(), |best| best[column]);
        (fractionality(value), roundings(column, value)[usize::from(goal < value)])
    });
    let mut rated: Vec<(f64, Bound)> = rated.collect();
    rated.sort_rising(|it| it.0);
    diving::round_together(search, &rated[..rated.len().div_ceil(10)])
}

/// Whether it found a better point, and how it ended.
fn search_within_bounds(search: &mut Search<'_, '_>, work_limit: u64) -> (bool, Ending) {
    let mut part = search.mip.clone();
    for &column in &search.integers {
        let [lower, upper] = search.domain.bounds(column);
        part.set_bounds(column, lower, upper);
    }
    let outer = search.points.goal;
    let goal = Goal {
        cutoff: search.points.cutoff,
        nesting: outer.nesting + 1,
        presolves: true,
        gap: 0.0,
        is_main: false,
        ..*outer
    };
    let work = work_limit.saturating_sub(search.work());
    let mut monitor = search.monitor.inner(NODES, work);
    let mut judge = Judge::provisional(&part, &monitor.control_for_lp());
    let (pseudocosts, cuts) = (Some(search.pseudocosts.clone()), KnownCuts::of(&search.lp));
    let knowledge = Knowledge { pseudocosts, cuts, ..Knowledge::default() };
    let ending = search::run(&mut judge, &goal, knowledge, &mut monitor);
    search.monitor.absorb(&monitor);
    let has_improved = judge.best().is_some_and(|best| search.offer(&best.point.values));
    (has_improved, ending.map_or(Ending::Finished, |it| it.0))
}
