//! What each corner of MPS means, and what is refused.

use lp_model::format::FileErrorKind::{Integer, Invalid, Unsupported};
use lp_model::format::Reader;
use lp_model::{Model, Sense};

use crate::support::{algebra, assert_fault, clean, refusal, warned};

const BAKERY: &str = "\
NAME bakery
ROWS
 N cost
 L oven
 G order
 E mix
COLUMNS
 rye cost 2 oven 1
 rye order 1 mix 1
 wheat cost 3 oven 2
 wheat mix -1
RHS
 RHS oven 10 order 4
 RHS mix 1
ENDATA
";
/// The first line after the right-hand sides.
const TAIL: usize = 15;

fn ending_in(tail: &str) -> String {
    BAKERY.replace("ENDATA", &format!("{tail}\nENDATA"))
}

#[track_caller]
fn edited(from: &str, to: &str) -> String {
    assert!(BAKERY.contains(from));
    BAKERY.replacen(from, to, 1)
}

#[track_caller]
fn assert_is_bakery(model: &Model) {
    assert_eq!(model.to_string(), clean(BAKERY).to_string());
}

#[test]
fn a_free_file_gives_its_model() {
    let expected = "\
minimize
  cost: 2 rye + 3 wheat
subject to
  oven: rye + 2 wheat <= 10
  order: rye >= 4
  mix: rye - wheat == 1
variables
  rye >= 0
  wheat >= 0";
    let model = clean(BAKERY);
    assert_eq!((model.name(), model.to_string().as_str()), ("bakery", expected));
}

#[test]
fn a_fixed_file_may_have_blanks_in_names_and_no_set_names() {
    let model = clean(
        "\
NAME          TWO LOAVES
ROWS
 N  THE COST
 L  OVEN 1
COLUMNS
    RYE 1     THE COST            2.   OVEN 1             1.5
    RYE 2     OVEN 1              .5                                    00000070
RHS
              OVEN 1              10
RANGES
              OVEN 1               4
BOUNDS
 UP           RYE 1                3
 MI           RYE 2
ENDATA",
    );
    assert_eq!((model.name(), model.objective_name()), ("TWO LOAVES", "THE COST"));
    assert_eq!(algebra(&model, "OVEN 1"), "OVEN 1: 6 <= 1.5 RYE 1 + 0.5 RYE 2 <= 10");
    assert_eq!(algebra(&model, "RYE 1"), "0 <= RYE 1 <= 3");
    assert_eq!(algebra(&model, "RYE 2"), "RYE 2 free");
}

#[test]
fn other_spellings_mean_the_same() {
    for (from, to) in [
        ("NAME bakery\n", ""),
        ("ROWS\n", "* a comment\nOBJSENSE\n MIN\nROWS\n"),
        ("ROWS\n", "OBJNAME cost\n  ROWS\n"),
        (" RHS oven 10 order 4\n RHS mix", " oven 10 order 4\n mix"),
        (" RHS mix", "RHS mix"),
        (" wheat mix -1", "\u{a0}wheat\u{a0}mix\u{a0}-1"),
        ("NAME bakery", "NAME\u{a0}bakery"),
        ("oven 10", "oven +1.0D1"),
        (" wheat mix -1", " wheat mix -1 $ a remark"),
        (" wheat mix -1", " wheat mix -1 order 0"),
        (" rye order 1 mix 1\n wheat cost 3 oven 2", " wheat cost 3 oven 2\n rye order 1 mix 1"),
        ("ENDATA\n", "RANGES\nBOUNDS\nSOS\nENDATA"),
    ] {
        assert_is_bakery(&clean(edited(from, to)));
    }
}

#[test]
fn a_no_break_space_inside_a_name_is_part_of_it() {
    let model = warned(BAKERY.replace("rye", "dark\u{a0}rye"), 8, "no-break space");
    assert!(model.variable("dark\u{a0}rye").is_some());
}

