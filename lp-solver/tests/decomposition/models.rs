//! Block-angular problems to test on.

use lp_solver::numerics::random::Random;
use lp_solver::prepare::structure::blocks_from_rows;
use lp_solver::{Blocks, Problem};

use crate::INF;

pub struct Model {
    pub problem: Problem,
    pub blocks: Blocks,
}

/// A row: its block, its lower bound, its entry in each column and its upper bound.
pub type DenseRow<'a> = (Option<u32>, f64, &'a [f64], f64);

/// The most that a random model has of each thing; rows and columns are those of a block.
pub struct Sizes {
    pub linking: usize,
    pub blocks: usize,
    pub rows: usize,
    pub columns: usize,
    /// The share of the columns' bounds that are missing.
    pub open: f64,
}

impl Model {
    fn new(problem: Problem, of_row: Vec<Option<u32>>) -> Self {
        Self { blocks: blocks_from_rows(&problem, of_row).unwrap(), problem }
    }

    /// A model whose columns are at least zero.
    pub fn dense(cost: &[f64], rows: &[DenseRow<'_>]) -> Self {
        let mut problem = Problem::default();
        for &(_, lower, _, upper) in rows {
            problem.add_row(lower, upper);
        }
        for (column, &cost) in cost.iter().enumerate() {
            problem.add_column(cost, 0.0, INF, rows.iter().map(|row| row.2[column]).enumerate());
        }
        Self::new(problem, rows.iter().map(|row| row.0).collect())
    }

    /// Blocks of whole numbers, so that ties and degeneracy are common. Bounds are of
    /// every kind; some blocks are networks, and some columns are in no block.
    pub fn random(most: &Sizes, seed: u64) -> Self {
        let mut data = RandomData(Random::new(seed));
        let (linking, blocks) = (data.0.below(most.linking + 1), 1 + data.0.below(most.blocks));
        let (open, spoiled) = (most.open * data.0.unit().powi(2), data.chance(0.3));
        let mut problem = Problem { offset: data.whole(-5, 5), ..Problem::default() };
        let (mut of_row, mut point) = (Vec::new(), Vec::new());
        for block in [None].into_iter().chain((0..blocks as u32).map(Some)) {
            let first = problem.rows();
            let rows = if block.is_none() { linking } else { 1 + data.0.below(most.rows) };
            for _ in 0..rows {
                problem.add_row(0.0, 0.0);
                of_row.push(block);
            }
            let (own, network) = (first.max(linking)..problem.rows(), data.chance(0.3));
            for _ in 0..data.0.below(if block.is_none() { 3 } else { most.columns + 1 }) {
                let mut entries = data.entries(0..linking);
                entries.extend(if network {
                    data.arc(own.clone())
                } else {
                    data.entries(own.clone())
                });
                let value = data.whole(-2, 3);
                let (lower, upper) = data.bounds_around(value, open);
                problem.add_column(data.whole(-4, 4), lower, upper, entries);
                point.push(value);
            }
        }
        for (row, activity) in problem.matrix.times(&point).into_iter().enumerate() {
            let shift = if spoiled && data.chance(0.25) { data.whole(-20, 20) } else { 0.0 };
            (problem.row_lower[row], problem.row_upper[row]) =
                data.bounds_around(activity + shift, 0.5);
        }
        Self::new(problem, of_row)
    }

    /// `count` workshops that share three resources, `share` of each per workshop. Without
    /// `capped` products, every workshop has rays.
    pub fn workshops(count: u32, share: f64, capped: bool, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let mut between = |low: f64, high: f64| low + (high - low) * random.unit();
        let (mut problem, mut of_row) = (Problem::default(), vec![None; 3]);
        for _ in 0..3 {
            problem.add_row(-INF, f64::from(count) * share * between(0.8, 1.2));
        }
        for block in 0..count {
            let rows = [0; 3].map(|_| problem.add_row(-INF, between(1.0, 5.0)));
            of_row.extend([Some(block); 3]);
            for product in 0..3 {
                let mut entries: Vec<_> = (0..3).map(|row| (row, between(0.2, 2.0))).collect();
                entries
                    .extend([(rows[product], 1.0), (rows[(product + 1) % 3], -between(1.0, 2.0))]);
                let upper = if capped { between(3.0, 9.0) } else { INF };
                problem.add_column(-between(1.0, 9.0), 0.1, upper, entries);
            }
        }
        Self::new(problem, of_row)
    }
}

struct RandomData(Random);

impl RandomData {
    fn chance(&mut self, probability: f64) -> bool {
        self.0.unit() < probability
    }

    fn whole(&mut self, low: i32, high: i32) -> f64 {
        f64::from(low) + self.0.below((high - low + 1) as usize) as f64
    }

    fn entries(&mut self, rows: std::ops::Range<usize>) -> Vec<(usize, f64)> {
        rows.map(|row| (row, if self.chance(0.7) { self.whole(-3, 3) } else { 0.0 })).collect()
    }

    fn arc(&mut self, rows: std::ops::Range<usize>) -> Vec<(usize, f64)> {
        let [tail, head] = [0; 2].map(|_| rows.start + self.0.below(rows.len() + 1));
        let ends = [(tail, 1.0), (head, -1.0)].into_iter();
        ends.filter(|(row, _)| tail != head && rows.contains(row)).collect()
    }

    /// Bounds that hold `value`, each missing with the probability `open`.
    fn bounds_around(&mut self, value: f64, open: f64) -> (f64, f64) {
        if self.chance(0.15) {
            return (value, value);
        }
        let [below, above] = [0; 2].map(|_| if self.chance(open) { INF } else { self.whole(0, 4) });
        (value - below, value + above)
    }
}
