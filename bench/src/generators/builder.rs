//! A problem under construction, with its random numbers.

use lp_solver::Problem;
use lp_solver::numerics::random::Random;

pub(super) const INFINITY: f64 = f64::INFINITY;

pub(super) struct Builder {
    pub problem: Problem,
    pub random: Random,
}

impl Builder {
    pub fn new(seed: u64) -> Self {
        Self { problem: Problem::default(), random: Random::new(seed) }
    }

    pub fn equation(&mut self, side: f64) -> usize {
        self.problem.add_row(side, side)
    }

    /// `count` different numbers below `limit`, or all of them if they are fewer.
    pub fn distinct(&mut self, count: usize, limit: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        while chosen.len() < count.min(limit) {
            let number = self.random.below(limit);
            chosen.extend((!chosen.contains(&number)).then_some(number));
        }
        chosen
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random.unit()
    }

    /// `count` rows with upper bounds near `typical`.
    pub fn limits(&mut self, count: usize, typical: f64) -> Vec<usize> {
        let limit = |_| {
            let upper = typical * self.between(0.7, 1.3);
            self.problem.add_row(-INFINITY, upper)
        };
        (0..count).map(limit).collect()
    }

    pub fn column(
        &mut self,
        cost: f64,
        upper: f64,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) {
        self.problem.add_column(cost, 0.0, upper, entries);
    }

    fn order(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        (1..count).for_each(|place| order.swap(place, self.random.below(place + 1)));
        order
    }

    /// The problem, with its rows and columns in random order.
    pub fn shuffled(mut self) -> Problem {
        let (rows, columns) = (self.order(self.problem.rows()), self.order(self.problem.columns()));
        let (old, mut new) = (self.problem, Problem::default());
        let mut renamed = vec![0; rows.len()];
        for row in rows {
            renamed[row] = new.add_row(old.row_lower[row], old.row_upper[row]);
        }
        for at in columns {
            let entries = old.matrix.entries(at).map(|(row, entry)| (renamed[row], entry));
            new.add_column(old.cost[at], old.column_lower[at], old.column_upper[at], entries);
        }
        new
    }
}

/// The arcs between neighbours of a square grid, in both directions. Nodes are numbered row by row.
pub(super) fn grid_arcs(side: usize) -> impl Iterator<Item = (usize, usize)> {
    let east = (0..side * side).filter(move |node| node % side + 1 < side).map(|it| (it, it + 1));
    let south = (0..side * (side - 1)).map(move |node| (node, node + side));
    east.chain(south).flat_map(|(a, b)| [(a, b), (b, a)])
}
