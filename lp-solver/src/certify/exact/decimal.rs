//! Reading an `f64` as the shortest decimal that rounds to it.

use dashu_int::IBig;
use std::io::Write;

/// `digits * 10^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Decimal {
    pub digits: i64,
    pub exponent: i32,
}

impl Decimal {
    /// The shortest decimal that rounds to `value`, which is finite.
    pub fn shortest(value: f64) -> Self {
        // No two decimals of 15 digits round to the same number, so one that does is the shortest.
        let mut scale = 1.0;
        for places in 0..7 {
            let digits = (value * scale + 0.5f64.copysign(value)) as i64;
            if digits.unsigned_abs() < 10u64.pow(15) && digits as f64 / scale == value {
                return Self { digits, exponent: -places };
            }
            scale *= 10.0;
        }
        let mut buffer = [0; 32];
        let mut free = &mut buffer[..];
        write!(free, "{:e}", value.abs()).expect("at most 24 characters");
        let length = 32 - free.len();
        let text = str::from_utf8(&buffer[..length]).expect("ASCII");
        let (mantissa, exponent) = text.split_once('e').expect("a finite number");
        let figures = mantissa.bytes().filter(u8::is_ascii_digit);
        let places = figures.clone().count() as i32 - 1;
        let digits = figures.fold(0, |sum, figure| 10 * sum + i64::from(figure - b'0'));
        Self {
            digits: if value < 0.0 { -digits } else { digits },
            exponent: exponent.parse::<i32>().expect("an exponent") - places,
        }
    }

    /// The number of digits after the point.
    pub fn places(self) -> u32 {
        (-self.exponent).max(0) as u32
    }

    /// The number times `10^places`, where that is at least its own [`places`](Self::places).
    pub fn shifted(self, places: u32) -> IBig {
        power_of_ten(places.strict_add_signed(self.exponent)) * self.digits
    }
}

pub(super) fn power_of_ten(exponent: u32) -> IBig {
    10u128.checked_pow(exponent).map_or_else(|| IBig::from(10).pow(exponent as usize), IBig::from)
}
