//! The solver of one block, which stays warm while the costs change.

use crate::network::Network;
use crate::simplex::{Algorithm, Simplex, Status};
use crate::tolerance::PRIMAL;
use crate::{Basis, Control, Problem, Settings};

pub(super) enum Engine {
    Network(Box<Network>),
    Simplex(Box<Simplex>),
}

impl Engine {
    pub fn new(problem: &Problem, settings: &Settings) -> Self {
        match Network::recognize(problem) {
            Some(network) => Self::Network(Box::new(network)),
            None => Self::Simplex(Box::new(Simplex::new(problem, settings))),
        }
    }

    /// Solves with new `costs`, whose reduced costs may have the wrong sign by `tolerance`.
    pub fn solve(&mut self, costs: &[f64], tolerance: f64, control: &Control) -> Status {
        match self {
            Self::Network(network) => {
                network.set_costs(costs);
                network.solve(control)
            }
            Self::Simplex(simplex) => {
                simplex.set_tolerances(PRIMAL, tolerance);
                simplex.set_costs(costs);
                simplex.solve(Algorithm::Auto, control)
            }
        }
    }

    /// A count that grows whenever the values change.
    pub fn moves(&self) -> u64 {
        match self {
            Self::Network(network) => network.moves(),
            Self::Simplex(simplex) => simplex.iterations(),
        }
    }

    pub fn work(&self) -> u64 {
        match self {
            Self::Network(network) => network.work(),
            Self::Simplex(simplex) => simplex.work(),
        }
    }

    pub fn values(&self) -> Vec<f64> {
        match self {
            Self::Network(network) => network.values(),
            Self::Simplex(simplex) => simplex.values(),
        }
    }

    pub fn duals(&self) -> Vec<f64> {
        match self {
            Self::Network(network) => network.duals(),
            Self::Simplex(simplex) => simplex.duals(),
        }
    }

    pub fn farkas(&self) -> &[f64] {
        match self {
            Self::Network(network) => network.farkas(),
            Self::Simplex(simplex) => simplex.farkas(),
        }
    }

    pub fn ray(&self) -> &[f64] {
        match self {
            Self::Network(network) => network.ray(),
            Self::Simplex(simplex) => simplex.ray(),
        }
    }

    /// The basis, if the engine has one in the block's own terms.
    pub fn basis(&self) -> Option<Basis> {
        match self {
            Self::Network(_) => None,
            Self::Simplex(simplex) => Some(simplex.basis()),
        }
    }
}
