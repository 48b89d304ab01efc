//! The preconditioners of conjugate gradients, and when each gives way to the next.
//!
//! Far from the optimum the diagonal is enough. An incomplete factor follows, whose drop tolerance
//! falls as the equations get harder, until the complete factor is the cheaper one.

use crate::numerics::cholesky::Incomplete;

/// The diagonal serves until the solves cost this many times as much as forming the matrix would.
const DIAGONAL_SHARE: u64 = 30;
/// The first and the least drop tolerance, and the factor by which it falls.
const DROPS: [f64; 2] = [0.03, 1e-8];
const DROP_STEP: f64 = 3.0;
/// A factor gets denser once the solves with it have cost this many times as much as it has.
const SOLVES_SHARE: u64 = 3;
/// The next incomplete factor can then cost this many times as much.
const FACTOR_GROWTH: u64 = 6;
/// A factor may take this part of the work of the complete one.
pub(super) const WORK_PART: u64 = 3;
/// The complete factor takes over after an iteration that cost this share of it, as the next mostly
/// costs twice as much.
const ITERATION_SHARE: f64 = 0.45;

/// The counted work of forming the matrix, and that with its complete factor.
#[derive(Clone, Copy)]
pub(super) struct FactorCosts {
    pub forming: u64,
    pub whole: u64,
}

pub(super) enum Preconditioner {
    Diagonal,
    /// With its drop tolerance.
    Incomplete(Incomplete, f64),
}

/// How a preconditioner has done in an iteration.
#[derive(Clone, Copy, Default)]
pub(super) struct Record {
    /// The work of making it, and that of the solves with it.
    pub of_factor: u64,
    pub of_solves: u64,
    /// Whether a solve has not converged. It and all later ones are then worthless.
    pub has_failed: bool,
}

impl Preconditioner {
    /// Becomes the next one. False if none is likely to beat the complete factor.
    pub fn adapt(&mut self, record: Record, costs: FactorCosts) -> bool {
        let Record { of_factor, of_solves, has_failed } = record;
        let Self::Incomplete(_, drop) = self else {
            if has_failed || of_solves > DIAGONAL_SHARE * costs.forming {
                *self = Self::Incomplete(Incomplete::default(), DROPS[0]);
            }
            return true;
        };
        let can_grow = WORK_PART * FACTOR_GROWTH * of_factor <= costs.whole && *drop > DROPS[1];
        if can_grow && (has_failed || of_solves > SOLVES_SHARE * of_factor) {
            *drop /= DROP_STEP;
        }
        let work = costs.forming + of_factor + of_solves;
        work as f64 <= ITERATION_SHARE * costs.whole as f64 && (can_grow || !has_failed)
    }
}