#[test]
fn a_range_extends_a_row_by_its_type_and_sign() {
    for (row, range, expected) in [
        ("oven", 3, "oven: 7 <= rye + 2 wheat <= 10"),
        ("oven", -3, "oven: 7 <= rye + 2 wheat <= 10"),
        ("order", 3, "order: 4 <= rye <= 7"),
        ("order", -3, "order: 4 <= rye <= 7"),
        ("order", 0, "order: rye == 4"),
        ("mix", 3, "mix: 1 <= rye - wheat <= 4"),
        ("mix", -3, "mix: -2 <= rye - wheat <= 1"),
    ] {
        let model = clean(ending_in(&format!("RANGES\n RNG {row} {range}")));
        assert_eq!(algebra(&model, row), expected);
    }
}

#[test]
fn each_type_of_bound_sets_its_own_sides() {
    for (lines, expected, integer) in [
        ("UP B rye 4", "0 <= rye <= 4", false),
        ("UP rye 0", "rye == 0", false),
        ("LO B rye -4", "rye >= -4", false),
        ("FX B rye -4", "rye == -4", false),
        ("FR B rye", "rye free", false),
        ("FR B rye 1e30", "rye free", false),
        ("MI rye", "rye free", false),
        ("UP B rye 4\n MI B rye", "rye <= 4", false),
        ("LO B rye 2\n PL B rye", "rye >= 2", false),
        ("UP B rye -1\n LO B rye -3", "-3 <= rye <= -1", false),
        ("LO B rye 0\n UP B rye -1", "0 <= rye <= -1", false),
        ("UP B rye 1e30\n LO B rye -Infinity", "rye free", false),
        ("BV B rye", "0 <= rye <= 1", true),
        ("LI B rye 2", "rye >= 2", true),
        ("UI B rye 7", "0 <= rye <= 7", true),
    ] {
        let model = clean(ending_in(&format!("BOUNDS\n {lines}")));
        assert_eq!(algebra(&model, "rye"), expected, "{lines}");
        assert_eq!(model.is_integer(model.variable("rye").unwrap()), integer, "{lines}");
    }
}

#[test]
fn the_sense_is_read_wherever_writers_put_it() {
    for text in [
        edited("ROWS", "OBJSENSE\n    MAX\nROWS"),
        edited("ROWS", "OBJSENSE MAXIMIZE\nROWS"),
        edited("NAME", "OBJSENSE\nMAX\nNAME"),
    ] {
        assert!(clean(text).to_string().starts_with("maximize\n  cost: 2 rye + 3 wheat\n"));
    }
}

#[test]
fn a_sense_comment_is_honoured_unless_a_section_says_otherwise() {
    let commented = format!("*SENSE:Maximize\n{BAKERY}");
    assert_eq!(warned(&commented, 1, "maximised").sense(), Sense::Maximize);
    assert_is_bakery(&clean(commented.replace("ROWS", "OBJSENSE MIN\nROWS")));
    assert_is_bakery(&clean(commented.replace("Maximize", "Minimize")));
}

#[test]
fn the_right_hand_side_of_the_objective_is_minus_its_constant() {
    assert!(clean(ending_in(" RHS cost 7")).to_string().contains("cost: 2 rye + 3 wheat - 7\n"));
}

#[test]
fn marked_columns_are_integer_and_binary_by_default() {
    let text = edited(" rye cost", " M 'MARKER' 'INTORG'\n rye cost")
        .replace(" wheat cost", " M 'MARKER' 'INTEND'\n wheat cost");
    assert!(clean(&text).to_string().ends_with("0 <= rye <= 1, integer\n  wheat >= 0"));
    let refused = Reader::new().refuse_integers(true).read("model", text.as_bytes());
    assert_fault(&refused.unwrap_err(), Integer, 9, "`rye` is an integer variable");
}

