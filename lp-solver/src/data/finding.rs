//! What the check can find in an answer.

use crate::Failure;

/// What is wrong with an answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Flaw {
    /// A vector has the wrong length, or holds NaN or an infinity.
    #[error("the answer is incomplete or not finite")]
    Malformed,
    /// A column is outside its bounds.
    #[error("column {0} is outside its bounds by {1:e}")]
    Column(usize, f64),
    /// A row is outside its bounds.
    #[error("row {0} is outside its bounds by {1:e}")]
    Row(usize, f64),
    /// A row's multiplier leans on a bound that the row lacks.
    #[error("the multiplier {1:e} of row {0} has the wrong sign")]
    DualSign(usize, f64),
    /// A column's reduced cost leans on a bound that the column lacks.
    #[error("the reduced cost {1:e} of column {0} has the wrong sign")]
    ReducedCostSign(usize, f64),
    /// The duals do not prove the claimed bound.
    #[error("the duality gap is {0:e}")]
    Gap(f64),
    /// The multipliers do not prove infeasibility.
    #[error("the proof of infeasibility does not close: its margin is {0:e}")]
    OpenProof(f64),
    /// The ray does not lower the objective.
    #[error("the ray does not improve the objective")]
    FlatRay,
}

impl From<Flaw> for Failure {
    fn from(flaw: Flaw) -> Self {
        Self::Numerical(format!("the answer failed its check: {flaw}"))
    }
}

/// How far the evidence of an answer is from a proof, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// Each sum holds to its last few digits, and those do not matter.
    None,
    /// Some sum is off by a little more than rounding. That matters only if rows or columns are
    /// nearly dependent.
    Slight,
    /// Some sum has terms so large that its rounding errors could matter.
    LargeTerms,
    /// The answer rests on a number that is below the tolerances, but not small beside its terms.
    Serious,
}
