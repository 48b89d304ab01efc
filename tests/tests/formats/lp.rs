//! What each corner of CPLEX LP means, and what is refused.

use lp_model::format::FileErrorKind::{Invalid, Unsupported};

use crate::support::{algebra, assert_fault, clean, refusal, warned};

const FARM: &str = "\
Maximize
 profit: 3 oats + 2 hay
Subject To
 land: oats + hay <= 40
 water: 2 oats - 0.5 hay >= -6
Bounds
 hay <= 25
End
";

#[track_caller]
fn edited(from: &str, to: &str) -> String {
    assert!(FARM.contains(from));
    FARM.replacen(from, to, 1)
}

#[test]
fn a_file_gives_its_model() {
    let expected = "\
maximize
  profit: 3 oats + 2 hay
subject to
  land: oats + hay <= 40
  water: 2 oats - 0.5 hay >= -6
variables
  oats >= 0
  0 <= hay <= 25";
    assert_eq!(clean(FARM).to_string(), expected);
    assert_eq!(clean(format!("\\Problem name: the farm\n{FARM}")).name(), "the farm");
}

#[test]
fn other_spellings_mean_the_same() {
    for (from, to) in [
        ("Maximize\n", "\\ a comment\nmax "),
        ("Maximize", "MAXIMISE \\ a comment"),
        ("Subject To", "s.t."),
        ("Subject To", "such  that"),
        ("Subject To", "Subject To:"),
        ("3 oats + 2 hay", "3oats\n+\n2.e0hay"),
        ("3 oats + 2 hay", "+ 3 * oats - - 2 hay"),
        ("3 oats + 2 hay", "4 oats + 2 hay - oats"),
        ("oats + hay <= 40", "oats + hay =< 4e1"),
        ("oats + hay <= 40", "oats + hay + 2 < 42"),
        ("oats + hay <= 40", "40 >= oats + hay"),
        ("oats + hay <= 40", "-inf <= oats + hay <= 40"),
        ("land:", "land\u{a0}:"),
        ("- 0.5 hay >= -6", "-.5 hay => - 6"),
        ("hay <= 25", "25 >= hay"),
        ("hay <= 25", "0 <= hay <= 25\n oats <= +Infinity"),
        ("End\n", "Generals\nBinaries\nSemi-continuous\nend"),
    ] {
        assert_eq!(clean(edited(from, to)).to_string(), clean(FARM).to_string(), "{to}");
    }
}

#[test]
fn each_form_of_bound_sets_its_own_sides() {
    for (lines, expected) in [
        ("hay free", "hay free"),
        ("hay = -3", "hay == -3"),
        ("hay >= -1e30", "hay free"),
        ("-inf <= hay <= -2", "hay <= -2"),
        ("hay <= -2\n hay >= -5", "-5 <= hay <= -2"),
        ("7 >= hay >= 1", "1 <= hay <= 7"),
        ("hay <= 9\nGenerals\n hay", "0 <= hay <= 9, integer"),
        ("Binaries\n hay", "0 <= hay <= 1, integer"),
    ] {
        let model = clean(edited("hay <= 25", lines)).to_string();
        assert_eq!(model.lines().last().unwrap().trim(), expected);
    }
}

#[test]
fn rows_may_have_two_sides_or_no_label() {
    let model = clean("min\n x + 4\nst\n -2 <= x - y <= 3\n -x >= -8\n c1: y = 1\nend");
    assert!(model.to_string().starts_with("minimize\n  x + 4\n"));
    assert_eq!(algebra(&model, "c1_"), "c1_: -2 <= x - y <= 3");
    assert_eq!(algebra(&model, "c2"), "c2: -x >= -8");
    assert_eq!(algebra(&model, "c1"), "c1: y == 1");
}

#[test]
fn names_may_hold_indices_or_look_like_keywords() {
    let model = clean("min\n s[t-1] + f(a,b)\nst\n end: e1 + 2 bound >= 1\n bin + e1 <= 3\nend");
    let names: Vec<_> = model.variables().map(|var| model.name_of(var)).collect();
    assert_eq!(names, ["s[t-1]", "f(a,b)", "e1", "bound", "bin"]);
    assert_eq!(algebra(&model, "end"), "end: e1 + 2 bound >= 1");
}

#[test]
fn what_could_mean_two_things_gets_a_warning() {
    let negative = warned(edited("hay <= 25", "hay <= -2"), 7, "lower bound stays 0");
    assert_eq!(algebra(&negative, "hay"), "0 <= hay <= -2");
    warned(edited("hay <= 25", "hey <= 25"), 7, "`hey` is in no row");
    warned(edited("<= 40", "<= 1e25"), 4, "taken as finite");
}

#[test]
fn each_slip_is_refused_on_its_line() {
    for (from, to, line, cause) in [
        ("0.5 hay", "0,5 hay", 5, "decimal comma"),
        ("<= 40", "<= 1,000", 4, "separate thousands"),
        ("<= 40", "<= 1_000", 4, "expected a number"),
        ("0.5 hay", "1/2 hay", 5, "fraction"),
        ("0.5 hay", "nan hay", 5, "expected a number"),
        ("0.5 hay", "1e999 hay", 5, "finite coefficient"),
        ("- 0.5", "\u{2212} 0.5", 5, "minus sign"),
        ("<= 40", "≤ 40", 4, "write `<=`"),
        ("<= 40", "<= 40;", 4, "lp_solve"),
        ("oats + hay <=", "oats hay <=", 4, "found `hay`"),
        ("<= 40", "<= 2 hay", 4, "right-hand side"),
        ("<= 40", "", 5, "found the label `water`"),
        ("oats + hay <= 40", "1 <= oats >= 0", 4, "both comparisons"),
        ("hay <= 25", "hay >= inf", 7, "infinite value"),
        ("Subject To", "Subjekt To", 3, "Subject To"),
        ("Bounds", "Minimize", 6, "one objective"),
        ("Maximize", "max: 2 x;", 1, "lp_solve"),
        ("End", "End\n oats <= 1", 9, "after End"),
        ("End", "", 7, "cut short"),
    ] {
        assert_fault(&refusal(edited(from, to)), Invalid, line, cause);
    }
}

#[test]
fn what_is_not_linear_is_refused_not_dropped() {
    for (from, to, line, cause) in [
        ("2 hay", "[ hay ^ 2 ] / 2", 2, "quadratic"),
        ("oats + hay", "oats * hay", 4, "a product"),
        ("<= 40", "= 1 -> hay = 0", 4, "indicator"),
        ("End", "Semis\n hay\nEnd", 8, "semi-continuous"),
        ("End", "SOS\n s: S1:: oats:1 hay:2\nEnd", 8, "special ordered sets"),
    ] {
        assert_fault(&refusal(edited(from, to)), Unsupported, line, cause);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for end in 0..FARM.trim_end().len() {
        assert_eq!(refusal(&FARM[..end]).kind(), Invalid);
    }
}

#[test]
fn an_error_in_a_long_line_is_short_and_cannot_steer_a_terminal() {
    let terms = "oats + ".repeat(10_000);
    let message =
        refusal(edited("oats + hay", &format!("{terms} \x1b[2J {terms} hay"))).to_string();
    assert!(message.starts_with("model:4: ") && message.len() < 500, "{message}");
    assert!(!message.contains('\x1b'));
}
