//! The solver of one block, which stays warm while the costs change.

use super::recourse::Scenario;
use super::tableau::Tableau;
use crate::methods::network::Network;
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::PRIMAL;
use crate::{Basis, ColumnIndex, Control, Problem, RowIndex, Settings};

pub(super) enum BlockSolver {
    Network(Box<Network>),
    /// With the settings for the sparse simplex, should that have to take over.
    Tableau(Box<(Tableau, Settings)>),
    Simplex(Box<Simplex>),
    /// A block of Benders decomposition.
    Scenario(Box<Scenario>),
}

/// What a solve did.
pub(super) struct BlockSolve {
    pub status: Status,
    /// Whether the values may have changed.
    pub moved: bool,
    pub work: u64,
}

impl BlockSolver {
    pub fn new(problem: Problem, settings: &Settings) -> Self {
        if let Some(network) = Network::recognize(&problem) {
            Self::Network(Box::new(network))
        } else if Tableau::suits(&problem) {
            Self::Tableau(Box::new((Tableau::new(problem), settings.clone())))
        } else {
            Self::sparse(&problem, settings)
        }
    }

    fn sparse(problem: &Problem, settings: &Settings) -> Self {
        Self::Simplex(Box::new(Simplex::new(problem, settings)))
    }

    /// Takes the bounds of `changed`, which is its problem in all else. The sparse simplex keeps
    /// its basis, and the others start afresh.
    pub fn set_bounds(&mut self, changed: &Problem, settings: &Settings) {
        let Self::Simplex(simplex) = self else {
            *self = Self::new(changed.clone(), settings);
            return;
        };
        for (at, &lower) in changed.column_lower.iter().enumerate() {
            simplex.set_bounds(ColumnIndex(at), lower, changed.column_upper[at]);
        }
        for (at, &lower) in changed.row_lower.iter().enumerate() {
            simplex.set_bounds(RowIndex(at), lower, changed.row_upper[at]);
        }
    }

    /// Solves with new `costs`, whose reduced costs may have the wrong sign by `tolerance`.
    pub fn solve(&mut self, costs: &[f64], tolerance: f64, control: &Control) -> BlockSolve {
        let (moves, work) = self.counts();
        let status = match self {
            Self::Scenario(scenario) => return scenario.solve(costs, tolerance, control),
            Self::Network(network) => {
                network.set_costs(costs);
                network.solve(control)
            }
            Self::Tableau(dense) => match dense.0.solve(costs, tolerance) {
                Some(status) => status,
                None => {
                    *self = Self::sparse(&dense.0.problem, &dense.1);
                    return BlockSolve { moved: true, ..self.solve(costs, tolerance, control) };
                }
            },
            Self::Simplex(simplex) => {
                simplex.set_tolerances(PRIMAL, tolerance);
                simplex.set_costs(costs);
                simplex.solve(Algorithm::Auto, control)
            }
        };
        let after = self.counts();
        BlockSolve { status, moved: after.0 != moves, work: after.1 - work }
    }

    /// A count that grows whenever the values change, and the counted work.
    fn counts(&self) -> (u64, u64) {
        match self {
            Self::Network(network) => (network.moves(), network.work()),
            Self::Tableau(dense) => (dense.0.moves, dense.0.work),
            Self::Simplex(simplex) => (simplex.iterations(), simplex.work()),
            // It tells what each solve did.
            Self::Scenario(_) => (0, 0),
        }
    }

    pub fn scenario(&self) -> Option<&Scenario> {
        if let Self::Scenario(scenario) = self { Some(scenario) } else { None }
    }

    pub fn values(&self) -> Vec<f64> {
        match self {
            Self::Network(network) => network.values(),
            Self::Tableau(dense) => dense.0.values(),
            Self::Simplex(simplex) => simplex.values(),
            Self::Scenario(scenario) => scenario.values(),
        }
    }

    pub fn duals(&self) -> Vec<f64> {
        match self {
            Self::Network(network) => network.duals(),
            Self::Tableau(dense) => dense.0.duals(),
            Self::Simplex(simplex) => simplex.duals(),
            Self::Scenario(scenario) => scenario.duals(),
        }
    }

    pub fn farkas(&self) -> &[f64] {
        match self {
            Self::Network(network) => network.farkas(),
            Self::Tableau(_) => unreachable!("a tableau leaves infeasible blocks to the simplex"),
            Self::Simplex(simplex) => simplex.farkas(),
            Self::Scenario(scenario) => scenario.certificate(),
        }
    }

    pub fn ray(&self) -> Vec<f64> {
        match self {
            Self::Network(network) => network.ray().to_vec(),
            Self::Tableau(dense) => dense.0.ray(),
            Self::Simplex(simplex) => simplex.ray().to_vec(),
            Self::Scenario(scenario) => scenario.certificate().to_vec(),
        }
    }

    /// The basis, if the solver has one in the block's own terms.
    pub fn basis(&self) -> Option<Basis> {
        match self {
            Self::Network(_) | Self::Scenario(_) => None,
            Self::Tableau(dense) => Some(dense.0.basis()),
            Self::Simplex(simplex) => Some(simplex.basis()),
        }
    }
}
