//! Likely slips are found, and sound models are left in peace.

use lp_model::Model;

use crate::models::plants;

fn warnings(rows: &str) -> String {
    let model: Model = format!("Minimize\n x + y\nSubject To\n{rows}\nEnd").parse().unwrap();
    model.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_sound_model_has_none() {
    assert_eq!(plants(3, 20.0, 1.0).warnings(), []);
    assert_eq!(Model::new().warnings(), []);
}

#[test]
fn a_multiple_that_limits_the_same_side_is_a_duplicate() {
    let expected = "the constraint `b` duplicates the left-hand side of `a`, up to a factor";
    assert_eq!(warnings("a: x + 3 y <= 4\nb: 0.3 y + 0.1 x <= 1"), expected);
    assert_eq!(warnings("a: x + 3 y <= 4\nb: -2 x - 6 y >= 1"), expected);
    assert_eq!(warnings("a: x + 3 y >= 4\nb: x + 3 y = 5"), expected);
}

#[test]
fn a_range_or_a_near_multiple_is_no_duplicate() {
    assert_eq!(warnings("a: x + 3 y <= 4\nb: x + 3 y >= 1"), "");
    assert_eq!(warnings("a: x + 3 y <= 4\nb: -x - 3 y <= 1"), "");
    assert_eq!(warnings("a: x + 3 y <= 4\nb: x + 3.00000001 y <= 4"), "");
}

#[test]
fn a_wide_range_names_both_ends() {
    assert_eq!(warnings("a: x + 1e9 y <= 4"), "");
    assert_eq!(
        warnings("a: 0.001 x + y <= 4\nb: x - 1e7 y <= 0"),
        "coefficients range in size from 0.001 (`x` in `a`) to 10000000 (`y` in `b`)",
    );
}

#[test]
fn a_warning_gives_its_text_and_its_place_apart() {
    let mut model = Model::new();
    let idle = model.add_variable("idle", 0..).unwrap();
    let warning = &model.warnings()[0];
    assert_eq!(warning.message(), "the variable `idle` is in no constraint, nor in the objective");
    assert_eq!(warning.source_line(), Some(model.source_line(idle).unwrap()));
}

#[test]
fn a_removal_can_leave_a_variable_unused() {
    let mut model: Model = "Minimize\n x\nSubject To\n a: x >= 1\n b: y >= 1\nEnd".parse().unwrap();
    model.remove(model.constraint("a").unwrap()).unwrap();
    let unused = lp_model::explain::WarningKind::UnusedVariable(model.variable("x").unwrap());
    assert!(model.warnings().iter().map(|warning| warning.kind()).eq([unused]));
}
