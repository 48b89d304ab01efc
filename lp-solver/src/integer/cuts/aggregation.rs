//! The rounding of each tight row, and of its sums with rows that cancel its continuous columns
//! that are far from their bounds (Marchand and Wolsey).

use super::Round;
use super::mixing::Mixing;
use crate::numerics::sort::Sort;

/// A sum has at most this many rows.
const MAX_ROWS: usize = 6;
/// A column or a row within this distance of a bound is at it.
const AT_BOUND: f64 = 1e-6;
/// The factor of a row is between this and its inverse.
const LARGEST_FACTOR: f64 = 1e4;

pub(super) fn separate(round: &mut Round<'_>) {
    let view = round.view;
    let is_inner =
        |&(column, _): &(usize, f64)| !view.integer[column] && view.distance(column) > AT_BOUND;
    let model_rows = &view.rows[..view.mip.problem.rows()];
    let inner: Vec<usize> = model_rows
        .iter()
        .map(|it| it.row.entries.iter().filter(|it| is_inner(it)).count())
        .collect();
    let mut starts: Vec<usize> = (0..model_rows.len())
        .filter(|&row| view.distance(view.columns + row) <= AT_BOUND)
        .collect();
    starts.sort_rising(|&row| inner[row]);
    let (mut uses, mut mixings) = (vec![0; model_rows.len()], <[Mixing; 2]>::default());
    for start in starts {
        let entries = &model_rows[start].row.entries;
        let can_matter =
            |&(column, _): &(usize, f64)| !view.integer[column] || view.is_fractional(column);
        round.work += entries.len() as u64;
        if round.is_spent() || !entries.iter().any(can_matter) {
            continue;
        }
        round.start_sum();
        round.add_to_sum(start, 1.0);
        let mut used = vec![start];
        loop {
            let [one, other] = &mut mixings;
            let has_cut = round.round_sum(1.0, Some(one)) | round.round_sum(-1.0, Some(other));
            if has_cut || used.len() >= MAX_ROWS {
                break;
            }
            let Some((row, factor)) = next_row(round, &used, &inner, &uses) else { break };
            round.add_to_sum(row, factor);
            used.push(row);
            uses[row] += 1;
        }
        for mixing in &mut mixings {
            round.mix(mixing);
            mixing.clear();
        }
    }
}

/// A tight row that cancels the column farthest from its bounds, with its factor.
fn next_row(
    round: &mut Round<'_>,
    used: &[usize],
    inner: &[usize],
    uses: &[u32],
) -> Option<(usize, f64)> {
    let (view, mut best, mut farthest) = (round.view, None, AT_BOUND);
    for (column, weight, size) in round.rounding.sum.iter() {
        let is_continuous = column < view.columns && !view.integer[column];
        if !is_continuous || weight.abs() <= 1e-9 * size || view.distance(column) <= farthest {
            continue;
        }
        let entries = view.mip.problem.matrix.entries(column);
        round.work += 5 * entries.len() as u64;
        let usable = entries.map(|(row, entry)| (row, -weight / entry)).filter(|&(row, factor)| {
            (1.0 / LARGEST_FACTOR..LARGEST_FACTOR).contains(&factor.abs())
                && view.distance(view.columns + row) <= AT_BOUND
                && !used.contains(&row)
        });
        let rank =
            |&(row, _): &(usize, f64)| (!view.rows[row].row.is_equation(), inner[row], uses[row]);
        if let Some(found) = usable.min_by_key(rank) {
            (best, farthest) = (Some(found), view.distance(column));
        }
    }
    best
}
