//! Widening the bounds of the basic variables at random, which parts coinciding vertices.

use crate::Pricing;
use crate::methods::simplex::run::Run;

/// The relative size of a perturbation: well above the primal tolerance, so that steps count.
const PERTURBATION: f64 = 50.0;
/// A variable within this many tolerances of a bound is there but for the perturbation.
pub(super) const AT_BOUND: f64 = 4.0 * PERTURBATION;
/// Degenerate pivots in a row before the bounds of the basic variables are widened.
const EAGER_PATIENCE: u64 = 10;
const PATIENCE: u64 = 500;

/// False if the run has not stalled.
#[inline(always)]
pub(super) fn widen_if_stalled(run: &mut Run) -> bool {
    let is_eager = run.is_eager && run.pricing != Pricing::Bland;
    if run.pace.stalled < if is_eager { EAGER_PATIENCE } else { PATIENCE } {
        return false;
    }
    let (vertex, size) = (&mut *run.vertex, PERTURBATION * run.tolerance.primal);
    for (&variable, member) in vertex.basic.iter().zip(&mut vertex.members) {
        let variable = variable as usize;
        if member.violation().abs() > run.tolerance.primal || member.lower == member.upper {
            continue;
        }
        let width = size * (1.0 + 1e-3 * member.value.abs()) * (1.0 + run.random.unit());
        if member.is_nearer_lower() {
            member.lower -= width;
        } else {
            member.upper += width;
        }
        (vertex.lower[variable], vertex.upper[variable]) = (member.lower, member.upper);
    }
    vertex.work += 2 * vertex.rows() as u64;
    run.pace.stalled = 0;
    true
}
