//! From the user's tokens to calls of the builder. It also runs outside of rustc, as the fuzzer
//! builds this module into a program of its own.

mod check;
mod expand;
mod mistake;
mod parse;
mod syntax;
mod tokens;

use proc_macro2::TokenStream;

/// Expands `input`, which is the path of `lp-model` as one token, and then a model.
pub(crate) fn compile(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let library = input.next().into_iter().collect();
    let mut program = parse::program(&tokens::with_tuple_indices(input));
    check::program(&mut program);
    expand::program(&library, &program)
}
