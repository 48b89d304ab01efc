//! From the master's answer back to the whole problem.

use super::block::Trouble;
use super::pricer::BlockPricer;
use super::split::Split;
use crate::methods::generation::{Ending, Mix, Prices, clamp_signs};
use crate::numerics::tolerance::CANCELLED;
use crate::{Basis, BasisStatus, Failure, Outcome, Point, Problem};

pub(super) enum Recovered {
    Outcome(Outcome),
    /// Where the simplex can take over.
    Start {
        values: Option<Vec<f64>>,
        basis: Option<Basis>,
    },
}

pub(super) struct Recovery<'a> {
    pub problem: &'a Problem,
    pub split: &'a Split,
    pub pricer: BlockPricer<'a>,
}

impl Recovery<'_> {
    pub fn recover(&mut self, ending: Ending, bound: f64) -> Result<Recovered, Failure> {
        Ok(Recovered::Outcome(match ending {
            Ending::Optimal { mix, duals } => Outcome::Optimal(self.point(&mix, &duals)?),
            Ending::WithinGap { mix, duals } => {
                Outcome::WithinGap { point: self.point(&mix, &duals)?, bound }
            }
            Ending::Infeasible { .. } | Ending::Aborted if self.problem.has_crossed_bounds() => {
                Outcome::Infeasible { farkas: vec![0.0; self.problem.rows()] }
            }
            Ending::Infeasible { farkas } => Outcome::Infeasible {
                farkas: self.duals(Prices { duals: &farkas, cost_weight: 0.0 })?,
            },
            Ending::Unbounded { mix, ray } => {
                let ray = self.gather_columns(&ray.values, &self.pricer.values(&ray.weights));
                Outcome::Unbounded { values: self.values(&mix), ray }
            }
            Ending::Stopped { reason, mix } => Outcome::Stopped {
                reason,
                values: mix.map(|mix| self.values(&mix)),
                duals: None,
                bound,
            },
            Ending::OverBudget { mix } => {
                let basis = if mix.is_none() { self.basis() } else { None };
                return Ok(Recovered::Start { values: mix.map(|mix| self.values(&mix)), basis });
            }
            Ending::Aborted => Outcome::Infeasible { farkas: self.proof_of_block()? },
            Ending::Faulty(fault) => return Err(Failure::Numerical(fault.to_string())),
        }))
    }

    fn point(&mut self, mix: &Mix, duals: &[f64]) -> Result<Point, Failure> {
        let duals = self.duals(Prices { duals, cost_weight: 1.0 })?;
        Ok(Point { values: self.values(mix), duals, basis: None })
    }

    /// The point that `mix` stands for.
    fn values(&self, mix: &Mix) -> Vec<f64> {
        let by_block = self.pricer.values(&mix.weights);
        let mut values = self.gather_columns(&mix.values, &by_block);
        // Weights sum to one only up to rounding.
        let bounds = self.problem.column_lower.iter().zip(&self.problem.column_upper);
        for (value, (&lower, &upper)) in values.iter_mut().zip(bounds) {
            let dust = CANCELLED * (1.0 + value.abs());
            if let Some(bound) = [lower, upper].into_iter().find(|b| (b - *value).abs() <= dust) {
                *value = bound;
            }
        }
        values
    }

    /// The multipliers of all rows, given those of the linking rows.
    fn duals(&mut self, prices: Prices<'_>) -> Result<Vec<f64>, Failure> {
        let by_block = self.pricer.duals(prices).map_err(|_| unsolved_block())?;
        let mut duals = vec![0.0; self.problem.rows()];
        scatter(&mut duals, self.split.rows(None), prices.duals);
        for (block, part) in by_block.iter().enumerate() {
            scatter(&mut duals, self.split.rows(Some(block)), part);
        }
        clamp_signs(self.problem, &mut duals);
        Ok(duals)
    }

    /// A block's own proof of infeasibility is one for the whole.
    fn proof_of_block(&self) -> Result<Vec<f64>, Failure> {
        let mut farkas = vec![0.0; self.problem.rows()];
        match self.pricer.trouble() {
            Some((block, Trouble::Infeasible(proof))) => {
                scatter(&mut farkas, self.split.rows(Some(*block)), proof);
            }
            Some(_) => return Err(unsolved_block()),
            // The block is a peer's.
            None => {}
        }
        Ok(farkas)
    }

    /// The blocks' bases side by side; slack where a block has none. If none has one, a cold start
    /// is better, as it is presolved.
    fn basis(&self) -> Option<Basis> {
        self.pricer.blocks.iter().find_map(|block| block.engine.basis())?;
        let mut whole = Basis {
            columns: vec![BasisStatus::AtLower; self.problem.columns()],
            rows: vec![BasisStatus::Basic; self.problem.rows()],
        };
        for (index, block) in self.pricer.blocks.iter().enumerate() {
            if let Some(basis) = block.engine.basis() {
                scatter(&mut whole.columns, self.split.columns(Some(index)), &basis.columns);
                scatter(&mut whole.rows, self.split.rows(Some(index)), &basis.rows);
            }
        }
        Some(whole)
    }

    fn gather_columns(&self, own: &[f64], by_block: &[Vec<f64>]) -> Vec<f64> {
        let mut whole = vec![0.0; self.problem.columns()];
        scatter(&mut whole, self.split.columns(None), own);
        for (block, part) in by_block.iter().enumerate() {
            scatter(&mut whole, self.split.columns(Some(block)), part);
        }
        whole
    }
}

fn scatter<T: Copy>(whole: &mut [T], places: &[u32], part: &[T]) {
    places.iter().zip(part).for_each(|(&place, &item)| whole[place as usize] = item);
}

fn unsolved_block() -> Failure {
    Failure::Numerical("a block could not be solved".into())
}
