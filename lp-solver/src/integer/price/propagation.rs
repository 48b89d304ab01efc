//! Bounds within the blocks that follow from the linking rows.
//!
//! With them, pricing makes no pattern that takes more of a row than is left of it.

use super::reformulation::{Class, Reformulation};
use super::restriction::{Restriction, Share};
use crate::integer::domain::{Bound, Side};
use crate::integer::numbers::{HUGE, is_violated, reach};
use crate::numerics::sparse::SparseMatrix;

const MAX_PASSES: usize = 3;

/// How far a row's least activity is below its upper side, and its greatest above its lower side.
#[derive(Clone, Copy)]
struct Room {
    slack: [f64; 2],
    /// How far its least activity is below its lower side.
    shortfall: f64,
    size: f64,
}

/// Tightens the bounds of the subclasses, and drops the empty ones. False if there is no point.
pub(super) fn propagate(model: &Reformulation, node: &mut Restriction, work: &mut u64) -> bool {
    node.subclasses.retain(|subclass| subclass.count > 0);
    for _ in 0..MAX_PASSES {
        let rooms = rooms(model, node);
        if rooms.iter().any(|room| room.slack.iter().any(|&slack| is_violated(slack, room.size))) {
            return false;
        }
        let mut has_changed = false;
        for subclass in &mut node.subclasses {
            let class = &model.classes[subclass.class];
            *work += 12 * (class.linking.nonzeros() + class.linking.columns()) as u64;
            for column in class.block.integer_columns() {
                let old = subclass.bounds[column];
                if old[0] >= old[1] {
                    continue;
                }
                let new = implied(model, class, column, old, &rooms);
                subclass.tighten(Bound::lower(column, new[0]));
                subclass.tighten(Bound::upper(column, new[1]));
                has_changed |= new != old;
            }
            if subclass.bounds.iter().any(|bounds| bounds[0] > bounds[1]) {
                return false;
            }
        }
        if !has_changed {
            break;
        }
    }
    true
}

fn rooms(model: &Reformulation, node: &Restriction) -> Vec<Room> {
    let master = &model.master.problem;
    let mut sums = vec![[0.0; 3]; master.rows()];
    let mut add = |row: usize, factor: f64, [lower, upper]: [f64; 2]| {
        let ends = if factor > 0.0 { [lower, upper] } else { [upper, lower] };
        for (at, end) in ends.into_iter().enumerate() {
            let is_missing = end.abs() >= HUGE;
            sums[row][at] +=
                if is_missing { [-f64::INFINITY, f64::INFINITY][at] } else { factor * end };
            sums[row][2] += if is_missing { 0.0 } else { (factor * end).abs() };
        }
    };
    let mut add_all = |matrix: &SparseMatrix, bounds: &[[f64; 2]], count: f64| {
        for (column, &bounds) in bounds.iter().enumerate().filter(|it| *it.1 != [0.0; 2]) {
            matrix.entries(column).for_each(|(row, entry)| add(row, count * entry, bounds));
        }
    };
    add_all(&master.matrix, &node.own, 1.0);
    for subclass in &node.subclasses {
        add_all(&model.classes[subclass.class].linking, &subclass.bounds, subclass.count as f64);
    }
    for Share { pattern, weight, .. } in &node.fixed {
        pattern.entries.iter().for_each(|&(row, entry)| add(row, entry, [*weight; 2]));
    }
    let room = |(row, [least, most, size]): (usize, [f64; 3])| {
        let (lower, upper) = (master.row_lower[row], master.row_upper[row]);
        let shortfall = if lower.is_finite() { lower - least } else { f64::INFINITY };
        Room { slack: [upper - least, most - lower], shortfall, size }
    };
    sums.into_iter().enumerate().map(room).collect()
}

/// The bounds of an integer `column` of one block.
fn implied(
    model: &Reformulation,
    class: &Class,
    column: usize,
    old: [f64; 2],
    rooms: &[Room],
) -> [f64; 2] {
    let mut new = old;
    for (row, entry) in class.linking.entries(column) {
        let Room { slack, size, .. } = rooms[row];
        for (weight, slack) in [(entry, slack[0]), (-entry, slack[1])] {
            if slack < weight.abs() * (old[1] - old[0]) {
                let side = Side::of_least(weight).other();
                let start = side.sign() * old[side.other() as usize];
                let limit = reach(start, weight.abs(), slack.max(0.0), size, true);
                new[side as usize] =
                    side.sign() * limit.min(side.sign() * new[side as usize]) + 0.0;
            }
        }
    }
    if let Some((row, entry)) = only_use(model, class, column) {
        // Beyond what meets that row alone, the column can fall at no loss.
        let enough = old[0] + (rooms[row].shortfall / entry).ceil().max(0.0);
        new[1] = new[1].min(enough.max(new[0]));
    }
    new
}

/// The column's entry in a covering row, if neither its cost nor any other row keeps it from falling.
fn only_use(model: &Reformulation, class: &Class, column: usize) -> Option<(usize, f64)> {
    let (block, master) = (&class.block.problem, &model.master.problem);
    let mut uses =
        class.linking.entries(column).filter(|it| master.row_side(it.0, it.1).is_finite());
    let only = uses.next().filter(|it| it.1 > 0.0 && master.row_upper[it.0].is_infinite())?;
    let is_free = |(row, entry): (usize, f64)| block.row_side(row, entry).is_infinite();
    (uses.next().is_none()
        && block.cost[column] >= 0.0
        && block.matrix.entries(column).all(is_free))
    .then_some(only)
}
