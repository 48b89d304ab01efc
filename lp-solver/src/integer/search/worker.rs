//! What one search of a tree owns. Between rounds it borrows nothing, so any thread can take it up.

use std::sync::Arc;

use super::node::BranchAndCut;
use super::position::Position;
use super::{Interrupt, Knowledge, Search};
use crate::integer::branching::{Branching, Pseudocosts};
use crate::integer::cuts::{KnownCuts, Separation};
use crate::integer::domain::Domain;
use crate::integer::heuristics::Schedule;
use crate::integer::lp::{Lp, Proof, Start};
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::points::Points;
use crate::integer::witness::Witness;
use crate::numerics::random::Random;

/// The fields are those of [`Search`] and [`BranchAndCut`].
#[derive(Clone)]
pub(super) struct Worker {
    integers: Vec<usize>,
    locks: Vec<[u32; 2]>,
    pub domain: Domain,
    pub lp: Lp,
    pub pseudocosts: Pseudocosts,
    random: Random,
    witness: Option<Witness>,
    counted: (u64, u64),
    position: Position,
    separation: Separation,
    pub schedule: Schedule,
    branching: Branching,
    lazy_rows: usize,
    present_start: Option<Arc<Start>>,
    earlier_nodes: u64,
    /// Its own work, with all that came before it had company. Its shares are taken from this.
    pub work: u64,
}

impl Worker {
    pub fn suspend(mut method: BranchAndCut<'_, '_>) -> Self {
        let work = method.search.work();
        let Search { integers, locks, domain, lp, pseudocosts, random, witness, counted, .. } =
            method.search;
        Self {
            integers,
            locks,
            domain,
            lp,
            pseudocosts,
            random,
            witness,
            counted,
            position: method.position,
            separation: method.separation,
            schedule: method.schedule,
            branching: method.branching,
            lazy_rows: method.lazy_rows,
            present_start: method.present_start,
            earlier_nodes: method.earlier_nodes,
            work,
        }
    }

    pub fn resume<'s, 'a>(
        self,
        mip: &'s Mip,
        points: Points<'s, 'a>,
        monitor: &'s mut Monitor,
        interrupt: Interrupt<'s>,
    ) -> BranchAndCut<'s, 'a> {
        let Self { integers, locks, domain, lp, pseudocosts, random, witness, counted, .. } = self;
        BranchAndCut {
            search: Search {
                mip,
                integers,
                locks,
                domain,
                lp,
                proof: Proof::default(),
                pseudocosts,
                points,
                monitor,
                random,
                witness,
                counted,
            },
            position: self.position,
            separation: self.separation,
            schedule: self.schedule,
            branching: self.branching,
            lazy_rows: self.lazy_rows,
            present_start: self.present_start,
            earlier_nodes: self.earlier_nodes,
            interrupt,
        }
    }

    /// A copy that will be the worker with this `index`.
    pub fn fork(&self, index: usize) -> Self {
        let mut copy = Self { random: Random::new(self.work + index as u64), ..self.clone() };
        copy.lp.number_cuts_for(index);
        copy
    }

    /// What is worth keeping for a restart. `mip` is given the global bounds.
    pub fn into_knowledge(self, mip: &mut Mip) -> Knowledge {
        let Self { domain, lp, pseudocosts, witness, schedule, .. } = self;
        for column in self.integers {
            let [lower, upper] = domain.global_bounds(column);
            mip.set_bounds(column, lower, upper);
        }
        let cuts = KnownCuts::of(&lp);
        Knowledge { witness, pseudocosts: Some(pseudocosts), cuts, schedule }
    }
}
