//! Rounding the LP's point: where no row objects, or one column at a time with propagation.

use super::Turn;
use crate::integer::domain::Bound;
use crate::integer::numbers::{INTEGRALITY, fractionality};
use crate::integer::search::{Search, Solved};
use crate::numerics::sort::Sort;

/// Rounds each column the way that no row can object to, if all have such a way.
pub(super) fn by_locks(search: &mut Search<'_, '_>) {
    let mut values = search.lp.values.clone();
    for &column in &search.integers {
        values[column] = match search.locks[column] {
            _ if fractionality(values[column]) <= INTEGRALITY => continue,
            [0, 0] if search.mip.problem.cost[column] < 0.0 => values[column].ceil(),
            [0, _] => values[column].floor(),
            [_, 0] => values[column].ceil(),
            _ => return,
        };
    }
    search.offer(&values);
}

/// Fixes the columns in turn, the most decided first, and then solves for the continuous ones.
pub(super) fn with_propagation(search: &mut Search<'_, '_>, turn: &mut Turn) {
    let (point, mut order) = (search.lp.values.clone(), search.integers.clone());
    order.retain(|&column| !search.domain.is_fixed(column));
    // A column at zero comes last, as the others' roundings may need it.
    let rank =
        |at: usize| if point[at].abs() <= INTEGRALITY { 1.0 } else { fractionality(point[at]) };
    order.sort_rising(|&it| rank(it));
    for column in order {
        let value = match search.locks[column] {
            [0, _] => (point[column] + INTEGRALITY).floor(),
            [_, 0] => (point[column] - INTEGRALITY).ceil(),
            _ => point[column].round(),
        };
        if !fix_near(search, column, value, point[column]) || search.domain.work > turn.work_limit {
            return;
        }
    }
    let control = search.monitor.control_for_lp();
    if let Solved::Optimal { .. } = search.solve_lp(search.points.cutoff, &control) {
        search.offer(&search.lp.values.clone());
    }
}

/// Fixes a column as near to `value` as its bounds allow, or else one step towards `other`.
fn fix_near(search: &mut Search<'_, '_>, column: usize, value: f64, other: f64) -> bool {
    let ([lower, upper], mark) = (search.domain.bounds(column), search.domain.mark());
    let value = value.clamp(lower, upper);
    if lower == upper || search.domain.fix(column, value) {
        return true;
    }
    search.domain.undo(mark);
    let is_up = value == lower || (value < upper && other > value);
    let bound =
        if is_up { Bound::lower(column, value + 1.0) } else { Bound::upper(column, value - 1.0) };
    search.domain.decide(bound) && {
        let value = search.domain.bounds(column)[bound.side as usize];
        search.domain.fix(column, value)
    }
}
