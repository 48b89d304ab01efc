//! `lpmodel inspect`.

use serde_json::json;

use crate::support::{Folder, SHOP, plants};

#[test]
fn json_describes_the_model_as_written() {
    let folder = Folder::with(&[("plants.lp", &plants(12))]);
    let mut found = folder.run("inspect plants.lp --json").json(0);
    assert!(found["reason"].take().as_str().is_some_and(|reason| !reason.is_empty()));
    assert!(found["column_blocks"].take().is_u64() && found["linking_columns"].take().is_u64());
    let expected = json!({
        "column_blocks": null, "linking_columns": null,
        "name": "", "sense": "maximize", "rows": 25, "columns": 24, "nonzeros": 72, "integers": 0,
        "blocks": 12, "linking_rows": 1, "method": "simplex", "reason": null,
    });
    assert_eq!(found, expected);
}

#[test]
fn text_says_what_was_found() {
    let folder = Folder::with(&[("plants.lp", &plants(12)), ("shop.lp", SHOP)]);
    let text = folder.run("inspect plants.lp").text(0);
    assert!(text.contains("blocks        12, with 2 rows each\nlinking rows  1\n"), "{text}");
    assert!(folder.run("inspect shop.lp").text(0).contains("blocks        none found\n"));
}

#[test]
fn written_blocks_can_be_stated_again() {
    let folder = Folder::with(&[("plants.lp", &plants(12))]);
    folder.run("inspect plants.lp --write-dec found.dec").text(0);
    let found = folder.read("found.dec");
    assert!(found.starts_with("PRESOLVED\n0\nNBLOCKS\n12\nBLOCK 1\noven0\nstaff0\n"), "{found}");
    assert!(found.ends_with("MASTERCONSS\nsteel\n"), "{found}");
    folder.run("inspect plants.lp --dec found.dec --write-dec stated.dec").text(0);
    assert_eq!(folder.read("stated.dec"), found);
}
