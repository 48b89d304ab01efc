//! The tolerances of the integer search, and arithmetic on nearly whole numbers.

use crate::numerics::tolerance::{VERIFIED, VERIFIED_SHARE};

/// A value this near to a whole number is a candidate for it. No answer rests on that: a candidate
/// is rounded and checked.
pub(super) const INTEGRALITY: f64 = 1e-6;

/// A row counts as violated only by more than verification allows.
pub(super) const FEASIBILITY: f64 = VERIFIED;

/// The rounding error of a plain sum, as a share of its terms' magnitudes: some fifty units in the
/// last place.
pub(super) const SUM_ERROR: f64 = 1e-14;

/// A bound beyond this is taken to be missing, as it would drown the other terms of a sum.
pub(super) const HUGE: f64 = 1e11;

/// A ratio within this share of a fraction is that fraction. Decimal data miss by a few units in
/// the last place.
const RATIO_ERROR: f64 = 2e-15;

/// How far `value` is from the nearest whole number.
#[inline]
pub(super) fn fractionality(value: f64) -> f64 {
    (value - floor(value + 0.5)).abs()
}

/// `f64::floor`, without the library call that it is on processors of unknown age.
#[inline]
pub(super) fn floor(value: f64) -> f64 {
    let truncated = value as i64 as f64;
    if value.abs() < 4e15 { truncated - f64::from(truncated > value) } else { value }
}

/// Whether `value` is whole but for its last digits.
pub(super) fn is_whole(value: f64) -> bool {
    fractionality(value) <= RATIO_ERROR * value.abs()
}

/// Whether a row is violated whose terms add up to `size` in magnitude, and leave this `slack`.
#[inline]
pub(super) fn is_violated(slack: f64, size: f64) -> bool {
    slack < -FEASIBILITY - VERIFIED_SHARE * size
}

/// The greatest value of a column, from `start` upwards, that uses at most the `slack` of a row in
/// which it has the positive `entry`. The row's terms add up to `size` in magnitude.
#[inline]
pub(super) fn reach(start: f64, entry: f64, slack: f64, size: f64, is_integer: bool) -> f64 {
    let (limit, error) = (start + slack / entry, SUM_ERROR * (size / entry + start.abs()));
    if is_integer {
        return floor(limit + error + (FEASIBILITY / entry).clamp(1e-9, INTEGRALITY));
    }
    let round = [start, floor(limit + 0.5)].into_iter().find(|it| (limit - it).abs() <= error);
    round.filter(|_| error <= 1e-9).unwrap_or(limit + error)
}

/// The largest number of which all `values` are whole multiples, if none is then more than
/// `largest` times that number.
pub(super) fn common_step(values: impl Iterator<Item = f64> + Clone, largest: f64) -> Option<f64> {
    let sizes = values.map(f64::abs).filter(|&size| size != 0.0);
    let (least, most) =
        sizes.clone().fold((f64::INFINITY, 0f64), |ends, it| (ends.0.min(it), ends.1.max(it)));
    let mut parts = 1.0;
    for size in sizes {
        let most_parts = largest * least / most / parts;
        parts *= denominator(size / least * parts, most_parts)?;
    }
    least.is_finite().then_some(least / parts)
}

/// The least whole number up to `largest` whose product with `value` is whole, from the continued
/// fraction.
fn denominator(value: f64, largest: f64) -> Option<f64> {
    let (mut before, mut present, mut rest) = (0.0, 1.0, value - floor(value));
    while present <= largest {
        if is_whole(value * present) {
            return Some(present);
        }
        let inverse = 1.0 / rest;
        (before, present) = (present, before + floor(inverse) * present);
        rest = inverse - floor(inverse);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_step_is_found_in_decimal_data() {
        let step = |values: &[f64]| common_step(values.iter().copied(), 1e6);
        assert_eq!(step(&[6.0, -10.0, 0.0]), Some(2.0));
        assert!((step(&[0.3, 1.25, 7.1]).unwrap() - 0.05).abs() < 1e-16);
        assert_eq!(step(&[1.0, std::f64::consts::PI]), None);
        assert_eq!(step(&[1.0, 1.0000000001]), None);
        assert_eq!(step(&[0.0]), None);
    }

    #[test]
    fn the_floor_is_that_of_the_library() {
        for value in [0.0, 0.5, -0.5, -3.0, 7.999, -1e17, f64::INFINITY] {
            assert_eq!(floor(value), value.floor());
        }
    }
}
