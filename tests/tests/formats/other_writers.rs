//! Forms that CPLEX, Gurobi, Xpress, SCIP, GCG, GLPK, CLP, OR-Tools and python-mip write or accept.

use lp_model::format::FileErrorKind::{Invalid, Unsupported};
use lp_model::format::Reader;

use crate::support::{algebra, assert_fault, clean, read, refusal, row_blocks, warned};

const LP: &str = "Minimize\n cost: x + 2 y\nSubject To\n need: x + y >= 4\n cap: x <= 3\nEnd\n";
const MPS: &str = "\
NAME
ROWS
 N  cost
 G  need
 L  cap
COLUMNS
    x         cost      1              need      1
    x         cap       1
    y         cost      2              need      1
RHS
    RHS       need      4              cap       3
ENDATA
";

#[track_caller]
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from));
    text.replacen(from, to, 1)
}

#[track_caller]
fn assert_same(text: &str, expected: &str) {
    assert_eq!(clean(text).to_string(), clean(expected).to_string(), "{text}");
}

#[test]
fn every_spelling_of_a_heading_is_read() {
    for heading in ["subjectto", "SuchThat", "s.t", "ST.", "Subject", "such\n that", "Subject\nTo"]
    {
        assert_same(&edited(LP, "Subject To", heading), LP);
    }
    let listed = |heading| edited(LP, "End", &format!("{heading}\n x\nEnd"));
    for heading in ["general", "gens", "gen", "Integers", "integer", "ints", "INT"] {
        assert_same(&listed(heading), &listed("Generals"));
    }
    for heading in ["binary", "bins", "bin"] {
        assert_same(&listed(heading), &listed("Binaries"));
    }
    for heading in ["semi continuous", "s.c.", "Semi Integers", "p.i.", "Gencons", "g.c.", "PWL"] {
        assert_fault(&refusal(listed(heading)), Unsupported, 6, "cannot be read");
    }
}

#[test]
fn a_lazy_level_is_not_a_coefficient() {
    for heading in
        ["Lazy Constraints", "Lazy Constraints 2", "lazy constraints 3 \\ a", "Delayed Rows"]
    {
        let model = clean(edited(LP, "End", &format!("{heading}\n y >= 2\nEnd")));
        assert_eq!(algebra(&model, "c3"), "c3: y >= 2");
    }
    for lines in ["Lazy Constraints 2 y >= 2\nEnd", "Lazy Constraints\n 2\n y >= 2\nEnd"] {
        assert_eq!(algebra(&clean(edited(LP, "End", lines)), "c3"), "c3: 2 y >= 2");
    }
    for lines in ["LAZYCONS 2\n L  cap", "LAZYCONS\n L  cap 3", "DELAYEDROWS\n L  cap"] {
        assert_same(&edited(MPS, " L  cap", lines), LP);
    }
}

#[test]
fn user_cuts_are_left_out() {
    let lp = edited(LP, "End", "User Cuts\n cut: y >= 2\nEnd");
    let mps = edited(MPS, "COLUMNS", "USERCUTS\n G  cut\nCOLUMNS")
        .replace("RHS\n", " y cut 1\nRHS\n RHS cut 2\n");
    for text in [lp, mps] {
        assert_eq!(warned(text, 7, "user cuts").to_string(), clean(LP).to_string());
    }
}

#[test]
fn free_after_a_bound_keeps_the_upper_one() {
    for (bounds, expected, cause) in [
        ("x <= 3", "x <= 3", "keeps its upper"),
        ("x <= -3", "x <= -3", "keeps its upper"),
        ("x >= 1", "x free", "loses its lower"),
    ] {
        let text = edited(LP, "End", &format!("Bounds\n {bounds}\n x Free\nEnd"));
        assert_eq!(algebra(&warned(text, 8, cause), "x"), expected);
    }
    assert_eq!(algebra(&clean(edited(LP, "End", "Bounds\n x free\n x <= 3\nEnd")), "x"), "x <= 3");
}

#[test]
fn a_variable_named_like_a_keyword_may_stand_alone_on_its_line() {
    for text in [
        "Minimize\n NAME\nSubject To\n c: NAME + y >= 1\nEnd",
        "Minimize\nNAME\nSubject To\nc: NAME + y >= 1\nEnd",
        "Minimize\n cost: 3\n NAME\n + y\nSubject To\n c: y >= 1\nEnd",
        "Minimize\n NAME + 3\nst\n -y >= -1\nEnd",
        "Minimize\n y +\n NAME\nSubject To\n c:\n NAME\n + y >= 1\n NAME\n <= 4\nEnd",
        "Minimize\n y + NAME\nBounds\n 1 <=\n NAME\n NAME\n <= 4\nEnd",
        "Minimize\n y + NAME\nGenerals\n NAME\n y\nBinaries\n NAME y\nEnd",
        "Minimize\n y + NAME\nGenerals\nNAME\ny\nEnd",
    ] {
        for name in ["gen", "bin", "bins", "int", "bound", "semi", "sos", "max", "st", "end"] {
            let expected = clean(text.replace("NAME", "NAME_")).to_string().replace("NAME_", name);
            let text = text.replace("NAME", name);
            assert_eq!(clean(&text).to_string(), expected, "{text}");
        }
    }
}

