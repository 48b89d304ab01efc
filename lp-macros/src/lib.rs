//! The `lp!` macro of `lp-model`: parse, check, expand. It knows syntax, and no numerics.
//!
//! Depend on `lp-model`, not on this crate.

mod check;
mod expand;
mod mistake;
mod parse;
mod syntax;
mod tokens;

use proc_macro::TokenStream;

/// What `lp_model::lp!` calls, with `$crate` before the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn lp(input: TokenStream) -> TokenStream {
    let mut input = proc_macro2::TokenStream::from(input).into_iter();
    let library = input.next().into_iter().collect();
    let mut program = parse::program(&tokens::with_tuple_indices(input));
    check::program(&mut program);
    expand::program(&library, &program).into()
}
