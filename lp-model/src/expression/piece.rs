//! Convex pieces: `abs`, `max` and `min` of expressions.
//!
//! A piece belongs to no model, and expressions share it. Pieces can nest as deep as a plan is
//! long, as in `level = (level + inflow).max(0)`, so they are walked without recursion.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expr, Linear};
use crate::error::Fault;
use crate::{ModelErrorKind, Var};

/// The function of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The absolute value of one argument.
    Abs,
    /// The largest argument.
    Max,
    /// The smallest argument.
    Min,
}

/// A function of expressions, of which at least one has a variable.
#[derive(Debug, PartialEq)]
pub struct Piece {
    pub(crate) function: Function,
    pub(crate) arguments: Vec<Expr>,
    /// `None` if its arguments leave it neither convex nor concave.
    curvature: Option<Curvature>,
}

/// A piece with its coefficient.
pub type PieceTerm = (Arc<Piece>, f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Curvature {
    Convex,
    Concave,
}

impl Function {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Abs => "abs",
            Self::Max => "max",
            Self::Min => "min",
        }
    }

    pub(crate) fn empty_set(self) -> Fault {
        let problem = format_args!("`{}` of an empty set has no value", self.name());
        Fault::new(ModelErrorKind::InvalidNumber, problem)
    }

    /// The value for no arguments, which any other argument overrides.
    fn neutral(self) -> f64 {
        if self == Self::Min { f64::INFINITY } else { f64::NEG_INFINITY }
    }

    /// Unlike `f64::max`, this keeps a NaN, so that it is reported.
    pub(crate) fn apply(self, values: impl Iterator<Item = f64>) -> f64 {
        values.fold(self.neutral(), |best, value| match self {
            _ if best.is_nan() || value.is_nan() => f64::NAN,
            Self::Abs => value.abs(),
            Self::Max => best.max(value),
            Self::Min => best.min(value),
        })
    }

    /// The function of `arguments`: a piece, unless it is a constant or has one argument to choose.
    pub(crate) fn of(self, mut arguments: Vec<Expr>) -> Expr {
        arguments.iter_mut().for_each(Expr::merge_terms);
        if !arguments.is_empty() && arguments.iter().all(Expr::is_constant) {
            return self.apply(arguments.iter().map(Expr::constant)).into();
        }
        if self != Self::Abs {
            arguments.retain(|it| !(it.is_constant() && it.constant == self.neutral()));
            if arguments.len() == 1 {
                return arguments.remove(0);
            }
        }
        let own = if self == Self::Min { Curvature::Concave } else { Curvature::Convex };
        let fits = |term| self != Self::Abs && curvature(term) == Some(own);
        let curvature = arguments.iter().flat_map(|it| &it.pieces).all(fits).then_some(own);
        let piece = Piece { function: self, arguments, curvature };
        Expr { pieces: vec![(Arc::new(piece), 1.0)], ..Expr::new() }
    }
}

/// That of a piece times its coefficient; `None` if it is neither convex nor concave.
pub(crate) fn curvature((piece, coefficient): &PieceTerm) -> Option<Curvature> {
    let is_convex = (piece.curvature? == Curvature::Convex) == (*coefficient > 0.0);
    Some(if is_convex { Curvature::Convex } else { Curvature::Concave })
}

impl Expr {
    /// The absolute value. Like `max`, it may be minimised or limited from above.
    ///
    /// ```
    /// # let mut model = lp_model::Model::new();
    /// let x = model.add_variable("x", 0..=3)?;
    /// model.minimize((x - 5).abs() + 0.5 * x.max(1))?;
    /// assert_eq!(model.solve()?.objective(), 3.5);
    /// assert!(model.maximize(x.abs()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn abs(self) -> Self {
        Function::Abs.of(vec![self])
    }

    /// The larger of the two. It may be minimised or limited from above.
    pub fn max(self, other: impl Linear) -> Self {
        Function::Max.of(vec![self, other.into_expr()])
    }

    /// The smaller of the two. It may be maximised or limited from below.
    pub fn min(self, other: impl Linear) -> Self {
        Function::Min.of(vec![self, other.into_expr()])
    }

    /// The largest of `terms`. If there are none, a model refuses the result.
    ///
    /// ```
    /// # use lp_model::{Expr, Model};
    /// # let mut model = Model::new();
    /// let load = model.add_variables("load", 0..4, |_| 0..)?;
    /// model.add_constraint("work", load.values().sum::<Expr>().equals(10))?;
    /// model.minimize(Expr::max_of(load.values()))?;
    /// assert_eq!(model.solve()?.objective(), 2.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_of(terms: impl IntoIterator<Item: Linear>) -> Self {
        Function::Max.of(terms.into_iter().map(Linear::into_expr).collect())
    }

    /// The smallest of `terms`. If there are none, a model refuses the result.
    pub fn min_of(terms: impl IntoIterator<Item: Linear>) -> Self {
        Function::Min.of(terms.into_iter().map(Linear::into_expr).collect())
    }

    /// Whether it has no `abs`, `max` or `min`, so that [`terms`](Self::terms) and
    /// [`constant`](Self::constant) are all of it.
    pub fn is_linear(&self) -> bool {
        self.pieces.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.is_empty() && self.is_linear()
    }

    /// Leaves each piece once, and none with a coefficient of zero.
    pub(crate) fn merge_pieces(&mut self) {
        if self.pieces.len() > 1 {
            let mut places = FxHashMap::default();
            for (piece, coefficient) in std::mem::take(&mut self.pieces) {
                let place = *places.entry(piece.address()).or_insert(self.pieces.len());
                match self.pieces.get_mut(place) {
                    Some(earlier) => earlier.1 += coefficient,
                    None => self.pieces.push((piece, coefficient)),
                }
            }
        }
        self.pieces.retain(|term| term.1 != 0.0);
    }
}

