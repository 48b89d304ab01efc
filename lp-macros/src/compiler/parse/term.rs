//! Model arithmetic: sums of products of operands.

use proc_macro2::{Delimiter, TokenTree};
use syn::Lit;

use super::call::call;
use super::choice::{conditional, rust_if};
use super::clause::clauses;
use super::operand::{goes_on, operand};
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Kind, Operator, Term};
use crate::compiler::tokens::{Cursor, inside, is_word, text};

pub fn term(cursor: &mut Cursor<'_>) -> Result<Term> {
    let start = *cursor;
    let mut terms = vec![(1.0, product(cursor)?)];
    while let Some(sign) = sign(cursor) {
        terms.push((sign, product(cursor)?));
    }
    if terms.len() == 1 {
        return Ok(terms.remove(0).1);
    }
    Ok(Term { kind: Kind::List(terms), tokens: cursor.since(start).to_vec() })
}

fn sign(cursor: &mut Cursor<'_>) -> Option<f64> {
    [("+", 1.0), ("-", -1.0)].into_iter().find(|sign| cursor.eat(sign.0)).map(|sign| sign.1)
}

fn product(cursor: &mut Cursor<'_>) -> Result<Term> {
    const OPERATORS: [(&str, Operator); 3] =
        [("*", Operator::Times), ("/", Operator::Over), ("%", Operator::Remainder)];
    let start = *cursor;
    let mut left = factor(cursor)?;
    while let Some((_, operator)) = OPERATORS.into_iter().find(|(text, _)| cursor.eat(text)) {
        let kind = Kind::Binary(left.into(), operator, factor(cursor)?.into());
        left = Term { kind, tokens: cursor.since(start).to_vec() };
    }
    Ok(left)
}

fn factor(cursor: &mut Cursor<'_>) -> Result<Term> {
    let start = *cursor;
    let sum = cursor.skip(1).group(Delimiter::Parenthesis).filter(|_| cursor.sees_word("sum"));
    let kind = if let Some(sign) = sign(cursor) {
        Kind::List(vec![(sign, factor(cursor)?)])
    } else if let Some(body) = sum.map(inside).filter(|body| has_loop(body)) {
        let kind = enclosed(&body, cursor.take(2))?;
        if goes_on(*cursor) {
            let fix = "compute a function of data outside `lp!`; one of variables is not linear";
            return Err(Mistake::new(cursor.here(), "a `sum` has no methods or indices", fix));
        }
        kind
    } else if let Some(kind) = call(cursor) {
        kind?
    } else if cursor.sees_word("if") {
        rust_if(cursor)?
    } else if goes_on(cursor.skip(1)) {
        Kind::Rust(operand(cursor)?.into())
    } else if let Some(group) = cursor.group(Delimiter::Parenthesis) {
        enclosed(&inside(group), cursor.take(1))?
    } else if let Some(number) = cursor.peek(0).and_then(number) {
        cursor.take(1);
        Kind::Number(number)
    } else {
        Kind::Rust(operand(cursor)?.into())
    };
    Ok(Term { kind, tokens: cursor.since(start).to_vec() })
}

fn has_loop(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| is_word(token, "for") || is_word(token, "in"))
}

fn number(token: &TokenTree) -> Option<f64> {
    let TokenTree::Literal(literal) = token else { return None };
    let (digits, suffix) = match Lit::new(literal.clone()) {
        Lit::Int(int) => (int.base10_parse(), int.suffix().to_owned()),
        Lit::Float(float) => (float.base10_parse(), float.suffix().to_owned()),
        _ => return None,
    };
    // The compiler judges the rest: `2x` must not be read as 2.
    digits.ok().filter(|value: &f64| value.is_finite() && suffix.is_empty())
}

/// What stands in parentheses: a term or a choice, with `for clauses` or `if condition`.
fn enclosed(tokens: &[TokenTree], within: &[TokenTree]) -> Result<Kind> {
    if tokens.is_empty() {
        return Err(Mistake::new(within, "expected a term", "an empty sum is `0`"));
    }
    let mut cursor = Cursor::new(tokens);
    let term = conditional(&mut cursor)?;
    if cursor.is_at_end() {
        return Ok(term.kind);
    }
    let is_sum = is_word(&within[0], "sum");
    if cursor.sees_word("if") && !has_loop(cursor.rest()) || is_sum && cursor.eat_word("for") {
        return Ok(Kind::Sum(term.into(), clauses(cursor.rest(), within)?));
    }
    if is_sum && cursor.sees(",") || has_loop(cursor.here()) || cursor.sees_word("if") {
        let fix = "write `sum(term for pattern in set if condition)`";
        return Err(Mistake::new(cursor.here(), "this is not the form of a sum", fix));
    }
    Err(stray(cursor))
}

/// The mistake of a token that cannot follow a term.
pub fn stray(cursor: Cursor<'_>) -> Mistake {
    let (before, found) = (text(cursor.previous()), text(cursor.here()));
    let (problem, fix) = match cursor.peek(0) {
        _ if cursor.sees("^") => (
            "`^` is not a power".into(),
            "a power of data is `base.powi(2)`; a power of a variable is not linear".into(),
        ),
        _ if cursor.sees_word("for") => (
            "`for` stands only in a `sum`".into(),
            "a family of constraints is `name[i in set]: ...;`".into(),
        ),
        _ if cursor.sees_word("if") => (
            "`if` cannot stand here".into(),
            "write `(a if condition else b)`, `(a if condition)` or `name[i in set if condition]: ...;`".into(),
        ),
        _ if cursor.sees(",") => ("unexpected `,`".into(), "end each statement with `;`".into()),
        Some(TokenTree::Punct(_)) => (
            format!("`{found}` is not model arithmetic"),
            "that has `+`, `-`, `*`, `/` and `%`; plain Rust goes in `{ }`".into(),
        ),
        _ => (
            format!("expected an operator or `;` between `{before}` and `{found}`"),
            format!("a product is `{before} * {found}`"),
        ),
    };
    Mistake::new(cursor.here(), problem, fix)
}
