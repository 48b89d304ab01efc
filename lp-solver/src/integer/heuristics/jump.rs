//! Feasibility jump (Luteberget and Sartor): a local search for a first point, with no LP.
//!
//! A column of a violated row jumps to the value that most reduces the weighted violation. Where no
//! jump helps, the violated rows get more weight.

use crate::integer::numbers::{FEASIBILITY, floor};
use crate::integer::search::Search;

/// The work that it may take: a fixed part, and one for each entry of the matrix.
const WORK: u64 = 1_000_000;
const WORK_PER_ENTRY: u64 = 500;
/// The columns that are tried for each step.
const SAMPLE: usize = 25;

struct Walk {
    values: Vec<f64>,
    activities: Vec<f64>,
    weights: Vec<f64>,
    /// The violated rows, and some that no longer are.
    violated: Vec<usize>,
    is_listed: Vec<bool>,
}

/// Starts from the LP's point, rounded. True if it found a point.
pub(super) fn run(search: &mut Search<'_, '_>) -> bool {
    let (problem, mut values) = (&search.mip.problem, search.lp.values.clone());
    search.integers.iter().for_each(|&column| values[column] = values[column].round());
    let largest = |row: usize| {
        search.lp.rows[row].row.entries.iter().fold(1e-9, |most: f64, it| most.max(it.1.abs()))
    };
    let units: Vec<f64> = (0..problem.rows()).map(|row| 1.0 / largest(row)).collect();
    let (activities, weights) = (problem.matrix.times(&values), units.clone());
    let (violated, is_listed) = ((0..problem.rows()).collect(), vec![true; problem.rows()]);
    let mut walk = Walk { values, activities, weights, violated, is_listed };
    let violation = |row: usize, activity: f64| {
        (problem.row_lower[row] - activity).max(activity - problem.row_upper[row]).max(0.0)
    };
    let limit = search.domain.work + WORK + WORK_PER_ENTRY * problem.matrix.nonzeros() as u64;
    while search.domain.work < limit {
        walk.violated.retain(|&row| {
            walk.is_listed[row] = violation(row, walk.activities[row]) > FEASIBILITY / 10.0;
            walk.is_listed[row]
        });
        if walk.violated.is_empty() {
            return search.offer(&walk.values);
        }
        search.domain.work += 4 * walk.violated.len() as u64;
        let mut best = (1e-9, None);
        for _ in 0..SAMPLE {
            let row = walk.violated[search.random.below(walk.violated.len())];
            let entries = &search.lp.rows[row].row.entries;
            search.domain.work += 20;
            let Some(&(column, entry)) = entries.get(search.random.below(entries.len())) else {
                continue;
            };
            let activity = walk.activities[row];
            let wanted =
                (activity.clamp(problem.row_lower[row], problem.row_upper[row]) - activity) / entry;
            let whole = -floor(1e-9 - wanted.abs()) * wanted.signum();
            let ([lower, upper], value) = (search.domain.bounds(column), walk.values[column]);
            let step = (value + if search.mip.integer[column] { whole } else { wanted })
                .clamp(lower, upper)
                - value;
            let gain = |(row, entry): (usize, f64)| {
                let before = walk.activities[row];
                walk.weights[row] * (violation(row, before) - violation(row, before + entry * step))
            };
            if step != 0.0 {
                search.domain.work += 4 * problem.matrix.entries(column).len() as u64;
                let gain: f64 = problem.matrix.entries(column).map(gain).sum();
                best = if gain > best.0 { (gain, Some((column, step))) } else { best };
            }
        }
        let Some((column, step)) = best.1 else {
            walk.violated.iter().for_each(|&row| walk.weights[row] += units[row]);
            continue;
        };
        walk.values[column] += step;
        for (row, entry) in problem.matrix.entries(column) {
            walk.activities[row] += entry * step;
            if !std::mem::replace(&mut walk.is_listed[row], true) {
                walk.violated.push(row);
            }
        }
    }
    false
}
