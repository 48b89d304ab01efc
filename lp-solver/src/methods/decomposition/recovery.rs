//! From the master's answer back to the whole problem.

use super::block::{Block, BlockError};
use super::origins::{Origin, Origins};
use super::pricer::BlockPricer;
use crate::methods::generation::{Ending, Mix, Prices};
use crate::numerics::sum::negligible;
use crate::numerics::tolerance::CANCELLED;
use crate::prepare::structure::Split;
use crate::{Basis, BasisStatus, Control, Failure, Outcome, Point, Problem};

/// The outcome for `problem`, which `split` cut into the blocks of `pricer`.
pub(super) fn outcome(
    problem: &Problem,
    split: &Split,
    pricer: &mut BlockPricer<'_>,
    ending: &Ending,
    bound: f64,
) -> Result<Outcome, Failure> {
    let mut recovery = Recovery { problem, split, pricer };
    Ok(match ending {
        Ending::Optimal { mix, duals } => Outcome::Optimal(recovery.point(mix, duals)?),
        Ending::WithinGap { mix, duals } => {
            Outcome::WithinGap { point: recovery.point(mix, duals)?, bound }
        }
        Ending::Infeasible { .. } | Ending::Aborted if problem.has_crossed_bounds() => {
            Outcome::Infeasible { farkas: vec![0.0; problem.rows()] }
        }
        Ending::Infeasible { farkas } => {
            Outcome::Infeasible { farkas: recovery.duals(farkas, 0.0)? }
        }
        Ending::Unbounded { mix, ray } => {
            let ray = expand(split, recovery.pricer.origins, ray);
            Outcome::Unbounded { values: recovery.values(mix), ray }
        }
        Ending::Stopped { reason, mix, duals } => {
            let values = mix.as_ref().map(|mix| recovery.values(mix));
            let duals = duals.as_ref().map(|it| recovery.duals_of_best_bound(it)).transpose()?;
            Outcome::Stopped { reason: *reason, values, duals, bound }
        }
        Ending::Aborted => Outcome::Infeasible { farkas: recovery.proof_of_block()? },
        Ending::Faulty(fault) => return Err(Failure::Numerical(fault.to_string())),
    })
}

/// The point of `problem` that `mix` stands for.
pub(super) fn values(problem: &Problem, split: &Split, origins: &Origins, mix: &Mix) -> Vec<f64> {
    let mut values = expand(split, origins, mix);
    // Weights sum to one only up to rounding.
    let bounds = problem.column_lower.iter().zip(&problem.column_upper);
    for (value, (&lower, &upper)) in values.iter_mut().zip(bounds) {
        let rounding = negligible(CANCELLED, 1.0 + value.abs());
        if let Some(bound) = [lower, upper].into_iter().find(|b| (b - *value).abs() <= rounding) {
            *value = bound;
        }
    }
    values
}

/// The weighted sum of the proposals in `mix`, over all columns.
fn expand(split: &Split, origins: &Origins, mix: &Mix) -> Vec<f64> {
    let zeros = |block| vec![0.0; split.columns(Some(block)).len()];
    let mut by_block: Vec<_> = (0..split.blocks()).map(zeros).collect();
    for (id, weight) in &mix.weights {
        let Origin { first, proposals } = &origins.by_id[id];
        for (proposal, values) in proposals.iter().zip(&mut by_block[*first..]) {
            proposal.add_to(values, *weight);
        }
    }
    split.join_columns(&mix.values, &by_block)
}

/// The blocks' bases side by side; slack where a block has none. If none has one, a cold start is
/// better, as it is presolved.
pub(super) fn basis(problem: &Problem, split: &Split, blocks: &[Block]) -> Option<Basis> {
    blocks.iter().find_map(|block| block.solver.basis())?;
    let mut whole = Basis {
        columns: vec![BasisStatus::AtLower; problem.columns()],
        rows: vec![BasisStatus::Basic; problem.rows()],
    };
    for (index, block) in blocks.iter().enumerate() {
        if let Some(basis) = block.solver.basis() {
            split.put_columns(Some(index), &basis.columns, &mut whole.columns);
            split.put_rows(Some(index), &basis.rows, &mut whole.rows);
        }
    }
    Some(whole)
}

struct Recovery<'a, 'p> {
    problem: &'a Problem,
    split: &'a Split,
    pricer: &'a mut BlockPricer<'p>,
}

impl Recovery<'_, '_> {
    fn point(&mut self, mix: &Mix, duals: &[f64]) -> Result<Point, Failure> {
        Ok(Point { duals: self.duals(duals, 1.0)?, values: self.values(mix), basis: None })
    }

    fn values(&self, mix: &Mix) -> Vec<f64> {
        values(self.problem, self.split, self.pricer.origins, mix)
    }

    /// The multipliers of all rows, given those of the linking rows. No limit applies: the blocks
    /// have been solved at these prices before, and the answer depends on them.
    fn duals(&mut self, duals: &[f64], cost_weight: f64) -> Result<Vec<f64>, Failure> {
        let prices = Prices { duals, cost_weight };
        let solved = self.pricer.solve_blocks(prices, |_, _| true, &Control::default());
        solved.map_err(|_| unsolved_block())?;
        Ok(self.pricer.all_duals(self.problem, self.split, duals, |block| block.solver.duals()))
    }

    /// The same after a limit was reached. Only the blocks that are quick to solve are solved
    /// again: the others have saved their duals.
    fn duals_of_best_bound(&mut self, duals: &[f64]) -> Result<Vec<f64>, Failure> {
        let prices = Prices { duals, cost_weight: 1.0 };
        let is_unsaved = |_, block: &Block| block.saved_duals.is_none();
        let solved = self.pricer.solve_blocks(prices, is_unsaved, &Control::default());
        solved.map_err(|_| unsolved_block())?;
        let of_block = |it: &Block| it.saved_duals.clone().unwrap_or_else(|| it.solver.duals());
        Ok(self.pricer.all_duals(self.problem, self.split, duals, of_block))
    }

    /// A block's own proof of infeasibility is one for the whole.
    fn proof_of_block(&self) -> Result<Vec<f64>, Failure> {
        let mut farkas = vec![0.0; self.problem.rows()];
        match &self.pricer.error {
            Some((block, BlockError::Infeasible(proof))) => {
                self.split.put_rows(Some(*block), proof, &mut farkas);
            }
            Some(_) => return Err(unsolved_block()),
            // The block is another process's.
            None => {}
        }
        Ok(farkas)
    }
}

fn unsolved_block() -> Failure {
    Failure::Numerical("a block could not be solved".into())
}
