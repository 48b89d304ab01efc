//! `abs`, `max`, `min` and `sum` as calls, which may also be calls of the user's own functions.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::choice::conditional;
use super::clause::clauses;
use super::operand::{goes_on, operand};
use super::term::stray;
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Call, Clause, Function, Kind, Piece, Term};
use crate::compiler::tokens::{Cursor, inside, is_word};

/// Reads the call that comes next, if it has one of our names and no method follows it.
pub fn call(cursor: &mut Cursor<'_>) -> Option<Result<Kind>> {
    let name = cursor.ident()?;
    let function = [("abs", Function::Abs), ("max", Function::Max), ("min", Function::Min)]
        .into_iter()
        .find_map(|(word, function)| (name == word).then_some(function));
    let arguments = inside(cursor.skip(1).group(Delimiter::Parenthesis)?);
    let is_followed =
        goes_on(cursor.skip(2)) || cursor.skip(2).group(Delimiter::Parenthesis).is_some();
    if function.is_none() && name != "sum" || is_followed {
        return None;
    }
    let mut as_rust = *cursor;
    let tokens = cursor.take(2);
    let ours = match function {
        Some(function) => piece(function, name, &arguments, tokens),
        None => collection(&arguments, tokens)
            .map(|(member, clauses)| Kind::Sum(member.into(), clauses)),
    };
    Some(match operand(&mut as_rust) {
        Ok(rust) => Ok(Kind::Call(Call { name: name.clone(), ours, rust }.into())),
        Err(_) => ours,
    })
}

fn piece(
    function: Function,
    name: &Ident,
    tokens: &[TokenTree],
    within: &[TokenTree],
) -> Result<Kind> {
    let form = match function {
        Function::Abs => "write `abs(term)`".into(),
        _ => format!("write `{name}(a, b)`, or `{name}(term for pattern in set)`"),
    };
    let wrong = || Mistake::new(within, format!("this is not the form of `{name}`"), &form);
    let mut cursor = Cursor::new(tokens);
    let mut arguments = Vec::new();
    while !cursor.is_at_end() {
        let argument = conditional(&mut cursor)?;
        if cursor.eat_word("for") {
            if function == Function::Abs || !arguments.is_empty() {
                return Err(wrong());
            }
            arguments.push((argument, clauses(cursor.take(usize::MAX), within)?));
        } else if cursor.is_at_end() || cursor.eat(",") {
            arguments.push((argument, Vec::new()));
        } else {
            return Err(if is_word(&cursor.rest()[0], "in") { wrong() } else { stray(cursor) });
        }
    }
    match (function, &arguments[..]) {
        (_, []) | (Function::Abs, [_, _, ..]) => return Err(wrong()),
        (Function::Max | Function::Min, [(_, clauses)]) if clauses.is_empty() => {
            arguments = vec![collection(tokens, within).map_err(|_| wrong())?];
        }
        _ => {}
    }
    Ok(Kind::Piece(Piece { function, arguments, must_be_data: false }.into()))
}

/// The only argument of a call, as a loop over its members.
fn collection(tokens: &[TokenTree], within: &[TokenTree]) -> Result<(Term, Vec<Clause>)> {
    let mut cursor = Cursor::new(tokens);
    match operand(&mut cursor) {
        Ok(set) if cursor.is_at_end() => {
            let member =
                Term { kind: Kind::Member { is_variable: false }, tokens: tokens.to_vec() };
            Ok((member, vec![Clause::Members(set)]))
        }
        _ => Err(Mistake::no_loop(within)),
    }
}
