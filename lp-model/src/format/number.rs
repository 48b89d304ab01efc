//! Numbers as files spell them.

use std::fmt;

use super::error::{Fault, quoted};

/// A bound or right-hand side of this size or more is infinite, by the convention of MPS.
pub(super) const FILE_INFINITY: f64 = 1e30;
/// Some solvers take this size for infinite already, so a bound between the two gets a warning.
const DOUBTFUL_INFINITY: f64 = 1e20;

/// Any number but NaN, Fortran's `1D3` included.
pub(super) fn parse(word: &str) -> Result<f64, Fault<'_>> {
    match word.parse::<f64>().or_else(|_| word.replace(['d', 'D'], "e").parse()) {
        Ok(value) if !value.is_nan() => Ok(value),
        _ => Err(not_a_number(word)),
    }
}

/// A coefficient, which must be finite.
pub(super) fn coefficient(value: f64, at: &str) -> Result<f64, Fault<'_>> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(Fault::new(
        at,
        format!("expected a finite coefficient, but {} makes it infinite", quoted(at)),
    ))
}

#[cold]
pub(super) fn not_a_number(word: &str) -> Fault<'_> {
    let numeric = |plain: String| plain.parse::<f64>().is_ok();
    let hint = if word.contains(',') && numeric(word.replace([',', '.'], "")) {
        ": a comma may be a decimal comma or separate thousands, so write numbers like 1234.5"
    } else if numeric(word.replace(['\u{2212}', '\u{2013}'], "-")) && !word.is_ascii() {
        ": write the minus sign as a plain `-`"
    } else {
        ""
    };
    Fault::new(word, format!("expected a number, found {}{hint}", quoted(word)))
}

/// Reads bounds and right-hand sides, and remembers the first of doubtful size.
#[derive(Default)]
pub(super) struct Sides<'a> {
    doubtful: Option<&'a str>,
}

impl<'a> Sides<'a> {
    pub fn read(&mut self, value: f64, at: &'a str) -> f64 {
        if value.abs() >= FILE_INFINITY {
            return f64::INFINITY.copysign(value);
        }
        if value.abs() >= DOUBTFUL_INFINITY {
            self.doubtful.get_or_insert(at);
        }
        value
    }

    pub fn warning(&self) -> Option<Fault<'a>> {
        let message = "this number is taken as finite; for no limit at all, write 1e30";
        self.doubtful.map(|at| Fault::new(at, message))
    }
}

/// Refuses a lower side of plus infinity, and an upper side of minus infinity.
pub(super) fn check_sides(lower: f64, upper: f64, at: &str) -> Result<(), Fault<'_>> {
    if lower < f64::INFINITY && upper > f64::NEG_INFINITY {
        return Ok(());
    }
    Err(Fault::new(at, "this asks for an infinite value (1e30 and beyond count as infinite)"))
}

/// Displays the shortest digits that read back as the same bits.
pub(super) struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            f64::INFINITY => write!(out, "{:e}", FILE_INFINITY.copysign(self.0)),
            0.0 => out.write_str("0"),
            1e-4..1e12 => write!(out, "{}", self.0),
            _ => write!(out, "{:e}", self.0),
        }
    }
}

/// The exact spelling with the fewest characters, for the narrow fields of fixed MPS.
pub(super) fn narrowest(value: f64) -> String {
    let usual = Exact(value).to_string();
    if value.is_infinite() || usual.len() <= 8 {
        return usual;
    }
    let scientific = format!("{:e}", value.abs());
    let (mantissa, exponent) = scientific.split_once('e').expect("`e` formats an exponent");
    let digits = mantissa.replace('.', "");
    let exponent: i32 = exponent.parse().expect("an exponent is a whole number");
    let whole = format!("{digits}e{}", exponent + 1 - digits.len() as i32);
    let decimal = value.abs().to_string();
    let spellings = [decimal.trim_start_matches('0'), &scientific, &whole];
    let sign = if value < 0.0 { "-" } else { "" };
    sign.to_owned() + spellings.into_iter().min_by_key(|it| it.len()).unwrap_or_default()
}
