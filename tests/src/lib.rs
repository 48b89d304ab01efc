//! Support for the tests of the public API.

#[cfg(doctest)]
#[doc = include_str!("../../docs/explanations.md")]
struct Explanations;

#[cfg(doctest)]
#[doc = include_str!("../../docs/decomposition.md")]
struct Decomposition;
