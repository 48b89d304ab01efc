//! Exact sums and products of decimal numbers.

use std::ops::{Add, Mul, Neg};

use dashu_int::IBig;
use dashu_int::ops::Abs;

/// `digits * 10^exponent`.
#[derive(Clone, Debug, Default)]
pub struct Decimal {
    digits: IBig,
    pub exponent: i32,
}

impl Decimal {
    /// The number as Rust prints it: the shortest decimal that reads back as `value`.
    pub fn of(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').expect("a finite number");
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        let digits: i64 = mantissa.replace('.', "").parse().unwrap();
        Self { digits: digits.into(), exponent: exponent.parse::<i32>().unwrap() - places }
    }

    /// The whole number of units of `10^exponent`, which is no more than its own.
    pub fn in_units_of(&self, exponent: i32) -> IBig {
        &self.digits * IBig::from(10).pow((self.exponent - exponent).try_into().unwrap())
    }

    pub fn abs(self) -> Self {
        Self { digits: self.digits.abs(), ..self }
    }

    pub fn is_negative(&self) -> bool {
        self.digits < IBig::ZERO
    }

    pub fn to_f64(&self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap()
    }
}

impl Add for Decimal {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        Self { digits: self.in_units_of(exponent) + other.in_units_of(exponent), exponent }
    }
}

impl Mul for Decimal {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self { digits: self.digits * other.digits, exponent: self.exponent + other.exponent }
    }
}

impl Neg for Decimal {
    type Output = Self;
    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

#[test]
fn a_tenth_is_a_tenth() {
    let [a, b, c] = [0.1, 0.2, 0.3].map(Decimal::of);
    assert_eq!((a + b + -c).to_f64(), 0.0);
    assert_eq!((Decimal::of(-1.5e20) * Decimal::of(2e-21)).to_f64(), -0.3);
}
