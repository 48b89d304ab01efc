//! The numbers that a model takes, and intervals of them.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

/// Any primitive number, or a reference to one. Models compute in `f64`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number",
    label = "expected a primitive number, or a reference to one"
)]
pub trait Number: sealed::Sealed {
    /// The nearest `f64`.
    fn to_f64(&self) -> f64;
}

mod sealed {
    pub trait Sealed {}
}

/// Calls a macro with every primitive number type.
macro_rules! with_primitives {
    ($callback:ident) => {
        $callback!(f64 f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    };
}
pub(crate) use with_primitives;

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl sealed::Sealed for $number {}
        impl Number for $number {
            #[inline]
            fn to_f64(&self) -> f64 {
                *self as f64
            }
        }
    )*};
}
with_primitives!(numbers);

impl<T: Number> sealed::Sealed for &T {}
impl<T: Number> Number for &T {
    #[inline]
    fn to_f64(&self) -> f64 {
        (**self).to_f64()
    }
}

/// The distance from an objective to its bound, as `Options::gap` measures it.
pub(crate) fn gap(objective: f64, bound: f64) -> f64 {
    (objective - bound).abs() / objective.abs().max(1.0)
}

/// The closed interval that a variable or a constraint must lie in. A missing side is infinite.
///
/// ```
/// # use lp_model::Bounds;
/// assert_eq!(Bounds::from(0..), Bounds::new(0, f64::INFINITY));
/// assert_eq!(Bounds::from(1.5..=4.0).upper, 4.0);
/// assert_eq!(Bounds::from(..), Bounds::FREE);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least value.
    pub lower: f64,
    /// The greatest value.
    pub upper: f64,
}

impl Bounds {
    /// No bound on either side.
    pub const FREE: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// From `lower` to `upper`, both included.
    pub fn new(lower: impl Number, upper: impl Number) -> Self {
        Self { lower: lower.to_f64(), upper: upper.to_f64() }
    }

    /// Exactly `value`.
    pub fn fixed(value: impl Number) -> Self {
        Self::new(&value, &value)
    }
}

impl From<RangeFull> for Bounds {
    fn from(_: RangeFull) -> Self {
        Self::FREE
    }
}

impl<T: Number> From<RangeFrom<T>> for Bounds {
    fn from(range: RangeFrom<T>) -> Self {
        Self::new(range.start, f64::INFINITY)
    }
}

impl<T: Number> From<RangeToInclusive<T>> for Bounds {
    fn from(range: RangeToInclusive<T>) -> Self {
        Self::new(f64::NEG_INFINITY, range.end)
    }
}

impl<T: Number> From<RangeInclusive<T>> for Bounds {
    fn from(range: RangeInclusive<T>) -> Self {
        Self::new(range.start(), range.end())
    }
}
