//! Small random models, and what the tests share.

use lp_model::{Bounds, Expr, Infeasible, Model, SolveError};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const INFINITY: f64 = f64::INFINITY;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}

pub fn proof(model: &Model) -> Infeasible {
    match model.solve() {
        Err(SolveError::Infeasible(proof)) => *proof,
        other => panic!("expected no feasible point, got {other:?} for\n{model}"),
    }
}

pub fn is_feasible(model: &Model) -> bool {
    match model.solve() {
        Ok(_) | Err(SolveError::Unbounded(_)) => true,
        Err(SolveError::Infeasible(_)) => false,
        Err(error) => panic!("{error} for\n{model}"),
    }
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * (1.0 + a.abs())
}

/// Small whole numbers, which make ties and degenerate vertices common.
pub fn whole() -> BoxedStrategy<f64> {
    (-3..=3).prop_map(f64::from).boxed()
}

/// Numbers with no ties.
pub fn generic() -> BoxedStrategy<f64> {
    (0.3..3.0, any::<bool>()).prop_map(|(size, up): (f64, _)| if up { size } else { -size }).boxed()
}

/// Bounds of every kind that hold zero, each with a shift.
fn bounds(number: BoxedStrategy<f64>) -> impl Strategy<Value = (Bounds, f64)> {
    (0..10, number.clone(), number.clone(), number).prop_map(|(kind, below, above, shift)| {
        let (lower, upper) = (-f64::abs(below), f64::abs(above));
        let bounds = match kind {
            0 => Bounds::FREE,
            1 => Bounds::fixed(0),
            2..4 => Bounds::new(lower, INFINITY),
            4..6 => Bounds::new(-INFINITY, upper),
            _ => Bounds::new(lower, upper),
        };
        (bounds, shift)
    })
}

/// Models of either sense. If `feasible`, the rows are laid around a point within the bounds.
pub fn models(number: BoxedStrategy<f64>, feasible: bool) -> impl Strategy<Value = Model> {
    let entry = prop_oneof![2 => Just(0.0), 3 => number.clone()];
    let columns = vec((bounds(number.clone()), number.clone()), 1..8);
    let rows = vec((bounds(number), vec(entry, 8)), 1..8);
    (columns, rows, any::<bool>()).prop_map(move |(columns, rows, maximize)| {
        let shifted = |it: Bounds, by: f64| Bounds::new(it.lower + by, it.upper + by);
        let mut model = Model::new();
        let mut terms = Vec::new();
        for (j, &((bounds, at), cost)) in columns.iter().enumerate() {
            terms.push((model.add_variable(format!("x{j}"), shifted(bounds, at)).unwrap(), cost));
        }
        for (i, ((bounds, shift), entries)) in rows.into_iter().enumerate() {
            let activity = columns.iter().zip(&entries).map(|(((_, at), _), a)| at * a).sum();
            let sum: Expr = terms.iter().zip(entries).map(|(term, a)| (term.0, a)).collect();
            let row = model.add_constraint(format!("r{i}"), sum.at_most(0)).unwrap();
            let center = if feasible { activity } else { 2.0 * shift };
            model.set_bounds(row, shifted(bounds, center)).unwrap();
        }
        let objective: Expr = terms.into_iter().collect();
        if maximize { model.maximize(objective) } else { model.minimize(objective) }.unwrap();
        model
    })
}

pub fn infeasible_models() -> impl Strategy<Value = Model> {
    prop_oneof![models(whole(), false), models(generic(), false)]
        .prop_filter("feasible", |model| !is_feasible(model))
}

/// Plants that each make two goods, and share `steel`. Equal plants make the optimum ambiguous.
pub fn plants(count: usize, steel: f64, least_output: f64) -> Model {
    let mut model = Model::new();
    let (mut used, mut profit, mut blocks) = (Expr::new(), Expr::new(), Vec::new());
    for plant in 0..count {
        let size = (plant % 3) as f64;
        let bolts = model.add_variable(format!("bolts{plant}"), 0..).unwrap();
        let nuts = model.add_variable(format!("nuts{plant}"), 0..=4).unwrap();
        let hours = (2 * bolts + nuts).at_most(10.0 + size);
        blocks.push((plant, model.add_constraint(format!("hours{plant}"), hours).unwrap()));
        let output = (bolts + nuts).at_least(least_output);
        blocks.push((plant, model.add_constraint(format!("output{plant}"), output).unwrap()));
        used += 3 * bolts + nuts;
        profit += (5.0 + size) * bolts + 2 * nuts;
    }
    model.add_constraint("steel", used.at_most(steel)).unwrap();
    model.maximize(profit).unwrap();
    model.set_blocks(blocks).unwrap();
    model
}
