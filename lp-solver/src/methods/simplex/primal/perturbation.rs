//! Widening the bounds of the basic variables at random, which separates coinciding vertices.

use crate::Pricing;
use crate::methods::simplex::context::Context;

/// The relative size of a perturbation: well above the primal tolerance, so that steps count.
const PERTURBATION: f64 = 50.0;
/// A perturbation grows by this share of the value, so that rounding does not absorb it.
const VALUE_SHARE: f64 = 1e-3;
/// A variable within this many tolerances of a bound is there but for the perturbation.
pub(super) const AT_BOUND: f64 = 4.0 * PERTURBATION;
/// Degenerate pivots in a row before the bounds of the basic variables are widened.
const SHORT_STALL: u64 = 10;
/// Likewise, where early perturbation is not wanted.
const LONG_STALL: u64 = 500;

/// False if the algorithm has not stalled.
#[inline(always)]
pub(super) fn widen_if_stalled(context: &mut Context) -> bool {
    let perturbs_early = context.perturbs_early && context.pricing != Pricing::Bland;
    if context.counter.stalled < if perturbs_early { SHORT_STALL } else { LONG_STALL } {
        return false;
    }
    let (vertex, size) = (&mut *context.vertex, PERTURBATION * context.tolerance.primal);
    for (&variable, basic) in vertex.heading.iter().zip(&mut vertex.basics) {
        let variable = variable as usize;
        if basic.violation().abs() > context.tolerance.primal || basic.lower == basic.upper {
            continue;
        }
        let width = size * (1.0 + VALUE_SHARE * basic.value.abs()) * (1.0 + context.random.unit());
        if basic.is_nearer_lower() {
            basic.lower -= width;
        } else {
            basic.upper += width;
        }
        (vertex.lower[variable], vertex.upper[variable]) = (basic.lower, basic.upper);
    }
    vertex.work += 2 * vertex.rows() as u64;
    context.counter.stalled = 0;
    true
}
