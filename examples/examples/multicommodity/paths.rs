//! The master and its pricers.
//!
//! A column sends all of one commodity along one path, and the columns of a commodity are a group.
//! The best path is the shortest, once each arc's cost has its capacity's price added. One tree
//! serves all commodities of an origin, so each origin has a pricer, and they run in parallel.

use std::collections::BTreeMap;
use std::error::Error;

use lp_model::generation::{Column, Generated, Generator, Offer, PricerError, Prices};
use lp_model::{Constraint, Expr, Options, lp};
use petgraph::algo::spfa;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::instance::{Arc, Commodity, Instance};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route {
    pub commodity: usize,
    /// From the destination back to the origin.
    pub arcs: Vec<usize>,
}

pub fn route(instance: &Instance, options: &Options) -> Result<Generated<Route>, Box<dyn Error>> {
    let Instance { arcs, commodities, .. } = instance;
    let (master, rows) = lp! {
        capacity[arc in 0..arcs.len()]: Expr::new() <= arcs[arc].capacity;
    }?;
    let capacity: Vec<Constraint> = rows.capacity.values().copied().collect();
    let mut graph = DiGraph::new();
    (0..instance.nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.iter().map(|arc| (arc.from as u32, arc.to as u32)));
    let network = &Network { instance, graph, capacity };

    let mut by_origin = BTreeMap::<usize, Vec<usize>>::new();
    for (index, commodity) in commodities.iter().enumerate() {
        by_origin.entry(commodity.origin).or_default().push(index);
    }
    let mut generator = Generator::new(&master).groups(commodities.len());
    for (origin, served) in by_origin {
        generator = generator.price_with(move |prices| network.price(origin, &served, prices));
    }
    Ok(generator.solve_with(options)?)
}

struct Network<'a> {
    instance: &'a Instance,
    graph: DiGraph<(), ()>,
    capacity: Vec<Constraint>,
}

impl Network<'_> {
    /// The best route for each of the commodities that are `served` from `origin`.
    fn price(
        &self,
        origin: usize,
        served: &[usize],
        prices: &Prices<'_>,
    ) -> Result<Offer<Route>, PricerError> {
        let Instance { arcs, commodities, .. } = self.instance;
        let length = |(arc, &row): (&Arc, _)| arc.cost - prices.dual(row);
        let lengths: Vec<f64> = arcs.iter().zip(&self.capacity).map(length).collect();
        let tree = spfa(&self.graph, NodeIndex::new(origin), |arc| lengths[arc.id().index()])
            .map_err(|_| "a cycle is negative")?;
        let last_arc = |node: usize| {
            let parallel =
                self.graph.edges_connecting(tree.predecessors[node]?, NodeIndex::new(node));
            parallel.map(|arc| arc.id().index()).min_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))
        };

        let (mut columns, mut bound) = (Vec::new(), 0.0);
        for &commodity in served {
            let Commodity { destination, demand, .. } = commodities[commodity];
            let path =
                std::iter::successors(last_arc(destination), |&arc| last_arc(arcs[arc].from));
            let path: Vec<usize> = path.collect();
            if path.is_empty() && destination != origin && demand > 0.0 {
                return Err(
                    format!("no path leads from {} to {}", origin + 1, destination + 1).into()
                );
            }
            bound += demand * path.iter().map(|&arc| lengths[arc]).sum::<f64>();
            let cost = demand * path.iter().map(|&arc| arcs[arc].cost).sum::<f64>();
            let loads: Vec<_> = path.iter().map(|&arc| (self.capacity[arc], demand)).collect();
            let route = Route { commodity, arcs: path };
            columns.push(Column::new(route, cost, loads).in_group(commodity));
        }
        Ok(Offer::from_iter(columns).with_bound(bound))
    }
}