#[test]
fn a_heading_that_could_be_a_variable_gets_a_warning() {
    let model = warned("min\n x + y + bin\ngen\nx\nbin\ny\nend", 5, "read as a heading");
    assert_eq!(algebra(&model, "y"), "0 <= y <= 1");
    assert_same("min\n x + 3\n gen\n x\nend", "min\n x + 3\nGenerals\n x\nend");
}

#[test]
fn repeated_labels_are_made_unique() {
    let text = "min\n x\nst\n r: x >= 1\n r: x >= 2\n r_2: x >= 3\n r: x >= 4\nend";
    let model = warned(text, 5, "named `r_3` (and so for 1 more)");
    let rows: Vec<_> = model.constraints().map(|row| model.algebra(row)).collect();
    assert_eq!(rows, ["r: x >= 1", "r_3: x >= 2", "r_2: x >= 3", "r_4: x >= 4"]);
}

#[test]
fn a_problem_heading_names_the_model() {
    for (head, name) in [("Problem\n t-1\n", "t-1"), ("PROBLEM: a b\n", "a b"), ("Problem\n", "")] {
        let model = clean(format!("{head}{LP}"));
        assert_eq!((model.name(), model.to_string()), (name, clean(LP).to_string()));
    }
}

#[test]
fn a_block_comment_ends_only_at_its_own_mark() {
    assert_same(&format!("\\* two\nNAME lines *\\\n{LP}"), LP);
    assert_same(&edited(LP, " cap", "\\* not\n this: x <= 1\n*\\ cap"), LP);
    assert_same(&edited(LP, " cap: x <= 3", "\\*******\n cap: x <= 3\n\\* note *\\"), LP);
}

#[test]
fn a_name_may_start_with_a_mark() {
    for name in [";x", ",x", "/x"] {
        assert!(clean(LP.replace(" x", &format!(" {name}"))).variable(name).is_some());
    }
    assert_fault(&refusal(edited(LP, "2 y", "2/y")), Invalid, 2, "fraction");
}

#[test]
fn a_hyphenated_name_gets_a_warning() {
    for name in ["new-york", "plant-1", "a-b-c"] {
        let text = format!("min\n 3 {name} + y\nst\n d: {name} >= 1\nend");
        warned(text, 2, &format!("`{name}` is read as a difference"));
    }
    clean("min\n x + y\nst\n d: x-y >= 1\n e: x-z+y>=1\nend");
}

#[test]
fn several_objectives_are_named_as_the_cause() {
    let lp = edited(LP, "Minimize", "Minimize multi-objectives\n first: Priority=2 Weight=1");
    assert_fault(&refusal(lp), Unsupported, 1, "multi-objective");
    assert_fault(&refusal(edited(MPS, "cost", "cost 2 1 0 0")), Unsupported, 3, "multi-objective");
}

#[test]
fn a_blank_name_continues_the_column() {
    assert_same(&edited(MPS, "    x         cap", "              cap"), LP);
    let first = edited(MPS, "    x         cost", "              cost");
    assert_eq!((refusal(&first).kind(), refusal(&first).line()), (Invalid, Some(7)));
}

#[test]
fn a_column_may_appear_only_in_bounds() {
    let text = edited(MPS, "ENDATA", "BOUNDS\n UP B idle 5\n LO B idle 1\nENDATA");
    assert_eq!(algebra(&warned(text, 13, "`idle` is in no row"), "idle"), "1 <= idle <= 5");
}

#[test]
fn one_line_may_mix_two_encodings() {
    let text = b"ROWS\n N c\n G d\xc3\xbc\nCOLUMNS\n x\xfc d\xc3\xbc 1\nENDATA";
    assert_eq!(algebra(&read(text).0, "dü"), "dü: xü >= 0");
}

#[test]
fn gcg_s_other_keywords_and_omitted_blocks_are_read() {
    for text in [
        "INCOMPLETE\n1\nNBLOCKS 2 BLOCK 1 a BLOCK 2 incomplete LINKINGVARS BLOCKVARS 1 x",
        "BLOCK 1 a BLOCK 2 incomplete MASTERCONSS link STATICVARS s Constant",
        "NBLOCKS 3 BLOCK 1 a BLOCK 2 incomplete MASTERCONSS link",
        "NBLOCKS 3 BLOCK 1 a BLOCK 3 incomplete",
    ] {
        let mut model =
            clean("min\n s + 1\nst\n a: x <= 1\n incomplete: y <= 1\n link: x + y + s >= 1\nend");
        Reader::new().read_blocks("model.dec", text.as_bytes(), &mut model).unwrap();
        assert_eq!(row_blocks(&model), [Some(0), Some(1), None], "{text}");
    }
}
