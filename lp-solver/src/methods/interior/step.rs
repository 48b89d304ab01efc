//! One iteration: Mehrotra's predictor and corrector, Gondzio's centrality correctors, and the length
//! of the step.

use super::form::Form;
use super::iterate::{Iterate, Residuals, fold_pairs, larger};
use super::newton::Newton;

/// A corrector moves the products of slacks and multipliers to within this factor of their target.
const CENTRAL_RANGE: f64 = 10.0;

/// The second-order term of a predictor whose steps are shorter than this is damped. In full, it
/// would outweigh the direction.
const TRUSTED_PREDICTOR: f64 = 0.1;

/// A corrector aims at a step that is this much longer.
const AMBITION: f64 = 0.2;

/// Another corrector follows one that gained this share of its aim.
const FAIR_GAIN: f64 = 0.1;

/// Steps of this length need no corrector.
const LONG_STEP: f64 = 0.9;

const MAX_CORRECTORS: u64 = 8;

/// A step goes at least this share of the way to the boundary, and at most the second.
const STEP_SHARES: [f64; 2] = [0.98, 1.0 - 1e-6];

/// The blocking side keeps a product of this share of the mean after the step.
const BLOCKING_SHARE: f64 = 0.1;

pub(super) struct Stepper {
    direction: Iterate,
    /// A corrected direction, and after [`take`](Self::take) the new point.
    pub trial: Iterate,
    /// The wanted change of each side's product, for `direction` and for `trial`.
    changes: Vec<f64>,
    trial_changes: Vec<f64>,
    correctors: u64,
    /// Whether directions are checked and refined, which early ones do not need.
    pub refines: bool,
}

impl Stepper {
    pub fn new(form: &Form, newton: &Newton) -> Self {
        // The dearer a factorisation is beside a solve, the more is made of it.
        let ratio = newton.system.factor_work / newton.direction_work(form).max(1);
        Self {
            direction: Iterate::zero(form),
            trial: Iterate::zero(form),
            changes: vec![0.0; form.sides.len()],
            trial_changes: vec![0.0; form.sides.len()],
            refines: false,
            correctors: (1 + ratio / 4).min(MAX_CORRECTORS),
        }
    }

    /// The counted work of an iteration that needs no refinement.
    pub fn usual_work(&self, form: &Form, newton: &Newton) -> u64 {
        newton.system.factor_work + (3 + self.correctors.min(3)) * newton.direction_work(form)
    }

    /// Finds a direction from `point`, and returns the primal and the dual length of its step, with
    /// its error as a multiple of what is allowed.
    pub fn choose(
        &mut self,
        form: &Form,
        newton: &mut Newton,
        at @ (point, _): (&Iterate, &Residuals),
        complementarity: f64,
    ) -> ([f64; 2], f64) {
        let products = point.slacks.iter().zip(&point.multipliers).map(|(a, b)| a * b);
        self.changes.iter_mut().zip(products).for_each(|(change, product)| *change = -product);
        newton.direction(form, at, &self.changes, false, &mut self.direction);
        let affine = longest_steps(point, &self.direction);
        let predicted = mean_product(point, &self.direction, affine);
        let weight = ((affine[0] * affine[1]).sqrt() / TRUSTED_PREDICTOR).min(1.0);
        let centring =
            if complementarity > 0.0 { (predicted / complementarity).min(1.0) } else { 0.0 };
        let target = complementarity * centring * centring * centring;

        let second_order = self.direction.slacks.iter().zip(&self.direction.multipliers);
        for (change, (slack, multiplier)) in self.changes.iter_mut().zip(second_order) {
            *change += target - weight * slack * multiplier;
        }
        let mut error =
            newton.direction(form, at, &self.changes, self.refines, &mut self.direction);
        let mut steps = longest_steps(point, &self.direction);

        let correctors = if newton.system.gradients.is_some() { 1 } else { self.correctors };
        for _ in 0..correctors {
            if steps[0].min(steps[1]) >= LONG_STEP {
                break;
            }
            let aim = steps.map(|step| (step + AMBITION).min(1.0));
            self.aim_at_centre(point, aim, target);
            let left =
                newton.direction(form, at, &self.trial_changes, self.refines, &mut self.trial);
            let longer = longest_steps(point, &self.trial);
            let gain = longer[0] + longer[1] - steps[0] - steps[1];
            let is_fair = gain >= FAIR_GAIN * (aim[0] + aim[1] - steps[0] - steps[1]);
            if gain > 0.0 && left <= error.max(1.0) * 2.0 {
                std::mem::swap(&mut self.direction, &mut self.trial);
                std::mem::swap(&mut self.changes, &mut self.trial_changes);
                (steps, error) = (longer, left);
            } else {
                break;
            }
            if !is_fair {
                break;
            }
        }
        (shortened(point, &self.direction, steps), error)
    }

    /// Sets `trial` to where these steps lead from `point`.
    pub fn take(&mut self, point: &Iterate, steps: [f64; 2]) {
        self.trial.set_after(point, &self.direction, steps);
    }

    /// Adds to the changes what would bring the outlying products after the steps `aim` near `target`.
    fn aim_at_centre(&mut self, point: &Iterate, aim: [f64; 2], target: f64) {
        let (least, most) = (target / CENTRAL_RANGE, target * CENTRAL_RANGE);
        let products = products_after(point, &self.direction, aim);
        for ((new, old), product) in self.trial_changes.iter_mut().zip(&self.changes).zip(products)
        {
            *new = old + larger(least - product, 0.0) + larger(-larger(product - most, 0.0), -most);
        }
    }
}

#[inline]
fn products_after(
    point: &Iterate,
    direction: &Iterate,
    [primal, dual]: [f64; 2],
) -> impl Iterator<Item = f64> {
    let slacks = point.slacks.iter().zip(&direction.slacks);
    let multipliers = point.multipliers.iter().zip(&direction.multipliers);
    slacks.zip(multipliers).map(move |((a, da), (b, db))| (a + primal * da) * (b + dual * db))
}

fn mean_product(point: &Iterate, direction: &Iterate, steps: [f64; 2]) -> f64 {
    products_after(point, direction, steps).sum::<f64>().max(0.0) / point.slacks.len().max(1) as f64
}

/// The primal and the dual step to the boundary, up to one.
fn longest_steps(point: &Iterate, direction: &Iterate) -> [f64; 2] {
    let longest = |at, along| 1.0 / fold_pairs(at, along, |at, along| -along / at, larger).max(1.0);
    [longest(&point.slacks, &direction.slacks), longest(&point.multipliers, &direction.multipliers)]
}

/// Mehrotra's rule: the `longest` steps stop where the blocking side has a fair product.
fn shortened(point: &Iterate, direction: &Iterate, longest: [f64; 2]) -> [f64; 2] {
    let kept = BLOCKING_SHARE * mean_product(point, direction, longest);
    let parts = [(&point.slacks, &direction.slacks), (&point.multipliers, &direction.multipliers)];
    [0, 1].map(|own| {
        let ((at, along), (other, other_along)) = (parts[own], parts[1 - own]);
        let blocks = |(at, along): (&f64, &f64)| at + longest[own] * along <= 1e-12 * at;
        let Some(side) = at.iter().zip(along).position(blocks) else { return longest[own] };
        let partner = other[side] + longest[1 - own] * other_along[side];
        let share = if partner > 0.0 { 1.0 - kept / (partner * at[side]) } else { 0.0 };
        longest[own] * share.clamp(STEP_SHARES[0], STEP_SHARES[1])
    })
}
