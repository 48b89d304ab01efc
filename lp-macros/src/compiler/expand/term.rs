//! Model arithmetic as code that adds to `row` in place.
//!
//! The code for a term has a value of no size, whose type is the term's degree: `Data` or
//! `Variable`. With it the compiler checks the terms whose variables were made outside the macro.
//! Where the tokens already show the degree it is not asked for, which spares compile time.

use proc_macro2::{Literal, TokenStream};
use syn::Expr;
use syn::spanned::Spanned;

use super::rust::{self, rust};
use super::sets::loops;
use super::{call, code, index};
use crate::compiler::syntax::{Choice, Function, Kind, Operator, Piece, Term};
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
    if sides.iter().any(|(_, side)| side.variable().is_some()) {
        return add_all(sides, false);
    }
    let added = add_all(sides, true);
    let first = Extent::of(&sides[0].1.tokens).first;
    let last = Extent::of(&sides[sides.len() - 1].1.tokens).last;
    // The compiler blames the argument, so that too must stretch over the user's tokens.
    let extent = Extent { first, last };
    call(extent, what, &call(extent, "identity", &added))
}

/// Adds `sign * term`. The code's value is the term's degree, if `gives_degree`.
pub fn add(term: &Term, sign: f64, gives_degree: bool) -> TokenStream {
    if gives_degree && term.variable().is_some() {
        let added = add(term, sign, false);
        return code!({ #added; __lp::Variable });
    }
    if let Some(value) = term.constant().filter(|value| value.is_finite()) {
        let value = number(sign * value);
        return code!(row.add_constant(#value));
    }
    match &term.kind {
        Kind::List(terms) => {
            let terms: Vec<_> = terms.iter().map(|(own, term)| (sign * own, term)).collect();
            add_all(&terms, gives_degree)
        }
        Kind::Sum(body, clauses) => {
            let body = add(body, sign, gives_degree);
            repeated(&body, gives_degree, |body| loops(clauses, body))
        }
        Kind::Choice(choice) => add_choice(choice, sign, gives_degree),
        Kind::Piece(piece) => add_piece(term, piece, sign, gives_degree),
        Kind::Binary(left, Operator::Times, right) => {
            add_product(term, [left, right], sign, gives_degree)
        }
        Kind::Binary(left, Operator::Over, right) => {
            let (left, divisor) = (add(left, sign, gives_degree), data(right, Role::Divisor));
            code!({ let mark = row.mark(); let degree = #left; row.divide(mark, #divisor); degree })
        }
        Kind::Binary(_, Operator::Remainder, _) => {
            let value = signed(sign, data(term, Role::Divisor));
            code!(row.add_constant(#value))
        }
        _ => add_scaled(term, &number(sign), gives_degree),
    }
}

/// Runs `body` inside the loops that `around` makes, and gives its degree if `gives_degree`.
fn repeated(
    body: &TokenStream,
    gives_degree: bool,
    around: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    if !gives_degree {
        let loops = around(code!(#body;));
        return code!({ #loops });
    }
    let loops = around(code!(__lp::agree(degree, #body);));
    code!({ let degree = __lp::inferred(); #loops degree })
}

/// Runs each of `parts`, and gives the highest of their degrees if `gives_degree`.
///
/// There is one statement a part, so that a long list nests no deeper than a short one.
fn in_turn(parts: impl Iterator<Item = TokenStream>, gives_degree: bool) -> TokenStream {
    if gives_degree {
        code!({ let degree = __lp::Data; #(let degree = __lp::either(degree, #parts);)* degree })
    } else {
        code!({ #(#parts;)* })
    }
}

fn add_all(terms: &[(f64, &Term)], gives_degree: bool) -> TokenStream {
    in_turn(terms.iter().map(|(sign, term)| add(term, *sign, gives_degree)), gives_degree)
}

fn add_choice(choice: &Choice, sign: f64, gives_degree: bool) -> TokenStream {
    let (condition, then) = (rust(&choice.condition), add(&choice.then, sign, gives_degree));
    let otherwise =
        choice.otherwise.as_ref().map_or(code!(__lp::Data), |it| add(it, sign, gives_degree));
    if !gives_degree {
        return code!(if #condition { #then; } else { #otherwise; });
    }
    code!({
        let (first, second) = (__lp::inferred(), __lp::inferred());
        if #condition { __lp::agree(first, #then); } else { __lp::agree(second, #otherwise); }
        __lp::either(first, second)
    })
}

fn add_piece(term: &Term, piece: &Piece, sign: f64, gives_degree: bool) -> TokenStream {
    let gives_degree = gives_degree || piece.must_be_data;
    let arguments = piece.arguments.iter().map(|(argument, clauses)| {
        let added = add(argument, 1.0, gives_degree);
        let taken = code!({ let mark = row.mark(); let degree = #added; arguments.take(&mut row, mark); degree });
        repeated(&taken, gives_degree, |body| loops(clauses, body))
    });
    let mut arguments = in_turn(arguments, gives_degree);
    if piece.must_be_data {
        let extent = Extent::of(&term.tokens);
        arguments = call(extent, "misplaced_piece", &call(extent, "identity", &arguments));
    }
    let (sign, function) = (
        number(sign),
        match piece.function {
            Function::Abs => code!(Abs),
            Function::Max => code!(Max),
            Function::Min => code!(Min),
        },
    );
    code!({
        let mut arguments = __lp::Arguments::new();
        let degree = #arguments;
        scope.piece(&mut row, #sign, __lp::Function::#function, arguments);
        degree
    })
}

fn add_product(
    product: &Term,
    [left, right]: [&Term; 2],
    sign: f64,
    gives_degree: bool,
) -> TokenStream {
    let (factor, scaled) = if right.variable().is_some() || left.constant().is_some() {
        (left, right)
    } else if left.variable().is_some() || right.constant().is_some() {
        (right, left)
    } else {
        let (sign, left, right) = (number(sign), value(left), value(right));
        let (extent, both) = (Extent::of(&product.tokens), code!(&mut row, #sign, #left, #right));
        return call(extent, "product", &both);
    };
    add_scaled(scaled, &signed(sign, data(factor, Role::Factor)), gives_degree)
}

fn add_scaled(term: &Term, factor: &TokenStream, gives_degree: bool) -> TokenStream {
    if let Some(operand) = operand(term) {
        let operand = borrowed(term, &operand);
        let method = if gives_degree { code!(add_with_degree) } else { code!(add) };
        return code!(row.#method(#factor, #operand));
    }
    let added = add(term, 1.0, gives_degree);
    code!({ let mark = row.mark(); let degree = #added; row.multiply(mark, #factor); degree })
}

/// The term as an `f64`.
pub fn data(term: &Term, role: Role) -> TokenStream {
    match &term.kind {
        Kind::Number(value) => number(*value),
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
        Kind::Choice(choice) => {
            let (condition, then) = (rust(&choice.condition), data(&choice.then, role));
            let otherwise = choice.otherwise.as_ref().map_or(number(0.0), |it| data(it, role));
            code!((if #condition { #then } else { #otherwise }))
        }
        _ => {
            let function = match role {
                Role::Factor => "factor",
                Role::Divisor => "divisor",
                Role::Bound => "bound",
            };
            call(Extent::of(&term.tokens), function, &value(term))
        }
    }
}

/// A reference to the term as an operand, of whichever degree it has.
fn value(term: &Term) -> TokenStream {
    let value = operand(term).unwrap_or_else(|| {
        let added = add(term, 1.0, true);
        code!({ let mut row = __lp::Row::new(); let degree = #added; row.of(degree) })
    });
    borrowed(term, &value)
}

fn borrowed(term: &Term, value: &TokenStream) -> TokenStream {
    let extent = Extent::of(&term.tokens);
    [code!(at extent.first => &), code!(at extent.last => (#value))].into_iter().collect()
}

/// The term as one value of Rust, unless it is made of other terms.
fn operand(term: &Term) -> Option<TokenStream> {
    Some(match &term.kind {
        Kind::Number(value) => number(*value),
        Kind::Declared(expr, member) => match &**expr {
            Expr::Index(indexed) => index::declared(indexed, *member),
            _ => code!(#expr),
        },
        Kind::Rust(expr) => rust::operand(expr),
        Kind::Call(call) => rust::operand(&call.rust),
        Kind::Member { .. } => call(Extent::of(&term.tokens), "member_of", &code!(item)),
        Kind::Quotient(sides) => {
            let warning = rust::division_warning(sides[1].span());
            let [left, right] = sides.each_ref().map(rust::operand);
            code!(__lp::Quotient(&(#left), &(#right)).#warning())
        }
        _ => return None,
    })
}

fn number(value: f64) -> TokenStream {
    let size = Literal::f64_suffixed(value.abs());
    signed(value, code!(#size))
}

fn signed(sign: f64, value: TokenStream) -> TokenStream {
    if sign < 0.0 { code!(-#value) } else { value }
}
