use lp_model::generation::GenerationError;
use lp_model::{SolveError, lp};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::instance::{Arc, Commodity};
use super::*;

#[test]
fn the_built_in_network_is_routed_as_recorded() {
    insta::assert_snapshot!(run(None).unwrap(), @r"
    objective: 28.000000
    routes: 3
       2.000 along 1 -> 3 -> 4 -> 5
       2.000 along 1 -> 5
       4.000 along 2 -> 3 -> 4 -> 6
    ");
}

#[test]
fn a_fault_in_a_file_is_named_with_its_line() {
    let faults = [
        "",
        "2 1 0\n1 3 1 1",
        "2 1 0\n1 2 -1 1",
        "2 1 1\n1 2 1 1\n1 2 NaN",
        "2 1 1\n1 2 1 1",
        "2 0 0\n\n7",
    ];
    insta::assert_snapshot!(faults.map(|text| Instance::parse(text).unwrap_err()).join("\n"), @r"
    1: expected a count, but the file ends
    2: expected a node from 1 to 2, not `3`
    2: expected a cost of zero or more, not `-1`
    3: expected a demand of zero or more, not `NaN`
    2: expected a node from 1 to 2, but the file ends
    3: `7` follows the last commodity
    ");
}

#[test]
fn a_destination_out_of_reach_is_named() {
    let error =
        route(&Instance::parse("2 1 1  1 2 1 1  2 1 5").unwrap(), &Options::default()).unwrap_err();
    assert_eq!(error.to_string(), "pricer 0 failed: no path leads from 2 to 1");
}

/// The optimum with a variable for each commodity and arc; `None` if there is no flow.
fn node_arc_optimum(Instance { nodes, arcs, commodities }: &Instance) -> Option<f64> {
    let (all_arcs, all) = (|| 0..arcs.len(), || 0..commodities.len());
    let sign = |node, from, to| f64::from(node == from) - f64::from(node == to);
    let supply = |c: Commodity, node| c.demand * sign(node, c.origin, c.destination);
    let (model, _) = lp! {
        var flow[k in all(), a in all_arcs()] >= 0;
        minimize sum(arcs[a].cost * flow[k, a] for k in all(), a in all_arcs());
        balance[k in all(), node in 0..*nodes]:
            sum(sign(node, arcs[a].from, arcs[a].to) * flow[k, a] for a in all_arcs())
                == supply(commodities[k], node);
        capacity[a in all_arcs()]: sum(flow[k, a] for k in all()) <= arcs[a].capacity;
    }
    .unwrap();
    match model.solve() {
        Err(SolveError::Infeasible(_)) => None,
        result => Some(result.unwrap().objective()),
    }
}

/// A ring, so that every node is within reach, and arcs at random.
fn instances() -> impl Strategy<Value = Instance> {
    (2..8usize).prop_flat_map(|nodes| {
        let arcs = vec((0..nodes, 0..nodes, 0..10u8, 0..25u8), nodes..4 * nodes);
        (arcs, vec((0..nodes, 0..nodes, 0..10u8), 0..8)).prop_map(move |(arcs, commodities)| {
            let arc = |(index, (from, to, cost, capacity))| {
                let (from, to) =
                    if index < nodes { (index, (index + 1) % nodes) } else { (from, to) };
                Arc { from, to, cost: f64::from(cost), capacity: f64::from(capacity) }
            };
            let commodity = |(origin, destination, demand)| Commodity {
                origin,
                destination,
                demand: f64::from(demand),
            };
            let arcs = arcs.into_iter().enumerate().map(arc).collect();
            Instance { nodes, arcs, commodities: commodities.into_iter().map(commodity).collect() }
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn it_agrees_with_the_node_arc_formulation(instance in instances()) {
        match (route(&instance, &Options::default()), node_arc_optimum(&instance)) {
            (Ok(flow), Some(optimum)) => {
                prop_assert!((flow.objective() - optimum).abs() <= 1e-6 * (1.0 + optimum));
            }
            (Err(error), None) => {
                let error = *error.downcast::<GenerationError<Route>>().unwrap();
                let infeasible =
                    matches!(error, GenerationError::Solve { error: SolveError::Infeasible(_), .. });
                prop_assert!(infeasible, "{error}");
            }
            (flow, optimum) => prop_assert!(false, "{flow:?} against {optimum:?}"),
        }
    }
}
