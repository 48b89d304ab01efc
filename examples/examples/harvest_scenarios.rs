//! A cooperative sows its fields before it knows the weather, and trades after the harvest.
//!
//! The model has a copy of the trading for each of a thousand scenarios. Nothing here says so, but
//! the solver finds that only the sowing ties them together, and solves by Benders decomposition.

use std::error::Error;
use std::fmt::Write;

use lp_examples::sample;
use lp_model::{Solution, lp};

const CROPS: [&str; 6] = ["wheat", "barley", "oats", "maize", "beans", "beet"];
const FARMS: usize = 3;

/// The best plan, and a short account of it.
fn plan(scenarios: usize) -> Result<(Solution, String), Box<dyn Error>> {
    let hectares = |f| sample("hectares", f, 300.0..600.0);
    let sowing = |f, c| sample("sowing", (f, c), 150.0..260.0);
    let contract = |c| sample("contract", c, 100.0..250.0);
    let price = |c| sample("price", c, 130.0..190.0);
    let weather = |s, c| sample("season", s, 0.7..1.3) * sample("weather", (s, c), 0.7..1.3);
    let tonnes = |s, f, c| sample("soil", (f, c), 2.0..3.5) * weather(s, c);
    let chance = 1.0 / scenarios as f64;

    let (model, plan) = lp! {
        // Decided now.
        var sow[f in 0..FARMS, c in CROPS] >= 0;
        // Decided in each scenario. Beyond a quota, the price halves.
        var 0 <= sell[s in 0..scenarios, c in CROPS] <= 250;
        var dump[s in 0..scenarios, c in CROPS] >= 0;
        var buy[s in 0..scenarios, c in CROPS] >= 0;

        maximize sum(
            chance * price(c) * (sell[s, c] + 0.5 * dump[s, c] - 1.6 * buy[s, c])
            for s in 0..scenarios, c in CROPS
        ) - sum(sowing(f, c) * sow[f, c] for f in 0..FARMS, c in CROPS);

        land[f in 0..FARMS]: sum(sow[f, c] for c in CROPS) <= hectares(f);
        deliver[s in 0..scenarios, c in CROPS]:
            sum(tonnes(s, f, c) * sow[f, c] for f in 0..FARMS) + buy[s, c]
                >= contract(c) + sell[s, c] + dump[s, c];
        lorries[s in 0..scenarios]: sum(sell[s, c] + dump[s, c] for c in CROPS) <= 1800;
    }?;

    let solution = model.solve()?;

    let mut text = format!("expected profit: {:.0}\n\nhectares to sow:\n", solution.objective());
    for (_, &field) in plan.sow.iter().filter(|(_, field)| solution.value(**field) > 0.5) {
        writeln!(text, "  {:<16} {:>4.0}", model.name_of(field), solution.value(field))?;
    }
    writeln!(text, "\nwhat one more hectare would earn:")?;
    for (_, &farm) in plan.land.iter() {
        writeln!(text, "  {:<16} {:>4.0}", model.name_of(farm), solution.dual(farm))?;
    }
    Ok((solution, text))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (solution, account) = plan(1000)?;
    let (model, elapsed) = (solution.model(), solution.statistics().elapsed);
    println!("{} variables, {} constraints", model.variable_count(), model.constraint_count());
    println!("solved in {elapsed:.2?} by {:?}: {}", solution.method(), solution.reason());
    print!("\n{account}");
    Ok(())
}

#[test]
fn scenarios_are_decomposed_unasked() -> Result<(), Box<dyn Error>> {
    let (solution, account) = plan(1000)?;
    assert_eq!(solution.method(), lp_model::Method::Benders, "{}", solution.reason());
    let blocks = &solution.decomposition().ok_or("no decomposition")?.blocks;
    assert_eq!((blocks.count(), blocks.linking_variables().count()), (1000, FARMS * CROPS.len()));
    insta::assert_snapshot!(account);
    Ok(())
}
