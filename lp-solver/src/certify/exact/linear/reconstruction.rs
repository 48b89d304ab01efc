//! From digits to a residue, and from a residue to a fraction.

use crate::certify::exact::integer::{bits, product_work, words};
use crate::certify::exact::work::{Budget, Halt};
use dashu_int::IBig;

/// A fraction is accepted if it is this many bits shorter than the modulus, which is rarely chance.
/// It exceeds the 32 bits that a step of Lehmer's can cover, so no step passes over one.
const SPARE_BITS: usize = 36;

/// A base, with its repeated squares.
pub(super) struct Radix {
    squares: Vec<IBig>,
}

impl Radix {
    pub fn new(base: u64) -> Self {
        Self { squares: vec![base.into()] }
    }

    pub fn power(&mut self, exponent: usize) -> IBig {
        let levels = (0..=exponent.ilog2()).filter(|level| exponent >> level & 1 == 1);
        levels.fold(IBig::ONE, |product, level| product * self.square(level))
    }

    /// The number with these digits, the lowest first. They may exceed the base.
    pub fn number(&mut self, digits: &[u128], budget: &mut Budget) -> Result<IBig, Halt> {
        if let [digit] = digits {
            return Ok(IBig::from(*digit));
        }
        let level = (digits.len() - 1).ilog2();
        let (low, high) = digits.split_at(1 << level);
        budget.spend(20 + product_work(low.len(), high.len()))?;
        Ok(self.number(high, budget)? * self.square(level) + self.number(low, budget)?)
    }

    /// The base to the power `2^level`.
    fn square(&mut self, level: u32) -> &IBig {
        while self.squares.len() <= level as usize {
            let last = &self.squares[self.squares.len() - 1];
            self.squares.push(last * last);
        }
        &self.squares[level as usize]
    }
}

/// A short numerator and a positive denominator whose quotient is `residue`, which is from zero
/// to below `modulus`. This is the extended Euclidean algorithm, stopped at a large quotient.
pub(super) fn reconstruct(
    residue: IBig,
    modulus: &IBig,
    budget: &mut Budget,
) -> Result<Option<(IBig, IBig)>, Halt> {
    // Invariant: each remainder is its cofactor times `residue`.
    let (mut remainders, mut cofactors) = ([modulus.clone(), residue], [IBig::ZERO, IBig::ONE]);
    while bits(&remainders[1]) + bits(&cofactors[1]) + SPARE_BITS > bits(modulus) {
        if remainders[1].is_zero() {
            return Ok(None);
        }
        budget.spend(500 + 8 * words(modulus))?;
        if let Some(matrix) = lehmer_step(&remainders) {
            let apply = |[one, other]: &[IBig; 2]| matrix.map(|[a, b]| one * a + other * b);
            (remainders, cofactors) = (apply(&remainders), apply(&cofactors));
        } else {
            let quotient = &remainders[0] / &remainders[1];
            for pair in [&mut remainders, &mut cofactors] {
                let product = &quotient * &pair[1];
                pair[0] -= product;
                pair.swap(0, 1);
            }
        }
    }
    let ([_, numerator], [_, denominator]) = (remainders, cofactors);
    let sign = denominator.signum();
    Ok(Some((numerator * &sign, denominator * sign)))
}

/// The product of those next steps of Euclid's that the leading bits decide, if there are any.
fn lehmer_step(remainders: &[IBig; 2]) -> Option<[[i64; 2]; 2]> {
    let dropped = bits(&remainders[0]).saturating_sub(62);
    let leading = |number: &IBig| i64::try_from(number >> dropped).expect("at most 62 bits");
    let (mut x, mut y) = (leading(&remainders[0]), leading(&remainders[1]));
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}
