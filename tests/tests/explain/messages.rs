//! What a modeller reads. The snapshots hold this file's line numbers, so add tests at its end.

use insta::assert_snapshot;
use lp_model::{Model, SolveError, lp};

use crate::models::proof;

fn workshop(order: f64) -> Model {
    let hours = |item| if item == "table" { 4 } else { 1 };
    let items = ["table", "chair"];
    let (model, _) = lp! {
        var make[item in items] >= 0;
        var 0 <= overtime <= 10;
        maximize 50 * make["table"] + 20 * make["chair"] - 25 * overtime;
        labour: sum(hours(item) * make[item] for item in items) <= 100 + overtime;
        paint: make["table"] + make["chair"] <= 200;
        sets: make["chair"] == 4 * make["table"];
        contract: make["table"] >= order;
    }
    .unwrap();
    model
}

#[test]
fn conflict() {
    assert_snapshot!(proof(&workshop(15.0)).conflict().unwrap());
}

#[test]
fn relaxation() {
    assert_snapshot!(proof(&workshop(15.0)).relaxation().unwrap());
}

#[test]
fn ranges() {
    assert_snapshot!(workshop(5.0).solve().unwrap().sensitivity().unwrap());
}

#[test]
fn ray() {
    let (model, _) = lp! {
        var buy >= 0;
        var sell >= 0;
        var cash;
        var 0 <= rent <= 5;
        maximize 5 * sell - 2 * buy - rent;
        stock: 2 * sell == buy + rent;
        till: cash == -sell;
    }
    .unwrap();
    let Err(SolveError::Unbounded(proof)) = model.solve() else { panic!("trade has no limit") };
    assert_snapshot!(proof.runaway());
}

#[test]
fn conflicts_within_one_declaration() {
    let (least, most) = (3, 2);
    let (crossed, _) = lp! { var least <= x <= most; }.unwrap();
    let (empty, _) =
        lp! { var x[i in 0..3]; some: sum(x[i] for i in 0..3 if i > 2) >= 1; }.unwrap();
    let [crossed, empty] = [crossed, empty].map(|model| proof(&model).conflict().unwrap());
    assert_snapshot!(format!("{crossed}\n\n{empty}"));
}

#[test]
fn a_large_conflict_is_cut_short_unless_asked_in_full() {
    let (model, _) = lp! {
        var x[i in 0..30] <= 1;
        total: sum(x[i] for i in 0..30) >= 31;
    }
    .unwrap();
    let conflict = proof(&model).conflict().unwrap();
    assert_snapshot!(conflict);
    let full = format!("{conflict:#}");
    assert!(full.contains("x[14] + x[15]") && full.contains("x[29] <= 1"), "{full}");
}

#[test]
fn warnings() {
    let (model, _) = lp! {
        var x[i in 0..3] >= 0;
        var spare;
        minimize 1e-6 * x[0] + 1e6 * x[2];
        cap: x[0] + 2 * x[1] <= 4;
        again: 3 * x[0] + 6 * x[1] <= 15;
        link: x[0] <= 1e10 * x[1];
        none: sum(x[i] for i in 0..3 if i > 2) <= 1;
    }
    .unwrap();
    let lines: Vec<_> = model.warnings().iter().map(ToString::to_string).collect();
    assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let mut model = Model::new();
    let x = model.add_variables("x", ["\u{1b}[2J\n"], |_| 0..=1).unwrap();
    model.add_constraint("need", x["\u{1b}[2J\n"].at_least(2)).unwrap();
    let proof = proof(&model);
    let text = format!("{}\n{}", proof.conflict().unwrap(), proof.relaxation().unwrap());
    assert!(!text.contains('\u{1b}') && text.lines().count() == 6, "{text}");
}
