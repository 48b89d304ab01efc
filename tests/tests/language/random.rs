//! Small random models in whole numbers, so that ties and degeneracy are the rule.

use lp_model::{Bounds, Constraint, Expr, Model, Var};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

/// Two blocks of `SIZE` variables and `SIZE` rows, and then two rows that link them.
#[derive(Clone, Debug)]
pub struct Draft {
    pub columns: Vec<(i32, Bounds)>,
    pub rows: Vec<(Vec<i32>, Bounds)>,
}

const SIZE: usize = 3;

/// Distances below and above a value, as bounds of every kind.
fn margins() -> impl Strategy<Value = (f64, f64)> {
    let margin = || prop::sample::select(vec![0.0, 0.0, 1.0, 2.0, f64::INFINITY, f64::INFINITY]);
    (margin(), margin())
}

/// The bounds lie around one point, but for a shift of some rows that can make them infeasible.
pub fn drafts() -> impl Strategy<Value = Draft> {
    let entry = || prop::sample::select(vec![-2, -1, 0, 0, 0, 1, 1, 1, 2]);
    let shift = prop_oneof![15 => Just(0), 1 => -3..=3];
    let columns = vec((entry(), -2..=2, margins()), 2 * SIZE);
    let rows = vec((vec(entry(), 2 * SIZE), shift, margins()), 2 * SIZE + 2);
    (columns, rows).prop_map(|(columns, rows)| {
        let around = |at: i32, (below, above)| Bounds::new(at as f64 - below, at as f64 + above);
        let rows = rows.into_iter().enumerate().map(|(row, (mut entries, shift, margins))| {
            for (column, entry) in entries.iter_mut().enumerate() {
                *entry *= i32::from(row >= 2 * SIZE || row / SIZE == column / SIZE);
            }
            let activity: i32 = entries.iter().zip(&columns).map(|(a, column)| a * column.1).sum();
            (entries, around(activity + shift, margins))
        });
        let rows = rows.collect();
        let columns = columns.iter().map(|&(cost, at, margins)| (cost, around(at, margins)));
        Draft { columns: columns.collect(), rows }
    })
}

impl Draft {
    /// The model, a minimisation with no blocks stated.
    pub fn build(&self) -> (Model, Vec<Var>, Vec<Constraint>) {
        let mut model = Model::new();
        let x = model.add_variables("x", 0..self.columns.len(), |&j| self.columns[j].1).unwrap();
        let dot = |entries: &[i32]| x.values().zip(entries).map(|(x, a)| x * a).sum::<Expr>();
        let costs: Vec<i32> = self.columns.iter().map(|column| column.0).collect();
        model.minimize(dot(&costs)).unwrap();
        let row = |&i: &usize| dot(&self.rows[i].0).within(self.rows[i].1);
        let rows = model.add_constraints("row", 0..self.rows.len(), row).unwrap();
        (model, x.values().copied().collect(), rows.values().copied().collect())
    }

    pub fn build_with_blocks(&self) -> Model {
        let (mut model, _, rows) = self.build();
        model.set_blocks((0..2 * SIZE).map(|row| (row / SIZE, rows[row]))).unwrap();
        model
    }
}
