//! Following the central path, and deciding when that is over.

use super::form::Form;
use super::iterate::{Iterate, Measures, Residuals, largest};
use super::newton::{Newton, Reach};
use super::start::starting_point;
use super::step::Stepper;
use super::system::System;

/// The relative residuals and gap at which a point is optimal. The crossover then mostly needs no
/// pivot beyond its pushes.
const CONVERGED: f64 = 1e-8;

/// Where a factor is dear enough for conjugate gradients, pivots gain the last digits for less.
const CONVERGED_IF_DEAR: f64 = 1e-6;
/// The residuals of a point that is given out as it is, in the problem's own units: enough below
/// what verification allows that postsolve may add to them.
const FINAL_RESIDUAL: f64 = 1e-9;

/// From a point this near an optimum, a crossover still beats a cold start.
const USABLE: f64 = 1e-4;

/// A direction may have this share of the residuals that it removes as its own error.
const ERROR_SHARE: f64 = 0.05;

/// With this many times the allowed error in a direction, the factors are too inexact.
const GROSS_ERROR: f64 = 20.0;

/// A measure makes progress if it falls to this share of its record.
const PROGRESS: f64 = 0.8;

/// The method ends after this many iterations without progress; after the second number if it has a
/// usable point.
const PATIENCE: [u32; 2] = [20, 5];

/// A complementarity that has grown by this factor shows that there is no optimum.
const DIVERGED: f64 = 1e8;

/// Several times what the hardest problems take.
const MAX_ITERATIONS: u64 = 500;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Unfinished,
    /// The best point is optimal, or as near as the method can get.
    Arrived,
    /// The problem is infeasible or unbounded, or too ill-conditioned.
    Lost,
}

pub(super) struct Path {
    pub newton: Newton,
    stepper: Stepper,
    residuals: Residuals,
    pub point: Iterate,
    pub measures: Measures,
    /// The values and duals with the least error so far, and that error.
    pub best: (Vec<f64>, Vec<f64>, f64),
    /// What the primal and the dual residuals are relative to.
    scales: [f64; 2],
    /// The marks that the two residuals and the complementarity must beat to count as progress.
    records: [f64; 3],
    idle: u32,
    is_final: bool,
    /// The error at which it ends.
    target: f64,
    pub iterations: u64,
    /// The work of the last iteration, or of the start.
    pub last_work: u64,
}

impl Path {
    /// At the starting point. `is_final` if no crossover follows. `None` if `must_stop` ended the work.
    pub fn start(
        form: &Form,
        system: System,
        is_final: bool,
        must_stop: &(dyn Fn() -> bool + Sync),
    ) -> Option<Self> {
        let is_dear = system.gradients.is_some() && !is_final;
        let target = if is_dear { CONVERGED_IF_DEAR } else { CONVERGED };
        let mut newton = Newton::new(form, system);
        newton.weigh_equally(form);
        let point = loop {
            newton.factorize(form, must_stop).then_some(())?;
            let point = starting_point(form, &mut newton.system);
            if !newton.system.has_failed() {
                break point;
            }
        };
        let mut residuals = Residuals::new(form);
        let bounds =
            form.lower.iter().zip(&form.upper).map(|(lower, upper)| lower.max(upper.min(0.0)));
        Some(Self {
            stepper: Stepper::new(form, &newton),
            measures: residuals.compute(form, &point),
            best: (Vec::new(), Vec::new(), f64::INFINITY),
            scales: [1.0 + largest(&bounds.collect::<Vec<_>>()), 1.0 + largest(&form.cost)],
            records: [f64::INFINITY; 3],
            idle: 0,
            iterations: 0,
            last_work: newton.work + newton.system.work,
            newton,
            residuals,
            point,
            is_final,
            target,
        })
    }

    pub fn work(&self) -> u64 {
        self.newton.work + self.newton.system.work
    }

    pub fn iteration_work(&self, form: &Form) -> u64 {
        self.stepper.usual_work(form, &self.newton)
    }

    /// Whether the point meets the rows and bounds, to the accuracy of an optimum.
    pub fn is_feasible(&self) -> bool {
        self.measures.primal <= CONVERGED * self.scales[0]
    }

