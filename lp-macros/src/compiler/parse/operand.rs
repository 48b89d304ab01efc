//! The plain Rust between the operators of model arithmetic. We find where it ends; syn reads it.

use proc_macro2::{Delimiter, TokenTree};
use syn::Expr;

use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::tokens::{Cursor, is_word, text};

pub fn operand(cursor: &mut Cursor<'_>) -> Result<Expr> {
    let start = *cursor;
    while cursor.eat("*") || cursor.eat("&") {}
    primary(cursor)?;
    while suffix(cursor) {}
    let tokens = cursor.since(start);
    syn::parse2(tokens.iter().cloned().collect()).map_err(|error| Mistake::in_rust(&error, tokens))
}

/// Whether a field, a method or a cast comes next.
pub fn goes_on(cursor: Cursor<'_>) -> bool {
    cursor.sees(".") && !cursor.sees("..")
        || cursor.sees_word("as")
        || cursor.sees("?")
        || sees_index(cursor)
}

/// `[...]:` is no index: it begins the next statement, after a forgotten `;`.
fn sees_index(cursor: Cursor<'_>) -> bool {
    cursor.group(Delimiter::Bracket).is_some() && !cursor.skip(1).sees(":")
}

fn primary(cursor: &mut Cursor<'_>) -> Result<()> {
    if ["if", "match", "unsafe", "const"].iter().any(|word| cursor.sees_word(word)) {
        through_block(cursor);
        while cursor.eat_word("else") {
            through_block(cursor);
        }
    } else if cursor.sees("::") || cursor.sees("<") && cursor.skip(1).ident().is_some() {
        generics(cursor);
    } else if cursor.is_at_end() {
        let problem = "a term is missing after this";
        return Err(Mistake::new(cursor.here(), problem, "add a number, a variable or a sum"));
    } else if matches!(cursor.peek(0), Some(TokenTree::Punct(_))) || cursor.sees_word("for") {
        let problem = format!("expected a term, not `{}`", text(cursor.here()));
        let fix = match cursor.sees_word("for") {
            true => "write `name[i in set]: ...;` or `sum(term for i in set)`",
            false => "a term is a number, a variable or a sum; plain Rust goes in `{ }`",
        };
        return Err(Mistake::new(cursor.here(), problem, fix));
    } else {
        cursor.take(1);
    }
    Ok(())
}

/// Passes one thing that extends an operand, if there is one.
fn suffix(cursor: &mut Cursor<'_>) -> bool {
    let is_call = cursor.group(Delimiter::Parenthesis).is_some()
        && !matches!(cursor.previous(), [TokenTree::Literal(_)]);
    if cursor.eat("::") {
        if !generics(cursor) {
            cursor.take(1);
        }
    } else if cursor.sees("!") && matches!(cursor.peek(1), Some(TokenTree::Group(_))) {
        cursor.take(2);
    } else if goes_on(*cursor) || is_call {
        let has_name = cursor.sees(".") || is_word(&cursor.rest()[0], "as");
        cursor.take(1 + usize::from(has_name));
    } else {
        return false;
    }
    true
}

fn through_block(cursor: &mut Cursor<'_>) {
    while !cursor.is_at_end() && cursor.group(Delimiter::Brace).is_none() {
        cursor.take(1);
    }
    cursor.take(1);
}

/// Passes `<...>`, if it comes next.
fn generics(cursor: &mut Cursor<'_>) -> bool {
    if !cursor.eat("<") {
        return false;
    }
    while !cursor.is_at_end() && !cursor.eat(">") {
        if !cursor.eat("->") && !generics(cursor) {
            cursor.take(1);
        }
    }
    true
}
