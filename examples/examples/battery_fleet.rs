//! Home batteries that trade on the day's prices through one feeder: a model made of functions.

use std::error::Error;
use std::fmt::Write;

use lp_examples::sample;
use lp_model::{Expr, Family, Model, ModelError, lp};

const HOURS: usize = 24;
/// The share of the energy that survives charging, and again discharging.
const EFFICIENCY: f64 = 0.95;
/// Cents for each kWh that a battery gives.
const WEAR: f64 = 1.5;

/// Cents a kWh.
const PRICE: [f64; HOURS] = [
    14.2, 12.9, 12.1, 11.8, 12.4, 15.3, 22.7, 31.4, 29.6, 21.2, 14.8, 9.5, 7.3, 6.9, 8.4, 13.6,
    23.9, 35.8, 41.3, 38.1, 28.5, 22.3, 18.7, 15.9,
];

/// Adds the batteries. Returns the power that they draw in each hour, and the cost of their wear.
fn batteries(model: &mut Model, count: usize) -> Result<(Family<usize, Expr>, Expr), ModelError> {
    let size = |b| sample("kWh", b, 5.0..15.0);
    let power = |b| sample("kW", b, 2.0..5.0);
    let fleet = lp! {
        in model;
        var 0 <= charge[b in 0..count, h in 0..HOURS] <= power(b);
        var 0 <= discharge[b in 0..count, h in 0..HOURS] <= power(b);
        var 0 <= level[b in 0..count, h in 0..HOURS] <= size(b);

        // The day wraps round, so each battery ends as it began.
        storage[b in 0..count, h in 0..HOURS]:
            level[b, (h + 1) % HOURS]
                == level[b, h] + EFFICIENCY * charge[b, h] - discharge[b, h] / EFFICIENCY;

        let draw[h in 0..HOURS] = sum(charge[b, h] - discharge[b, h] for b in 0..count);
        let wear = WEAR * sum(discharge);
    }?;
    Ok((fleet.draw, fleet.wear))
}

fn report(count: usize) -> Result<String, Box<dyn Error>> {
    let mut model = Model::new();
    let (draw, wear) = batteries(&mut model, count)?;
    let limit = 2 * count;
    let grid = lp! {
        in &mut model;
        maximize -sum(PRICE[h] * draw[h] for h in 0..HOURS) - wear;
        feeder[h in 0..HOURS]: -limit <= draw[h] <= limit;
    }?;

    let solution = model.solve()?;
    let mut text = format!("{count} batteries earn {:.2} euros\n", solution.objective() / 100.0);
    writeln!(text, "\nhour  price  draw, kW  value of a wider feeder")?;
    for (&hour, power) in solution.values(&draw).nonzero() {
        let (price, value) = (PRICE[hour], solution.dual(grid.feeder[hour]).abs());
        writeln!(text, "{hour:>4}  {price:>5.1}  {power:>8.1}  {value:>6.2}")?;
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report(500)?);
    Ok(())
}

#[test]
fn a_small_fleet() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report(20)?);
    Ok(())
}
