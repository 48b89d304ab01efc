//! `lpmodel convert`.

use crate::support::{Folder, SHOP};

#[test]
fn a_chain_of_formats_gives_the_first_text_back() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    for step in ["shop.lp a.mps.gz", "a.mps.gz b.dat --to fixed-mps", "b.dat c.LP", "c.LP c.LP"] {
        let run = folder.run(&format!("convert {step}"));
        assert_eq!((run.code, run.out.as_str()), (Some(0), ""), "{}", run.err);
    }
    assert_eq!(folder.read("c.LP"), SHOP);
    assert_eq!(folder.run_on("convert - - --to lp", "a.mps.gz").text(0), SHOP);
}

#[test]
fn integer_marks_are_kept_unless_relaxed() {
    let integer = SHOP.replace("End", "Generals\n chairs\nEnd");
    let folder = Folder::with(&[("shop.lp", &integer)]);
    assert_eq!(folder.run("convert shop.lp - --to lp").text(0), integer);
    assert_eq!(folder.run("convert shop.lp - --to lp --relax").text(0), SHOP);
}

#[test]
fn a_failed_run_leaves_the_old_file() {
    let crossed = "min\n x\nst\n r: 2 <= x <= 1\nend";
    let folder =
        Folder::with(&[("cut.lp", "min\n x"), ("crossed.lp", crossed), ("out.mps", "old")]);
    folder.run("convert cut.lp out.mps").fails(1, "cut short");
    folder.run("convert crossed.lp out.mps").fails(1, "MPS cannot state");
    assert_eq!((folder.read("out.mps").as_str(), folder.names().len()), ("old", 3));
}

#[test]
fn a_maximum_in_mps_gets_a_warning_that_names_the_option() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    folder.run("convert shop.lp shop.mps --to fixed-mps").fails(0, "help: --minimize");
    folder.run("convert shop.lp shop.mps --to fixed-mps --minimize").text(0);
    assert!(folder.run("solve shop.mps").text(0).contains("objective   -220\n"));
}