    /// One iteration, unless `must_stop` ends it.
    pub fn advance(&mut self, form: &Form, must_stop: &(dyn Fn() -> bool + Sync)) -> Verdict {
        let Measures { primal, dual, complementarity, .. } = self.measures;
        let enough = self
            .scales
            .map(|scale| if self.is_final { FINAL_RESIDUAL } else { CONVERGED * scale.sqrt() });
        self.newton.allowed =
            [dual.max(enough[1]), primal.max(enough[0])].map(|it| ERROR_SHARE * it);
        let gap = complementarity * form.sides.len() as f64;
        self.newton.system.follow(&self.point, self.best.2, gap);
        let (earlier_work, mut is_factorized) = (self.work(), false);
        loop {
            if !is_factorized {
                self.newton.linearize(form, &self.point, complementarity);
                if !self.newton.factorize(form, must_stop) {
                    return Verdict::Unfinished;
                }
            }
            let at = (&self.point, &self.residuals);
            let Reach { steps, error } =
                self.stepper.choose(form, &mut self.newton, at, complementarity);
            if self.newton.system.has_failed() || (error > GROSS_ERROR && self.newton.raise_floor())
            {
                is_factorized = false;
                continue;
            }
            self.stepper.take(form, &self.point, steps);
            let new = self.residuals.compute(form, &self.stepper.trial);
            self.newton.work += (2 * form.matrix.nonzeros() + 30 * form.variables()) as u64;
            // The factors of dependent rows can overflow while nothing regularises them.
            if !(new.objective + new.complementarity).is_finite() && self.newton.raise_floor() {
                self.residuals.compute(form, &self.point);
                is_factorized = false;
                continue;
            }
            // What the step left of the residuals shows its error at no cost.
            let [of_costs, of_rows] = self.newton.allowed;
            let error = ((new.primal - (1.0 - steps[0]) * primal) / of_rows)
                .max((new.dual - (1.0 - steps[1]) * dual) / of_costs);
            // Conjugate gradients are inexact on purpose, and later steps make up for that.
            let error = if self.newton.system.gradients.is_some() { 0.0 } else { error };
            let refined = self.newton.refines;
            self.newton.refines |= error > 2.0;
            if refined || error <= GROSS_ERROR {
                std::mem::swap(&mut self.point, &mut self.stepper.trial);
                self.measures = new;
                break;
            }
            (self.newton.refines, is_factorized) = (true, true);
            self.residuals.compute(form, &self.point);
        }
        self.iterations += 1;
        self.last_work = self.work() - earlier_work;
        self.judge(form)
    }

    fn judge(&mut self, form: &Form) -> Verdict {
        let Measures { primal, dual, unscaled, complementarity, objective, dual_objective } =
            self.measures;
        let size = 1.0 + 0.5 * (objective.abs() + dual_objective.abs());
        let gap = (objective - dual_objective).abs().max(complementarity * form.sides.len() as f64);
        let errors = [primal / self.scales[0], dual / self.scales[1], gap / size];
        let mut error = errors.into_iter().fold(0.0, f64::max);
        if self.is_final {
            error = error.max((unscaled * CONVERGED / FINAL_RESIDUAL).min(USABLE));
        }
        let is_finite = (objective + dual_objective + complementarity).is_finite();
        self.idle += 1;
        if is_finite && error < self.best.2 {
            self.idle *= u32::from(error > PROGRESS * self.best.2);
            self.best.0.clone_from(&self.point.values);
            self.best.1.clone_from(&self.point.duals);
            self.best.2 = error;
        }
        for (at, measure) in [primal, dual, complementarity].into_iter().enumerate() {
            let counts = if at < 2 { errors[at] } else { measure * form.sides.len() as f64 / size };
            if measure < PROGRESS * self.records[at] {
                self.records[at] = measure;
                self.idle *= u32::from(counts <= CONVERGED);
            }
        }
        let is_usable = self.best.2 <= USABLE;
        let is_over = !is_finite
            || self.best.2 <= self.target
            || self.idle >= PATIENCE[usize::from(is_usable)]
            || complementarity > DIVERGED * self.records[2]
            || self.iterations >= MAX_ITERATIONS;
        // A stall may be owed to inexact directions, so the factors get their turn.
        if is_over
            && is_finite
            && self.best.2 > self.target
            && self.newton.system.gradients.take().is_some()
        {
            self.idle = 0;
            return Verdict::Unfinished;
        }
        match (is_over, is_usable) {
            (false, _) => Verdict::Unfinished,
            (true, true) => Verdict::Arrived,
            (true, false) => Verdict::Lost,
        }
    }
}
