//! Small helpers on integers of any size.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

/// The length of the absolute value in bits.
pub(super) fn bits(value: &IBig) -> usize {
    let words = value.as_sign_words().1;
    words.last().map_or(0, |top| 8 * size_of_val(words) - top.leading_zeros() as usize)
}

/// The length in 64-bit words, at least one.
pub(super) fn words(value: &IBig) -> usize {
    bits(value) / 64 + 1
}

/// The counted work of a product of numbers with these lengths in words.
pub(super) fn product_work(one: usize, other: usize) -> usize {
    let (short, long) = (one.min(other), one.max(other));
    // Beyond some 32 words, Karatsuba's method and its successors take over.
    20 + long * short.min((32 * short).isqrt())
}

/// The greatest common divisor. One of the two is not zero.
pub(super) fn gcd(one: &IBig, other: &IBig) -> IBig {
    if one.is_one() || other.is_one() { IBig::ONE } else { one.gcd(other).into() }
}

/// `numerator / denominator` rounded to the nearest `f64`, with ties to even.
pub(super) fn rounded_quotient(numerator: &IBig, denominator: &IBig) -> f64 {
    if numerator.is_zero() {
        return 0.0;
    }
    let sign = if *numerator < IBig::ZERO { -1.0 } else { 1.0 };
    // The quotient is taken in units of 2^unit: to 55 or 56 bits, or to two bits below the
    // smallest subnormal number.
    let unit = (bits(numerator) as i64 - bits(denominator) as i64 - 55).max(-1076);
    let top = numerator.unsigned_abs() << (-unit).max(0) as usize;
    let bottom = denominator.unsigned_abs() << unit.max(0) as usize;
    let quotient = &top / &bottom;
    let is_inexact = &quotient * &bottom != top;
    let extra = quotient.bit_len().max(55) - 53;
    let quotient = u64::try_from(quotient).expect("at most 56 bits");
    let (kept, rest, half) = (quotient >> extra, quotient % (1 << extra), 1 << (extra - 1));
    let rounds_up = rest > half || (rest == half && (is_inexact || kept % 2 == 1));
    // The leading bit of the mantissa, and a carry out of it, add to the exponent's field.
    let exponent = (unit + extra as i64 + 1074).min(2047) as u64;
    let pattern = (exponent << 52) + kept + u64::from(rounds_up);
    sign * f64::from_bits(pattern.min(f64::INFINITY.to_bits())) + 0.0
}

/// The binary logarithm of the absolute value, from its leading bits.
pub(super) fn log2(value: &IBig) -> f64 {
    let dropped = bits(value).saturating_sub(62);
    let leading = i64::try_from(value >> dropped).expect("at most 62 bits");
    (leading as f64).abs().log2() + dropped as f64
}
