//! Which depots to open, and whom each serves: yes-or-no decisions with continuous flows.

use std::error::Error;
use std::fmt::Write;

use lp_examples::sample;
use lp_model::lp;

struct Depot {
    name: &'static str,
    rent: f64,
    capacity: f64,
}

const DEPOTS: [Depot; 5] = [
    Depot { name: "Bergen", rent: 900.0, capacity: 260.0 },
    Depot { name: "Graz", rent: 650.0, capacity: 150.0 },
    Depot { name: "Lille", rent: 1100.0, capacity: 330.0 },
    Depot { name: "Porto", rent: 500.0, capacity: 120.0 },
    Depot { name: "Turin", rent: 800.0, capacity: 210.0 },
];

fn report(shops: usize) -> Result<String, Box<dyn Error>> {
    let order = |shop| sample("order", shop, 10.0..40.0).round();
    let freight = |depot, shop| sample("freight", (depot, shop), 1.0..9.0);
    let (model, plan) = lp! {
        var open[d.name for d in &DEPOTS], binary;
        var ship[d.name, s for d in &DEPOTS, s in 0..shops] >= 0;

        let rents = sum(d.rent * open[d.name] for d in &DEPOTS);
        minimize rents + sum(freight(d.name, s) * ship[d.name, s] for d in &DEPOTS, s in 0..shops);

        demand[s in 0..shops]: sum(ship[d.name, s] for d in &DEPOTS) == order(s);
        // A closed depot ships nothing.
        room[d.name for d in &DEPOTS]:
            sum(ship[d.name, s] for s in 0..shops) <= d.capacity * open[d.name];
    }?;

    let solution = model.solve()?;
    let (cost, rents) = (solution.objective(), solution.value(&plan.rents));
    let mut text = format!("cost {cost:.2}, of which rents {rents:.0}\n");
    for (depot, _) in solution.values(&plan.open).nonzero() {
        let load: f64 = (0..shops).map(|s| solution.value(plan.ship[(depot, s)])).sum();
        writeln!(text, "  open {depot}, which ships {load:.0}")?;
    }

    let mut relaxed = model.clone();
    relaxed.relax();
    writeln!(
        text,
        "depots that could open in part would cost {:.2}",
        relaxed.solve()?.objective()
    )?;
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report(20)?);
    Ok(())
}

#[test]
fn twenty_shops() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report(20)?);
    Ok(())
}
