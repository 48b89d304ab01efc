//! One block: its answer to the master's prices.

use std::iter::repeat_n;
use std::sync::Arc;

use super::block_solver::{BlockSolve, BlockSolver};
use super::proposal::{Proposal, Scratch};
use super::recourse::Sharing;
use crate::methods::generation::Prices;
use crate::methods::simplex::Status;
use crate::numerics::sparse::SparseMatrix;
use crate::numerics::sum::is_negligible;
use crate::numerics::threads::Threads;
use crate::numerics::tolerance::{CANCELLED, DUAL};
use crate::prepare::structure::Part;
use crate::{Control, Method, Problem, Settings, StopReason};

/// The blocks' dual tolerance. Their errors add up in the Lagrangian bound, so it is tighter than
/// that of a single solve.
const BLOCK_TOLERANCE: f64 = 1e-9;

/// A ray whose priced cost is within this share of its terms does not improve: the master's duals
/// leave errors of that size on its basic rays.
const RAY_TOLERANCE: f64 = 1e-8;

/// The counted work of pricing one entry or column.
const PRICING_WORK: u64 = 2;

/// So many scenarios are cut out at a time, so that their copies of a shared matrix never add up.
const BATCH: usize = 64;

/// Why a block has no proposal.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum BlockError {
    /// These multipliers of its rows prove that it has no feasible point.
    Infeasible(Vec<f64>),
    /// A limit was reached.
    Stopped(StopReason),
    /// Rounding errors defeated its solver.
    Failed,
}

/// A block with its warm solver.
pub(super) struct Block {
    pub solver: BlockSolver,
    cost: Vec<f64>,
    pub linking: SparseMatrix,
    /// The column of each entry of `linking`.
    linked_columns: Vec<u32>,
    /// The costs of the last solve.
    priced: Vec<f64>,
    /// Whether `point` and `ray` answer `priced`.
    is_current: bool,
    /// The cheapest point at the last prices; any feasible point if there is a ray.
    pub point: Arc<Proposal>,
    /// A ray whose cost is negative at the last prices.
    pub ray: Option<Arc<Proposal>>,
    /// The duals at the prices of the best bound, if solving for them again could take long.
    pub saved_duals: Option<Vec<f64>>,
}

impl Block {
    /// Prepares each of `count` parts for pricing. Those of Benders decomposition are scenarios.
    pub fn all(
        count: usize,
        part: impl Fn(usize) -> Part + Send + Sync,
        settings: &Settings,
        threads: &Threads,
    ) -> Vec<Self> {
        let alone = |problem| BlockSolver::new(problem, settings);
        if settings.method != Method::Benders {
            return threads.map(0..count, |block| Self::new(part(block), alone));
        }
        let (mut sharing, mut blocks) = (Sharing::new(count, settings), Vec::with_capacity(count));
        let mut shared = |problem| match sharing.scenario(problem) {
            Ok(scenario) => BlockSolver::Scenario(scenario.into()),
            Err(problem) => alone(*problem),
        };
        for first in (0..count).step_by(BATCH) {
            let parts = threads.map(first..count.min(first + BATCH), &part);
            blocks.extend(parts.into_iter().map(|part| Self::new(part, &mut shared)));
        }
        blocks
    }

    fn new(part: Part, solver: impl FnOnce(Problem) -> BlockSolver) -> Self {
        let of_column = |column| repeat_n(column as u32, part.linking.column_len(column));
        Self {
            linked_columns: (0..part.linking.columns()).flat_map(of_column).collect(),
            priced: vec![0.0; part.problem.columns()],
            cost: part.problem.cost.clone(),
            solver: solver(part.problem),
            linking: part.linking,
            is_current: false,
            point: Arc::default(),
            ray: None,
            saved_duals: None,
        }
    }

    /// Takes the bounds of `changed`, which is the block's problem in all else.
    pub fn set_bounds(&mut self, changed: &Problem, settings: &Settings) {
        self.solver.set_bounds(changed, settings);
        (self.is_current, self.ray) = (false, None);
    }

    /// Fills `saved_duals` from the last solve.
    pub fn save_duals(&mut self) {
        if matches!(self.solver, BlockSolver::Simplex(_) | BlockSolver::Scenario(_)) {
            self.saved_duals = Some(self.solver.duals());
        }
    }

    fn propose(&self, values: impl Iterator<Item = f64>, scratch: &mut Scratch) -> Proposal {
        Proposal::new(values, &self.cost, &self.linking, scratch)
    }

    /// Brings `point` and `ray` up to `prices`, and returns the counted work.
    pub fn price(
        &mut self,
        prices: Prices<'_>,
        scratch: &mut Scratch,
        control: &Control,
    ) -> Result<u64, BlockError> {
        let mut work = PRICING_WORK * (self.cost.len() + self.linking.nonzeros()) as u64;
        if !self.reprice(prices, &mut scratch.charges) && self.is_current {
            return Ok(work);
        }
        let mut moved = !std::mem::take(&mut self.is_current);
        for tolerance in [BLOCK_TOLERANCE, DUAL] {
            let solve = match self.solve(tolerance, scratch, control) {
                Err(BlockError::Failed) if tolerance < DUAL => {
                    moved = true;
                    continue;
                }
                solve => solve?,
            };
            (moved, work) = (moved || solve.moved, work + solve.work);
            if self.ray.as_ref().is_none_or(|ray| ray.improves(prices, RAY_TOLERANCE)) {
                break;
            }
        }
        if moved {
            self.point = Arc::new(self.propose(self.solver.values().into_iter(), scratch));
        }
        self.is_current = true;
        Ok(work)
    }

    /// Sets the priced costs, and returns whether any changed.
    fn reprice(&mut self, prices: Prices<'_>, charges: &mut Vec<f64>) -> bool {
        charges.clear();
        charges.resize(self.cost.len(), 0.0);
        // Most columns have one entry or none, so a loop for each would mostly be mispredicted.
        for (&column, (row, entry)) in self.linked_columns.iter().zip(self.linking.all_entries()) {
            charges[column as usize] += entry * prices.duals[row];
        }
        let mut changed = false;
        for ((priced, cost), charge) in self.priced.iter_mut().zip(&self.cost).zip(charges) {
            let (own, charge) = (prices.cost_weight * cost, *charge);
            let new =
                if is_negligible(own - charge, CANCELLED, own.abs()) { 0.0 } else { own - charge };
            changed |= new != *priced;
            *priced = new;
        }
        changed
    }

    fn solve(
        &mut self,
        tolerance: f64,
        scratch: &mut Scratch,
        control: &Control,
    ) -> Result<BlockSolve, BlockError> {
        let solve = self.solver.solve(&self.priced, tolerance, control);
        self.ray = match solve.status {
            Status::Optimal => None,
            Status::Unbounded => {
                let ray = self.solver.ray();
                let largest = ray.iter().fold(0.0, |largest: f64, step| largest.max(step.abs()));
                let steps = ray.iter().map(|step| step / largest);
                Some(Arc::new(self.propose(steps, scratch)))
            }
            Status::Infeasible => {
                return Err(BlockError::Infeasible(self.solver.farkas().to_vec()));
            }
            Status::Stopped(reason) => return Err(BlockError::Stopped(reason)),
            Status::Failed => return Err(BlockError::Failed),
        };
        Ok(solve)
    }
}
