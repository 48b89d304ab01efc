//! The blocks that remain without some columns, and perhaps some rows.

use rustc_hash::FxHashMap;

use super::Stages;
use crate::prepare::structure::components::connected_parts_of;
use crate::{Blocks, Problem};

/// Blocks are taken for scenarios once this many have one size.
const MIN_REPEATS: usize = 3;

/// The other blocks join the first stage if they have up to this many columns for each linking one.
const OWN_COLUMNS_PER_LINKING: usize = 10;

/// The entries of each row outside the columns that are `linking`.
pub(super) fn row_lengths_without(problem: &Problem, linking: &[bool]) -> Vec<u32> {
    let mut lengths = vec![0; problem.rows()];
    for column in (0..problem.columns()).filter(|&column| !linking[column]) {
        problem.matrix.column(column).0.iter().for_each(|&row| lengths[row as usize] += 1);
    }
    lengths
}

/// The finest blocks without the `linking` columns, and the rows whose `lengths` without those are
/// at least `long`.
pub(super) fn stages_under(
    problem: &Problem,
    linking: &[bool],
    lengths: &[u32],
    long: u32,
) -> Stages {
    let is_outside = |row: usize| lengths[row] == 0 || lengths[row] >= long;
    Stages {
        blocks: connected_parts_of(problem, is_outside, |column| !linking[column]),
        linking_rows: (0..problem.rows()).filter(|&row| lengths[row] >= long).collect(),
    }
}

/// Moves the blocks that are no scenario's to the first stage.
///
/// A column of the first stage that is in no scenario's rows looks like any other, and makes a block
/// with its rows. The master could learn those rows only from feasibility cuts. Such a block is told
/// by its size, which the scenarios do not repeat.
pub(super) fn complete_first_stage(stages: &mut Stages) {
    let linking_columns = stages.linking_columns();
    let Blocks { count, of_row, of_column } = &mut stages.blocks;
    let mut sizes = vec![(0usize, 0usize); *count];
    of_row.iter().flatten().for_each(|&block| sizes[block as usize].0 += 1);
    of_column.iter().flatten().for_each(|&block| sizes[block as usize].1 += 1);
    let mut repeats = FxHashMap::<_, usize>::default();
    sizes.iter().for_each(|&size| *repeats.entry(size).or_default() += 1);
    let most_columns = repeats.iter().max_by_key(|&(size, times)| (size.1 * times, *size));
    let scenarios = most_columns.map_or(0, |(_, &times)| times);
    let is_odd: Vec<bool> = sizes.iter().map(|size| 2 * repeats[size] < scenarios).collect();
    let odd_columns: usize = sizes.iter().zip(&is_odd).filter(|it| *it.1).map(|it| it.0.1).sum();
    let most = (OWN_COLUMNS_PER_LINKING * linking_columns).min(of_column.len() / MIN_REPEATS);
    if scenarios < MIN_REPEATS || !(1..=most).contains(&odd_columns) {
        return;
    }
    *count = 0;
    let mut next = || {
        *count += 1;
        *count as u32 - 1
    };
    let numbers: Vec<_> = is_odd.iter().map(|is_odd| (!is_odd).then(&mut next)).collect();
    for block in of_row.iter_mut().chain(of_column) {
        *block = block.and_then(|old| numbers[old as usize]);
    }
}
