//! Block-angular problems of any size, with rows and columns in random order.

use clap::ValueEnum;
use lp_solver::Problem;
use lp_solver::numerics::random::Random;

const INF: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Family {
    /// Lossy stores behind one cable, over two days: small blocks that are scaled networks.
    Storage,
    /// Factories that share materials, over a year: general blocks of 240 rows.
    Factories,
    /// Shipments on a torus of roads: shortest paths under many linking rows.
    Shipments,
    /// Funds that only shared budgets bound: tiny blocks, all with rays.
    Funds,
}

impl Family {
    /// The smaller of the two numbers of blocks that are compared.
    pub fn blocks(self) -> usize {
        match self {
            Self::Storage => 200,
            Self::Factories => 20,
            Self::Shipments => 100,
            Self::Funds => 2000,
        }
    }

    pub fn problem(self, blocks: usize, seed: u64) -> Problem {
        let mut draft = Draft { problem: Problem::default(), random: Random::new(seed) };
        match self {
            Self::Storage => draft.storage(blocks),
            Self::Factories => draft.factories(blocks),
            Self::Shipments => draft.shipments(blocks),
            Self::Funds => draft.funds(blocks),
        }
        draft.shuffled()
    }
}

struct Draft {
    problem: Problem,
    random: Random,
}

impl Draft {
    fn storage(&mut self, stores: usize) {
        const HOURS: usize = 48;
        let limit = 1.5 * stores as f64;
        let cable = [(); HOURS].map(|()| self.problem.add_row(-limit, limit));
        let prices = [(); HOURS].map(|()| self.between(25.0, 60.0));
        for _ in 0..stores {
            let (room, rate) = (self.between(20.0, 80.0), self.between(3.0, 10.0));
            let (kept, wear) = (self.between(0.85, 0.98), self.between(0.2, 2.0));
            let level = [(); HOURS].map(|()| {
                let used = self.between(0.0, 1.0);
                self.problem.add_row(used, used)
            });
            for hour in 0..HOURS {
                let (cable, now, next) = (cable[hour], level[hour], level[(hour + 1) % HOURS]);
                self.column(wear + prices[hour], rate, [(now, kept), (cable, 1.0)]);
                self.column(wear - prices[hour], rate, [(now, -1.0 / kept), (cable, -1.0)]);
                self.column(0.0, room, [(now, -1.0), (next, 1.0)]);
            }
        }
    }

    fn factories(&mut self, factories: usize) {
        const MONTHS: usize = 12;
        const PRODUCTS: usize = 16;
        let materials = [(); 3].map(|()| self.limits(MONTHS, (16 * PRODUCTS * factories) as f64));
        for _ in 0..factories {
            let machines = [(); 4].map(|()| self.limits(MONTHS, 22.0 * PRODUCTS as f64));
            for _ in 0..PRODUCTS {
                let stock = [(); MONTHS].map(|()| self.problem.add_row(0.0, 0.0));
                let (price, holding) = (self.between(40.0, 90.0), self.between(0.3, 2.0));
                for _recipe in 0..2 {
                    let (machine, material) = (self.random.below(4), self.random.below(3));
                    let needs = [0, 1]
                        .map(|k| [&machines[(machine + k) % 4], &materials[(material + k) % 3]]);
                    let amounts = [(); 4].map(|()| self.between(0.4, 1.8));
                    for month in 0..MONTHS {
                        let used = needs.as_flattened().iter().map(|rows| rows[month]).zip(amounts);
                        let cost = self.between(15.0, 25.0);
                        self.column(cost, INF, used.chain([(stock[month], 1.0)]));
                    }
                }
                for &month in &stock {
                    let demand = self.between(20.0, 80.0);
                    self.column(-price, demand, [(month, -1.0)]);
                }
                for pair in stock.windows(2) {
                    self.column(holding, INF, [(pair[0], -1.0), (pair[1], 1.0)]);
                }
            }
        }
    }

    fn shipments(&mut self, shipments: usize) {
        const SIDE: usize = 12;
        const TOWNS: usize = SIDE * SIDE;
        let east = |town: usize| (town, town / SIDE * SIDE + (town + 1) % SIDE);
        let south = |town: usize| (town, (town + SIDE) % TOWNS);
        let pairs = (0..TOWNS).flat_map(|town| [east(town), south(town)]);
        let roads: Vec<_> = pairs.flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        let room = self.limits(roads.len(), 0.25 * shipments as f64);
        let lengths: Vec<f64> = roads.iter().map(|_| self.between(1.0, 10.0)).collect();
        for _ in 0..shipments {
            let (from, load) = (self.random.below(TOWNS), self.between(5.0, 15.0));
            let to = (from + 1 + self.random.below(TOWNS - 1)) % TOWNS;
            let balance = |town| load * (f64::from(town == from) - f64::from(town == to));
            let towns: Vec<_> =
                (0..TOWNS).map(|town| self.problem.add_row(balance(town), balance(town))).collect();
            for ((&(tail, head), &room), length) in roads.iter().zip(&room).zip(&lengths) {
                let cost = length * self.between(0.8, 1.2);
                self.column(cost, INF, [(towns[tail], 1.0), (towns[head], -1.0), (room, 1.0)]);
            }
            self.column(1000.0, INF, [(towns[from], 1.0), (towns[to], -1.0)]);
        }
    }

    fn funds(&mut self, funds: usize) {
        const HOLDINGS: usize = 12;
        let budgets = self.limits(8, 75.0 * funds as f64);
        for _ in 0..funds {
            let rules = self.limits(HOLDINGS, 5.0);
            for holding in 0..HOLDINGS {
                let first = self.random.below(budgets.len());
                let draws = [0, 1, 3].map(|k| (budgets[(first + k) % 8], self.between(0.5, 2.0)));
                let cover = (rules[(holding + 1) % HOLDINGS], -self.between(1.0, 1.5));
                let cost = -self.between(1.0, 10.0);
                self.column(cost, INF, draws.into_iter().chain([(rules[holding], 1.0), cover]));
            }
        }
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random.unit()
    }

    /// `count` rows with upper bounds near `typical`.
    fn limits(&mut self, count: usize, typical: f64) -> Vec<usize> {
        let limit = |_| {
            let upper = typical * self.between(0.7, 1.3);
            self.problem.add_row(-INF, upper)
        };
        (0..count).map(limit).collect()
    }

    fn column(&mut self, cost: f64, upper: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.problem.add_column(cost, 0.0, upper, entries);
    }

    fn order(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        (1..count).for_each(|place| order.swap(place, self.random.below(place + 1)));
        order
    }

    fn shuffled(mut self) -> Problem {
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
