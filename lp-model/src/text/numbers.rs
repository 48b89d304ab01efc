//! Numbers as text: data exactly, and results without their noise.

use std::fmt;

/// A number in the fewest digits that give it back, with an exponent only at extreme sizes.
pub(crate) struct Exact(pub(crate) f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            1e-5..1e15 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}

/// The digits that survive a well-conditioned solve, with a few to spare.
const SIGNIFICANT: i32 = 10;

/// The most decimals to show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimals(pub(crate) usize);

impl Default for Decimals {
    /// Answers are promised to 1e-6.
    fn default() -> Self {
        Self(6)
    }
}

impl Decimals {
    /// Those of `{:.2}`, or the default.
    pub(crate) fn of(f: &fmt::Formatter<'_>) -> Self {
        f.precision().map_or_else(Self::default, Self)
    }

    /// Rounds half away from zero, and never to -0.
    pub(crate) fn round(self, value: f64) -> f64 {
        if !value.is_normal() {
            return if value.is_finite() { 0.0 } else { value };
        }
        let whole_digits = value.abs().log10().floor() as i32 + 1;
        // Noise is about 1e-16 of the data, however small the result.
        let decimals = (self.0.min(12) as i32).min(SIGNIFICANT - whole_digits);
        // Rounding at two more digits first lets noise on either side of a tie give one result.
        let units = ((value * 10f64.powi(decimals + 2)).round() / 100.0).round();
        // Parsing gives the nearest number to the decimal, which a product would not.
        format!("{units}e{}", -decimals).parse().unwrap_or(value) + 0.0
    }

    pub(crate) fn text(self, value: f64) -> String {
        match self.round(value) {
            small if small.abs() < 1.0 => small.to_string(),
            large => Exact(large).to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Decimals;

    #[test]
    fn noise_and_the_sign_of_zero_are_dropped() {
        for value in [-0.0, 1e-17, -1e-17, -4e-7, 5e-324] {
            assert_eq!(Decimals(6).text(value), "0");
        }
        assert_eq!(Decimals(99).text(1e-17), "0");
        assert_eq!(Decimals(6).text(0.1 + 0.2), "0.3");
        assert_eq!(Decimals(6).text(999.999_999_999), "1000");
        assert_eq!(Decimals(6).text(-2e-6), "-0.000002");
    }

    #[test]
    fn both_sides_of_a_tie_round_alike() {
        for noise in [-1e-12, 0.0, 1e-12] {
            assert_eq!(Decimals(2).text(0.125 + noise), "0.13");
            assert_eq!(Decimals(0).text(-2.5 + noise), "-3");
        }
    }

    #[test]
    fn large_numbers_keep_ten_digits() {
        assert_eq!(Decimals(6).text(-32_867_874.550_003), "-32867874.55");
        assert_eq!(Decimals(6).text(3e20 + 65536.0), "3e20");
        assert_eq!(Decimals(6).text(f64::INFINITY), "inf");
    }
}
