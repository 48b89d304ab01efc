//! Choices between terms: `a if condition else b`, and Rust's `if condition { a } else { b }`.

use proc_macro2::{Delimiter, TokenTree};
use syn::Expr;
use syn::parse::Parser;

use super::operand::{goes_on, operand};
use super::term::{stray, term};
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Choice, Kind, Term};
use crate::compiler::tokens::{Cursor, inside, is_punct, is_word};

/// A term, or `term if condition else ...`. An `if` with no `else` is left to the caller.
pub fn conditional(cursor: &mut Cursor<'_>) -> Result<Term> {
    let start = *cursor;
    let then = term(cursor)?;
    let Some(length) = condition_length(*cursor) else { return Ok(then) };
    let keyword = cursor.take(1);
    let condition = condition(cursor.take(length), keyword)?;
    cursor.take(1);
    let otherwise = Some(conditional(cursor)?);
    let choice = Choice { condition, then, otherwise, has_braces: false };
    Ok(Term { kind: Kind::Choice(choice.into()), tokens: cursor.since(start).to_vec() })
}

/// The number of tokens between the `if` that comes next and its own `else`.
fn condition_length(cursor: Cursor<'_>) -> Option<usize> {
    let mut open = 0;
    let ends = |token: &TokenTree| {
        open += i32::from(is_word(token, "if")) - i32::from(is_word(token, "else"));
        open == 0
    };
    let rest = cursor.rest().iter().take_while(|it| !is_word(it, "for"));
    cursor.sees_word("if").then(|| rest.into_iter().position(ends))?.map(|end| end - 1)
}

fn condition(tokens: &[TokenTree], keyword: &[TokenTree]) -> Result<Expr> {
    let parsed = Expr::parse_without_eager_brace.parse2(tokens.iter().cloned().collect());
    parsed.map_err(|error| Mistake::in_rust(&error, keyword))
}

/// Rust's `if`. It stays plain Rust where its branches are not terms, or a method follows it.
pub fn rust_if(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let mut ahead = *cursor;
    match branches(&mut ahead) {
        Ok(kind) if !goes_on(ahead) && !needs_one_type(&kind) => {
            *cursor = ahead;
            Ok(kind)
        }
        Ok(_) => operand(cursor).map(|expr| Kind::Rust(expr.into())),
        Err(mistake) => operand(cursor).map(|expr| Kind::Rust(expr.into())).or(Err(mistake)),
    }
}

fn branches(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let keyword = cursor.take(1);
    let start = *cursor;
    while !cursor.is_at_end() && cursor.group(Delimiter::Brace).is_none() {
        cursor.take(1);
    }
    let condition = condition(cursor.since(start), keyword)?;
    let then = block(cursor)?;
    let otherwise = if !cursor.eat_word("else") {
        None
    } else if cursor.sees_word("if") {
        let start = *cursor;
        Some(Term { kind: branches(cursor)?, tokens: cursor.since(start).to_vec() })
    } else {
        Some(block(cursor)?)
    };
    Ok(Kind::Choice(Choice { condition, then, otherwise, has_braces: true }.into()))
}

fn block(cursor: &mut Cursor<'_>) -> Result<Term> {
    let contents = cursor.group(Delimiter::Brace).map(inside).filter(|it| !it.is_empty());
    let Some(tokens) = contents else {
        let fix = "write `if condition { a } else { b }`, or `(a if condition else b)`";
        return Err(Mistake::new(cursor.here(), "expected a term in braces", fix));
    };
    cursor.take(1);
    let mut inner = Cursor::new(&tokens);
    let term = term(&mut inner)?;
    if inner.is_at_end() { Ok(term) } else { Err(stray(inner)) }
}

/// Whether a branch takes its type from the others, as `x.into()` and `panic!()` do.
fn needs_one_type(kind: &Kind) -> bool {
    const INFERRED: [&str; 9] =
        ["into", "try_into", "parse", "sum", "product", "collect", "default", "zero", "one"];
    match kind {
        Kind::Choice(choice) => choice.branches().any(|branch| {
            let is_inferred = |run: &[TokenTree]| {
                (is_punct(&run[0], '.') || is_punct(&run[0], ':'))
                    && INFERRED.iter().any(|word| is_word(&run[1], word))
                    && matches!(run[2], TokenTree::Group(_))
            };
            needs_one_type(&branch.kind)
                || matches!(branch.kind, Kind::Rust(_)) && branch.tokens.windows(3).any(is_inferred)
        }),
        Kind::Rust(expr) => {
            matches!(**expr, Expr::Macro(_) | Expr::Return(_) | Expr::Break(_) | Expr::Continue(_))
        }
        _ => false,
    }
}
