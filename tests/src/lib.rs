//! Support for the tests of the public API.

/// The pages of the manual whose code runs as doctests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../docs/benders.md")]
    struct Benders;
    #[doc = include_str!("../../docs/branch-and-price.md")]
    struct BranchAndPrice;
    #[doc = include_str!("../../docs/column-generation.md")]
    struct ColumnGeneration;
    #[doc = include_str!("../../docs/decomposition.md")]
    struct Decomposition;
    #[doc = include_str!("../../docs/degeneracy.md")]
    struct Degeneracy;
    #[doc = include_str!("../../docs/detection.md")]
    struct Detection;
    #[doc = include_str!("../../docs/exact.md")]
    struct Exact;
    #[doc = include_str!("../../docs/explanations.md")]
    struct Explanations;
    #[doc = include_str!("../../docs/formats.md")]
    struct Formats;
    #[doc = include_str!("../../docs/integers.md")]
    struct Integers;
    #[doc = include_str!("../../docs/interior-point.md")]
    struct InteriorPoint;
    #[doc = include_str!("../../docs/language.md")]
    struct Language;
    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;
    #[doc = include_str!("../../docs/recipes.md")]
    struct Recipes;
    #[doc = include_str!("../../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../../README.md")]
    struct Readme;
}

#[test]
fn the_manuals_good_lp_code_is_that_of_a_compiled_program() {
    let lines = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let page = lines(include_str!("../../docs/migrating.md"));
    let block = page.split("```").find_map(|part| part.strip_prefix("rust,ignore")).unwrap();
    assert!(lines(include_str!("../../bench/examples/migrating.rs")).contains(block));
}
