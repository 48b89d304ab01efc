//! A new user's first two tests.

use lp_model::lp;

#[test]
fn the_plan_is_as_before() -> Result<(), Box<dyn std::error::Error>> {
    let (model, _) = lp! {
        var chairs >= 0;
        var tables >= 0;
        maximize 3 * chairs + 5 * tables;
        wood: chairs + 2 * tables <= 14;
        hours: chairs + tables <= 10;
    }?;
    insta::assert_snapshot!(model.solve_canonical()?, @r"
    optimal
    objective: 38

    variable  value  reduced cost
    chairs        6             0
    tables        4             0

    constraint  activity  dual
    wood              14     2
    hours             10     1
    ");
    Ok(())
}

#[test]
fn a_product_of_variables_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/product.rs");
}
