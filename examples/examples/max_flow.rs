//! Maximum flow in the arc-chain formulation (Ford and Fulkerson): a column for each path from the
//! source to the sink, and a row for each arc's capacity.
//!
//! A path earns one, and pays the duals of its arcs, so the best is a shortest path. At the optimum
//! no path is shorter than one: the duals are a minimum cut.

use std::error::Error;
use std::fmt::Write;

use lp_model::generation::{Column, Generated, Generator, Offer};
use lp_model::{Expr, lp};
use petgraph::algo::astar;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;

/// Nodes have names, and arcs capacities.
type Network = DiGraph<&'static str, u32>;
type Path = Vec<NodeIndex>;

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", report()?);
    Ok(())
}

/// Solves a network in which the path `s a b t` blocks all others, and has to be undone.
fn report() -> Result<String, Box<dyn Error>> {
    let mut network = Network::new();
    let [s, a, b, t] = ["s", "a", "b", "t"].map(|name| network.add_node(name));
    network.extend_with_edges([(s, a, 1), (a, t, 1), (s, b, 1), (b, t, 1), (a, b, 1)]);

    let flow = max_flow(&network, s, t)?;
    let mut text = format!("maximum flow: {:.3}\n", flow.objective());
    let mut paths = flow.into_columns();
    paths.sort_by(|first, second| first.0.cmp(&second.0));
    for (path, amount) in paths {
        let names: Vec<&str> = path.iter().map(|&node| network[node]).collect();
        writeln!(text, "{amount:8.3} along {}", names.join(" -> "))?;
    }
    Ok(text)
}

fn max_flow(
    network: &Network,
    source: NodeIndex,
    sink: NodeIndex,
) -> Result<Generated<Path>, Box<dyn Error>> {
    let (master, rows) = lp! {
        maximize 0;
        capacity[arc in 0..network.edge_count()]: Expr::new() <= network[EdgeIndex::new(arc)];
    }?;
    let generator = Generator::new(&master).price_with(|prices| {
        let row = |arc: EdgeIndex| rows.capacity[arc.index()];
        let length = |arc| prices.dual(row(arc));
        let shortest = astar(network, source, |node| node == sink, |arc| length(arc.id()), |_| 0.0);
        let Some((_, path)) = shortest else { return Ok(Offer::default()) };
        // Of parallel arcs, the path takes the shortest.
        let arcs = path.windows(2).filter_map(|ends| {
            let parallel = network.edges_connecting(ends[0], ends[1]).map(|arc| arc.id());
            parallel.min_by(|&first, &second| length(first).total_cmp(&length(second)))
        });
        Ok(Column::new(path.clone(), 1, arcs.map(|arc| (row(arc), 1.0))).into())
    });
    Ok(generator.solve()?)
}

#[cfg(test)]
mod tests {
    use petgraph::algo::ford_fulkerson;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn five_arcs_carry_two() {
        insta::assert_snapshot!(report().unwrap(), @r"
        maximum flow: 2.000
           1.000 along s -> a -> t
           1.000 along s -> b -> t
        ");
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn it_agrees_with_augmenting_paths(
            nodes in 2..16usize,
            arcs in prop::collection::vec((0..240usize, 0..240usize, 0..20u32), 0..80),
        ) {
            let mut network = Network::new();
            let node: Vec<_> = (0..nodes).map(|_| network.add_node("")).collect();
            for (tail, head, capacity) in arcs {
                network.add_edge(node[tail % nodes], node[head % nodes], capacity);
            }
            let flow = max_flow(&network, node[0], node[1]).unwrap();
            let expected = f64::from(ford_fulkerson(&network, node[0], node[1]).0);
            prop_assert!((flow.objective() - expected).abs() < 1e-6);
            let carried: f64 = flow.columns().iter().map(|(_, amount)| amount).sum();
            prop_assert!((carried - expected).abs() < 1e-6);
        }
    }
}