impl Var {
    /// The absolute value: see [`Expr::abs`].
    pub fn abs(self) -> Expr {
        self.into_expr().abs()
    }

    /// The larger of the two: see [`Expr::max`].
    pub fn max(self, other: impl Linear) -> Expr {
        self.into_expr().max(other)
    }

    /// The smaller of the two: see [`Expr::min`].
    pub fn min(self, other: impl Linear) -> Expr {
        self.into_expr().min(other)
    }
}

impl Piece {
    /// What tells this piece from all others, for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// The pieces in its arguments.
    pub(crate) fn inner(&self) -> impl DoubleEndedIterator<Item = &PieceTerm> {
        self.arguments.iter().flat_map(|argument| &argument.pieces)
    }
}

impl Drop for Piece {
    fn drop(&mut self) {
        let mut arguments = std::mem::take(&mut self.arguments);
        while let Some(argument) = arguments.pop() {
            for mut piece in argument.pieces.into_iter().filter_map(|it| Arc::into_inner(it.0)) {
                arguments.append(&mut piece.arguments);
            }
        }
    }
}

/// The pieces of `terms` and those nested in them, each once and after its own inner pieces.
/// Those whose address is in `seen` are left out, and the others are added to it.
pub(crate) fn inner_first<'a>(
    terms: impl IntoIterator<Item = &'a PieceTerm>,
    seen: &mut FxHashSet<usize>,
) -> Vec<&'a Arc<Piece>> {
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for (outermost, _) in terms {
        stack.push((outermost, false));
        while let Some((piece, is_expanded)) = stack.pop() {
            if is_expanded {
                order.push(piece);
            } else if seen.insert(piece.address()) {
                stack.push((piece, true));
                stack.extend(piece.inner().rev().map(|term| (&term.0, false)));
            }
        }
    }
    order
}

/// The values of pieces at one point.
pub(crate) struct PieceValues(FxHashMap<usize, f64>);

impl PieceValues {
    /// Evaluates `pieces`, which come inner first. `affine` gives an argument without its pieces.
    pub(crate) fn new<'a>(
        pieces: impl IntoIterator<Item = &'a Arc<Piece>>,
        affine: impl Fn(&Expr) -> f64,
    ) -> Self {
        let mut values = Self(FxHashMap::default());
        for piece in pieces {
            let arguments = piece.arguments.iter().map(|it| affine(it) + values.sum(&it.pieces));
            let value = piece.function.apply(arguments);
            values.0.insert(piece.address(), value);
        }
        values
    }

    pub(crate) fn get(&self, piece: &Piece) -> f64 {
        self.0[&piece.address()]
    }

    fn sum(&self, terms: &[PieceTerm]) -> f64 {
        terms.iter().map(|(piece, coefficient)| coefficient * self.get(piece)).sum()
    }
}

/// The sum of `terms`, where `affine` gives the value of an argument without its pieces.
pub(crate) fn sum_of_pieces(terms: &[PieceTerm], affine: impl Fn(&Expr) -> f64) -> f64 {
    PieceValues::new(inner_first(terms, &mut FxHashSet::default()), affine).sum(terms)
}

/// The value of `term` where the variables have `value_of`.
pub(crate) fn evaluate(term: &impl Linear, value_of: impl Fn(Var) -> f64) -> f64 {
    let add = |sum, (var, coefficient): (Var, f64)| sum + coefficient * value_of(var);
    let (terms, constant) = term.parts();
    let linear = terms.fold(constant, add);
    match term.pieces() {
        [] => linear,
        pieces => linear + sum_of_pieces(pieces, |it| it.terms().fold(it.constant, add)),
    }
}

/// The message for pieces in `what`, which cannot take them.
pub(crate) fn refusal(what: &str) -> String {
    format!("{what} cannot hold `abs`, `max` or `min`: state them by variables and constraints")
}
