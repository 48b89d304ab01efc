//! `pattern in set if condition, ...`: one parser for variables, constraints and sums.

use proc_macro2::TokenTree;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Pat, Token};

use crate::compiler::mistake::{Mistake, Result};
use crate::compiler::syntax::Clause;
use crate::compiler::tokens::is_word;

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
            clauses.push(Clause::For(pattern.into(), Expr::parse_without_eager_brace(input)?));
        }
        let is_parted = input.parse::<Option<Token![,]>>()?.is_some();
        if !is_parted && !input.is_empty() && !input.peek(Token![if]) {
            let fix = "several indices are `p in plants, t in 0..months if t > 0`";
            return Err(input.error(format!("expected `,` or `if`\nhelp: {fix}")));
        }
    }
    Ok(clauses)
}
