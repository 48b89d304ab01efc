//! `pattern in set if condition, ...`: one parser for variables, constraints and sums.

use proc_macro2::TokenTree;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Token};

use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::{Clause, KeyPart, Loop, Reuse};
use crate::compiler::tokens::is_word;

/// The brackets of a declaration. Both lists are empty for a single member.
#[derive(Default)]
pub struct IndexSet {
    pub key: Vec<KeyPart>,
    pub clauses: Vec<Clause>,
}

/// Reads `key, ... for clauses`, or clauses whose loops' names are the key.
pub fn index_set(tokens: &[TokenTree], within: &[TokenTree]) -> Result<IndexSet> {
    let first = |word| tokens.iter().position(|token| is_word(token, word));
    let Some(end) = first("for").filter(|&at| first("in").is_none_or(|first_in| at < first_in))
    else {
        let clauses = clauses(tokens, within)?;
        let names = clauses.iter().filter_map(Clause::as_loop).flat_map(Loop::names);
        let key = names.map(|name| KeyPart::new(syn::parse_quote!(#name))).collect();
        return Ok(IndexSet { key, clauses });
    };
    if end == 0 {
        let fix = "write `[p.name, t for p in &products, t in weeks]`, or leave `for` out";
        return Err(Mistake::new(&tokens[..1], "the key is missing before `for`", fix));
    }
    let key = Punctuated::<Expr, Token![,]>::parse_terminated
        .parse2(tokens[..end].iter().cloned().collect())
        .map_err(|error| Mistake::in_rust(&error, &tokens[..end]))?;
    let parts = match key.first() {
        Some(Expr::Tuple(tuple)) if key.len() == 1 => tuple.elems.clone(),
        _ => key,
    };
    let key = parts.into_iter().map(KeyPart::new).collect();
    Ok(IndexSet { key, clauses: clauses(&tokens[end + 1..], within)? })
}

/// Reads all of `tokens`, which stand in `within`.
pub fn clauses(tokens: &[TokenTree], within: &[TokenTree]) -> Result<Vec<Clause>> {
    let is_filter = tokens.first().is_some_and(|token| is_word(token, "if"));
    if !is_filter && !tokens.iter().any(|token| is_word(token, "in")) {
        let fix = "write `pattern in set`, as in `[p in plants, t in 0..months]`";
        return Err(Mistake::new(within, "an index needs a name and a set", fix));
    }
    let parsed = list.parse2(tokens.iter().cloned().collect());
    parsed.map_err(|error| Mistake::in_rust(&error, within))
}

fn list(input: ParseStream<'_>) -> syn::Result<Vec<Clause>> {
    let mut clauses = Vec::new();
    while !input.is_empty() {
        if input.parse::<Option<Token![if]>>()?.is_some() {
            clauses.push(Clause::If(Expr::parse_without_eager_brace(input)?));
        } else {
            let pattern = Pat::parse_single(input)?;
            if input.parse::<Option<Token![in]>>()?.is_none() {
                return Err(input.error("expected `in`\nhelp: each index is `pattern in set`"));
            }
            let set = Expr::parse_without_eager_brace(input)?;
            clauses.push(Clause::For(Loop { pattern, set, reuse: Reuse::None }.into()));
        }
        let is_parted = input.parse::<Option<Token![,]>>()?.is_some();
        if !is_parted && !input.is_empty() && !input.peek(Token![if]) {
            let fix = "several indices are `p in plants, t in 0..months if t > 0`";
            return Err(input.error(format!("expected `,` or `if`\nhelp: {fix}")));
        }
    }
    Ok(clauses)
}
