//! Permutations of the columns that map the problem to itself, and rows that break them.
//!
//! If some permutation takes a *leader* to each column of its orbit, then some optimum has its largest
//! value of the orbit at the leader. The same holds for the next leader, with the permutations that
//! leave the earlier ones in place. These are the Schreier-Sims cuts (Liberti and Ostrowski).
//!
//! | Part | Job |
//! | --- | --- |
//! | `partition` | Cells of the rows and columns that the entries do not tell apart |
//! | `automorphisms` | The search for permutations, each checked on the problem itself |

mod automorphisms;
mod partition;
#[cfg(test)]
mod tests;

use super::mip::{Mip, Row, append_rows};
use super::monitor::Monitor;
use super::witness::Witness;
use automorphisms::{Group, Level};

/// The work of the search: a fixed part, and one for each entry of the matrix.
const WORK: u64 = 10_000_000;
const WORK_PER_ENTRY: u64 = 500;
/// It adds at most this many rows, and as many as the problem has.
const SPARE_ROWS: usize = 200;

/// Adds rows that some optimum meets, and moves the `witness` there. True if there are any.
pub(super) fn add_rows(
    mip: &mut Mip,
    mut witness: Option<&mut Witness>,
    monitor: &mut Monitor,
) -> bool {
    let work_limit = WORK + WORK_PER_ENTRY * mip.problem.matrix.nonzeros() as u64;
    let group = Group::of(mip, work_limit);
    monitor.work += group.work;
    let mut rows = Vec::new();
    for level in &group.levels {
        if rows.len() + level.orbit.len() > SPARE_ROWS + mip.problem.rows() {
            break;
        }
        let below = |&other: &usize| Row::at_most(vec![(other, 1.0), (level.leader, -1.0)], 0.0);
        rows.extend(level.orbit.iter().map(below));
        witness.iter_mut().for_each(|it| raise_leader(&mut it.values, level, &group));
    }
    append_rows(&mut mip.problem, &rows);
    !rows.is_empty()
}

/// Permutes `values` so that the leader has the largest of its orbit.
fn raise_leader(values: &mut [f64], level: &Level, group: &Group) {
    let generators = &group.generators[..level.generators];
    let mut best = level.leader;
    level.orbit.iter().for_each(|&it| best = if values[it] > values[best] { it } else { best });
    // For each column that was reached: the generator that takes it one step nearer to the leader.
    let mut steps = vec![None; values.len()];
    let mut reached = vec![level.leader];
    while let Some(column) = reached.pop() {
        for moves in generators {
            let source = moves.iter().find(|it| it.1 == column).map(|it| it.0);
            if let Some(source) = source.filter(|&it| it != level.leader && steps[it].is_none()) {
                steps[source] = Some((moves, column));
                reached.push(source);
            }
        }
    }
    while let Some((moves, next)) = steps[best] {
        let before = values.to_vec();
        moves.iter().for_each(|&(from, to)| values[to] = before[from]);
        best = next;
    }
}
