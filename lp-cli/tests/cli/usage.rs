//! Help, wrong arguments, and files that cannot be used.

use crate::support::{Folder, SHOP};

#[test]
fn every_help_has_examples() {
    for command in ["", "solve", "inspect", "convert", "completions"] {
        let help = Folder::with(&[]).run(&format!("{command} --help")).text(0);
        assert!(help.contains(&format!("Examples:\n  lpmodel {command}")), "{help}");
    }
}

#[test]
fn wrong_arguments_exit_with_2() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    for (arguments, cause) in [
        ("", "Usage"),
        ("solve", "<FILE>"),
        ("solve shop.lp --method barrier", "dantzig-wolfe"),
        ("solve shop.lp --pricing best", "steepest-edge"),
        ("solve shop.lp --gap 1%", "such as 0.01"),
        ("solve shop.lp --time-limit=-1", "zero or more"),
        ("solve shop.lp --time-limit NaN", "zero or more"),
        ("solve shop.lp --threads many", "--threads"),
        ("solve shop.lp --report -", "a file's name"),
        ("convert shop.lp shop.txt", "--to"),
    ] {
        folder.run(arguments).fails(2, cause);
    }
}

#[test]
fn a_fault_in_a_file_exits_with_1_and_shows_its_line() {
    let broken = SHOP.replace("<= 40", "<= 40,5");
    let files = [("shop.lp", SHOP), ("broken.lp", &broken), ("shop.dec", "BLOCK 1\nwod")];
    let folder = Folder::with(&files);
    for command in ["solve broken.lp --json", "inspect broken.lp", "convert broken.lp out.mps"] {
        folder.run(command).fails(1, "error: broken.lp:5: expected a number, found `40,5`");
    }
    folder.run("solve broken.lp").fails(1, "5 |  labour: tables + chairs + stools <= 40,5");
    folder.run_on("solve -", "broken.lp").fails(1, "<stdin>:5: ");
    folder.run("solve shop.lp --dec shop.dec").fails(1, "shop.dec:2: the model has no constraint");
    folder.run("solve missing.mps").fails(1, "missing.mps: cannot open");
    folder.run("solve .").fails(1, "error: .: cannot");
}

#[test]
fn an_output_never_replaces_an_input_or_another_output() {
    let folder = Folder::with(&[("shop.lp", SHOP), ("shop.dec", "BLOCK 1 wood")]);
    for arguments in [
        "solve shop.lp --report ./shop.lp",
        "solve shop.lp --report out --write-basis out",
        "inspect shop.lp --write-dec shop.lp",
        "inspect shop.lp --dec shop.dec --svg shop.dec",
    ] {
        folder.run(arguments).fails(1, "also uses that file");
    }
    folder.run("solve shop.lp --report missing/shop.html").fails(1, "folder does not exist");
    assert_eq!((folder.read("shop.lp").as_str(), folder.names().len()), (SHOP, 2));
}

#[test]
#[cfg(not(feature = "mpi"))]
fn a_build_without_mpi_says_how_to_get_it() {
    Folder::with(&[("shop.lp", SHOP)]).run("solve shop.lp --mpi").fails(1, "--features mpi");
}
