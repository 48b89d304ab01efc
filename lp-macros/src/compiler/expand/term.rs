//! Model arithmetic as code that adds to `row` in place.
//!
//! The code for a term has a value of no size, whose type is the term's degree: `Data` or
//! `Variable`. With it the compiler checks the terms whose variables were made outside the macro.

use proc_macro2::{Literal, TokenStream};
use syn::Expr;
use syn::spanned::Spanned;

use super::{call, code, loops};
use crate::compiler::syntax::{Kind, Operator, Term};
use crate::compiler::tokens::Extent;

/// Why a term must be data. Each has its own message for when it is not.
#[derive(Clone, Copy)]
pub enum Role {
    Factor,
    Divisor,
    Bound,
}

/// Adds the sides of a constraint or an expression (`what`), which must hold a variable.
pub fn add_with_variable(sides: &[(f64, &Term)], what: &str) -> TokenStream {
    let added = add_all(sides);
    if sides.iter().any(|(_, side)| side.variable().is_some()) {
        return added;
    }
    let first = Extent::of(&sides[0].1.tokens).first;
    let last = Extent::of(&sides[sides.len() - 1].1.tokens).last;
    // The compiler blames the argument, so that too must stretch over the user's tokens.
    let extent = Extent { first, last };
    call(extent, what, &call(extent, "identity", &added))
}

/// Adds `sign * term`.
pub fn add(term: &Term, sign: f64) -> TokenStream {
    if let Some(value) = term.constant().filter(|value| value.is_finite()) {
        let value = number(sign * value);
        return code!(row.add_constant(#value));
    }
    match &term.kind {
        Kind::Number(_) | Kind::Rust(_) | Kind::Declared(..) => add_scaled(term, &number(sign)),
        Kind::List(terms) => {
            add_all(&terms.iter().map(|(own, term)| (sign * own, term)).collect::<Vec<_>>())
        }
        Kind::Sum(body, clauses) => {
            let body = add(body, sign);
            let loops = loops(clauses, code!(__lp::agree(degree, #body);));
            code!({ let degree = __lp::inferred(); #loops degree })
        }
        Kind::Binary(left, Operator::Times, right) => add_product(term, left, right, sign),
        Kind::Binary(left, Operator::Over, right) => {
            let (left, divisor) = (add(left, sign), data(right, Role::Divisor));
            code!({ let mark = row.mark(); let degree = #left; row.divide(mark, #divisor); degree })
        }
        Kind::Binary(_, Operator::Remainder, _) => {
            let value = signed(sign, data(term, Role::Divisor));
            code!(row.add_constant(#value))
        }
    }
}

/// One statement a term, so that a long list nests no deeper than a short one.
fn add_all(terms: &[(f64, &Term)]) -> TokenStream {
    let added = terms.iter().map(|(sign, term)| add(term, *sign));
    if terms.iter().any(|(_, term)| term.variable().is_some()) {
        code!({ #(#added;)* __lp::Variable })
    } else {
        code!({ let degree = __lp::Data; #(let degree = __lp::either(degree, #added);)* degree })
    }
}

fn add_product(product: &Term, left: &Term, right: &Term, sign: f64) -> TokenStream {
    let (factor, scaled) = if right.variable().is_some() || left.constant().is_some() {
        (left, right)
    } else if left.variable().is_some() || right.constant().is_some() {
        (right, left)
    } else {
        let (sign, left, right) = (number(sign), value(left), value(right));
        let (extent, both) = (Extent::of(&product.tokens), code!(&mut row, #sign, #left, #right));
        return call(extent, "product", &both);
    };
    add_scaled(scaled, &signed(sign, data(factor, Role::Factor)))
}

fn add_scaled(term: &Term, factor: &TokenStream) -> TokenStream {
    if let Kind::Number(_) | Kind::Rust(_) | Kind::Declared(..) = term.kind {
        let operand = value(term);
        return code!(row.add(#factor, #operand));
    }
    let added = add(term, 1.0);
    code!({ let mark = row.mark(); let degree = #added; row.multiply(mark, #factor); degree })
}

/// The term as an `f64`.
pub fn data(term: &Term, role: Role) -> TokenStream {
    match &term.kind {
        Kind::Number(value) => number(*value),
        Kind::Rust(_) | Kind::Declared(..) => {
            let function = match role {
                Role::Factor => "factor",
                Role::Divisor => "divisor",
                Role::Bound => "bound",
            };
            call(Extent::of(&term.tokens), function, &value(term))
        }
        Kind::List(terms) => {
            let terms = terms.iter().map(|(sign, term)| signed(*sign, data(term, role)));
            code!(({ let mut total = 0f64; #(total += #terms;)* total }))
        }
        Kind::Sum(body, clauses) => {
            let body = data(body, role);
            let loops = loops(clauses, code!(total += #body;));
            code!(({ let mut total = 0f64; #loops total }))
        }
        Kind::Binary(left, operator, right) => {
            let (operator, right) = match operator {
                Operator::Times => (code!(*), data(right, role)),
                Operator::Over => (code!(/), data(right, Role::Divisor)),
                Operator::Remainder => (code!(%), data(right, Role::Divisor)),
            };
            let left = data(left, role);
            code!((#left #operator #right))
        }
    }
}

/// A reference to the term as an operand, of whichever degree it has.
fn value(term: &Term) -> TokenStream {
    let value = match &term.kind {
        Kind::Number(value) => number(*value),
        Kind::Rust(expr) => operand(expr, None),
        Kind::Declared(expr, arity) => operand(expr, Some(*arity)),
        _ => {
            let added = add(term, 1.0);
            code!({ let mut row: __lp::Row = ::core::default::Default::default(); let degree = #added; row.of(degree) })
        }
    };
    let extent = Extent::of(&term.tokens);
    [code!(at extent.first => &), code!(at extent.last => (#value))].into_iter().collect()
}

/// Plain Rust, but for a final index: a key that a family lacks is an error, and no panic.
fn operand(expr: &Expr, arity: Option<usize>) -> TokenStream {
    let Expr::Index(indexed) = expr else { return code!(#expr) };
    let (base, index) = (&indexed.expr, &*indexed.index);
    let brackets = indexed.bracket_token.span.join();
    let (view, index) = match index {
        Expr::Tuple(tuple) => {
            let parts = tuple.elems.iter().map(unmoved);
            (code!(by_parts), code!(at brackets => (#(#parts,)*)))
        }
        _ if arity.is_some_and(|arity| arity > 1) => {
            // One span for the call and its argument makes one error of the two.
            let borrowed = call(Extent::at(brackets), "identity", &code!(&(#index)));
            (code!(by_parts), call(Extent::at(brackets), "spread", &borrowed))
        }
        _ => (code!(by_key), unmoved(index)),
    };
    let (base, index) =
        (code!(at base.span() => __lp::subject(&#base)), code!(at brackets => [#index]));
    code!(at brackets => #base.#view(&scope) #index)
}

/// An index that leaves the place it names intact, so that a `String` can serve twice.
fn unmoved(index: &Expr) -> TokenStream {
    match index {
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) => {
            code!(at index.span() => ::core::clone::Clone::clone(&#index))
        }
        _ => code!(#index),
    }
}

fn number(value: f64) -> TokenStream {
    let size = Literal::f64_suffixed(value.abs());
    signed(value, code!(#size))
}

fn signed(sign: f64, value: TokenStream) -> TokenStream {
    if sign < 0.0 { code!(-#value) } else { value }
}
