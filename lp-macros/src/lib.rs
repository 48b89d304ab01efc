//! The `lp!` macro of `lp-model`: parse, check, expand. It knows syntax, and no numerics.
//!
//! Depend on `lp-model`, not on this crate.

mod compiler;

use proc_macro::TokenStream;

/// What `lp_model::lp!` calls, with `$crate` before the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn lp(input: TokenStream) -> TokenStream {
    compiler::compile(input.into()).into()
}
