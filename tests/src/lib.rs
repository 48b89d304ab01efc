//! Support for the tests of the public API.

/// The pages of the manual whose code runs as doctests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../docs/decomposition.md")]
    struct Decomposition;
    #[doc = include_str!("../../docs/detection.md")]
    struct Detection;
    #[doc = include_str!("../../docs/explanations.md")]
    struct Explanations;
    #[doc = include_str!("../../docs/language.md")]
    struct Language;
    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;
    #[doc = include_str!("../../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../../README.md")]
    struct Readme;
}
