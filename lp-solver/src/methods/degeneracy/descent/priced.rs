//! The answer of the pricing problem.

use super::residual::{Direction, Residual};
use crate::StopReason;
use crate::numerics::sum::Sum;
use crate::numerics::tolerance::CANCELLED;

/// A mean cost above minus this is zero. Tighter than the simplex's tolerance, since the duals
/// leave it on many variables at once.
pub(super) const STATIONARY: f64 = 1e-9;

pub(super) enum Priced {
    Improving { direction: Direction, mean: f64 },
    Optimal { duals: Vec<f64> },
    Stopped(StopReason),
}

impl Priced {
    /// Takes the best direction if it lowers the cost by more than rounding could.
    pub fn judge(
        direction: Direction,
        mean: f64,
        residual: &Residual,
        duals: impl FnOnce() -> Vec<f64>,
    ) -> Self {
        let terms = direction.iter().map(|&(variable, change)| residual.cost[variable] * change);
        let Sum { value: slope, size } = Sum::of(terms);
        if slope.max(mean) < -STATIONARY - CANCELLED * size {
            Self::Improving { direction, mean }
        } else {
            Self::Optimal { duals: duals() }
        }
    }
}
