//! One block: its answer to the master's prices.

use std::sync::Arc;

use super::engine::{Effect, Engine};
use super::proposal::{Proposal, Tally};
use super::split::Part;
use crate::methods::generation::Prices;
use crate::methods::simplex::Status;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::tolerance::{CANCELLED, DUAL};
use crate::{Control, Settings, StopReason};

/// The blocks' dual tolerance. Their errors add up in the Lagrangian bound, so it is tighter than
/// that of a single solve.
const TIGHT: f64 = 1e-9;

/// A ray that falls by less than this share of its terms is level: the master's duals leave its
/// basic rays no flatter than that.
const LEVEL: f64 = 1e-8;

/// The counted work of pricing one entry or column.
const PRICING_WORK: u64 = 2;

/// Why a block has no proposal.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Trouble {
    /// These multipliers of its rows prove that it has no feasible point.
    Infeasible(Vec<f64>),
    /// A limit was reached.
    Stopped(StopReason),
    /// Rounding errors defeated its solver.
    Failed,
}

/// A block with its warm solver.
pub struct Block {
    pub(super) engine: Engine,
    cost: Vec<f64>,
    pub(super) linking: SparseMatrix,
    /// The costs of the last solve.
    priced: Vec<f64>,
    /// Whether `point` and `ray` answer `priced`.
    is_current: bool,
    /// The cheapest point at the last prices; any feasible point if there is a ray.
    pub(super) point: Arc<Proposal>,
    /// A ray whose cost is negative at the last prices.
    pub(super) ray: Option<Arc<Proposal>>,
}

impl Block {
    /// Prepares `part` for pricing.
    pub fn new(part: Part, settings: &Settings) -> Self {
        Self {
            priced: vec![0.0; part.problem.columns()],
            cost: part.problem.cost.clone(),
            engine: Engine::new(part.problem, settings),
            linking: part.linking,
            is_current: false,
            point: Arc::default(),
            ray: None,
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.cost.len()
    }

    pub(super) fn propose(&self, values: impl Iterator<Item = f64>, tally: &mut Tally) -> Proposal {
        Proposal::new(values, &self.cost, &self.linking, tally)
    }

    /// Brings `point` and `ray` up to `prices`, and returns the counted work.
    pub(super) fn price(
        &mut self,
        prices: Prices<'_>,
        tally: &mut Tally,
        control: &Control,
    ) -> Result<u64, Trouble> {
        let mut work = PRICING_WORK * (self.columns() + self.linking.nonzeros()) as u64;
        if !self.reprice(prices) && self.is_current {
            return Ok(work);
        }
        let mut moved = !std::mem::take(&mut self.is_current);
        for tolerance in [TIGHT, DUAL] {
            let effect = match self.solve(tolerance, tally, control) {
                Err(Trouble::Failed) if tolerance < DUAL => {
                    moved = true;
                    continue;
                }
                effect => effect?,
            };
            (moved, work) = (moved || effect.moved, work + effect.work);
            if self.ray.as_ref().is_none_or(|ray| falls(ray, prices, LEVEL)) {
                break;
            }
        }
        if moved {
            let values = self.engine.values().into_iter();
            self.point = Arc::new(self.propose(values, tally));
        }
        self.is_current = true;
        Ok(work)
    }

    /// Sets the priced costs, and returns whether any changed.
    fn reprice(&mut self, prices: Prices<'_>) -> bool {
        let mut changed = false;
        for (column, (priced, cost)) in self.priced.iter_mut().zip(&self.cost).enumerate() {
            let (own, charge) = (prices.cost_weight * cost, self.linking.dot(column, prices.duals));
            let new = if (own - charge).abs() > CANCELLED * own.abs() { own - charge } else { 0.0 };
            changed |= new != *priced;
            *priced = new;
        }
        changed
    }

    fn solve(
        &mut self,
        tolerance: f64,
        tally: &mut Tally,
        control: &Control,
    ) -> Result<Effect, Trouble> {
        let effect = self.engine.solve(&self.priced, tolerance, control);
        self.ray = match effect.status {
            Status::Optimal => None,
            Status::Unbounded => {
                let ray = self.engine.ray();
                let largest = ray.iter().fold(0.0, |largest: f64, step| largest.max(step.abs()));
                let steps = ray.iter().map(|step| step / largest);
                Some(Arc::new(self.propose(steps, tally)))
            }
            Status::Infeasible => return Err(Trouble::Infeasible(self.engine.farkas().to_vec())),
            Status::Stopped(reason) => return Err(Trouble::Stopped(reason)),
            Status::Failed => return Err(Trouble::Failed),
        };
        Ok(effect)
    }
}

/// Whether the cost of `ray` at `prices` is negative by more than `share` of its terms.
pub(super) fn falls(ray: &Proposal, prices: Prices<'_>, share: f64) -> bool {
    let (cost, size) = prices.charge(ray.cost, &ray.linking);
    cost < -share * size
}
