//! One iteration: Mehrotra's predictor and corrector, Gondzio's centrality correctors, and the length
//! of the step.

use super::form::Form;
use super::iterate::{Iterate, Residuals, larger};
use super::newton::{Newton, Reach};
use super::parts::Part;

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
}

impl Stepper {
    pub fn new(form: &Form, newton: &Newton) -> Self {
        // The dearer a factorisation is beside a solve, the more is made of it.
        let ratio = newton.system.costs.whole / newton.direction_work(form).max(1);
        Self {
            direction: Iterate::zero(form),
            trial: Iterate::zero(form),
            changes: vec![0.0; form.sides.len()],
            trial_changes: vec![0.0; form.sides.len()],
            correctors: (1 + ratio / 4).min(MAX_CORRECTORS),
        }
    }

    /// The counted work of an iteration that needs no refinement.
    pub fn usual_work(&self, form: &Form, newton: &Newton) -> u64 {
        newton.system.costs.whole + (3 + self.correctors.min(3)) * newton.direction_work(form)
    }

    /// Finds a direction from `point`, and returns the lengths of its step with its error.
    pub fn choose(
        &mut self,
        form: &Form,
        newton: &mut Newton,
        at @ (point, _): (&Iterate, &Residuals),
        complementarity: f64,
    ) -> Reach {
        let to_zero = |part: &Part, changes: &mut [f64]| {
            let [slacks, multipliers] = point.sides(part);
            let products = slacks.iter().zip(multipliers).map(|(a, b)| a * b);
            changes.iter_mut().zip(products).for_each(|(change, product)| *change = -product);
        };
        // The predictor only sets the target, so its error does no harm.
        let refines = std::mem::take(&mut newton.refines);
        let affine =
            newton.direction(form, at, (&mut self.trial_changes, &to_zero), &mut self.trial).steps;
        newton.refines = refines;
        let predicted = mean_product(form, point, &self.trial, affine);
        let weight = ((affine[0] * affine[1]).sqrt() / TRUSTED_PREDICTOR).min(1.0);
        let centring =
            if complementarity > 0.0 { (predicted / complementarity).min(1.0) } else { 0.0 };
        let target = complementarity * centring * centring * centring;

        let to_target = |part: &Part, changes: &mut [f64]| {
            let [slacks, multipliers] = self.trial.sides(part);
            let terms = self.trial_changes[part.sides.clone()].iter().zip(slacks).zip(multipliers);
            for (change, ((first, slack), multiplier)) in changes.iter_mut().zip(terms) {
                *change = first + (target - weight * slack * multiplier);
            }
        };
        let mut best =
            newton.direction(form, at, (&mut self.changes, &to_target), &mut self.direction);

        let correctors = if newton.system.gradients.is_some() { 1 } else { self.correctors };
        for _ in 0..correctors {
            let steps = best.steps;
            if steps[0].min(steps[1]) >= LONG_STEP {
                break;
            }
            let aim = steps.map(|step| (step + AMBITION).min(1.0));
            let to_centre = |part: &Part, changes: &mut [f64]| {
                let products = products_after(part, point, &self.direction, aim);
                let terms = self.changes[part.sides.clone()].iter().zip(products);
                for (change, (old, product)) in changes.iter_mut().zip(terms) {
                    *change = old + centring_change(product, target);
                }
            };
            let new =
                newton.direction(form, at, (&mut self.trial_changes, &to_centre), &mut self.trial);
            let gain = new.steps[0] + new.steps[1] - steps[0] - steps[1];
            if !(gain > 0.0 && new.error <= best.error.max(1.0) * 2.0) {
                break;
            }
            std::mem::swap(&mut self.direction, &mut self.trial);
            std::mem::swap(&mut self.changes, &mut self.trial_changes);
            best = new;
            if gain < FAIR_GAIN * (aim[0] + aim[1] - steps[0] - steps[1]) {
                break;
            }
        }
        Reach { steps: shortened(form, point, &self.direction, best.steps), ..best }
    }

    /// Sets `trial` to where these steps lead from `point`.
    pub fn take(&mut self, form: &Form, point: &Iterate, steps: [f64; 2]) {
        self.trial.set_after(form, point, &self.direction, steps);
    }
}

/// What would bring an outlying `product` near the `target`.
#[inline(always)]
fn centring_change(product: f64, target: f64) -> f64 {
    let (least, most) = (target / CENTRAL_RANGE, target * CENTRAL_RANGE);
    larger(least - product, 0.0) + larger(-larger(product - most, 0.0), -most)
}

#[inline(always)]
fn products_after(
    part: &Part,
    point: &Iterate,
    direction: &Iterate,
    [primal, dual]: [f64; 2],
) -> impl Iterator<Item = f64> {
    let ([slacks, multipliers], [of_slacks, of_multipliers]) =
        (point.sides(part), direction.sides(part));
    let pairs = slacks.iter().zip(of_slacks).zip(multipliers.iter().zip(of_multipliers));
    pairs.map(move |((a, da), (b, db))| (a + primal * da) * (b + dual * db))
}

fn mean_product(form: &Form, point: &Iterate, direction: &Iterate, steps: [f64; 2]) -> f64 {
    let sums = form.pass([], |part, []| products_after(part, point, direction, steps).sum::<f64>());
    sums.iter().sum::<f64>().max(0.0) / point.slacks.len().max(1) as f64
}

/// Mehrotra's rule: the `longest` steps stop where the blocking side has a fair product.
fn shortened(form: &Form, point: &Iterate, direction: &Iterate, longest: [f64; 2]) -> [f64; 2] {
    let kept = BLOCKING_SHARE * mean_product(form, point, direction, longest);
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
