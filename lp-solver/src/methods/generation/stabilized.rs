//! The restricted master with its artificial columns: their stages, and rows that the pricer adds.

use super::artificials::{Artificials, Stage};
use super::bounds::Bounds;
use super::cuts;
use super::ending::{Ending, Exit};
use super::pool::Pool;
use super::pricing_interface::{Mix, Pricer};
use super::restricted::{Optimum, RestrictedMaster, Solved};
use crate::{Control, Stabilization};

/// What came of a solve of the master.
pub(super) enum MasterResult {
    /// Duals that are worth pricing.
    Optimum(Optimum),
    /// Its rows or its stage have changed, so it must be solved again.
    Changed,
    /// Likewise, after a ray.
    ChangedByRay,
}

pub(super) struct StabilizedMaster {
    pub restricted: RestrictedMaster,
    pub pool: Pool,
    pub artificials: Artificials,
    pub stabilization: Stabilization,
}

impl StabilizedMaster {
    /// Sizes the box for the first columns, and around a `guess` of the duals if there is one.
    pub fn add_artificials(&mut self, guess: Option<&[f64]>) {
        let stage = match self.stabilization {
            Stabilization::Auto | Stabilization::Box => Stage::HardBox,
            Stabilization::Off | Stabilization::Smoothing => Stage::PhaseOne,
        };
        self.artificials = Artificials::new(stage, &self.restricted.problem, &self.pool, guess);
    }

    /// Solves the master, and gives `bounds` its point if that is feasible.
    pub fn solve(
        &mut self,
        pricer: &mut dyn Pricer,
        bounds: &mut Bounds,
        is_stalling: bool,
        control: &Control,
    ) -> Result<MasterResult, Exit> {
        let Self { restricted, pool, artificials, .. } = self;
        if artificials.stage == Stage::HardBox && artificials.is_too_wide() {
            let is_feasible = bounds.upper.is_finite();
            artificials.stage = if is_feasible { Stage::NoBox } else { Stage::PhaseOne };
        }
        let columns = artificials.columns(&restricted.problem, &bounds.centre);
        // A stall is left to the warm simplex, which can tell when new columns change nothing.
        let has_new_basis = artificials.stage != Stage::PhaseOne
            && !is_stalling
            && restricted.try_dense_start(pool, &columns, &bounds.centre, control);
        if !matches!(artificials.stage, Stage::HardBox | Stage::PhaseOne) {
            pool.recall_best();
        }
        let solved = restricted.solve(pool, &columns, artificials.cost_weight(), control);
        match solved.map_err(Exit::Failed)? {
            Solved::Optimal(mut optimum) => {
                optimum.pivoted |= has_new_basis;
                if !optimum.feasible {
                    return Ok(MasterResult::Optimum(optimum));
                }
                return self.accept(optimum, pricer, bounds, control);
            }
            Solved::Stopped(reason) => return Err(reason.into()),
            // Added rows cannot cut off the best point, whose columns are in the master.
            Solved::Infeasible => {
                return Err(Exit::numerical("the master lost its feasible point"));
            }
            Solved::Unbounded { bounded_rows, .. } if !bounded_rows.is_empty() => {
                artificials.widen(&bounded_rows)
            }
            Solved::Unbounded { values, ray, .. } => {
                self.follow_ray(values, ray, pricer, bounds, control)?
            }
        }
        Ok(MasterResult::ChangedByRay)
    }

    /// Draws the conclusion from an `optimum` that no column improves.
    pub fn conclude(&mut self, optimum: Optimum, bounds: &mut Bounds) -> Result<(), Exit> {
        if self.artificials.stage == Stage::PhaseOne {
            return Err(Ending::Infeasible { farkas: optimum.duals }.into());
        }
        match bounds.best_mix(&self.pool) {
            Some(mix) if optimum.bounded_rows.is_empty() => {
                bounds.lower = bounds.lower.max(optimum.value);
                bounds.revise_last_round();
                Err(Ending::Optimal { mix, duals: optimum.duals }.into())
            }
            _ => {
                self.artificials.widen(&optimum.bounded_rows);
                Ok(())
            }
        }
    }

    /// Takes a point that meets the master's rows, unless the pricer has more rows.
    fn accept(
        &mut self,
        mut optimum: Optimum,
        pricer: &mut dyn Pricer,
        bounds: &mut Bounds,
        control: &Control,
    ) -> Result<MasterResult, Exit> {
        let mix = self.last_mix(optimum.values.clone());
        if self.add_violated_rows(&mix, pricer, bounds, control)? {
            return Ok(MasterResult::Changed);
        }
        // Rows that were added although the point meets them are slack.
        optimum.duals.resize(bounds.centre.len(), 0.0);
        optimum.row_size.resize(bounds.centre.len(), 1.0);
        if bounds.consider_point(optimum.objective, &optimum.values, &mut self.pool) {
            self.restricted.allow_last_violation();
        }
        match self.artificials.stage {
            Stage::PhaseOne => {
                self.artificials.stage = Stage::NoBox;
                return Ok(MasterResult::Changed);
            }
            Stage::HardBox if self.stabilization == Stabilization::Box => {
                self.artificials.soften(&optimum.row_size);
            }
            _ => {}
        }
        Ok(MasterResult::Optimum(optimum))
    }

    /// Deals with a ray of the master that has no artificial column.
    fn follow_ray(
        &mut self,
        values: Vec<f64>,
        ray: Mix,
        pricer: &mut dyn Pricer,
        bounds: &mut Bounds,
        control: &Control,
    ) -> Result<(), Exit> {
        let far = cuts::far_along(self.last_mix(values), &ray);
        if self.add_violated_rows(&far, pricer, bounds, control)? {
            return Ok(());
        }
        if let Some(mix) = bounds.best_mix(&self.pool) {
            return Err(Ending::Unbounded { mix, ray }.into());
        }
        match std::mem::replace(&mut self.artificials.stage, Stage::PhaseOne) {
            Stage::PhaseOne => Err(Exit::numerical("phase I has no minimum")),
            _ => Ok(()),
        }
    }

    fn last_mix(&self, values: Vec<f64>) -> Mix {
        Mix { values, weights: self.pool.weights(|pooled| pooled.weight) }
    }

    /// Asks the pricer for rows that `mix` violates, and adds them. Returns whether it does.
    fn add_violated_rows(
        &mut self,
        mix: &Mix,
        pricer: &mut dyn Pricer,
        bounds: &mut Bounds,
        control: &Control,
    ) -> Result<bool, Exit> {
        let rows = pricer.separate(mix)?;
        if rows.is_empty() {
            return Ok(false);
        }
        let violated = cuts::any_violated(&rows, mix)?;
        let problem = &mut self.restricted.problem;
        self.pool.add_rows(problem.rows(), rows.iter().map(|row| &row.generated[..]));
        cuts::append(problem, &rows);
        bounds.centre.resize(problem.rows(), 0.0);
        self.artificials.add_rows(problem, &self.pool);
        control.stop_reason(0).map_or(Ok(violated), |reason| Err(reason.into()))
    }
}
