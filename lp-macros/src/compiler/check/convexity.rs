//! Pieces that would make the model not convex, as far as literal signs show.
//!
//! A factor that is data has an unknown sign, so what it multiplies is checked when the model is
//! built.

use crate::compiler::mistake::Mistake;
use crate::compiler::syntax::{Function, Kind, Operator, Shape, Term};
use crate::compiler::tokens::text;

/// The place of a term, which decides the shape that it must have.
#[derive(Clone, Copy)]
pub enum Usage {
    Minimized,
    Maximized,
    LimitedAbove,
    LimitedBelow,
    LimitedBothWays,
    /// In an argument of a piece, with a positive or a negative sign.
    Argument(Function, bool),
}

impl Usage {
    pub fn negated(self) -> Self {
        match self {
            Self::Minimized => Self::Maximized,
            Self::Maximized => Self::Minimized,
            Self::LimitedAbove => Self::LimitedBelow,
            Self::LimitedBelow => Self::LimitedAbove,
            Self::LimitedBothWays => self,
            Self::Argument(function, is_positive) => Self::Argument(function, !is_positive),
        }
    }

    fn allows(self, shape: Shape) -> bool {
        match self {
            Self::Minimized | Self::LimitedAbove => shape.is_convex,
            Self::Maximized | Self::LimitedBelow => shape.is_concave,
            Self::LimitedBothWays | Self::Argument(Function::Abs, _) => {
                shape.is_convex && shape.is_concave
            }
            Self::Argument(function, is_positive) if (function == Function::Max) == is_positive => {
                shape.is_convex
            }
            Self::Argument(..) => shape.is_concave,
        }
    }

    fn phrase(self) -> String {
        match self {
            Self::Minimized => "is minimised".into(),
            Self::Maximized => "is maximised".into(),
            Self::LimitedAbove => "is limited from above".into(),
            Self::LimitedBelow => "is limited from below".into(),
            Self::LimitedBothWays => "is limited from both sides".into(),
            Self::Argument(function, true) => format!("stands inside `{}`", function.name()),
            Self::Argument(function, false) => format!("is subtracted in `{}`", function.name()),
        }
    }
}

/// Adds the mistakes of `term` in `usage`. A piece with no declared variable may be mere data, so
/// it is only marked, for the type checker.
pub fn check(term: &mut Term, usage: Usage, mistakes: &mut Vec<Mistake>) {
    visit(term, usage, &mut |term, usage, shape| {
        let is_variable = term.variable().is_some();
        match &mut term.kind {
            Kind::Piece(piece) if !is_variable => piece.must_be_data = true,
            _ => mistakes.push(mistake(term, usage, shape)),
        }
    });
}

/// The shape of a named expression.
pub fn shape(term: &mut Term) -> Shape {
    let [is_convex, is_concave] = [Usage::Minimized, Usage::Maximized].map(|usage| {
        let mut fits = true;
        visit(term, usage, &mut |misfit, _, _| fits &= misfit.variable().is_none());
        fits
    });
    Shape { is_convex, is_concave }
}

/// Calls `misfit` with each part of `term` whose shape its usage does not allow.
fn visit(term: &mut Term, usage: Usage, misfit: &mut impl FnMut(&mut Term, Usage, Shape)) {
    let signed = |sign: f64| if sign < 0.0 { usage.negated() } else { usage };
    match &mut term.kind {
        Kind::Declared(_, member) if !usage.allows(member.shape) => {
            let shape = member.shape;
            misfit(term, usage, shape);
        }
        Kind::Piece(piece) => {
            let (function, is_min) = (piece.function, piece.function == Function::Min);
            let shape = Shape { is_convex: !is_min, is_concave: is_min };
            if !usage.allows(shape) {
                return misfit(term, usage, shape);
            }
            for (argument, _) in &mut piece.arguments {
                visit(argument, Usage::Argument(function, true), misfit);
            }
        }
        Kind::List(terms) => {
            terms.iter_mut().for_each(|(sign, it)| visit(it, signed(*sign), misfit))
        }
        Kind::Sum(body, _) => visit(body, usage, misfit),
        Kind::Choice(choice) => choice.branches_mut().for_each(|it| visit(it, usage, misfit)),
        Kind::Binary(left, operator, right) => {
            let sign = |factor: &Term| factor.constant().filter(|&value| value != 0.0);
            match (sign(left), *operator, sign(right)) {
                (Some(sign), Operator::Times, _) => visit(right, signed(sign), misfit),
                (_, Operator::Times | Operator::Over, Some(sign)) => {
                    visit(left, signed(sign), misfit)
                }
                _ => {}
            }
        }
        _ => {}
    }
}

fn mistake(term: &Term, usage: Usage, shape: Shape) -> Mistake {
    let (nature, allowed) = match (shape.is_convex, shape.is_concave) {
        (true, _) => ("convex", "it may be minimised, or limited from above"),
        (_, true) => ("concave", "it may be maximised, or limited from below"),
        _ => ("neither convex nor concave", "its value can be read, but not optimised or limited"),
    };
    let problem = format!(
        "the model would not be convex: `{}` is {nature}, and here it {}",
        text(&term.tokens),
        usage.phrase()
    );
    let fix = match usage {
        Usage::Argument(..) => {
            "`abs` takes a linear argument, `max` convex ones and `min` concave ones".into()
        }
        _ => format!("{allowed}; any other use needs integer variables"),
    };
    Mistake::new(&term.tokens, problem, fix)
}
