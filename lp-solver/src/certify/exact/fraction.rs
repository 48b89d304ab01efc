//! Rational numbers that are not kept in lowest terms.
//!
//! The values of a basic solution share large denominators. Their sums then cost time in
//! proportion to their length, whereas lowest terms would cost its square for every operation.

use super::decimal::{Decimal, power_of_ten};
use super::integer::{gcd, log2, product_work, rounded_quotient, words};
use super::work::{Budget, Halt};
use dashu_int::IBig;
use std::cmp::Ordering;
use std::fmt;

/// Denominators of these lengths in words are cancelled. A shorter one costs nothing to keep, and
/// a longer one costs too much to cancel.
const CANCELLED_LENGTHS: std::ops::RangeInclusive<usize> = 2..=6;

/// A rational number of any size. It displays in lowest terms, as `8/11` or `-3`.
#[derive(Clone)]
pub struct Fraction {
    pub(super) numerator: IBig,
    /// Positive.
    pub(super) denominator: IBig,
}

impl Fraction {
    /// Zero.
    pub const ZERO: Self = Self { numerator: IBig::ZERO, denominator: IBig::ONE };
    pub(super) const ONE: Self = Self { numerator: IBig::ONE, denominator: IBig::ONE };

    /// The shortest decimal that rounds to `value`. `None` for an infinity or NaN.
    pub fn from_decimal(value: f64) -> Option<Self> {
        let decimal = value.is_finite().then(|| Decimal::shortest(value))?;
        let places = decimal.places();
        Some(Self { numerator: decimal.shifted(places), denominator: power_of_ten(places) })
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        match (i32::try_from(&self.numerator), i32::try_from(&self.denominator)) {
            (Ok(numerator), Ok(denominator)) => f64::from(numerator) / f64::from(denominator),
            _ => rounded_quotient(&self.numerator, &self.denominator),
        }
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// How this compares with zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.cmp(&IBig::ZERO)
    }

    /// `numerator / denominator`, where the denominator is not zero.
    pub(super) fn new(numerator: IBig, denominator: IBig) -> Self {
        if numerator.is_zero() {
            Self::ZERO
        } else if denominator < IBig::ZERO {
            Self { numerator: -numerator, denominator: -denominator }
        } else {
            Self { numerator, denominator }
        }
    }

    /// The numerator in lowest terms, with the sign, as decimal digits.
    pub fn numerator(&self) -> String {
        self.in_lowest_terms().numerator.to_string()
    }

    /// The positive denominator in lowest terms, as decimal digits.
    pub fn denominator(&self) -> String {
        self.in_lowest_terms().denominator.to_string()
    }

    fn in_lowest_terms(&self) -> Self {
        let common = gcd(&self.numerator, &self.denominator);
        Self { numerator: &self.numerator / &common, denominator: &self.denominator / common }
    }

    /// `self += factor * term`. Returns the work.
    pub(super) fn add_product(&mut self, factor: &IBig, term: &Self) -> usize {
        if term.is_zero() {
            return 2;
        }
        let product = factor * &term.numerator;
        let mut work = 2 * product_work(words(factor), words(&term.numerator));
        if self.is_zero() {
            *self = Self { numerator: product, denominator: term.denominator.clone() };
        } else if self.denominator == term.denominator {
            self.numerator += product;
        } else {
            let common = gcd(&self.denominator, &term.denominator);
            let (ours, theirs) = (&self.denominator / &common, &term.denominator / &common);
            work += 4 * product_work(words(&ours), words(&term.denominator));
            work += 4 * product_work(words(&theirs), words(&self.denominator));
            self.numerator = &self.numerator * &theirs + product * ours;
            self.denominator *= theirs;
        }
        work
    }

    /// `self` plus the sum of the products.
    pub(super) fn plus_products<'a>(
        mut self,
        products: impl IntoIterator<Item = (&'a IBig, &'a Self)>,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        for (factor, term) in products {
            budget.spend(self.add_product(factor, term))?;
        }
        Ok(if self.is_zero() { Self::ZERO } else { self })
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference.add_product(&IBig::NEG_ONE, other);
        difference
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        Self::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }

    /// One over this, which is not zero.
    pub fn reciprocal(&self) -> Self {
        Self::new(self.denominator.clone(), self.numerator.clone())
    }

    /// `|self / other|`, where `other` is not zero.
    pub(super) fn abs_ratio(&self, other: &Self) -> Self {
        let ratio = if self.denominator == other.denominator {
            Self::new(self.numerator.clone(), other.numerator.clone())
        } else {
            Self::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
        };
        if ratio.sign().is_lt() { -ratio } else { ratio }
    }

    /// `self / divisor`, with what is cheap to cancel cancelled.
    pub(super) fn over(self, divisor: &IBig) -> Self {
        let quotient = Self::new(self.numerator, self.denominator * divisor);
        if CANCELLED_LENGTHS.contains(&words(&quotient.denominator)) {
            quotient.in_lowest_terms()
        } else {
            quotient
        }
    }

    /// `self * 2^exponent`.
    pub(super) fn scaled(&self, exponent: i64) -> Self {
        let (up, down) = (exponent.max(0) as usize, (-exponent).max(0) as usize);
        Self::new(&self.numerator << up, &self.denominator << down)
    }

    /// The binary logarithm of the absolute value, nearly. Minus infinity for zero.
    pub(super) fn log2(&self) -> f64 {
        log2(&self.numerator) - log2(&self.denominator)
    }

    /// The length in words of the longer part.
    pub(super) fn words(&self) -> usize {
        words(&self.numerator).max(words(&self.denominator))
    }
}

impl From<i64> for Fraction {
    fn from(integer: i64) -> Self {
        Self { numerator: integer.into(), denominator: IBig::ONE }
    }
}

impl std::ops::Neg for Fraction {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl std::ops::Add for Fraction {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.add_product(&IBig::ONE, &other);
        self
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_zero() || other.is_zero() || self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self.in_lowest_terms();
        if denominator.is_one() {
            write!(f, "{numerator}")
        } else {
            write!(f, "{numerator}/{denominator}")
        }
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
