//! Arithmetic modulo a prime of 62 bits, by Montgomery's method.
//!
//! A *factor* is a residue times 2^64. The product of a factor and a plain residue is plain, and
//! that of two factors is a factor.

use dashu_int::IBig;

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u64,
    /// The inverse of the prime modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    square: u64,
}

impl Field {
    pub const FIRST: Self = Self::new((1 << 62) - 57);

    const fn new(prime: u64) -> Self {
        // Newton's iteration doubles the number of correct bits, which starts at three.
        let mut inverse = prime;
        while prime.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(inverse)));
        }
        Self { prime, inverse, square: ((u128::MAX % prime as u128 + 1) % prime as u128) as u64 }
    }

    /// The field of the next smaller prime.
    pub fn next(self) -> Self {
        let odd = (1..).map(|step| Self::new(self.prime - 2 * step));
        { odd }.find(|field| field.is_prime()).expect("there are smaller primes")
    }

    /// The Miller-Rabin test, with bases that decide it for all numbers of 64 bits.
    fn is_prime(self) -> bool {
        let (one, twos) = (self.factor(1), (self.prime - 1).trailing_zeros());
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.factor(base), (self.prime - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&it| Some(self.times(it, it)));
            first == one || squares.take(twos as usize).any(|it| it == self.prime - one)
        })
    }

    /// The plain residue of an integer.
    pub fn residue(self, value: &IBig) -> u64 {
        let prime = self.prime as i64;
        let small = i64::try_from(value).or_else(|_| i64::try_from(value % IBig::from(prime)));
        small.expect("a remainder is below the prime").rem_euclid(prime) as u64
    }

    pub fn factor(self, residue: u64) -> u64 {
        self.times(residue, self.square)
    }

    #[inline(always)]
    pub fn times(self, one: u64, other: u64) -> u64 {
        self.reduce(u128::from(one) * u128::from(other))
    }

    #[inline(always)]
    pub fn minus(self, one: u64, other: u64) -> u64 {
        let difference = one.wrapping_sub(other);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// The sum of the products of `(index, factor)` entries with `dense`.
    #[inline(always)]
    pub fn dot(self, entries: &[(u32, u64)], dense: &[u64]) -> u64 {
        // Eight products and a reduced sum stay below 2^128.
        entries.chunks(8).fold(0, |sum, chunk| {
            let product = |&(at, it): &(u32, u64)| u128::from(it) * u128::from(dense[at as usize]);
            let total: u128 = chunk.iter().map(product).sum();
            let high = self.minus((total >> 64) as u64, self.prime);
            let part = self.reduce(u128::from(high) << 64 | u128::from(total as u64));
            self.minus(sum + part, self.prime)
        })
    }

    /// The inverse of a nonzero factor, by Fermat's theorem.
    pub fn invert(self, factor: u64) -> u64 {
        self.power(factor, self.prime - 2)
    }

    fn power(self, mut factor: u64, mut exponent: u64) -> u64 {
        let mut result = self.factor(1);
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.times(result, factor);
            }
            (factor, exponent) = (self.times(factor, factor), exponent / 2);
        }
        result
    }

    /// `value / 2^64`, where `value` is below the prime times 2^64.
    #[inline(always)]
    fn reduce(self, value: u128) -> u64 {
        let multiple = u128::from((value as u64).wrapping_mul(self.inverse));
        self.minus((value >> 64) as u64, ((multiple * u128::from(self.prime)) >> 64) as u64)
    }
}
