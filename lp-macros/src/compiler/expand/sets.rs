//! Clauses as loops, and the key of a family's member.

use proc_macro2::{Ident, TokenStream};
use syn::Expr;
use syn::spanned::Spanned;

use super::rust::rust;
use super::{call, code, index};
use crate::compiler::syntax::{Clause, KeyPart, Loop, Reuse};
use crate::compiler::tokens::Extent;

/// Runs `body` for each pass of the clauses of a sum.
pub fn loops(clauses: &[Clause], body: TokenStream) -> TokenStream {
    nest(clauses, body, set)
}

/// Likewise for a declaration, whose order shows in the model, so that hash order is warned of.
pub fn ordered_loops(clauses: &[Clause], body: TokenStream) -> TokenStream {
    nest(clauses, body, |step| {
        let (set, warning) = (set(step), Ident::new("in_hash_order", step.set.span()));
        match step.set {
            Expr::Range(_) | Expr::Array(_) => set,
            _ => code!(at step.set.span() => __lp::Set(#set).#warning()),
        }
    })
}

fn nest(clauses: &[Clause], body: TokenStream, set: impl Fn(&Loop) -> TokenStream) -> TokenStream {
    clauses.iter().rfold(body, |body, clause| match clause {
        Clause::For(step) => {
            let (pattern, set) = (&step.pattern, set(step));
            code!(for #pattern in #set { #body })
        }
        Clause::If(condition) => {
            let condition = rust(condition);
            code!(if #condition { #body })
        }
        Clause::Members(collection) => {
            let (span, items) = (collection.span(), rust(collection));
            let items =
                if index::is_place(collection) { code!(at span => (#items).iter()) } else { items };
            code!(for item in #items { #body })
        }
    })
}

/// What a loop runs over: a copy, if the set has a name and can be cloned.
fn set(Loop { set, reuse, .. }: &Loop) -> TokenStream {
    let (span, set) = (set.span(), rust(set));
    match reuse {
        Reuse::None => set,
        Reuse::Counted(uses) if uses.get() > 1 => {
            code!(at span => ::core::clone::Clone::clone(&#set))
        }
        // For a set that can be cloned `leave` never returns, so the set is not moved. Its type is
        // known only from the second arm, which keeps the first from a warning of unreachable code.
        Reuse::Counted(_) => code!({
            let exit = __lp::exit();
            match __lp::Named(&#set).copy() {
                ::core::option::Option::None => {
                    __lp::leave(exit);
                    #set
                }
                ::core::option::Option::Some((copy, known)) => {
                    __lp::agree(exit, known);
                    copy
                }
            }
        }),
    }
}

pub fn key(parts: &[KeyPart]) -> TokenStream {
    let part = |part: &KeyPart| {
        let (value, span) = (rust(&part.value), part.blamed);
        if part.is_integer {
            return value;
        }
        let value = code!(at span => __lp::candidate(__lp::part(&(#value)).value()).owned());
        call(Extent::at(span), "key", &value)
    };
    let parts: Vec<_> = parts.iter().map(part).collect();
    if let [part] = &parts[..] { part.clone() } else { code!((#(#parts),*)) }
}
