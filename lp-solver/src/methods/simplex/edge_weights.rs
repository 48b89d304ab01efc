//! What the primal's and the dual's edge weights have in common.

/// Rounding must not take a weight to zero.
pub(super) const LEAST_WEIGHT: f64 = 1e-4;
/// A Devex estimate that is off by this factor starts a new reference set.
pub(super) const DEVEX_DRIFT: f64 = 9.0;

/// How the length of an edge is measured.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum WeightRule {
    #[default]
    Unit,
    Devex,
    Steepest,
}
