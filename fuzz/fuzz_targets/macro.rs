//! The steps of `lp!`, built from its sources, as a macro's crate can export nothing else.

#![no_main]

extern crate proc_macro;

#[path = "../../lp-macros/src/compiler/mod.rs"]
mod compiler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(model) = text.parse::<proc_macro2::TokenStream>() else { return };
    assert!(!compiler::compile(quote::quote!(lp_model #model)).is_empty());
});
