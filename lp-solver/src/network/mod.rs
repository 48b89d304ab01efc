//! Linear programs that are flow problems, solved on their graph with no factorisation.
//!
//! `graph` recognises them, up to the signs and scales of rows and columns. `paths` solves those
//! that are shortest paths, and `pivoting` all others. Both start from their last tree.

pub(crate) mod graph;
mod paths;
mod pivoting;

pub use crate::simplex::Status;
use crate::{Control, Problem};
use graph::Graph;
use paths::Paths;
use pivoting::Pivoting;

/// How far a column's reduced cost may have the wrong sign. Trees add up costs without dividing,
/// so this can be tighter than the simplex's, and sums over many blocks stay accurate.
const REDUCED_COST_TOLERANCE: f64 = 1e-9;

/// A flow problem with its solver, which stays warm while the costs change.
#[derive(Clone, Debug)]
pub struct Network {
    graph: Graph,
    column_cost: Vec<f64>,
    offset: f64,
    /// Of each arc, then zeros for those that `Pivoting` adds.
    arc_cost: Vec<f64>,
    tolerance: f64,
    paths: Option<Paths>,
    /// Made when first needed.
    pivoting: Option<Box<Pivoting>>,
    /// Whether `paths` gave the last answer.
    by_paths: bool,
    /// The changes of the values that are not pivots.
    jumps: u64,
    proof: Vec<f64>,
}

impl Network {
    /// The solver for `problem`, if scaling its rows and columns leaves no column more than one
    /// entry of one and one of minus one. Rows and columns may have any bounds that do not cross.
    pub fn recognize(problem: &Problem) -> Option<Self> {
        let graph = Graph::recognize(problem)?;
        let units = graph.links.iter().map(|link| link.unit.abs()).filter(|&unit| unit > 0.0);
        let mut network = Self {
            column_cost: vec![0.0; problem.columns()],
            offset: problem.offset,
            arc_cost: vec![0.0; graph.arcs.len() + graph.supply.len()],
            tolerance: REDUCED_COST_TOLERANCE * units.fold(1.0, f64::min),
            paths: Paths::new(&graph),
            pivoting: None,
            by_paths: false,
            jumps: 0,
            proof: Vec::new(),
            graph,
        };
        network.set_costs(&problem.cost);
        Some(network)
    }

    /// Replaces the cost of every column.
    pub fn set_costs(&mut self, costs: &[f64]) {
        self.column_cost.copy_from_slice(costs);
        for (link, cost) in self.graph.links.iter().zip(costs) {
            self.arc_cost[link.arc as usize] = cost * link.unit;
        }
    }

    /// Solves from the last tree.
    pub fn solve(&mut self, control: &Control) -> Status {
        let was_by_paths = self.by_paths;
        self.by_paths = self.solve_by_paths();
        self.jumps += u64::from(self.by_paths != was_by_paths);
        if self.by_paths {
            return Status::Optimal;
        }
        let graph = &self.graph;
        let pivoting = self.pivoting.get_or_insert_with(|| Box::new(Pivoting::new(graph)));
        let status = pivoting.solve(graph, &self.arc_cost, self.tolerance, control);
        match status {
            Status::Infeasible => self.proof = row_multipliers(graph, pivoting.levels()),
            Status::Unbounded => {
                let ray = pivoting.ray();
                self.proof =
                    graph.links.iter().map(|link| link.unit * ray[link.arc as usize]).collect();
            }
            _ => {}
        }
        status
    }

    /// The objective at [`values`](Self::values), constant included.
    pub fn objective(&self) -> f64 {
        let terms = self.each_value().zip(&self.column_cost);
        terms.fold(self.offset, |sum, (value, cost)| sum + value * cost)
    }

    /// The value of each column: optimal after `Optimal`, and feasible after `Unbounded`.
    pub fn values(&self) -> Vec<f64> {
        self.each_value().collect()
    }

    fn each_value(&self) -> impl Iterator<Item = f64> + '_ {
        let flow: &[f64] = match (&self.paths, &self.pivoting) {
            (Some(paths), _) if self.by_paths => &paths.flow,
            (_, Some(pivoting)) => &pivoting.flow,
            _ => &[],
        };
        let flow = |arc: u32| flow.get(arc as usize).copied().unwrap_or(0.0);
        self.graph.links.iter().map(move |link| link.base + link.unit * flow(link.arc))
    }

    /// The dual of each row, after `Optimal`.
    pub fn duals(&self) -> Vec<f64> {
        let potentials = match (&self.paths, &self.pivoting) {
            (Some(paths), _) if self.by_paths => paths.potentials(),
            (_, Some(pivoting)) => pivoting.potentials(&self.graph, &self.arc_cost),
            _ => vec![0.0; self.graph.supply.len()],
        };
        row_multipliers(&self.graph, &potentials)
    }

    /// The multiplier of each row that proves `Infeasible`.
    pub fn farkas(&self) -> &[f64] {
        &self.proof
    }

    /// The direction that proves `Unbounded`.
    pub fn ray(&self) -> &[f64] {
        &self.proof
    }

    /// A count that grows whenever the values change. Most pivots do not change them.
    pub fn moves(&self) -> u64 {
        self.jumps + self.pivoting.as_ref().map_or(0, |pivoting| pivoting.moves)
    }

    /// The counted work so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.paths.as_ref().map_or(0, |paths| paths.work)
            + self.pivoting.as_ref().map_or(0, |pivoting| pivoting.work)
    }

    fn solve_by_paths(&mut self) -> bool {
        let Some(paths) = &mut self.paths else { return false };
        let cost = &self.arc_cost[..self.graph.arcs.len()];
        // Without an early exit, the test is vectorised.
        if cost.iter().fold(false, |negative, &cost| negative | (cost < 0.0)) {
            return false;
        }
        match paths.solve(&self.graph, cost) {
            Some(moved) => self.jumps += u64::from(moved),
            None => {
                // No cost brings a sink within reach, and the proof of that is phase I's.
                self.paths = None;
            }
        }
        self.paths.is_some()
    }
}

fn row_multipliers(graph: &Graph, potentials: &[f64]) -> Vec<f64> {
    let root = potentials[graph.root()];
    graph.row_scale.iter().zip(potentials).map(|(scale, own)| scale * (own - root)).collect()
}
