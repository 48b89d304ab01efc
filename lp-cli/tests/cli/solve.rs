//! `lpmodel solve`: its JSON, its text and its exit codes.

use serde_json::json;

use crate::support::{Folder, INFEASIBLE, SHOP, UNBOUNDED, assert_close, packing, plants};

#[test]
fn an_optimum_has_every_key_in_the_file_s_own_sense_and_order() {
    let folder = Folder::with(&[("shop.lp", &SHOP.replace("+ stools\nS", "+ stools - 20\nS"))]);
    let mut answer = folder.run_on("solve - --json --method dual", "shop.lp").json(0);
    assert!(answer["reason"].take().is_string() && answer["solve_seconds"].take().is_f64());
    assert!(answer["iterations"].take().is_u64());
    assert!(answer["degenerate_iterations"].take().is_u64());
    let expected = json!({
        "status": "optimal", "objective": 200, "bound": 200, "method": "dual",
        "reason": null, "solve_seconds": null, "iterations": null, "degenerate_iterations": null,
        "variables": [
            {"name": "tables", "value": 20, "reduced_cost": 0},
            {"name": "chairs", "value": 20, "reduced_cost": 0},
            {"name": "stools", "value": 0, "reduced_cost": -4},
        ],
        "constraints": [
            {"name": "wood", "activity": 100, "dual": 1},
            {"name": "labour", "activity": 40, "dual": 3},
            {"name": "order", "activity": 20, "dual": 0},
        ],
    });
    assert_close(&answer, &expected);
}

#[test]
fn an_infeasible_model_exits_with_3_and_its_proof() {
    let folder = Folder::with(&[("model.lp", INFEASIBLE)]);
    let answer = folder.run("solve model.lp --json").json(3);
    assert_eq!((&answer["status"], &answer["objective"]), (&json!("infeasible"), &json!(null)));
    let farkas = json!([{"name": "floor", "multiplier": 1}, {"name": "roof", "multiplier": -1}]);
    assert_close(&answer["farkas"], &farkas);
    let text = folder.run("solve model.lp").text(3);
    assert!(text.starts_with("status      infeasible\n") && text.contains("\nroof "), "{text}");
}

#[test]
fn an_unbounded_model_exits_with_4_and_its_ray() {
    let answer = Folder::with(&[("model.lp", UNBOUNDED)]).run("solve model.lp --json").json(4);
    assert_eq!((&answer["status"], &answer["objective"]), (&json!("unbounded"), &json!(null)));
    assert_close(&answer["ray"], &json!([{"name": "x", "value": 1}, {"name": "y", "value": 0.5}]));
}

#[test]
fn a_limit_exits_with_5_and_the_best_point() {
    let folder = Folder::with(&[("model.mps", &packing(100, 200))]);
    let answer = folder.run("solve model.mps --json --method primal --iteration-limit 5").json(5);
    assert_eq!((&answer["status"], &answer["iterations"]), (&json!("stopped"), &json!(5)));
    assert!(answer["objective"].as_f64().unwrap() > 0.0);
    assert_eq!(answer["variables"].as_array().unwrap().len(), 200);
    let text = folder.run("solve model.mps --time-limit 0").text(5);
    assert!(text.starts_with("status      stopped: time limit\n"), "{text}");
}

#[test]
fn integer_variables_are_whole_unless_relaxed() {
    let shop = SHOP.replace("End", "Generals\n tables chairs\nEnd").replace("100", "101");
    let folder = Folder::with(&[("shop.lp", &shop)]);
    let whole = folder.run("solve shop.lp --json").json(0);
    assert_close(&whole["objective"], &json!(220));
    assert_eq!(whole["method"], "branch-and-cut");
    assert!(whole["nodes"].is_u64());
    let relaxed = folder.run("solve shop.lp --relax --json").json(0);
    assert_close(&relaxed["objective"], &json!(221));
    assert!(relaxed.get("nodes").is_none());
    assert_eq!(folder.run("solve shop.lp --node-limit 0 --json").json(5)["nodes"], 0);
    folder.run("solve shop.lp --method primal").fails(1, "solves only LPs");
}

