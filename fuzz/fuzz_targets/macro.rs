//! The steps of `lp!`, built from its sources, as a macro's crate can export nothing else.

#![no_main]

extern crate proc_macro;

#[path = "../../lp-macros/src/check.rs"]
mod check;
#[path = "../../lp-macros/src/expand/mod.rs"]
mod expand;
#[path = "../../lp-macros/src/mistake.rs"]
mod mistake;
#[path = "../../lp-macros/src/parse/mod.rs"]
mod parse;
#[path = "../../lp-macros/src/syntax.rs"]
mod syntax;
#[path = "../../lp-macros/src/tokens.rs"]
mod tokens;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(input) = text.parse::<proc_macro2::TokenStream>() else { return };
    let mut program = parse::program(&tokens::with_tuple_indices(input));
    check::program(&mut program);
    assert!(!expand::program(&quote::quote!(lp_model), &program).is_empty());
});
