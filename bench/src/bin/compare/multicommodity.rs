//! Multicommodity flow in two formulations: the example's paths, and the node-arc LP.

#[path = "../../../../examples/examples/multicommodity/instance.rs"]
mod instance;
#[path = "../../../../examples/examples/multicommodity/paths.rs"]
mod paths;

use std::collections::BTreeMap;
use std::path::Path;

use lp_model::{Expr, Model};

use crate::Fallible;
use instance::Instance;
pub use paths::route;

pub fn read(file: &Path) -> Fallible<Instance> {
    let text = std::fs::read_to_string(file)?;
    Ok(Instance::parse(&text).map_err(|error| format!("{}:{error}", file.display()))?)
}

/// The LP with one flow for all the commodities of an origin.
pub fn node_arc(Instance { nodes, arcs, commodities }: &Instance) -> Fallible<Model> {
    let mut supplies = BTreeMap::new();
    for commodity in commodities {
        let supply = supplies.entry(commodity.origin).or_insert_with(|| vec![0.0; *nodes]);
        supply[commodity.origin] += commodity.demand;
        supply[commodity.destination] -= commodity.demand;
    }
    let (mut model, mut cost) = (Model::new(), Expr::new());
    let mut loads = vec![Expr::new(); arcs.len()];
    for supply in supplies.into_values() {
        let mut outflows = vec![Expr::new(); *nodes];
        for (arc, load) in arcs.iter().zip(&mut loads) {
            let flow = model.add_variable("", 0..)?;
            cost.add_scaled(arc.cost, flow);
            load.add_scaled(1, flow);
            outflows[arc.from].add_scaled(1, flow);
            outflows[arc.to].add_scaled(-1, flow);
        }
        for (outflow, supply) in outflows.into_iter().zip(supply) {
            model.add_constraint("", outflow.equals(supply))?;
        }
    }
    for (arc, load) in arcs.iter().zip(loads) {
        model.add_constraint("", load.at_most(arc.capacity))?;
    }
    model.minimize(cost)?;
    Ok(model)
}
