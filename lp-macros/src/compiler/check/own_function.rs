//! Whether the user has a function of their own that is called `abs`, `max`, `min` or `sum`.
//!
//! A call such as `max(a, b)`, whose arguments show no variable, belongs to that function if there
//! is one. A macro cannot ask the compiler, and any fallback that it defined would hide the user's
//! function. So it reads the source file of the call, and looks for the name in the scopes around
//! it. In any doubt the answer is yes: then the call is plain Rust, and the compiler resolves it.

use std::fs;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use crate::compiler::tokens::{inside, is_punct, is_word, located};

/// What replaces the name of the call in the text, so that it can be found among the tokens.
const MARK: &str = "__lp_call";

const ITEMS: [&str; 7] = ["fn", "struct", "enum", "union", "impl", "trait", "mod"];

/// Whether `name`, which is being called, may be something of the user's.
pub fn may_exist(name: &Ident) -> bool {
    let file = marked_file(name).map(Vec::from_iter);
    file.and_then(|file| search(&file, &name.to_string(), false)) != Some(Found::Nothing)
}

fn marked_file(name: &Ident) -> Option<TokenStream> {
    let span = located(name.span())?;
    let path = span.local_file().filter(|path| path.extension().is_some_and(|it| it == "rs"))?;
    let mut text = fs::read_to_string(path).ok()?;
    let line: usize = text.split_inclusive('\n').take(span.line() - 1).map(str::len).sum();
    let start = line + text[line..].char_indices().nth(span.column() - 1)?.0;
    let name = name.to_string();
    // In a doctest, or through another macro, the span may not be that of a call in this file.
    if !text[start..].strip_prefix(&name)?.trim_start().starts_with('(') {
        return None;
    }
    text.replace_range(start..start + name.len(), MARK);
    text.parse().ok()
}

#[derive(Clone, Copy, PartialEq)]
enum Found {
    /// The name may be defined.
    Name,
    /// Nothing so far, but the enclosing scope is visible.
    NothingYet,
    Nothing,
}

/// Searches a scope and those inside it that hold the mark; `None` if it does not hold the mark.
/// `is_inner` is false for a file.
fn search(tokens: &[TokenTree], name: &str, is_inner: bool) -> Option<Found> {
    let statements = statements(tokens);
    let (home, found) = statements.iter().find_map(|it| Some((*it, descend(it, name)?)))?;
    if found != Found::NothingYet {
        return Some(found);
    }
    let binds = |statement: &&[TokenTree]| {
        std::ptr::eq(*statement, home) && mentions_beside_mark(home, name)
            || defines(statement, name, is_inner)
    };
    Some(match statements.iter().any(binds) {
        true => Found::Name,
        false if is_inner => Found::NothingYet,
        false => Found::Nothing,
    })
}

/// Searches the group of `statement` that holds the mark.
fn descend(statement: &[TokenTree], name: &str) -> Option<Found> {
    statement.iter().find_map(|token| match token {
        TokenTree::Group(group) => {
            let contents = inside(group);
            let found = search(&contents, name, true)?;
            // A module sees its parent's names only by importing them.
            let is_closed = has_word(statement, "mod")
                && !statements(&contents)
                    .iter()
                    .any(|it| has_word(it, "use") && has_word(it, "super"));
            Some(if is_closed && found == Found::NothingYet { Found::Nothing } else { found })
        }
        _ => is_word(token, MARK).then_some(Found::NothingYet),
    })
}

/// Splits after each `;`, and after the braces that end an item.
fn statements(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let (mut found, mut start) = (Vec::new(), 0);
    for (end, token) in tokens.iter().enumerate() {
        let run = &tokens[start..=end];
        let is_body = matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        if is_punct(token, ';')
            || is_body && (is_item(run) || is_item_macro(run))
            || end + 1 == tokens.len()
        {
            found.push(run);
            start = end + 1;
        }
    }
    found
}

