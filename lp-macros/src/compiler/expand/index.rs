//! Indexing, where a key that is missing or below zero is an error of the model and no panic.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprIndex};

use super::rust::rust;
use super::{call, code};
use crate::compiler::syntax::Member;
use crate::compiler::tokens::{Extent, text};

/// A member of a family that this macro has declared.
pub fn declared(indexed: &ExprIndex, member: Member) -> TokenStream {
    let (family, brackets) = (&indexed.expr, indexed.bracket_token.span.join());
    let (mut index, _) = parts(indexed, member.is_key_itself);
    let function = match *indexed.index {
        _ if member.is_key_itself => "member_at",
        Expr::Tuple(_) => "member_by_parts",
        _ if member.arity > 1 => {
            // One span for the call and its argument makes one error of the two.
            let borrowed = call(Extent::at(brackets), "identity", &code!(&(#index)));
            index = call(Extent::at(brackets), "spread", &borrowed);
            "member_by_parts"
        }
        _ => "member_by_key",
    };
    let found =
        call(Extent::at(brackets), function, &code!(at brackets => &scope, &#family, #index));
    code!(at brackets => *#found)
}

/// The last index of an operand from outside, which may be a family, a map or any other data.
pub fn outside(indexed: &ExprIndex) -> TokenStream {
    let (base, brackets) = (rust(&indexed.expr), indexed.bracket_token.span.join());
    let subject = code!(at indexed.expr.span() => __lp::subject(&#base));
    let is_tuple = matches!(*indexed.index, Expr::Tuple(_));
    let mut index = unguarded(&indexed.index);
    if is_place(&indexed.expr) {
        let (guarded, subtracts) = parts(indexed, false);
        if subtracts {
            index = code!(at brackets => #subject.end_index(&scope, #guarded));
        }
        if is_tuple {
            index = map_key(indexed, &index);
        }
    }
    let name = name(indexed);
    let view = if is_tuple { code!(by_parts(&scope)) } else { code!(by_key(&scope, #name)) };
    let index = code!(at brackets => [#index]);
    code!(at brackets => #subject.#view #index)
}

/// `parts` as they are, or the key that they stand for if a map is being indexed.
pub fn map_key(indexed: &ExprIndex, parts: &TokenStream) -> TokenStream {
    let (base, brackets) = (rust(&indexed.expr), indexed.bracket_token.span.join());
    let parts = code!(at brackets => &mut ::core::option::Option::Some(#parts));
    let name = name(indexed);
    code!(at brackets => match __lp::subject(&#base).key_for(#name, #parts) {
        ::core::result::Result::Ok(index) => index,
        ::core::result::Result::Err(missing) => break 'lp scope.abort(missing, &key),
    })
}

/// What is being indexed, as it is written.
fn name(indexed: &ExprIndex) -> String {
    text(&Vec::from_iter(indexed.expr.to_token_stream()))
}

/// Whether evaluating `expr` twice does the same as evaluating it once.
pub fn is_place(expr: &Expr) -> bool {
    match expr {
        Expr::Path(_) | Expr::Lit(_) => true,
        Expr::Field(field) => is_place(&field.base),
        Expr::Index(index) => is_place(&index.expr) && is_place(&index.index),
        Expr::Unary(unary) => is_place(&unary.expr),
        Expr::Reference(to) => is_place(&to.expr),
        Expr::Paren(inner) => is_place(&inner.expr),
        Expr::Group(inner) => is_place(&inner.expr),
        _ => false,
    }
}

/// An index whose subtractions are Rust's own.
pub fn unguarded(index: &Expr) -> TokenStream {
    let Expr::Tuple(tuple) = index else { return unmoved(index) };
    let parts = tuple.elems.iter().map(unmoved);
    code!(at index.span() => (#(#parts,)*))
}

/// The index with its subtractions guarded, and whether it has any.
fn parts(indexed: &ExprIndex, are_integers: bool) -> (TokenStream, bool) {
    let mut subtracts = false;
    let mut part = |(position, part): (usize, &Expr)| {
        if subtraction(part).is_none() {
            return if are_integers { code!(#part) } else { unmoved(part) };
        }
        subtracts = true;
        let base = name(indexed);
        guarded(part, &code!(&(#base, #position)), are_integers)
    };
    let index = match &*indexed.index {
        Expr::Tuple(tuple) => {
            let parts: Vec<_> = tuple.elems.iter().enumerate().map(part).collect();
            code!(at indexed.bracket_token.span.join() => (#(#parts,)*))
        }
        index => part((0, index)),
    };
    (index, subtracts)
}

fn subtraction(expr: &Expr) -> Option<(&Expr, &Expr)> {
    match expr {
        Expr::Binary(both) if matches!(both.op, BinOp::Sub(_)) => Some((&both.left, &both.right)),
        _ => None,
    }
}

/// `a - b - ...`, which tells the scope where an unsigned integer would pass below zero.
fn guarded(expr: &Expr, place: &TokenStream, are_integers: bool) -> TokenStream {
    let Some((left, right)) = subtraction(expr) else { return rust(expr) };
    let (left, right) = (guarded(left, place, are_integers), rust(right));
    if are_integers {
        return code!(at expr.span() => scope.minus(#left, #right, #place));
    }
    code!(at expr.span() => match (#left, #right) {
        (left, right) => {
            let right = __lp::Subtraction(&left, right).subtrahend(&scope, #place);
            left - right
        }
    })
}

/// An index that leaves the place it names intact, so that a `String` can serve twice.
fn unmoved(index: &Expr) -> TokenStream {
    let value = rust(index);
    match index {
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) => {
            code!(at index.span() => ::core::clone::Clone::clone(&#value))
        }
        _ => value,
    }
}
