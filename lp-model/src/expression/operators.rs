//! Arithmetic on variables and expressions.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Expr, Linear};
use crate::{Number, Var};

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        var.into_expr()
    }
}

impl From<f64> for Expr {
    fn from(constant: f64) -> Self {
        constant.into_expr()
    }
}

impl FromIterator<(Var, f64)> for Expr {
    fn from_iter<I: IntoIterator<Item = (Var, f64)>>(terms: I) -> Self {
        Self { terms: terms.into_iter().collect(), ..Self::new() }
    }
}

impl<T: Linear> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::new(), Add::add)
    }
}

impl<T: Linear> AddAssign<T> for Expr {
    fn add_assign(&mut self, term: T) {
        term.add_to(self, 1.0);
    }
}

impl<T: Linear> SubAssign<T> for Expr {
    fn sub_assign(&mut self, term: T) {
        term.add_to(self, -1.0);
    }
}

impl<T: Number> MulAssign<T> for Expr {
    fn mul_assign(&mut self, factor: T) {
        self.terms.iter_mut().for_each(|term| term.1 *= factor.to_f64());
        self.pieces.iter_mut().for_each(|term| term.1 *= factor.to_f64());
        self.constant *= factor.to_f64();
    }
}

impl<T: Number> DivAssign<T> for Expr {
    fn div_assign(&mut self, divisor: T) {
        self.terms.iter_mut().for_each(|term| term.1 /= divisor.to_f64());
        self.pieces.iter_mut().for_each(|term| term.1 /= divisor.to_f64());
        self.constant /= divisor.to_f64();
    }
}

macro_rules! on_the_left {
    ($($left:ty),*) => {$(
        on_the_left!(@ $left, Add add add_assign Linear);
        on_the_left!(@ $left, Sub sub sub_assign Linear);
        on_the_left!(@ $left, Mul mul mul_assign Number);
        on_the_left!(@ $left, Div div div_assign Number);
        impl Neg for $left {
            type Output = Expr;
            fn neg(self) -> Expr {
                self * -1.0
            }
        }
    )*};
    (@ $left:ty, $operator:ident $method:ident $assign:ident $right:ident) => {
        impl<T: $right> $operator<T> for $left {
            type Output = Expr;
            fn $method(self, right: T) -> Expr {
                let mut result = self.into_expr();
                result.$assign(right);
                result
            }
        }
    };
}
on_the_left!(Var, &Var, Expr, &Expr);

macro_rules! number_on_the_left {
    ($($number:ty)*) => {$(
        number_on_the_left!(@ $number: Var, &Var, Expr, &Expr);
        number_on_the_left!(@ &$number: Var, &Var, Expr, &Expr);
    )*};
    (@ $number:ty: $($right:ty),*) => {$(
        impl Add<$right> for $number {
            type Output = Expr;
            fn add(self, right: $right) -> Expr {
                right + self
            }
        }
        impl Sub<$right> for $number {
            type Output = Expr;
            fn sub(self, right: $right) -> Expr {
                -(right - self)
            }
        }
        impl Mul<$right> for $number {
            type Output = Expr;
            fn mul(self, right: $right) -> Expr {
                right * self
            }
        }
    )*};
}
// One integer and one float: with a second of either, the type of `2 * x` would stay unknown until
// the end of the function, and `(2 * x).at_most(8)` would not compile.
number_on_the_left!(f64 i32);
