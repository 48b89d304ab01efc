//! Terms added to a row in place, and the types by which the compiler sees that they are linear.

use std::marker::PhantomData;

use crate::number::with_primitives;
use crate::{Expr, Linear, Number, Var};

/// The degree of a term with no variable.
#[derive(Clone, Copy, Default)]
pub struct Data;

/// The degree of a term with variables.
#[derive(Clone, Copy, Default)]
pub struct Variable;

pub trait Degree: Copy + Default {
    /// The degree of a sum.
    type Or<D: Degree>: Degree;
}

impl Degree for Data {
    type Or<D: Degree> = D;
}

impl Degree for Variable {
    type Or<D: Degree> = Self;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, a variable or a linear expression",
    label = "this cannot be a term",
    note = "a family or a collection needs an index, as in `make[p]`, or a `sum` over its members"
)]
pub trait Operand {
    type Degree: Degree;

    fn add_to(&self, sum: &mut Expr, factor: f64);

    /// Its value, if its degree is [`Data`].
    fn data(&self) -> Option<f64> {
        None
    }
}

macro_rules! operands {
    ($($number:ty)*) => {$(
        operands!($number: Data, fn data(&self) -> Option<f64> { Some(self.to_f64()) });
    )*};
    ($operand:ty: $degree:ty $(, $data:item)?) => {
        #[diagnostic::do_not_recommend]
        impl Operand for $operand {
            type Degree = $degree;

            #[inline]
            fn add_to(&self, sum: &mut Expr, factor: f64) {
                Linear::add_to(self, sum, factor);
            }

            $(#[inline] $data)?
        }
    };
}
with_primitives!(operands);
operands!(Var: Variable);
operands!(Expr: Variable);

#[diagnostic::do_not_recommend]
impl<T: Operand> Operand for &T {
    type Degree = T::Degree;

    #[inline]
    fn add_to(&self, sum: &mut Expr, factor: f64) {
        T::add_to(self, sum, factor);
    }

    #[inline]
    fn data(&self) -> Option<f64> {
        T::data(self)
    }
}

/// A factor of several terms, whose degree only the compiler knows.
pub struct Compound<D>(Expr, PhantomData<D>);

#[diagnostic::do_not_recommend]
impl<D: Degree> Operand for Compound<D> {
    type Degree = D;

    fn add_to(&self, sum: &mut Expr, factor: f64) {
        Linear::add_to(&self.0, sum, factor);
    }

    fn data(&self) -> Option<f64> {
        self.0.is_constant().then_some(self.0.constant)
    }
}

/// The row under way.
#[derive(Default)]
pub struct Row(pub(super) Expr);

/// The lengths and the constant of a row, before a part that will be scaled.
pub struct Mark(usize, usize, f64);

impl Row {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    pub fn add<T: Operand>(&mut self, factor: f64, term: &T) {
        term.add_to(&mut self.0, factor);
    }

    #[inline]
    pub fn add_with_degree<T: Operand>(&mut self, factor: f64, term: &T) -> T::Degree {
        self.add(factor, term);
        inferred()
    }

    #[inline]
    pub fn add_constant(&mut self, value: f64) -> Data {
        self.add_with_degree(1.0, &value)
    }

    #[inline]
    pub fn mark(&mut self) -> Mark {
        Mark(self.0.terms.len(), self.0.pieces.len(), std::mem::take(&mut self.0.constant))
    }

    pub fn multiply(&mut self, since: Mark, factor: f64) {
        self.rescale(since, |value| value * factor);
    }

    pub fn divide(&mut self, since: Mark, divisor: f64) {
        self.rescale(since, |value| value / divisor);
    }

    fn rescale(&mut self, Mark(start, first_piece, constant): Mark, scale: impl Fn(f64) -> f64) {
        self.0.terms[start..].iter_mut().for_each(|term| term.1 = scale(term.1));
        self.0.pieces[first_piece..].iter_mut().for_each(|term| term.1 = scale(term.1));
        self.0.constant = constant + scale(self.0.constant);
    }

    pub fn of<D>(self, _: D) -> Compound<D> {
        Compound(self.0, PhantomData)
    }
}

/// The arguments of a piece.
#[derive(Default)]
pub struct Arguments(pub(super) Vec<Expr>);

impl Arguments {
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes an argument of what has been added to `row` since the mark.
    pub fn take(&mut self, Row(row): &mut Row, Mark(start, first_piece, constant): Mark) {
        self.0.push(Expr {
            terms: row.terms.drain(start..).collect(),
            pieces: row.pieces.drain(first_piece..).collect(),
            constant: std::mem::replace(&mut row.constant, constant),
        });
    }
}

pub fn either<A: Degree, B: Degree>(_: A, _: B) -> A::Or<B> {
    inferred()
}

/// The degree of a sum, before its loop has shown it to [`agree`].
pub fn inferred<D: Degree>() -> D {
    D::default()
}

pub fn agree<D>(_: D, _: D) {}

#[diagnostic::on_unimplemented(
    message = "this product is not linear: both factors hold variables",
    label = "one factor must be data",
    note = "to use a value from an earlier solve, write `solution.value(x)`"
)]
pub trait Times<D> {}

