//! The tolerances that methods share, each with the reason for its size.

/// How far a scaled variable may stray past a bound: the usual compromise between the rounding
/// errors of an ill-conditioned basis and the accuracy of typical data.
pub const PRIMAL: f64 = 1e-7;

/// How far a scaled reduced cost may have the wrong sign; sized like [`PRIMAL`].
pub const DUAL: f64 = 1e-7;

/// Entries of a solved vector below this are rounding noise: about fifty units in the last place
/// of the scaled data, which are near one.
pub const ZERO: f64 = 1e-14;

/// The relative accuracy of an answer, as the manual states it.
pub const PROMISED: f64 = 1e-6;

/// The relative error that verification allows in a row, a reduced cost and the duality gap. Half
/// of the promise leaves room for a checker's own rounding.
pub const VERIFIED: f64 = PROMISED / 2.0;

/// A sum that is this small beside its terms has cancelled: only rounding is left of it.
pub const CANCELLED: f64 = 1e-12;

/// Below this share of its terms, some ten units in their last place, not even a sum of refined
/// duals has a sign.
pub const ROUNDED: f64 = 2e-15;

/// The relative error allowed in a column of a Farkas proof or a row of a ray. Tighter than
/// [`VERIFIED`], as the error is multiplied by a value that has no bound.
pub const CERTIFICATE: f64 = 1e-9;