#[test]
fn a_warning_goes_to_standard_error_alone() {
    let text = "*SENSE:Maximize\nROWS\n N z\nCOLUMNS\n x z 2\nBOUNDS\n UP B x 4\nENDATA";
    let run = Folder::with(&[("pulp.mps", text)]).run("solve pulp.mps --json");
    assert!(run.err.starts_with("warning: pulp.mps:1: the objective is maximised"), "{run:?}");
    assert_eq!(serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["objective"], 8.0);
}

#[test]
fn a_named_method_does_the_work() {
    let folder = Folder::with(&[("plants.lp", &plants(12))]);
    let optimum = folder.run("solve plants.lp --json").json(0)["objective"].take();
    for method in ["primal", "dual", "dantzig-wolfe"] {
        let answer = folder.run(&format!("solve plants.lp --json --method {method}")).json(0);
        assert_eq!(answer["method"], method);
        assert_close(&answer["objective"], &optimum);
    }
}

#[test]
fn a_saved_basis_solves_the_model_again_with_no_pivot() {
    let folder = Folder::with(&[("model.mps", &packing(30, 60))]);
    let cold = folder.run("solve model.mps --json --write-basis model.bas").json(0);
    let warm = folder.run("solve model.mps --json --read-basis model.bas").json(0);
    assert!(cold["iterations"].as_u64().unwrap() > 0);
    assert_eq!(warm["iterations"], 0);
    assert_close(&warm["objective"], &cold["objective"]);
}

#[test]
fn the_summary_shows_values_and_the_dearest_constraints() {
    let text = Folder::with(&[("shop.lp", SHOP)]).run("solve shop.lp").text(0);
    let stable = |line: &&str| !line.starts_with("method") && !line.starts_with("work");
    let expected = "\
status      optimal
objective   220
model       3 constraints, 3 variables, 7 nonzeros

nonzero variable  value
tables               20
chairs               20

binding constraint  activity  dual
labour                    40     3
wood                     100     1
--full or --json shows everything";
    assert_eq!(text.lines().filter(stable).collect::<Vec<_>>().join("\n"), expected);
}

#[test]
fn the_summary_fits_a_screen_and_full_shows_everything() {
    let folder = Folder::with(&[("model.mps", &packing(100, 200))]);
    assert!(folder.run("solve model.mps").text(0).lines().count() <= 23);
    let full = folder.run("solve model.mps --full").text(0);
    assert_eq!(full.lines().filter(|line| line.starts_with(['x', 'r'])).count(), 300);
}

#[test]
fn exact_adds_fractions_beside_the_numbers() {
    let thirds = "Maximize\n x\nSubject To\n cap: 1.1 x <= 0.8\nEnd";
    let folder =
        Folder::with(&[("thirds.lp", thirds), ("none.lp", INFEASIBLE), ("open.lp", UNBOUNDED)]);
    let answer = folder.run("solve thirds.lp --exact --json").json(0);
    assert_eq!(answer["exact_objective"], "8/11");
    assert_eq!(answer["variables"][0]["exact_value"], "8/11");
    assert_eq!(answer["constraints"][0]["exact_dual"], "10/11");
    assert!(folder.run("solve thirds.lp --exact").text(0).contains("\nexactly     8/11\n"));
    assert!(folder.run("solve thirds.lp --exact --full").text(0).contains(" 10/11"));
    let none = folder.run("solve none.lp --exact --json").json(3);
    assert_eq!(none["farkas"][1]["exact_multiplier"], "-1");
    let open = folder.run("solve open.lp --exact --json").json(4);
    assert_eq!(open["ray"][1]["exact_value"], "1/2");
    assert!(open["variables"][0]["exact_value"].is_string());
}
