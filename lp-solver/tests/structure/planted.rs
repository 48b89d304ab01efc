//! Problems with known blocks, hidden by shuffling their rows and columns.

use lp_solver::numerics::random::Random;
use lp_solver::{Blocks, Problem};

pub const EQUATION: (f64, f64) = (1.0, 1.0);
pub const AT_MOST: (f64, f64) = (f64::NEG_INFINITY, 100.0);

pub struct Draft {
    pub random: Random,
    /// The bounds and the block of each row.
    rows: Vec<((f64, f64), Option<usize>)>,
    columns: Vec<Vec<(usize, f64)>>,
}

pub struct Planted {
    pub problem: Problem,
    pub of_row: Vec<Option<usize>>,
}

impl Draft {
    pub fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), rows: Vec::new(), columns: Vec::new() }
    }

    pub fn rows(&mut self, count: usize, bounds: (f64, f64), block: Option<usize>) -> Vec<usize> {
        let first = self.rows.len();
        self.rows.resize(first + count, (bounds, block));
        (first..first + count).collect()
    }

    pub fn column(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) -> usize {
        self.columns.push(entries.into_iter().collect());
        self.columns.len() - 1
    }

    pub fn put(&mut self, row: usize, column: usize) {
        if self.columns[column].iter().all(|entry| entry.0 != row) {
            self.columns[column].push((row, 0.5 + self.random.unit()));
        }
    }

    pub fn pick(&mut self, of: &[usize]) -> usize {
        of[self.random.below(of.len())]
    }

    /// A connected block with random entries and twice as many columns as rows, which it returns.
    pub fn general_block(&mut self, block: usize, rows: usize, bounds: (f64, f64)) -> Vec<usize> {
        let rows = self.rows(rows, bounds, Some(block));
        let column = |index: usize| {
            let (column, other) = (self.column([]), self.pick(&rows));
            for row in [rows[index % rows.len()], rows[(index + 1) % rows.len()], other] {
                self.put(row, column);
            }
            column
        };
        (0..2 * rows.len()).map(column).collect()
    }

    /// A flow on a grid that wraps around. Returns the columns of its `4 * side * side` arcs.
    pub fn grid_block(&mut self, block: usize, side: usize) -> Vec<usize> {
        let nodes = self.rows(side * side, EQUATION, Some(block));
        let mut arcs = Vec::new();
        for (node, &row) in nodes.iter().enumerate() {
            let right = node - node % side + (node + 1) % side;
            for other in [nodes[right], nodes[(node + side) % nodes.len()]] {
                arcs.extend([1.0, -1.0].map(|sign| self.column([(row, sign), (other, -sign)])));
            }
        }
        arcs
    }

    pub fn shuffled(mut self) -> Planted {
        let mut order: Vec<usize> = (0..self.rows.len()).collect();
        shuffle(&mut order, &mut self.random);
        shuffle(&mut self.columns, &mut self.random);
        self.in_order(&order)
    }

    pub fn into_written(self) -> Planted {
        let order: Vec<usize> = (0..self.rows.len()).collect();
        self.in_order(&order)
    }

    fn in_order(self, order: &[usize]) -> Planted {
        let (mut problem, mut place) = (Problem::default(), vec![0; order.len()]);
        for &row in order {
            let (lower, upper) = self.rows[row].0;
            place[row] = problem.add_row(lower, upper);
        }
        for column in self.columns {
            let entries = column.into_iter().map(|(row, value)| (place[row], value));
            problem.add_column(1.0, 0.0, f64::INFINITY, entries);
        }
        Planted { problem, of_row: order.iter().map(|&row| self.rows[row].1).collect() }
    }
}

impl Planted {
    /// Whether `blocks` is the planted partition, up to the numbers of the blocks.
    pub fn is(&self, blocks: &Blocks) -> bool {
        let mut pairs: Vec<_> = self.of_row.iter().zip(&blocks.of_row).collect();
        pairs.sort();
        pairs.dedup();
        let planted = self.of_row.iter().flatten().max().map_or(0, |last| last + 1);
        pairs.iter().all(|(planted, found)| planted.is_some() == found.is_some())
            && pairs.iter().filter(|pair| pair.0.is_some()).count() == planted
            && blocks.count == planted
    }
}

/// Blocks of these sizes, whose every column uses one of a few resources. Returns those rows.
pub fn share_resources(draft: &mut Draft, sizes: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let resources = draft.rows(6, AT_MOST, None);
    for (block, rows) in sizes.into_iter().enumerate() {
        for column in draft.general_block(block, rows, AT_MOST) {
            let row = draft.pick(&resources);
            draft.put(row, column);
        }
    }
    resources
}

/// Flows on grids, which share the capacity of one arc in `every`.
pub fn share_arcs(draft: &mut Draft, commodities: usize, side: usize, every: usize) {
    let capacities = draft.rows(4 * side * side / every, AT_MOST, None);
    for block in 0..commodities {
        let arcs = draft.grid_block(block, side);
        let shared = capacities.iter().zip(arcs.into_iter().step_by(every));
        shared.for_each(|(&row, arc)| draft.put(row, arc));
    }
}

fn shuffle<T>(items: &mut [T], random: &mut Random) {
    for last in 1..items.len() {
        items.swap(last, random.below(last + 1));
    }
}
