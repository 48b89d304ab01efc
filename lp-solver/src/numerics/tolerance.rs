//! The tolerances that methods share, each with the reason for its size.

/// How far a scaled variable may stray past a bound: the usual compromise between the rounding
/// errors of an ill-conditioned basis and the accuracy of typical data.
pub const PRIMAL: f64 = 1e-7;

/// How far a scaled reduced cost may have the wrong sign; sized like [`PRIMAL`].
pub const DUAL: f64 = 1e-7;

/// Entries of a solved vector below this are rounding noise: about fifty units in the last place
/// of the scaled data, which are near one.
pub const ZERO: f64 = 1e-14;

/// The accuracy of an answer, as the manual states it: absolute for a row or a reduced cost, and
/// relative to one plus the objective for the duality gap.
pub const PROMISED: f64 = 1e-6;

/// The error that verification allows in any sum. Half of the promise leaves room for a checker's
/// own rounding.
pub const VERIFIED: f64 = PROMISED / 2.0;

/// The further error that verification allows in a sum, as a share of its terms' magnitudes: half
/// of the promised 1e-13. Rounding explains this much; more would hide a real violation where large
/// terms cancel.
pub const VERIFIED_SHARE: f64 = 5e-14;

/// A proof of infeasibility must close by this share of its terms. A problem that misses by less has
/// a point within [`VERIFIED_SHARE`], as a row's terms are at least half of those in the proof.
pub const FARKAS_MARGIN: f64 = 2e-14;

/// Terms that add up to this magnitude have a last digit of 1e-7. From here on, floating point
/// cannot tell whether their sum is within [`VERIFIED`] of a bound.
pub const LARGE_TERMS: f64 = 1e-7 / f64::EPSILON;

/// A sum that is this small beside its terms has cancelled: only rounding is left of it.
pub const CANCELLED: f64 = 1e-12;

/// Below this share of its terms, some ten units in their last place, not even a sum of refined
/// duals has a sign.
pub const ROUNDED: f64 = 2e-15;

/// The relative error allowed in a column of a Farkas proof or a row of a ray. Tighter than
/// [`VERIFIED`], as the error is multiplied by a value that has no bound.
pub const CERTIFICATE: f64 = 1e-9;

/// This share of the primal or the dual tolerance counts as nothing: a step so short is degenerate,
/// and Bland's rule, which needs true ties, allows no more slack.
pub const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// A ratio test takes a shorter step if the longest has a pivot below this share of the best one
/// that it passes.
pub const ACCEPTABLE_PIVOT: f64 = 0.1;

/// Bland's rule passes over a tied pivot below this share of the largest, as it would ruin the factors.
pub const BLAND_PIVOT_SHARE: f64 = 1e-3;

/// The smallest pivot that is tried when there is no other, as a share of the largest entry beside it.
pub const FALLBACK_PIVOT: f64 = 1e-12;

/// The smallest pivot of the dual ratio test after so many `updates` of the factors. Rounding errors
/// grow with the updates, and a smaller entry could be one.
pub fn smallest_dual_pivot(updates: usize) -> f64 {
    match updates {
        0..10 => 1e-9,
        10..20 => 3e-8,
        _ => 1e-6,
    }
}

/// Likewise for the primal ratio test.
pub fn smallest_primal_pivot(updates: usize) -> f64 {
    if updates < 10 { 1e-9 } else { 1e-7 }
}
