//! The obvious choices of linking rows, each tried in one pass over the columns.
//!
//! Most models that decompose well do so along one of these, and then the matrix never has to be
//! transposed.

use crate::{Blocks, Problem};

/// Rows this many times longer than all shorter ones are of another kind.
const MIN_GAP: f64 = 1.5;

/// Beyond this share of linking rows, the master is most of the problem.
const MAX_LINKING: f64 = 0.3;

const LINKING_ROW: u32 = u32::MAX;

/// The length of the rows just above the widest gap in the `lengths`.
pub(super) fn long_row(lengths: &[u32]) -> Option<u32> {
    let mut rows_of_length = vec![0u32; *lengths.iter().max()? as usize + 1];
    lengths.iter().for_each(|&length| rows_of_length[length as usize] += 1);
    let present = rows_of_length.iter().enumerate().skip(1).filter(|(_, rows)| **rows > 0).rev();
    let (mut longer, mut widest) = (0.0, (MIN_GAP, None));
    for ((length, &rows), (shorter, _)) in present.clone().zip(present.skip(1)) {
        longer += f64::from(rows);
        // Among short rows, an entry or two more or less means nothing.
        let gap = length as f64 / (shorter + 2) as f64;
        if gap > widest.0 && longer <= MAX_LINKING * lengths.len() as f64 {
            widest = (gap, Some(length as u32));
        }
    }
    widest.1
}

/// Marks the rows that `links` picks and the empty ones, unless the former are too many.
pub(super) fn linking_rows(lengths: &[u32], links: impl Fn(usize) -> bool) -> Option<Vec<bool>> {
    let picked = (0..lengths.len()).filter(|&row| links(row)).count();
    let marks = || (0..lengths.len()).map(|row| lengths[row] == 0 || links(row)).collect();
    (picked as f64 <= MAX_LINKING * lengths.len() as f64).then(marks)
}

/// `blocks` with the linking rows that touch just one block moved into it, if there are any.
pub(super) fn with_local_rows_moved(
    problem: &Problem,
    lengths: &[u32],
    blocks: &Blocks,
) -> Option<Blocks> {
    let is_linking = |(block, &length): (&Option<u32>, &u32)| block.is_none() && length > 0;
    let mut may_be_local: Vec<bool> = blocks.of_row.iter().zip(lengths).map(is_linking).collect();
    let mut remaining = may_be_local.iter().filter(|&&may_be_local| may_be_local).count();
    let mut touched = vec![None; problem.rows()];
    for (column, &block) in blocks.of_column.iter().enumerate() {
        let rows = problem.matrix.column(column).0;
        // A slack column can follow its row.
        for &row in rows.iter().filter(|_| block.is_some() || rows.len() > 1) {
            let row = row as usize;
            if may_be_local[row]
                && block.is_none_or(|block| *touched[row].get_or_insert(block) != block)
            {
                (may_be_local[row], remaining) = (false, remaining - 1);
            }
        }
        // A row of several blocks is soon seen in two, so this is seldom a whole pass.
        if remaining == 0 {
            return None;
        }
    }
    let is_inner = |row: usize| may_be_local[row] && touched[row].is_some();
    let links = |row: usize| blocks.of_row[row].is_none() && !is_inner(row);
    (0..problem.rows()).any(is_inner).then(|| connected_parts(problem, links))
}

/// The finest blocks, however few, under exactly the rows that are marked as `linking`.
pub fn blocks_under(problem: &Problem, linking: &[bool]) -> Blocks {
    connected_parts(problem, |row| linking[row])
}

/// The connected parts of the rows that do not link, numbered in the order of their first rows.
pub(super) fn connected_parts(problem: &Problem, links: impl Fn(usize) -> bool) -> Blocks {
    connected_parts_of(problem, links, |_| true)
}

/// Likewise, where only the columns that `joins` picks connect rows. The others are in no block.
pub(super) fn connected_parts_of(
    problem: &Problem,
    links: impl Fn(usize) -> bool,
    joins: impl Fn(usize) -> bool,
) -> Blocks {
    // A union-find forest in which a parent comes before its children.
    let alone = |row| if links(row) { LINKING_ROW } else { row as u32 };
    let mut parent: Vec<u32> = (0..problem.rows()).map(alone).collect();
    let join_rows = |column| {
        let mut joined = LINKING_ROW;
        let rows = if joins(column) { problem.matrix.column(column).0 } else { &[] };
        for &row in rows {
            if parent[row as usize] != LINKING_ROW {
                let root = find(&mut parent, row);
                if joined != LINKING_ROW {
                    parent[root.max(joined) as usize] = root.min(joined);
                }
                joined = root.min(joined);
            }
        }
        (joined != LINKING_ROW).then_some(joined)
    };
    let mut of_column: Vec<Option<u32>> = (0..problem.columns()).map(join_rows).collect();

    // Each parent is replaced by its block's number.
    let mut count = 0;
    for row in 0..parent.len() {
        if parent[row] == row as u32 {
            parent[row] = count;
            count += 1;
        } else if parent[row] != LINKING_ROW {
            parent[row] = parent[parent[row] as usize];
        }
    }
    of_column.iter_mut().flatten().for_each(|row| *row = parent[*row as usize]);
    let of_row = parent.iter().map(|&block| (block != LINKING_ROW).then_some(block)).collect();
    Blocks { count: count as usize, of_row, of_column }
}

fn find(parent: &mut [u32], mut row: u32) -> u32 {
    loop {
        let above = parent[row as usize];
        let top = parent[above as usize];
        if top == above {
            return top;
        }
        parent[row as usize] = top;
        row = top;
    }
}
