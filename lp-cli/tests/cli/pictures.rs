//! `inspect --svg` and `solve --report`. What the page's script does is tested in `../browser`.

use std::collections::BTreeSet;
use std::fs;

use roxmltree::{Document, Node};

use crate::support::{Folder, INFEASIBLE, SHOP, UNBOUNDED, packing, plants};

const MARKUP: &str = "\
NAME </title><b>&
ROWS
 N cost
 G </script><script>
COLUMNS
 \"'><i>&amp;\u{ffff}\u{1} cost 1 </script><script> 1
RHS
 </script><script> 2
ENDATA";

/// The row and the column of each painted cell, panel by panel.
fn panels(svg: &str) -> Vec<BTreeSet<(i32, i32)>> {
    fn cells(path: Node) -> Vec<(i32, i32)> {
        let (mut row, mut column) = (0, 0);
        let strokes = path.attribute("d").unwrap_or_default().split('m').skip(1);
        let cells = strokes.flat_map(|stroke| {
            let numbers: Vec<i32> = stroke.split([' ', 'h']).flat_map(str::parse).collect();
            (row, column) = (row + numbers[1], column + numbers[0] + numbers[2]);
            (column - numbers[2]..column).map(move |column| (row, column))
        });
        cells.collect()
    }
    let document = Document::parse(svg).unwrap();
    let panels = document.root_element().children().filter(|node| node.has_tag_name("g"));
    panels.map(|panel| panel.descendants().flat_map(cells).collect()).collect()
}

fn picture(model: &str) -> String {
    let folder = Folder::with(&[("model", model)]);
    folder.run("inspect model --svg model.svg").text(0);
    folder.read("model.svg")
}

fn report(model: &str, flags: &str, code: i32) -> String {
    let folder = Folder::with(&[("model", model)]);
    folder.run(&format!("solve model --report model.html {flags}")).text(code);
    folder.read("model.html")
}

fn sections(page: &str) -> Vec<&str> {
    page.split("<section id=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect()
}

#[test]
fn the_picture_shows_the_matrix_as_written_and_in_block_order() {
    let cells = |rows: [std::ops::Range<i32>; 25]| -> BTreeSet<_> {
        (0..).zip(rows).flat_map(|(row, columns)| columns.map(move |at| (row, at))).collect()
    };
    let plant = |plant: usize| 2 * plant as i32..2 * plant as i32 + 2;
    let written = std::array::from_fn(|row| if row == 12 { 0..24 } else { plant(row % 13) });
    let ordered = std::array::from_fn(|row| if row == 0 { 0..24 } else { plant((row - 1) / 2) });
    assert_eq!(panels(&picture(&plants(12))), [cells(written), cells(ordered)]);
}

#[test]
fn a_model_with_no_blocks_has_one_panel() {
    let shop = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 1)];
    assert_eq!(panels(&picture(SHOP)), [BTreeSet::from(shop)]);
    assert_eq!(panels(&picture("min\nend")), [BTreeSet::new()]);
}

#[test]
fn the_picture_of_a_large_model_is_small() {
    let folder = Folder::with(&[("model", &packing(2000, 12_000))]);
    folder.run("inspect model --svg model.svg").text(0);
    assert!(fs::metadata(folder.path("model.svg")).unwrap().len() < 1 << 20);
    assert!(panels(&folder.read("model.svg"))[0].len() > 50_000);
}

#[test]
fn names_stay_text() {
    let svg = picture(MARKUP);
    let document = Document::parse(&svg).unwrap();
    let texts: Vec<_> = document.descendants().filter_map(|node| node.text()).collect();
    assert!(texts.contains(&"</title><b>&"), "{texts:?}");
    assert!(texts.contains(&"\"'><i>&amp;\u{fffd}\\u{1}"), "{texts:?}");
    let page = report(MARKUP, "", 0);
    assert!(page.contains("<td>&lt;/script&gt;&lt;script&gt;</td>"));
    assert!(!page.contains("<b>") && !page.contains("<i>"));
    assert_eq!(page.matches("<script>").count(), 1);
}

#[test]
fn the_report_has_the_sections_that_fit_the_ending() {
    let (plants, packing) = (plants(12), packing(100, 200));
    let decomposed = "convergence binding variables constraints blocks";
    for (model, flags, code, expected) in [
        (SHOP, "", 0, "binding variables constraints"),
        (&plants, "--method dantzig-wolfe", 0, decomposed),
        (INFEASIBLE, "", 3, "proof"),
        (UNBOUNDED, "", 4, "ray"),
        (&packing, "--method primal --iteration-limit 5", 5, "variables constraints"),
    ] {
        let page = report(model, flags, code);
        assert_eq!(sections(&page).join(" "), format!("facts structure {expected}"));
        assert!(!page.contains("src=") && !page.contains("href="));
    }
}

#[test]
fn the_report_shows_the_conflict_if_one_was_asked_for() {
    let conflict = "roof: x + y &lt;= 3";
    assert!(report(INFEASIBLE, "--explain", 3).contains(conflict));
    assert!(!report(INFEASIBLE, "", 3).contains(conflict));
}
