//! The text that is written, and the files that it goes to.

use std::{fs, io};

use lp_model::Model;
use lp_model::format::{FileErrorKind, Format};

use crate::support::{clean, written};

fn sample() -> Model {
    clean(
        "\\Problem name: shop\nmax\n gain: 3 make[1] - idle + 7\nst\n 1st: 2 <= make[1] + idle <= 5\n\
         bounds\n -inf <= idle <= 4\ngenerals\n make[1]\nend",
    )
}

#[test]
fn mps_spells_out_what_readers_disagree_on() {
    let expected = "\
* lpmodel: the objective's constant is the cost of Constant
NAME          shop FREE
OBJSENSE
    MAX
ROWS
 N  gain
 G  1st
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    make[1]   gain      3
    make[1]   1st       1
    MARKER    'MARKER'                 'INTEND'
    idle      gain      -1
    idle      1st       1
    Constant  gain      7
RHS
    RHS       1st       2
RANGES
    RNG       1st       3
BOUNDS
 PL BND       make[1]
 MI BND       idle
 UP BND       idle      4
 FX BND       Constant  1
ENDATA
";
    assert_eq!(written(&sample(), Format::Mps), expected);
}

#[test]
fn lp_escapes_names_and_splits_ranges() {
    let expected = r"\ lpmodel: names are escaped; % and two hex digits are a byte
\ lpmodel: { and } stand for [ and ]
\ lpmodel: the objective's constant is the cost of Constant
\Problem name: shop
Maximize
 gain: 3 make{1} - idle + 7 Constant
Subject To
 %31st: make{1} + idle >= 2
\ lpmodel: the upper side of the row above
 %31st~upper: make{1} + idle <= 5
Bounds
 -inf <= idle <= 4
 Constant = 1
Generals
 make{1}
End
";
    assert_eq!(written(&sample(), Format::Lp), expected);
}

#[test]
fn the_name_chooses_the_format_and_gzip() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("a b.mps", &b"*"[..]), ("a.LP", b"\\"), ("a.Mps.GZ", b"\x1f\x8b")] {
        let path = folder.path().join(name);
        sample().write(&path).unwrap();
        assert!(fs::read(&path).unwrap().starts_with(start), "{name}");
        assert_eq!(Model::read(&path).unwrap().to_string(), sample().to_string());
    }
    let error = sample().write(folder.path().join("a.txt")).unwrap_err();
    assert_eq!(error.kind(), FileErrorKind::Unsupported);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn a_refused_model_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.mps");
    fs::write(&path, "old").unwrap();
    assert!(clean("min\n x\nst\n r: 2 <= x <= 1\nend").write(&path).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
}

#[test]
fn the_system_s_errors_keep_their_kind_and_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing/plan.mps");
    for error in [Model::read(&path).unwrap_err(), sample().write(&path).unwrap_err()] {
        assert_eq!(error.kind(), FileErrorKind::Io(io::ErrorKind::NotFound));
        assert!(error.to_string().starts_with(&format!("{}: cannot ", path.display())), "{error}");
    }
    let error = sample().write_to(&mut [0; 20][..], Format::Lp).unwrap_err();
    assert_eq!(error.kind(), FileErrorKind::Io(io::ErrorKind::WriteZero));
}
