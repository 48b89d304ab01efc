//! Linear expressions, and the comparisons that make constraints of them.

mod operators;
mod piece;

use std::fmt;

pub use piece::Function;
pub(crate) use piece::{
    Curvature, Piece, PieceTerm, PieceValues, curvature, evaluate, inner_first, refusal,
    sum_of_pieces,
};

use crate::error::Fault;
use crate::number::with_primitives;
use crate::{Bounds, ModelError, ModelErrorKind, Number, SourceLine, Var};

/// A linear expression: a constant, plus variables with their coefficients. It may also hold the
/// convex pieces [`abs`](Self::abs), [`max`](Self::max) and [`min`](Self::min).
///
/// The number on the left of an operator is an `f64` or an `i32`; on the right, any [`Number`].
///
/// ```
/// # use lp_model::{Expr, Model};
/// # let mut model = Model::new();
/// let x = model.add_variables("x", 0..3, |_| 0..)?;
/// let total: Expr = x.values().sum();
/// let profit = 3.0 * x[0] - (&total - 1) / 2;
/// assert_eq!(profit.constant(), 0.5);
/// # Ok::<(), lp_model::ModelError>(())
/// ```
#[derive(Clone, Default, PartialEq)]
pub struct Expr {
    pub(crate) terms: Vec<(Var, f64)>,
    pub(crate) constant: f64,
    pub(crate) pieces: Vec<PieceTerm>,
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Expr");
        fields.field("terms", &self.terms).field("constant", &self.constant);
        if !self.is_linear() {
            let functions = self.pieces.iter().map(|(piece, factor)| (piece.function, factor));
            fields.field("pieces", &functions.collect::<Vec<_>>());
        }
        fields.finish()
    }
}

impl Expr {
    /// Zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// The variables with their coefficients, as they were added: a variable may come again.
    /// Those inside an `abs`, a `max` or a `min` are not among them.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Var, f64)> + '_ {
        self.terms.iter().copied()
    }

    /// The constant.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// Adds `factor * term` in place, with no expression made in between.
    #[inline]
    pub fn add_scaled(&mut self, factor: impl Number, term: impl Linear) {
        term.add_to(self, factor.to_f64());
    }

    /// `self <= other`.
    pub fn at_most(self, other: impl Linear) -> Relation {
        (self - other).within(..=0)
    }

    /// `self >= other`.
    pub fn at_least(self, other: impl Linear) -> Relation {
        (self - other).within(0..)
    }

    /// `self == other`.
    pub fn equals(self, other: impl Linear) -> Relation {
        (self - other).within(0..=0)
    }

    /// `lower <= self <= upper`.
    pub fn within(self, bounds: impl Into<Bounds>) -> Relation {
        Relation { expression: self, bounds: bounds.into() }
    }

    /// Leaves each variable once, in declaration order, each piece once, and no zeros.
    pub(crate) fn merge_terms(&mut self) {
        self.terms.sort_by_key(|term| term.0.0.index);
        self.terms.dedup_by(|later, first| {
            let same = later.0 == first.0;
            if same {
                first.1 += later.1;
            }
            same
        });
        self.terms.retain(|term| term.1 != 0.0);
        self.merge_pieces();
    }
}

impl Var {
    /// `self <= other`.
    pub fn at_most(self, other: impl Linear) -> Relation {
        self.into_expr().at_most(other)
    }

    /// `self >= other`.
    pub fn at_least(self, other: impl Linear) -> Relation {
        self.into_expr().at_least(other)
    }

    /// `self == other`.
    pub fn equals(self, other: impl Linear) -> Relation {
        self.into_expr().equals(other)
    }

    /// `lower <= self <= upper`.
    pub fn within(self, bounds: impl Into<Bounds>) -> Relation {
        self.into_expr().within(bounds)
    }
}

/// A comparison, which [`Model::add_constraint`](crate::Model::add_constraint) makes a constraint.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a relation does nothing until it is added to a model"]
pub struct Relation {
    pub(crate) expression: Expr,
    pub(crate) bounds: Bounds,
}

impl Relation {
    /// Refuses convex pieces in the constraint `name`, which is for `purpose`.
    #[track_caller]
    pub(crate) fn check_linear(&self, name: &str, purpose: &str) -> Result<(), ModelError> {
        if self.expression.is_linear() {
            return Ok(());
        }
        let fault = Fault::new(ModelErrorKind::NotConvex, refusal(purpose));
        Err(fault.at(name, SourceLine::caller()))
    }
}

/// What a linear expression is made of: a [`Var`], an [`Expr`], a number, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number, a variable or a linear expression",
    label = "this cannot be a term of a linear expression",
    note = "a family or a collection needs an index, as in `make[p]`, or a sum over its members"
)]
pub trait Linear: sealed::Sealed {
    #[doc(hidden)]
    fn add_to(&self, sum: &mut Expr, factor: f64);

    #[doc(hidden)]
    fn parts(&self) -> (impl Iterator<Item = (Var, f64)>, f64);

    #[doc(hidden)]
    fn pieces(&self) -> &[PieceTerm] {
        &[]
    }

    #[doc(hidden)]
    fn into_expr(self) -> Expr
    where
        Self: Sized,
    {
        let mut sum = Expr::new();
        self.add_to(&mut sum, 1.0);
        sum
    }
}

mod sealed {
    pub trait Sealed {}
}

impl sealed::Sealed for Var {}
impl Linear for Var {
    #[inline]
    fn add_to(&self, sum: &mut Expr, factor: f64) {
        sum.terms.push((*self, factor));
    }

    fn parts(&self) -> (impl Iterator<Item = (Var, f64)>, f64) {
        (std::iter::once((*self, 1.0)), 0.0)
    }
}

impl sealed::Sealed for Expr {}
impl Linear for Expr {
    fn add_to(&self, sum: &mut Expr, factor: f64) {
        sum.terms.extend(self.terms().map(|(var, coefficient)| (var, factor * coefficient)));
        sum.constant += factor * self.constant;
        sum.pieces.extend(self.pieces.iter().map(|term| (term.0.clone(), factor * term.1)));
    }

    fn pieces(&self) -> &[PieceTerm] {
        &self.pieces
    }

    fn parts(&self) -> (impl Iterator<Item = (Var, f64)>, f64) {
        (self.terms(), self.constant)
    }

    fn into_expr(self) -> Expr {
        self
    }
}

impl<T: Linear> sealed::Sealed for &T {}
#[diagnostic::do_not_recommend]
impl<T: Linear> Linear for &T {
    #[inline]
    fn add_to(&self, sum: &mut Expr, factor: f64) {
        (**self).add_to(sum, factor);
    }

    fn parts(&self) -> (impl Iterator<Item = (Var, f64)>, f64) {
        (**self).parts()
    }

    fn pieces(&self) -> &[PieceTerm] {
        (**self).pieces()
    }
}

macro_rules! constants {
    ($($number:ty)*) => {$(
        impl sealed::Sealed for $number {}
        #[diagnostic::do_not_recommend]
        impl Linear for $number {
            #[inline]
            fn add_to(&self, sum: &mut Expr, factor: f64) {
                sum.constant += factor * self.to_f64();
            }

            fn parts(&self) -> (impl Iterator<Item = (Var, f64)>, f64) {
                (std::iter::empty(), self.to_f64())
            }
        }
    )*};
}
with_primitives!(constants);
