//! A compile error: the user's own tokens, the problem and the fix.

use std::fmt::Display;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use crate::compiler::tokens::{Extent, text};

pub struct Mistake {
    extent: Extent,
    message: String,
}

pub type Result<T> = std::result::Result<T, Mistake>;

impl Mistake {
    pub fn new(at: &[TokenTree], problem: impl Display, fix: impl Display) -> Self {
        Self { extent: Extent::of(at), message: format!("{problem}\nhelp: {fix}") }
    }

    pub fn on(at: impl ToTokens, problem: impl Display, fix: impl Display) -> Self {
        Self::new(&Vec::from_iter(at.into_token_stream()), problem, fix)
    }

    /// A `sum`, a `max` or a `min` of one term, where `call` is all of it.
    pub fn no_loop(call: &[TokenTree]) -> Self {
        let fix = format!("write `{}(term for pattern in set)`", text(&call[..1]));
        Self::new(call, format!("`{}` has no `for`", text(call)), fix)
    }

    /// A fault in plain Rust. Where syn has no token to blame, `within` is blamed.
    pub fn in_rust(error: &syn::Error, within: &[TokenTree]) -> Self {
        let message = error.to_string();
        let at_end = message.starts_with("unexpected end of input");
        let extent = if at_end { Extent::of(within) } else { Extent::at(error.span()) };
        Self { extent, message }
    }
}

impl ToTokens for Mistake {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let message = &self.message;
        tokens.extend(quote_spanned!(self.extent.first=> ::core::compile_error!));
        tokens.extend(quote_spanned!(self.extent.last=> { #message }));
    }
}