#[diagnostic::do_not_recommend]
impl<D> Times<D> for Data {}
#[diagnostic::do_not_recommend]
impl<D: IsFactor> Times<D> for Variable {}

/// Adds `sign * left * right`, of which either may be the data.
#[inline]
pub fn product<A: Operand, B: Operand>(
    row: &mut Row,
    sign: f64,
    left: &A,
    right: &B,
) -> <A::Degree as Degree>::Or<B::Degree>
where
    A::Degree: Times<B::Degree>,
{
    match left.data() {
        Some(factor) => right.add_to(&mut row.0, sign * factor),
        None => left.add_to(&mut row.0, sign * known(right)),
    }
    inferred()
}

#[inline]
fn known(data: &impl Operand) -> f64 {
    data.data().expect("the degree is that of data")
}

/// Defines what one degree alone can be, and the message for when it is the other.
macro_rules! roles {
    ($($degree:ident is $role:ident, or $message:tt, $label:tt;)*) => {$(
        #[diagnostic::on_unimplemented(message = $message, label = $label)]
        pub trait $role {}

        #[diagnostic::do_not_recommend]
        impl $role for $degree {}
    )*};
}
roles! {
    Data is IsFactor, or "this product is not linear: both factors hold variables",
        "one factor must be data, and this is a variable too";
    Data is IsDivisor, or "division by a variable is not linear",
        "a divisor must be data; if its sign is known, multiply both sides by it";
    Data is IsBound, or "a bound must be data, but this is a variable",
        "state this side as a constraint of its own, such as `x <= y;`";
    Data is IsWellPlaced, or "the model would not be convex with this piece of variables",
        "`abs` and `max` may be minimised or limited from above, and `min` the other way";
    Variable is IsConstraint, or "this constraint has no variable",
        "check data outside `lp!`; a row to be filled later is `Expr::new() >= ...`";
    Variable is IsExpression, or "this expression has no variable",
        "define data outside `lp!`, with a plain `let`";
}

/// Defines the function that reads data in a role. Each use asks the compiler for one trait with
/// no associated type, and it keeps equal questions once while a number's type is still unknown.
macro_rules! readers {
    ($($function:ident $reader:ident $role:ident),*) => {$(
        pub trait $reader {
            fn read(&self) -> f64;
        }

        impl<T: Operand<Degree: $role>> $reader for T {
            #[inline]
            fn read(&self) -> f64 {
                known(self)
            }
        }

        #[inline]
        pub fn $function(data: &impl $reader) -> f64 {
            data.read()
        }
    )*};
}
readers!(factor Factor IsFactor, divisor Divisor IsDivisor, bound Bound IsBound);

pub fn misplaced_piece<D: IsWellPlaced>(degree: D) -> D {
    degree
}

pub fn constraint(_: impl IsConstraint) {}

pub fn expression(_: impl IsExpression) {}
