//! Chains of comparisons: constraints, and the bounds of variables.

use proc_macro2::TokenTree;

use super::term::{stray, term};
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Body, Comparison, Limits, Term};
use crate::compiler::tokens::{Cursor, text};

/// One, two or three sides, with the comparisons between them.
pub enum Chain<S> {
    One(S),
    Two(S, Comparison, S),
    /// In rising order, whichever way it was written.
    Three([S; 3]),
}

/// Passes a comparison, or what may have been meant as one.
pub fn operator<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [TokenTree]> {
    let operators = ["<=", ">=", "==", "!=", "=<", "=>", "<", ">", "="];
    let operator = operators.into_iter().find(|operator| cursor.sees(operator))?;
    Some(cursor.take(operator.len()))
}

fn comparison(operator: &[TokenTree]) -> Result<Comparison> {
    let written: String = operator.iter().map(ToString::to_string).collect();
    let (problem, fix) = match written.as_str() {
        "<=" => return Ok(Comparison::AtMost),
        ">=" => return Ok(Comparison::AtLeast),
        "==" => return Ok(Comparison::Equal),
        "<" => ("is strict, and a linear program has no strict inequalities", "write `<=`"),
        ">" => ("is strict, and a linear program has no strict inequalities", "write `>=`"),
        "!=" => ("is not linear", "solve once with `<=` and once with `>=`, each with a margin"),
        "=<" => ("is not a comparison", "write `<=`"),
        "=>" => ("is not a comparison", "write `>=`"),
        _ => ("is not a comparison", "write `==`"),
    };
    Err(Mistake::new(operator, format!("`{written}` {problem}"), fix))
}

pub fn chain<S>(
    cursor: &mut Cursor<'_>,
    side: impl Fn(&mut Cursor<'_>) -> Result<S>,
) -> Result<Chain<S>> {
    const RANGE: &str = "write `lower <= ... <= upper`, or state two constraints";
    let left = side(cursor)?;
    let Some(first) = operator(cursor) else { return Ok(Chain::One(left)) };
    let (direction, middle) = (comparison(first)?, side(cursor)?);
    let Some(second) = operator(cursor) else { return Ok(Chain::Two(left, direction, middle)) };
    let (onward, right) = (comparison(second)?, side(cursor)?);
    if let Some(third) = operator(cursor) {
        return Err(Mistake::new(third, "a range has two comparisons, and this is a third", RANGE));
    }
    match (direction, onward) {
        (Comparison::AtMost, Comparison::AtMost) => Ok(Chain::Three([left, middle, right])),
        (Comparison::AtLeast, Comparison::AtLeast) => Ok(Chain::Three([right, middle, left])),
        (Comparison::Equal, _) => Err(Mistake::new(first, "a range cannot hold `==`", RANGE)),
        (_, Comparison::Equal) => Err(Mistake::new(second, "a range cannot hold `==`", RANGE)),
        _ => {
            let (first, then) = (text(first), text(second));
            let problem = format!("this range points both ways: `{first}`, then `{then}`");
            Err(Mistake::new(second, problem, RANGE))
        }
    }
}

pub fn constraint(cursor: &mut Cursor<'_>) -> Result<Body> {
    match chain(cursor, term)? {
        Chain::One(_) if !cursor.is_at_end() && !super::starts_statement(*cursor) => {
            Err(stray(*cursor))
        }
        Chain::One(Term { tokens, .. }) => {
            let fix = "add `<=`, `>=` or `==`, and the other side";
            Err(Mistake::new(&tokens, "this constraint has no comparison", fix))
        }
        Chain::Two(left, comparison, right) => Ok(Body::Comparison(left, comparison, right)),
        Chain::Three([lower, term, upper]) => {
            Ok(Body::Range(term, Limits { lower: Some(lower), upper: Some(upper), fixed: None }))
        }
    }
}
