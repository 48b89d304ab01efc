//! Column generation with the user's own pricers.

mod cancelling;
mod crowded;
mod limits;
mod listed;
mod misbehaving;
mod rows;
mod whole;

use lp_model::generation::{Column, Generated, GenerationError, Offer, PricerError, Prices};
use lp_model::{Constraint, Expr, Model, SolveError};

/// A master that needs 12 units.
fn demand() -> (Model, Constraint) {
    let mut master = Model::new();
    let demand = master.add_constraint("demand", Expr::new().at_least(12)).unwrap();
    (master, demand)
}

/// The best pack for [`demand`]: one of any size from 1 to 100 costs `9 + size²`.
fn best_pack(demand: Constraint, prices: &Prices<'_>) -> Result<Offer<u32>, PricerError> {
    let size = (prices.dual(demand) / 2.0).round().clamp(1.0, 100.0);
    Ok(Column::new(size as u32, 9.0 + size * size, [(demand, size)]).into())
}

/// The error and the columns of a solve that ended as a model's can.
fn unsolved<T>(result: Result<Generated<T>, GenerationError<T>>) -> (SolveError, Vec<(T, f64)>) {
    match result {
        Err(GenerationError::Solve { error, columns, .. }) => (error, columns),
        Err(other) => panic!("{other}"),
        Ok(generated) => panic!("solved, with {}", generated.objective()),
    }
}

fn is_near(value: f64, expected: f64) -> bool {
    (value - expected).abs() <= 1e-6 * (1.0 + expected.abs())
}
