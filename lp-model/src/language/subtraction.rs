//! `t - 1` in an index. Below zero, an unsigned integer would panic in a debug build and wrap in a
//! release build. Here it is the same error of the model in both.

use std::ops::Sub;

use super::{IndexPlace, Scope};

/// A primitive integer, or a reference to one.
pub trait Integer: Copy {
    const IS_UNSIGNED: bool;
    const ZERO: Self;

    fn widened(self) -> i128;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        integers!(@ $integer: $integer, 0);
        integers!(@ &$integer: $integer, &0);
        integers!(@ &&$integer: $integer, &&0);
    )*};
    (@ $form:ty: $integer:ty, $zero:expr) => {
        impl Integer for $form {
            const IS_UNSIGNED: bool = <$integer>::MIN == 0;
            const ZERO: Self = $zero;

            #[inline]
            fn widened(self) -> i128 {
                let value: &$integer = &self;
                (*value).try_into().unwrap_or(i128::MAX)
            }
        }
    };
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// The two sides of a subtraction in an index.
pub struct Subtraction<'a, A, B>(pub &'a A, pub B);

impl<A: Integer, B: Integer> Subtraction<'_, A, B> {
    /// The right side, or zero after noting that the difference would be negative.
    #[inline]
    pub fn subtrahend(self, scope: &Scope<'_>, place: IndexPlace) -> B {
        let (left, right) = (self.0.widened(), self.1.widened());
        if A::IS_UNSIGNED && (left < right || scope.misses.has_failed()) {
            scope.misses.note_subtraction(left, right, place);
            return if left < right { B::ZERO } else { self.1 };
        }
        self.1
    }
}

pub trait AnySubtraction<B> {
    fn subtrahend(self, scope: &Scope<'_>, place: IndexPlace) -> B;
}

impl<A, B> AnySubtraction<B> for Subtraction<'_, A, B> {
    fn subtrahend(self, _: &Scope<'_>, _: IndexPlace) -> B {
        self.1
    }
}

/// An integer by value. It is one trait, as each bound on an unknown type costs compile time.
pub trait Counter: Integer + Sub<Output = Self> {}

impl<T: Integer + Sub<Output = T>> Counter for T {}

impl Scope<'_> {
    /// `left - right`, where both are known to be integers.
    #[inline]
    pub fn minus<T: Counter>(&self, left: T, right: T, place: IndexPlace) -> T {
        left - Subtraction(&left, right).subtrahend(self, place)
    }
}