fn has_word(tokens: &[TokenTree], word: &str) -> bool {
    tokens.iter().any(|token| is_word(token, word))
}

fn is_item(statement: &[TokenTree]) -> bool {
    let names_one = |pair: &[TokenTree]| {
        ITEMS.iter().any(|item| is_word(&pair[0], item)) && !matches!(pair[1], TokenTree::Group(_))
    };
    statement.windows(2).any(names_one) && !has_word(statement, "let")
}

/// Whether `statement` is a macro in braces and nothing else, and so needs no `;`.
fn is_item_macro(statement: &[TokenTree]) -> bool {
    let is_expression = |token: &TokenTree| {
        is_punct(token, '=') || is_punct(token, '|') || is_word(token, "in") || is_word(token, "if")
    };
    statement.iter().any(|token| is_punct(token, '!')) && !statement.iter().any(is_expression)
}

/// Whether `statement` may bring `name` into its scope.
fn defines(statement: &[TokenTree], name: &str, is_inner: bool) -> bool {
    let declares = |pair: &[TokenTree]| {
        ["fn", "struct", "const", "static"].iter().any(|word| is_word(&pair[0], word))
            && is_word(&pair[1], name)
    };
    let after =
        |word| statement.iter().position(|it| is_word(it, word)).map(|at| &statement[at + 1..]);
    if statement.windows(2).any(declares)
        || has_word(statement, "extern") && mentions(statement, name)
    {
        return true;
    }
    if let Some(tree) =
        after("use").filter(|tree| !tree.first().is_some_and(|it| is_punct(it, '<')))
    {
        // Our own crate has no such function, and an inner module's parent is searched next.
        let is_known = |root: &TokenTree| {
            is_word(root, "lp_model") || is_inner && is_word(root, "super") && tree.len() == 5
        };
        let has_glob = any_token(tree, &|token| is_punct(token, '*'));
        return mentions(tree, name) || has_glob && !tree.first().is_some_and(is_known);
    }
    let patterns = statement.split(|it| is_word(it, "let")).skip(1);
    let mut patterns = patterns.filter_map(|rest| rest.split(|it| is_punct(it, '=')).next());
    // Another macro may define anything that it is given, and `include!` anything at all.
    let is_macro_call = |run: &[TokenTree]| {
        is_punct(&run[1], '!') && (is_word(&run[0], "include") || generates(&run[2..], name))
    };
    let calls = (0..statement.len().saturating_sub(2))
        .map(|at| &statement[at..(at + 4).min(statement.len())]);
    patterns.any(|pattern| mentions(pattern, name))
        || !is_item(statement)
            && !has_word(statement, "let")
            && calls.into_iter().any(is_macro_call)
}

/// Whether the input of a macro, or the body of one that is defined, may define `name`.
fn generates(input: &[TokenTree], name: &str) -> bool {
    !any_token(input, &|token| is_word(token, MARK)) && mentions(input, name)
}

fn any_token(tokens: &[TokenTree], test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Group(group) => any_token(&inside(group), test),
        _ => test(token),
    })
}

/// Whether `name` stands in `tokens` as neither a field, a method nor a call.
fn mentions(tokens: &[TokenTree], name: &str) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => mentions(&inside(group), name),
        _ => {
            let before = at.checked_sub(1).map(|before| &tokens[before]);
            let is_call = matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
            is_word(token, name)
                && !before.is_some_and(|it| is_punct(it, '.'))
                && (!is_call || before.is_some_and(|it| is_word(it, "fn")))
        }
    })
}

/// Whether the statement around the call may bind `name`, as a parameter or in a pattern.
fn mentions_beside_mark(statement: &[TokenTree], name: &str) -> bool {
    let holds_mark =
        |token: &TokenTree| any_token(std::slice::from_ref(token), &|it| is_word(it, MARK));
    statement.split(holds_mark).next().is_some_and(|before| mentions(before, name))
}
