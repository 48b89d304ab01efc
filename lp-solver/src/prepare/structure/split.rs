//! Cutting a problem into its master and its blocks.

use std::hint::black_box;

use crate::numerics::accumulator::Accumulator;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::threads::Threads;
use crate::{BlockUse, Blocks, Problem};

/// One block, in its own indices.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    /// The block's rows and columns.
    pub problem: Problem,
    /// The entries of its columns in the master's rows.
    pub linking: SparseMatrix,
}

/// The rows and columns of the master and of each block, in increasing order.
#[derive(Clone, Debug)]
pub struct Split {
    rows: Members,
    columns: Members,
    /// Each row's index within its block or the master, with [`LINKING`] set for the master.
    local_row: Vec<u32>,
}

const LINKING: u32 = 1 << 31;

impl Split {
    /// Sorts the rows and columns of `problem` by their `blocks`.
    pub fn new(problem: &Problem, blocks: &Blocks) -> Self {
        let rows = Members::new(&blocks.of_row, blocks.count);
        let mut local_row = vec![0; problem.rows()];
        for block in (0..blocks.count).map(Some).chain([None]) {
            let mark = if block.is_none() { LINKING } else { 0 };
            for (local, &row) in (0..).zip(rows.of(block)) {
                local_row[row as usize] = local | mark;
            }
        }
        Self { rows, columns: Members::new(&blocks.of_column, blocks.count), local_row }
    }

    /// The number of blocks.
    pub fn blocks(&self) -> usize {
        self.rows.start.len() - 2
    }

    /// The rows of a block, or of the master for `None`.
    pub(crate) fn rows(&self, block: Option<usize>) -> &[u32] {
        self.rows.of(block)
    }

    /// The columns of a block, or of the master for `None`.
    pub(crate) fn columns(&self, block: Option<usize>) -> &[u32] {
        self.columns.of(block)
    }

    /// Copies the items for the rows of a block, or of the master, to their places in `whole`.
    pub(crate) fn put_rows<T: Copy>(&self, block: Option<usize>, part: &[T], whole: &mut [T]) {
        self.rows.put(block, part, whole);
    }

    /// Likewise for columns.
    pub(crate) fn put_columns<T: Copy>(&self, block: Option<usize>, part: &[T], whole: &mut [T]) {
        self.columns.put(block, part, whole);
    }

    /// A vector over all rows, from its parts for the master and for each block.
    pub(crate) fn join_rows(&self, master: &[f64], by_block: &[Vec<f64>]) -> Vec<f64> {
        self.rows.join(master, by_block)
    }

    /// Likewise over all columns.
    pub(crate) fn join_columns(&self, master: &[f64], by_block: &[Vec<f64>]) -> Vec<f64> {
        self.columns.join(master, by_block)
    }

    /// The linking rows, the columns that are in no block, and the objective's constant.
    pub fn master(&self, problem: &Problem) -> Problem {
        let Part { problem: master, linking } = self.extract(problem, None);
        Problem { matrix: linking, offset: problem.offset, ..master }
    }

    /// A block of `problem`.
    pub fn part(&self, problem: &Problem, block: usize) -> Part {
        self.extract(problem, Some(block))
    }

    /// Each block's part in the point `values` of `problem`.
    pub fn uses(&self, problem: &Problem, values: &[f64], threads: &Threads) -> Vec<BlockUse> {
        let linking_rows = self.rows(None);
        let part = |sums: &mut Accumulator, block| {
            let mut cost = 0.0;
            let columns = self.columns(Some(block)).iter().map(|&column| column as usize);
            for column in columns.filter(|&column| values[column] != 0.0) {
                cost += problem.cost[column] * values[column];
                sums.add(problem.matrix.entries(column).filter_map(|(row, entry)| {
                    let local = self.local_row[row].checked_sub(LINKING)?;
                    Some((local as usize, entry * values[column]))
                }));
            }
            let used = sums.take().into_iter();
            let linking = used.map(|(row, used)| (linking_rows[row] as usize, used)).collect();
            BlockUse { cost, linking }
        };
        threads.map_with(0..self.blocks(), || Accumulator::new(linking_rows.len()), part)
    }

    fn extract(&self, whole: &Problem, block: Option<usize>) -> Part {
        let (rows, columns) = (self.rows(block), self.columns(block));
        let pick = |all: &[f64], at: &[u32]| at.iter().map(|&index| all[index as usize]).collect();
        let sources: Vec<_> = columns.iter().map(|&at| whole.matrix.column(at as usize)).collect();
        // A block's columns lie all over the matrix. Touching them in a loop that waits for none
        // lets their cache misses overlap.
        for (rows, values) in &sources {
            black_box((rows.first().copied(), values.first().copied()));
        }
        let mut local = Vec::with_capacity(sources.iter().map(|(rows, _)| rows.len()).sum());
        for (rows, _) in &sources {
            local.extend(rows.iter().map(|&row| self.local_row[row as usize]));
        }
        let linking_nonzeros = local.iter().filter(|&&row| row >= LINKING).count();
        let nonzeros = local.len();
        let matrix = |rows, nonzeros, mark| {
            let mut matrix = SparseMatrix::with_capacity(rows, columns.len(), nonzeros);
            let mut local = local.iter();
            for (_, values) in &sources {
                let inside =
                    values.iter().zip(&mut local).filter(|(_, row)| *row & LINKING == mark);
                matrix.push_column(inside.map(|(&value, row)| ((row ^ mark) as usize, value)));
            }
            matrix
        };
        let problem = Problem {
            matrix: matrix(rows.len(), nonzeros - linking_nonzeros, 0),
            cost: pick(&whole.cost, columns),
            offset: 0.0,
            column_lower: pick(&whole.column_lower, columns),
            column_upper: pick(&whole.column_upper, columns),
            row_lower: pick(&whole.row_lower, rows),
            row_upper: pick(&whole.row_upper, rows),
        };
        Part { problem, linking: matrix(self.rows(None).len(), linking_nonzeros, LINKING) }
    }
}

/// Indices sorted by their owner: the master first, then each block.
#[derive(Clone, Debug)]
struct Members {
    start: Vec<u32>,
    index: Vec<u32>,
}

impl Members {
    fn new(owners: &[Option<u32>], blocks: usize) -> Self {
        let slot = |owner: &Option<u32>| owner.map_or(0, |block| block as usize + 1);
        let mut start = vec![0; blocks + 2];
        owners.iter().for_each(|owner| start[slot(owner) + 1] += 1);
        (1..start.len()).for_each(|slot| start[slot] += start[slot - 1]);
        let (mut next, mut index) = (start.clone(), vec![0; owners.len()]);
        for (member, owner) in (0..).zip(owners) {
            index[next[slot(owner)] as usize] = member;
            next[slot(owner)] += 1;
        }
        Self { start, index }
    }

    fn put<T: Copy>(&self, block: Option<usize>, part: &[T], whole: &mut [T]) {
        self.of(block).iter().zip(part).for_each(|(&place, &item)| whole[place as usize] = item);
    }

    fn join(&self, master: &[f64], by_block: &[Vec<f64>]) -> Vec<f64> {
        let mut whole = vec![0.0; self.index.len()];
        self.put(None, master, &mut whole);
        by_block.iter().enumerate().for_each(|(at, part)| self.put(Some(at), part, &mut whole));
        whole
    }

    fn of(&self, block: Option<usize>) -> &[u32] {
        let slot = block.map_or(0, |block| block + 1);
        &self.index[self.start[slot] as usize..self.start[slot + 1] as usize]
    }
}
