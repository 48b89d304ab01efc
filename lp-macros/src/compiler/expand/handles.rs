//! The struct of handles that a model comes with.

use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

use super::code;
use crate::compiler::syntax::{Body, Declaration};

/// Defines the struct and fills it, from each field's name, local and declaration.
pub fn handles(handles: &[(&Ident, Ident, &Declaration)]) -> TokenStream {
    let (mut keys, mut fields, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (name, local, declaration) in handles {
        let mut name = (*name).clone();
        // A field that the user never reads is ours, and no cause for a warning.
        name.set_span(Span::mixed_site().located_at(name.span()));
        let mut handle = match declaration.body {
            Body::Variable(..) => code!(__lp::Var),
            Body::Expression(_) => code!(__lp::Expr),
            Body::Comparison(..) | Body::Range(..) => code!(__lp::Constraint),
        };
        if !declaration.clauses.is_empty() {
            let key = format_ident!("K{}", keys.len());
            handle = code!(__lp::Family<#key, #handle>);
            keys.push(key);
        }
        fields.push(code!(#name: #handle));
        values.push(code!(#name: #local));
    }
    code!({
        #[derive(::core::clone::Clone, ::core::fmt::Debug)]
        struct Handles<#(#keys),*> { #(#fields),* }
        Handles { #(#values),* }
    })
}
