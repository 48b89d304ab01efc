//! Shipping from ports to cities at least cost, and solving again when a road closes.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;

use lp_model::{Bounds, lp};

fn report() -> Result<String, Box<dyn Error>> {
    let stock = BTreeMap::from([("Genoa", 350), ("Hamburg", 600)]);
    let orders = BTreeMap::from([("Munich", 325), ("Prague", 300), ("Zurich", 275)]);
    let tolls = BTreeMap::from([
        (("Genoa", "Munich"), 6.3),
        (("Genoa", "Zurich"), 4.2),
        (("Hamburg", "Munich"), 7.8),
        (("Hamburg", "Prague"), 6.4),
        (("Hamburg", "Zurich"), 8.7),
    ]);

    let (mut model, net) = lp! {
        var ship[(port, city) in tolls.keys()] >= 0;

        minimize sum(toll * ship[road] for (road, toll) in &tolls);

        supply[port for (port, most) in &stock]:
            sum(ship[from, to] for (from, to) in tolls.keys() if from == port) <= most;
        demand[city for (city, order) in &orders]:
            sum(ship[from, to] for (from, to) in tolls.keys() if to == city) >= order;
    }?;

    let open = model.solve()?;
    let mut text = format!("{open}\n");

    model.set_bounds(net.ship[("Genoa", "Zurich")], Bounds::fixed(0))?;
    let closed = model.solve_from(&open)?;
    let extra = closed.objective() - open.objective();
    writeln!(text, "\nClosing the road from Genoa to Zurich costs {extra:.2} more:")?;
    for ((port, city), tonnes) in closed.values(&net.ship).nonzero() {
        writeln!(text, "  {port} to {city}: {tonnes:.0}")?;
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report()?);
    Ok(())
}

#[test]
fn before_and_after_the_closure() -> Result<(), Box<dyn Error>> {
    insta::assert_snapshot!(report()?);
    Ok(())
}
