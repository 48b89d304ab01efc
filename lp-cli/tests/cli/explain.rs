//! `solve --explain` and `solve --ranging`.

use serde_json::json;

use crate::support::{Folder, SHOP, UNBOUNDED, assert_close, plants};

const TOO_MUCH: &str = "min\n x\nst\n need: 2 x + y >= 9\n cap: 4 y <= 12\nbounds\n x <= 2\nend";

/// What follows the facts at the head of a summary.
fn body(text: &str) -> &str {
    text.split_once("\n\n").unwrap().1
}

#[test]
fn a_conflict_and_a_relaxation_replace_the_bare_proof() {
    let folder = Folder::with(&[("m.lp", TOO_MUCH)]);
    let expected = "\
conflict: 2 constraints and 1 bound cannot hold together
  need: 2 x + y >= 9
  cap: 4 y <= 12
  x <= 2
without any one of them, the others can

least relaxation: 1 change, 1 in total
  x: move the upper bound by 1, from 2 to 3
";
    assert_eq!(body(&folder.run("solve m.lp --explain").text(3)), expected);
    assert!(folder.run("solve m.lp").text(3).contains("--explain"));
}

#[test]
fn json_has_them_only_on_request() {
    let folder = Folder::with(&[("m.lp", TOO_MUCH)]);
    let answer = folder.run("solve m.lp --explain --ranging --json").json(3);
    let bounds = json!([{"name": "x", "side": "upper"}]);
    let conflict = json!({"constraints": ["need", "cap"], "bounds": bounds, "minimal": true});
    assert_eq!(answer["conflict"], conflict);
    let moved = json!([{"name": "x", "side": "upper", "from": 2, "to": 3}]);
    assert_close(&answer["relaxation"], &json!({"total": 1, "constraints": [], "bounds": moved}));
    assert_eq!(answer["warnings"], json!([]));
    let plain = folder.run("solve m.lp --json").json(3);
    assert!(["conflict", "relaxation", "warnings"].iter().all(|key| plain.get(key).is_none()));
}

#[test]
fn a_ray_names_what_runs_away() {
    let text = Folder::with(&[("m.lp", UNBOUNDED)]).run("solve m.lp --explain").text(4);
    let expected = "\
ray: nothing stops 2 variables, and with each step the objective rises by 1
  x rises by 1 (objective +1)
  y rises by 0.5
";
    assert_eq!(body(&text), expected);
}

#[test]
fn ranges_are_in_the_files_own_sense_and_infinity_is_null() {
    let folder = Folder::with(&[("m.lp", SHOP)]);
    let answer = folder.run("solve m.lp --ranging --json").json(0);
    let stools = json!({
        "name": "stools", "value": 0, "reduced_cost": -4,
        "cost_range": [null, 5], "basis_status": "lower",
    });
    assert_close(&answer["variables"][2], &stools);
    assert_close(&answer["variables"][0]["cost_range"], &json!([4, 16]));
    assert_close(&answer["constraints"][0]["rhs_range"], &json!([40, 145]));
    let order = json!({
        "name": "order", "activity": 20, "dual": 0,
        "rhs_range": [null, 20], "slack": 15, "basis_status": "basic",
    });
    assert_close(&answer["constraints"][2], &order);
    let text = folder.run("solve m.lp --ranging").text(0);
    assert!(
        text.contains("\nwood             100      0     1     40        145  upper\n"),
        "{text}"
    );
}

#[test]
fn ranges_after_dantzig_wolfe_are_those_of_a_vertex() {
    let folder = Folder::with(&[("m.lp", &plants(12))]);
    let answer = folder.run("solve m.lp --method dantzig-wolfe --ranging --json").json(0);
    assert_eq!(answer["method"], "dantzig-wolfe");
    let [columns, rows] = ["variables", "constraints"].map(|key| answer[key].as_array().unwrap());
    let basic = columns.iter().chain(rows).filter(|it| it["basis_status"] == "basic");
    assert_eq!(basic.count(), rows.len());
}

#[test]
fn many_warnings_of_a_kind_are_cut_short_unless_asked_in_full() {
    let folder = Folder::with(&[("m.lp", "min\n a + b + c + d + e + x\nst\n r: x >= 1\nend")]);
    let short = folder.run("solve m.lp --explain").text(0);
    assert!(short.contains("`c` is in no constraint\n  and 2 more like these\n"), "{short}");
    assert!(folder.run("solve m.lp --explain --full").text(0).contains("`e` is in no constraint"));
}

#[test]
fn integer_models_are_explained_ranged_and_plotted() {
    let odd = "min\n x\nst\n guests: 2 x = 7\n spare: x + y <= 9\ngenerals\n x y\nend";
    let shop = crate::support::SHOP.replace("End", "Generals\n tables\nEnd").replace("100", "101");
    let folder = Folder::with(&[("odd.lp", odd), ("shop.lp", &shop)]);
    let answer = folder.run("solve odd.lp --explain --json").json(3);
    let conflict =
        json!({"constraints": ["guests"], "bounds": [], "integers": ["x"], "minimal": true});
    assert_eq!((&answer["conflict"], answer.get("farkas")), (&conflict, None));
    let answer = folder.run("solve shop.lp --ranging --json --report shop.html").json(0);
    assert_eq!(answer["ranges_fix_integers"], true);
    assert!(folder.read("shop.html").contains("After each node"));
    let found = folder.run("inspect shop.lp --json").json(0);
    assert_eq!((&found["integers"], &found["method"]), (&json!(1), &json!("branch-and-cut")));
}