#[test]
fn what_could_mean_two_things_gets_a_warning() {
    let negative = warned(ending_in("BOUNDS\n UP B rye -2"), TAIL + 1, "negative upper bound");
    assert_eq!(algebra(&negative, "rye"), "rye <= -2");
    let huge = warned(ending_in("BOUNDS\n UP B rye 1e20"), TAIL + 1, "taken as finite");
    assert_eq!(algebra(&huge, "rye"), "0 <= rye <= 1e20");
    assert_is_bakery(&warned(ending_in(" OTHER oven 99"), TAIL, "first set"));
    assert_is_bakery(&warned(edited(" L oven", " N spare\n L oven"), 4, "other N rows"));
    assert_is_bakery(&warned(format!("{BAKERY}NAME next"), TAIL + 1, "after ENDATA"));
}

#[test]
fn an_error_shows_the_place_the_line_and_what_was_expected() {
    let expected = "\
model:10: expected a number, found `2,5`: a comma may be a decimal comma or separate thousands, \
so write numbers like 1234.5
   |
10 |  wheat cost 3 oven 2,5
   |                    ^^^";
    assert_eq!(refusal(edited("oven 2", "oven 2,5")).to_string(), expected);
}

#[test]
fn each_slip_is_refused_on_its_line() {
    for (from, to, line, cause) in [
        (" G order", " X order", 5, "expected a row type"),
        (" G order", " G oven", 5, "`oven` is declared twice"),
        (" G order", " G", 5, "a row's type"),
        ("COLUMNS", "COLUMS", 7, "found `COLUMS`"),
        ("wheat mix", "wheat mixx", 11, "`mixx` is not declared"),
        ("wheat mix -1", "wheat mix", 11, "pairs of a row and a number"),
        ("wheat mix -1", "wheat oven 5", 11, "a second value for row `oven`"),
        ("wheat mix -1", "rye oven 5", 11, "a second value for row `oven`"),
        ("wheat mix -1", "wheat mix NaN", 11, "expected a number"),
        ("wheat mix -1", "wheat mix 1e999", 11, "finite coefficient"),
        ("wheat mix -1", "wheat mix \u{2212}1", 11, "minus sign"),
        ("RHS mix 1", "RHS oven 11", 14, "a second value"),
        ("RHS mix 1", "RHS mix 1e30", 14, "infinite value"),
        ("ENDATA", "BOUNDS\n UP B oats one\nENDATA", 16, "expected a number"),
        ("ENDATA", "BOUNDS\n XX B rye 1\nENDATA", 16, "expected a bound type"),
        ("ENDATA", "BOUNDS\n UP B rye\nENDATA", 16, "a column and a number"),
        ("ENDATA", "BOUNDS\n LO B rye 1e30\nENDATA", 16, "infinite value"),
        ("ROWS", "OBJSENSE UP\nROWS", 2, "expected MAX or MIN"),
        ("ROWS", "OBJNAME profit\nROWS", 2, "no N row `profit`"),
        ("ENDATA", "", 14, "cut short"),
    ] {
        assert_fault(&refusal(edited(from, to)), Invalid, line, cause);
    }
}

#[test]
fn what_is_not_linear_is_refused_not_dropped() {
    for (text, line, cause) in [
        (ending_in("QUADOBJ\n rye rye 2"), TAIL, "quadratic objective"),
        (ending_in("QCMATRIX oven\n rye rye 2"), TAIL, "quadratic constraint"),
        (ending_in("SOS\n S1 SOS set 1"), TAIL, "special ordered sets"),
        (ending_in("INDICATORS\n IF oven rye 1"), TAIL, "indicator"),
        (ending_in("BOUNDS\n SC B rye 4"), TAIL + 1, "semi-continuous"),
        (format!("{BAKERY}NAME q\nQMATRIX\n rye rye 2\nENDATA"), TAIL + 2, "quadratic"),
    ] {
        assert_fault(&refusal(text), Unsupported, line, cause);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for end in 0..BAKERY.trim_end().len() {
        assert_eq!(refusal(&BAKERY[..end]).kind(), Invalid);
    }
}
