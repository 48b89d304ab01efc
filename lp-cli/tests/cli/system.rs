//! Redirected streams, a closed pipe, a full disk and a cap on memory.

use std::fs::File;
use std::io;

use crate::support::{Folder, LPMODEL, Run, SHOP, packing};

const PRINTING: [&str; 5] = [
    "solve shop.lp",
    "solve shop.lp --json",
    "inspect shop.lp",
    "convert shop.lp - --to lp",
    "completions bash",
];

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

/// Runs `script`, in which `$0` is the command.
fn shell(folder: &Folder, script: &str) -> Run {
    Run::of(folder.program("sh").args(["-c", script, LPMODEL]))
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    for arguments in PRINTING {
        let (_, closed) = io::pipe().unwrap();
        Run::of(folder.command(arguments).stdout(closed)).text(0);
    }
}

#[test]
fn output_to_a_full_disk_is_an_error() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    for arguments in PRINTING {
        Run::of(folder.command(arguments).stdout(full_disk())).fails(1, "No space left");
    }
}

#[test]
fn an_error_that_cannot_be_shown_still_exits_with_1() {
    assert_eq!(Run::of(Folder::with(&[]).command("solve no.lp").stderr(full_disk())).code, Some(1));
}

#[test]
fn one_failed_output_does_not_lose_the_others() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    let mut command = folder.command("solve shop.lp --report shop.html --write-basis shop.bas");
    Run::of(command.stdout(full_disk())).fails(1, "standard output");
    assert_eq!(folder.names(), ["shop.bas", "shop.html", "shop.lp"]);
}

#[test]
fn a_disk_that_fills_midway_leaves_the_old_file() {
    let folder = Folder::with(&[("model.mps", &packing(100, 200)), ("out.lp", "old")]);
    let run = shell(&folder, r#"ulimit -f 4; "$0" convert model.mps out.lp"#);
    run.fails(1, "out.lp: cannot write");
    assert_eq!((folder.read("out.lp").as_str(), folder.names().len()), ("old", 2));
}

#[test]
fn a_cap_on_memory_gives_a_message_not_an_abort() {
    let run = shell(&Folder::with(&[]), r#"ulimit -v 200000; yes "* filler" | "$0" solve -"#);
    run.fails(1, "<stdin>: out of memory");
}

#[test]
fn a_stream_that_is_named_as_a_file_keeps_what_it_holds() {
    for (name, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3), ("log", 1)] {
        let folder = Folder::with(&[("shop.lp", SHOP), ("log", "old\n")]);
        let convert = format!(r#""$0" convert shop.lp {name} --to lp; echo after >&{number}"#);
        shell(&folder, &format!("{{ {convert}; }} {number}>>log")).text(0);
        assert_eq!(folder.read("log"), format!("old\n{SHOP}after\n"));
        shell(&folder, &format!("{{ {convert}; }} {number}>log")).text(0);
        assert_eq!(folder.read("log"), format!("{SHOP}after\n"));
    }
}

#[test]
fn a_basis_on_standard_output_follows_the_summary() {
    let folder = Folder::with(&[("shop.lp", SHOP)]);
    shell(&folder, r#""$0" solve shop.lp --write-basis /dev/stdout >out"#).text(0);
    let out = folder.read("out");
    assert!(out.starts_with("status      optimal\n") && out.ends_with("ENDATA\n"), "{out}");
}

#[test]
fn bash_completes_options_and_their_values() {
    let folder = Folder::with(&[]);
    for (before, typed, expected) in
        [("x.lp", "--write-b", "--write-basis"), ("--method", "da", "dantzig-wolfe")]
    {
        let script = format!(
            r#"eval "$("$0" completions bash)"; COMP_WORDS=(lpmodel solve {before} {typed})
               COMP_CWORD=3; _lpmodel lpmodel {typed} {before}; echo "${{COMPREPLY[@]}}""#
        );
        let run = Run::of(folder.program("bash").args(["-c", &script, LPMODEL]));
        assert_eq!(run.text(0).trim(), expected);
    }
}

#[test]
fn a_decomposition_runs_on_one_thread_if_no_others_can_start() {
    let shops = "max\n 5 a + 4 b\nst\n a <= 2\n b <= 2\n a + b <= 3\nend\n";
    let script =
        r#"ulimit -v 100000; RAYON_NUM_THREADS=64 "$0" solve shops.lp --method dantzig-wolfe"#;
    assert!(shell(&Folder::with(&[("shops.lp", shops)]), script).text(0).contains("14"));
}
