//! Complemented mixed-integer rounding (Marchand and Wolsey).
//!
//! Divided by some number, a knapsack has a capacity with the fraction `f`. The capacity is rounded
//! down, a weight with the fraction `g` becomes its floor plus `max(0, g - f) / (1 - f)`, and the
//! continuous terms are divided by `1 - f`.

use super::rounding::Knapsack;
use crate::integer::numbers::{INTEGRALITY, floor};

/// A capacity nearer than this to a whole number gives a cut that is weak or magnifies errors.
const LEAST_FRACTION: f64 = 0.005;
const MAX_DIVISORS: usize = 8;
const MAX_COMPLEMENTS: usize = 12;
/// The divided capacity stays below this, so that its fraction is accurate.
const LARGEST_CAPACITY: f64 = 1e6;

/// The best rounding that is found, if its efficacy is above `to_beat`.
pub(super) fn round(knapsack: &mut Knapsack, to_beat: f64) -> Option<Knapsack> {
    // The terms that are not at zero come first, as only they make a cut violated.
    let mut inner = 0;
    for at in 0..knapsack.integers.len() {
        if knapsack.integers[at].value > INTEGRALITY {
            knapsack.integers.swap(inner, at);
            inner += 1;
        }
    }
    let (mut divisors, mut largest) = (Vec::new(), 0f64);
    for size in knapsack.integers[..inner].iter().map(|term| term.weight.abs()) {
        largest = largest.max(size);
        let is_new = divisors.iter().all(|known: &f64| (known - size).abs() > 1e-6 * size);
        if is_new && divisors.len() < MAX_DIVISORS && size > 1e-6 {
            divisors.push(size);
        }
    }
    divisors.extend(
        [1.0, largest + 1.0].into_iter().filter(|it| !divisors.contains(it)).collect::<Vec<_>>(),
    );
    let rate = |divisor: f64| (efficacy(knapsack, inner, divisor), divisor);
    let better = |best: (f64, f64), other: (f64, f64)| if other.0 > best.0 { other } else { best };
    let first = divisors.into_iter().map(rate).reduce(better).filter(|best| best.0 > 0.0)?;
    let (mut best, divisor) =
        [2.0, 4.0, 8.0].map(|it| rate(first.1 / it)).into_iter().fold(first, better);
    for at in 0..inner.min(MAX_COMPLEMENTS) {
        if knapsack.integers[at].range < LARGEST_CAPACITY {
            let before = (knapsack.integers[at], knapsack.capacity);
            let moved = knapsack.integers[at].complement();
            knapsack.capacity += 4.0 * f64::EPSILON * moved.abs() - moved;
            match efficacy(knapsack, inner, divisor) {
                found if found > best => best = found,
                _ => (knapsack.integers[at], knapsack.capacity) = before,
            }
        }
    }
    let (capacity, fraction) = divided(knapsack, divisor).filter(|_| best > to_beat)?;
    let mut cut = Knapsack {
        capacity,
        continuous_factor: 1.0 / (divisor * (1.0 - fraction)),
        ..knapsack.clone()
    };
    let stretch = 1.0 / (1.0 - fraction);
    cut.integers
        .iter_mut()
        .for_each(|it| it.weight = rounded(it.weight / divisor, fraction, stretch));
    Some(cut)
}

/// The whole part and the fraction of the divided capacity, if they are usable.
fn divided(knapsack: &Knapsack, divisor: f64) -> Option<(f64, f64)> {
    let capacity = knapsack.capacity / divisor;
    let fraction = capacity - floor(capacity);
    let is_usable = (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction);
    (is_usable && capacity.abs() < LARGEST_CAPACITY).then_some((floor(capacity), fraction))
}

/// A weight that is whole but for its last digits is taken as whole.
#[inline]
fn rounded(weight: f64, fraction: f64, stretch: f64) -> f64 {
    let whole = floor(weight + 1e-15 * weight.abs());
    whole + (weight - whole - fraction).max(0.0) * stretch
}

fn efficacy(knapsack: &Knapsack, inner: usize, divisor: f64) -> f64 {
    let Some((capacity, fraction)) = divided(knapsack, divisor) else { return 0.0 };
    let (scale, stretch) = (1.0 / divisor, 1.0 / (1.0 - fraction));
    let factor = scale * stretch;
    let (mut violation, mut squares) = (
        factor * knapsack.continuous_sum - capacity,
        factor * factor * knapsack.continuous_squares,
    );
    for term in &knapsack.integers[..inner] {
        let weight = rounded(term.weight * scale, fraction, stretch);
        violation += weight * term.value;
        squares += weight * weight;
    }
    if violation <= 1e-4 {
        return 0.0;
    }
    let rest = knapsack.integers[inner..]
        .iter()
        .map(|it| rounded(it.weight * scale, fraction, stretch).powi(2));
    violation / (squares + rest.sum::<f64>()).sqrt().max(1e-9)
}
