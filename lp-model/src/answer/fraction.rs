//! The numbers of an exact answer.

use std::fmt;

use lp_solver::certify::exact;

/// A rational number of any size. It displays in lowest terms, as `8/11` or `-3`, and with the
/// `serde` feature it serializes as that text.
///
/// ```
/// use lp_model::{Fraction, Options, lp};
///
/// let (model, v) = lp! { var x; maximize x; cap: 1.1 * x <= 0.8; }?;
/// let solution = model.solve_with(&Options::default().exact(true))?;
/// let x = solution.exact().unwrap().value(v.x);
/// assert_eq!((x.numerator(), x.denominator()), ("8".into(), "11".into()));
/// assert!(x < Fraction::from(1) && x.to_f64() == 8.0 / 11.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction(pub(crate) exact::Fraction);

impl Fraction {
    /// The numerator in lowest terms, with the sign, as decimal digits.
    pub fn numerator(&self) -> String {
        self.0.numerator()
    }

    /// The positive denominator in lowest terms, as decimal digits.
    pub fn denominator(&self) -> String {
        self.0.denominator()
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }
}

impl From<i64> for Fraction {
    fn from(integer: i64) -> Self {
        Self(integer.into())
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Fraction {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
