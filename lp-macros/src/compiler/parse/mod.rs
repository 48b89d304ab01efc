//! From tokens to statements. A mistake spoils its own statement and no other.

mod call;
mod choice;
mod clause;
mod comparison;
mod integrality;
mod operand;
mod term;
mod variable;

use proc_macro2::{Delimiter, Ident, TokenTree};

use self::clause::IndexSet;
use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Body, Declaration, Objective, Program, Statement};
use crate::compiler::tokens::{Cursor, as_name, inside, is_punct, is_word, text};

const SENSES: [&str; 4] = ["minimize", "maximize", "minimise", "maximise"];

pub fn program(tokens: &[TokenTree]) -> Program {
    let mut program = Program { target: None, statements: Vec::new() };
    for run in tokens.split(|token| is_punct(token, ';')) {
        let mut cursor = Cursor::new(run);
        skip_doc_comments(&mut cursor);
        while !cursor.is_at_end() {
            let start = cursor;
            let parsed = statement(&mut cursor, &mut program);
            if let Err(mistake) = parsed.and_then(|read| end(cursor, read, &mut program)) {
                let mistake = integrality::slip(start).unwrap_or(mistake);
                program.statements.push(Statement::Broken(vec![mistake], meant_names(start)));
                break;
            }
            skip_doc_comments(&mut cursor);
        }
    }
    program
}

fn skip_doc_comments(cursor: &mut Cursor<'_>) {
    let is_doc = |group| inside(group).first().is_some_and(|token| is_word(token, "doc"));
    while cursor.sees("#") && cursor.skip(1).group(Delimiter::Bracket).is_some_and(is_doc) {
        cursor.take(2);
    }
}

/// Any name in a broken `var` or `let` might be the one that it declares.
fn meant_names(start: Cursor<'_>) -> Vec<Ident> {
    let declares = |token| is_word(token, "var") || is_word(token, "let");
    if start.rest().iter().any(declares) || integrality::slip(start).is_some() {
        start.rest().iter().filter_map(as_name).collect()
    } else {
        Vec::new()
    }
}

/// Keeps a statement that has ended, or that lacks only its `;`.
fn end(cursor: Cursor<'_>, read: Option<Statement>, program: &mut Program) -> Result<()> {
    if !cursor.is_at_end() && !starts_statement(cursor) {
        return Err(term::stray(cursor));
    }
    program.statements.extend(read);
    if !cursor.is_at_end() {
        let fix = format!("add `;` after `{}`", text(cursor.previous()));
        let mistake = Mistake::new(cursor.previous(), "this statement has no `;`", fix);
        program.statements.push(Statement::Broken(vec![mistake], Vec::new()));
    }
    Ok(())
}

fn starts_statement(cursor: Cursor<'_>) -> bool {
    let is_operator = matches!(cursor.peek(0), Some(TokenTree::Punct(p)) if p.as_char() != '#');
    (cursor.is_at_line_start() && !is_operator)
        || has_label(cursor)
        || ["var", "let"].iter().chain(&SENSES).any(|word| cursor.sees_word(word))
}

/// Reads a statement; `in` gives none, as it goes to `program`.
fn statement(cursor: &mut Cursor<'_>, program: &mut Program) -> Result<Option<Statement>> {
    let start = cursor.rest()[0].span();
    let (name, IndexSet { key, clauses }, body) = if cursor.sees_word("in") {
        return target(cursor, program).map(|()| None);
    } else if has_label(*cursor) {
        let name = cursor.ident().map(|_| name(cursor)).transpose()?;
        let indices = index_set(cursor)?;
        cursor.take(1);
        if sees_sense(*cursor) {
            let fix = format!("write `{} name: ...;`", text(cursor.here()));
            return Err(Mistake::new(cursor.here(), "an objective's name follows its sense", fix));
        }
        (name, indices, comparison::constraint(cursor)?)
    } else if sees_sense(*cursor) {
        return objective(cursor).map(Some);
    } else if sees_keyword(*cursor, "var") {
        let (name, indices, body) = variable::declaration(cursor)?;
        (Some(name), indices, body)
    } else if cursor.eat_word("let") {
        let (name, indices) = (name(cursor)?, index_set(cursor)?);
        if !cursor.eat("=") {
            let fix = format!("write `let {name} = ...;`");
            return Err(Mistake::new(cursor.here(), "expected `=`", fix));
        }
        (Some(name), indices, Body::Expression(term::term(cursor)?))
    } else {
        (None, IndexSet::default(), comparison::constraint(cursor)?)
    };
    Ok(Some(Statement::Declaration(Box::new(Declaration { start, name, key, clauses, body }))))
}

/// Our keywords are names too: one is a keyword only where a name could not go on.
fn sees_keyword(cursor: Cursor<'_>, word: &str) -> bool {
    let goes_on = |operator| cursor.skip(1).sees(operator);
    cursor.sees_word(word)
        && cursor.skip(1).group(Delimiter::Bracket).is_none()
        && !["+", "/", "<", ">", "=", ".", "::"].into_iter().any(goes_on)
        && (word != "var" || !goes_on("*"))
}

fn sees_sense(cursor: Cursor<'_>) -> bool {
    SENSES.iter().any(|sense| sees_keyword(cursor, sense))
}

/// Whether `name:`, `name[...]:` or `[...]:` comes next.
fn has_label(cursor: Cursor<'_>) -> bool {
    let after_name = cursor.skip(usize::from(cursor.ident().is_some()));
    let after = after_name.skip(usize::from(after_name.group(Delimiter::Bracket).is_some()));
    !after.since(cursor).is_empty() && after.sees(":") && !after.sees("::")
}

fn name(cursor: &mut Cursor<'_>) -> Result<Ident> {
    let Some(name) = cursor.peek(0).and_then(as_name) else {
        let fix = "a name is a Rust identifier, and no keyword";
        return Err(Mistake::new(cursor.here(), "expected a name", fix));
    };
    cursor.take(1);
    Ok(name)
}

/// The `[...]` of a declaration, if it has one.
fn index_set(cursor: &mut Cursor<'_>) -> Result<IndexSet> {
    match cursor.group(Delimiter::Bracket) {
        Some(group) => clause::index_set(&inside(group), cursor.take(1)),
        None => Ok(IndexSet::default()),
    }
}

fn target(cursor: &mut Cursor<'_>, program: &mut Program) -> Result<()> {
    let keyword = cursor.take(1);
    if program.target.is_some() || !program.statements.is_empty() || cursor.is_at_end() {
        let fix = "begin the macro with `in &mut model;`";
        return Err(Mistake::new(keyword, "`in` names the model once, before all else", fix));
    }
    let start = *cursor;
    while cursor.eat("&") || cursor.eat("*") || cursor.eat_word("mut") {}
    operand::operand(cursor)?;
    program.target = Some(cursor.since(start).iter().cloned().collect());
    Ok(())
}

fn objective(cursor: &mut Cursor<'_>) -> Result<Statement> {
    let keyword = name(cursor)?;
    let is_named = has_label(*cursor) && cursor.skip(1).sees(":");
    let name = is_named.then(|| name(cursor)).transpose()?;
    cursor.take(usize::from(is_named));
    let term = term::term(cursor)?;
    if let Some(operator) = comparison::operator(cursor) {
        let fix = "state the constraint by itself, after a `;`";
        return Err(Mistake::new(operator, "an objective has no comparison", fix));
    }
    Ok(Statement::Objective(Objective { keyword, name, term }))
}
