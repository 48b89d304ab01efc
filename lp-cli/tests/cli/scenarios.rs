//! SMPS files and Benders decomposition.

use serde_json::json;

use crate::support::{Folder, assert_close};

const CORE: &str = "NAME buy\nROWS\n N cost\n G need\nCOLUMNS\n early cost 2 need 1\n \
                    late cost 3 need 1\nENDATA";
const TIME: &str = "TIME\nPERIODS\n early cost now\n late need then\nENDATA";
const STOCH: &str = "STOCH\nINDEP DISCRETE\n RHS need 10 then 0.5\n RHS need 20 then 0.25\n \
                     RHS need 30 then 0.25\nENDATA";

fn folder() -> Folder {
    Folder::with(&[("buy.cor", CORE), ("buy.tim", TIME), ("buy.sto", STOCH), ("other.sto", STOCH)])
}

#[test]
fn a_stoch_file_is_solved_with_the_files_beside_it_or_those_that_are_named() {
    let folder = folder();
    let answer = folder.run("solve buy.sto --method benders --json --report buy.html").json(0);
    assert_eq!(
        (&answer["method"], &answer["variables"][3]["name"]),
        (&json!("benders"), &json!("late[3]"))
    );
    assert_close(&answer["objective"], &json!(42.5));
    assert_close(&answer["constraints"][2]["dual"], &json!(0.75));
    assert!(folder.read("buy.html").contains("1 linking column"));

    folder.run("solve other.sto").fails(1, "there is no other.cor; name it with --core");
    let named = folder.run_on("solve - --core buy.cor --time buy.tim --json", "other.sto").json(0);
    assert_close(&named["objective"], &json!(42.5));
    folder.run("solve buy.tim").fails(1, "read its stoch file");
}

#[test]
fn the_flat_model_is_written_and_its_stages_are_found_again() {
    let folder = folder();
    folder.run("convert other.sto flat.mps --core buy.cor --time buy.tim").text(0);
    let found = folder.run("inspect flat.mps --json").json(0);
    let counts = ["rows", "columns", "column_blocks", "linking_columns"].map(|key| &found[key]);
    assert_eq!(counts, [3, 4, 3, 1]);
    let text = folder.run("inspect flat.mps").text(0);
    assert!(text.contains("column blocks 3, with 1 row each\nlinking cols  1\n"), "{text}");
}
