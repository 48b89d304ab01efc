//! Divisions of integers that keep Rust's meaning where model arithmetic would be expected. A macro
//! can only warn by calling something that is deprecated.

use super::{Compound, Divisor, Integer, Operand, Row};

/// Defines `integer_division`, with the warning.
macro_rules! warned {
    ($($signature:tt)*) => {
        #[deprecated = "this divides integers as Rust does, so `10 / 4` is 2; for 2.5 write \
                        `a as f64 / b as f64`, and to keep the rounding write `{ a / b }`"]
        pub fn integer_division $($signature)*
    };
}

/// The result of a division in plain Rust.
pub struct Divided<T>(pub T);

impl<T: Integer> Divided<T> {
    warned!((self) -> T { self.0 });
}

pub trait AnyDivision<T> {
    fn integer_division(self) -> T;
}

impl<T> AnyDivision<T> for Divided<T> {
    #[inline]
    fn integer_division(self) -> T {
        self.0
    }
}

/// The two sides of a division in a branch of Rust's `if`.
pub struct Quotient<'a, A, B>(pub &'a A, pub &'a B);

impl<A: Integer, B: Integer> Quotient<'_, A, B> {
    warned!((self) -> f64 {
        let (left, right) = (self.0.widened(), self.1.widened());
        left.checked_div(right).map_or(left as f64 / right as f64, |whole| whole as f64)
    });
}

pub trait AnyQuotient<A, B> {
    fn integer_division(self) -> Compound<A::Degree>
    where
        A: Operand,
        B: Divisor;
}

impl<A, B> AnyQuotient<A, B> for Quotient<'_, A, B> {
    fn integer_division(self) -> Compound<A::Degree>
    where
        A: Operand,
        B: Divisor,
    {
        let mut row = Row::new();
        let mark = row.mark();
        let degree = row.add_with_degree(1.0, self.0);
        row.divide(mark, self.1.read());
        row.of(degree)
    }
}
