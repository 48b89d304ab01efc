//! A year's production at many plants, which share nothing but a monthly supply of steel.
//!
//! Nothing here says so, but the solver finds that each plant is a block of its own, and solves
//! by Dantzig-Wolfe decomposition.

use std::error::Error;
use std::fmt::Write;

use lp_examples::sample;
use lp_model::{Options, Solution, lp};

const PRODUCTS: usize = 10;
const MONTHS: usize = 12;
const LINES: [&str; 2] = ["press", "lathe"];

/// The best plan, and a short account of it.
fn plan(plants: usize, options: &Options) -> Result<(Solution, String), Box<dyn Error>> {
    let price = |p, i| sample("price", (p, i), 50.0..90.0);
    let cost = |p, i, l, t| sample("cost", (p, i, l, t), 15.0..30.0);
    let demand = |p, i, t| sample("demand", (p, i, t), 20.0..80.0);
    let hours = |p, i, l| sample("hours", (p, i, l), 0.5..2.0);
    let tonnes = |p, i| sample("tonnes", (p, i), 0.3..1.5);
    let supply = |t| plants as f64 * sample("supply", t, 200.0..300.0);

    let (model, plan) = lp! {
        var make[p in 0..plants, i in 0..PRODUCTS, l in LINES, t in 0..MONTHS] >= 0;
        var 0 <= sell[p in 0..plants, i in 0..PRODUCTS, t in 0..MONTHS] <= demand(p, i, t);
        var 0 <= stock[p in 0..plants, i in 0..PRODUCTS, t in 0..MONTHS] <= 100;

        maximize sum(
            price(p, i) * sell[p, i, t] - 0.8 * stock[p, i, t]
                - sum(cost(p, i, l, t) * make[p, i, l, t] for l in LINES)
            for p in 0..plants, i in 0..PRODUCTS, t in 0..MONTHS
        );

        balance[p in 0..plants, i in 0..PRODUCTS, t in 0..MONTHS]:
            (stock[p, i, t - 1] if t > 0) + sum(make[p, i, l, t] for l in LINES)
                == sell[p, i, t] + stock[p, i, t];
        capacity[p in 0..plants, l in LINES, t in 0..MONTHS]:
            sum(hours(p, i, l) * make[p, i, l, t] for i in 0..PRODUCTS) <= 200;
        steel[t in 0..MONTHS]:
            sum(tonnes(p, i) * make[p, i, l, t] for p in 0..plants, i in 0..PRODUCTS, l in LINES)
                <= supply(t);
    }?;

    let solution = model.solve_with(options)?;

    let mut text = format!("profit: {:.0}\n\nfirst runs of the plan:\n", solution.objective());
    for line in solution.variables().filter(|line| line.value > 1e-6).take(4) {
        writeln!(text, "  {:<18} {:>6.2}", line.name, line.value)?;
    }
    writeln!(text, "\nwhat one more tonne of steel would earn:")?;
    for month in [0, 3, 6, 9] {
        let steel = plan.steel[month];
        writeln!(text, "  {:<18} {:>6.2}", model.name_of(steel), solution.dual(steel))?;
    }
    Ok((solution, text))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (solution, account) = plan(100, &Options::default())?;
    let (model, elapsed) = (solution.model(), solution.statistics().elapsed);
    println!("{} variables, {} constraints", model.variable_count(), model.constraint_count());
    println!("solved in {elapsed:.2?} by {:?}: {}", solution.method(), solution.reason());
    print!("\n{account}");
    Ok(())
}

#[test]
fn plants_are_decomposed_unasked() -> Result<(), Box<dyn Error>> {
    // A vertex has exact duals. Those of the decomposition alone are as close as its gap.
    let (solution, account) = plan(100, &Options::default().crossover(true))?;
    assert_eq!(solution.method(), lp_model::Method::DantzigWolfe, "{}", solution.reason());
    assert_eq!(solution.decomposition().map(|found| found.blocks.count()), Some(100));
    insta::assert_snapshot!(account);
    Ok(())
}
