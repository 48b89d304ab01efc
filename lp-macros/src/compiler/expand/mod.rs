//! From statements to Rust: one block of plain loops that fill a model.
//!
//! There are no closures, so the user's `?`, `.await` and borrows mean what they do around the
//! macro. Our own tokens have mixed-site spans, which keeps our names apart from the user's and
//! our code out of the user's lints.

mod handles;
mod index;
mod rust;
mod sets;
mod term;

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;

use self::term::Role;
use crate::compiler::syntax::{
    Body, Comparison, Declaration, Domain, Limits, Objective, Program, Statement,
};
use crate::compiler::tokens::{Extent, located};

/// Our own tokens. Errors in them are shown at `$span`, if one is given.
macro_rules! code {
    (at $span:expr => $($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site().located_at($span)=> $($tokens)*)
    };
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}
use code;

pub fn program(library: &TokenStream, program: &Program) -> TokenStream {
    let mut mistakes = Vec::new();
    let mut body = TokenStream::new();
    let mut handles = Vec::new();
    for (number, statement) in program.statements.iter().enumerate() {
        body.extend(match statement {
            Statement::Declaration(declared) => {
                let hidden = || format_ident!("label{number}", span = Span::mixed_site());
                let local = declared.binding().cloned().unwrap_or_else(hidden);
                let (binding, value) = (binding(&local), declaration(declared));
                handles.extend(declared.name.as_ref().map(|name| (name, local, &**declared)));
                code!(#binding = #value;)
            }
            Statement::Objective(stated) => objective(stated),
            Statement::Broken(found, names) => {
                mistakes.extend(found);
                let bindings = names.iter().map(binding);
                code!(#(#bindings = broken;)*)
            }
        });
    }
    let handles = handles::handles(&handles);
    let (model, target, result) = match &program.target {
        Some(target) => (code!(), target.clone(), code!(handles)),
        None => {
            (code!(let mut model = __lp::Model::new();), code!(&mut model), code!((model, handles)))
        }
    };
    // The type of a `compile_error!` fits every use, so nothing that depends on it is reported.
    let (broken, result) = match mistakes.split_first() {
        Some((first, more)) => (code!(let broken = #first; #(#more)*), code!(; broken)),
        None => (code!(), code!(.map(|handles| #result))),
    };
    code!({
        use #library::__private as __lp;
        use __lp::{AnyDivision as _, AnyOrder as _, AnyQuotient as _, AnySet as _, AnySubtraction as _};
        #broken
        #model
        let built = 'lp: {
            let mut scope = __lp::Scope::new(#target);
            let mut row = __lp::Row::new();
            let key = ();
            #body
            scope.commit(row, #handles)
        };
        built #result
    })
}

/// `let name`. Mathematics has capitals, which the user is not to be warned about.
fn binding(name: &Ident) -> TokenStream {
    let has_capitals = name.to_string().contains(char::is_uppercase);
    let allow = has_capitals.then(|| code!(#[allow(non_snake_case)]));
    code!(#allow let #name)
}

/// The value of a `Result`, whose error ends the macro.
fn attempt(result: &TokenStream) -> TokenStream {
    code!(match #result {
        ::core::result::Result::Ok(value) => value,
        ::core::result::Result::Err(error) => break 'lp ::core::result::Result::Err(error),
    })
}

/// Tells the scope the name and the place of the statement that follows.
fn begin(name: Option<&Ident>, start: Span, what: &str) -> TokenStream {
    let name = name.map(|name| name.unraw().to_string()).unwrap_or_default();
    let (file, line) = located(start).map(|at| (at.file(), at.line() as u32)).unwrap_or_default();
    let what = Ident::new(what, Span::mixed_site());
    code!(scope.begin(__lp::Statement::#what, #name, #file, #line);)
}

fn objective(objective: &Objective) -> TokenStream {
    let Objective { keyword, name, term } = objective;
    let sense = if objective.is_maximized() { code!(Maximize) } else { code!(Minimize) };
    let (begin, terms) =
        (begin(name.as_ref(), keyword.span(), "Objective"), term::add(term, 1.0, false));
    let stored = attempt(&code!(scope.objective(__lp::Sense::#sense, &mut row)));
    code!(#begin #terms; #stored;)
}

fn declaration(declaration: &Declaration) -> TokenStream {
    let what = match declaration.body {
        Body::Variable(..) => "Variable",
        Body::Expression(_) => "Expression",
        Body::Comparison(..) | Body::Range(..) => "Constraint",
    };
    let begin = begin(declaration.name.as_ref(), declaration.start, what);
    let member = member(&declaration.body);
    if declaration.clauses.is_empty() {
        let named = attempt(&code!(scope.one(member)));
        return code!({ #begin #member #named });
    }
    let key = sets::key(&declaration.key);
    let pushed = attempt(&code!(scope.push(&mut members, key, member)));
    let loops = sets::ordered_loops(&declaration.clauses, code!(let key = #key; #member #pushed;));
    let named = attempt(&code!(scope.family(members)));
    code!({ #begin let mut members = __lp::Members::new(); #loops #named })
}

/// Statements that store one `member`.
fn member(body: &Body) -> TokenStream {
    match body {
        Body::Variable(limits, domain) => {
            let bounds = bounds(limits);
            let store = match domain {
                Domain::Continuous => code!(variable),
                Domain::Integer => code!(integer),
                Domain::Binary => code!(binary),
            };
            code!(let bounds = #bounds; let member = scope.#store(bounds);)
        }
        Body::Expression(term) => {
            let terms = term::add_with_variable(&[(1.0, term)], "expression");
            code!(#terms; let member = scope.expression(&mut row);)
        }
        Body::Comparison(left, comparison, right) => {
            let terms = term::add_with_variable(&[(1.0, left), (-1.0, right)], "constraint");
            let bounds = match comparison {
                Comparison::AtMost => code!(AT_MOST),
                Comparison::AtLeast => code!(AT_LEAST),
                Comparison::Equal => code!(EQUAL),
            };
            code!(#terms; let member = scope.constraint(&mut row, __lp::#bounds);)
        }
        Body::Range(term, limits) => {
            let terms = term::add_with_variable(&[(1.0, term)], "constraint");
            let bounds = bounds(limits);
            code!(let bounds = #bounds; #terms; let member = scope.constraint(&mut row, bounds);)
        }
    }
}

fn bounds(limits: &Limits) -> TokenStream {
    let side = |limit: &Option<_>| limit.as_ref().map(|term| term::data(term, Role::Bound));
    if let Some(value) = side(&limits.fixed) {
        return code!(__lp::Bounds::fixed(#value));
    }
    let lower = side(&limits.lower).unwrap_or_else(|| code!(__lp::Bounds::FREE.lower));
    let upper = side(&limits.upper).unwrap_or_else(|| code!(__lp::Bounds::FREE.upper));
    code!(__lp::Bounds { lower: #lower, upper: #upper })
}

/// `__lp::function(arguments)`, whose errors underline `extent`.
fn call(extent: Extent, function: &str, arguments: &TokenStream) -> TokenStream {
    let function = Ident::new(function, Span::mixed_site().located_at(extent.first));
    let list = code!(at extent.last => (#arguments));
    code!(at extent.first => __lp::#function #list)
}
