//! Decomposition files and basis files.

use lp_model::BasisStatus::{AtLower, AtUpper, Basic, Free};
use lp_model::format::FileErrorKind::Invalid;
use lp_model::format::{FileError, Reader};
use lp_model::{Basis, Model};

use crate::support::{assert_fault, clean, row_blocks, statuses};

fn plants() -> Model {
    clean(
        "min\n a + b + c + d\nst\n oslo: a + b <= 4\n block: 1 <= a - b <= 2\n rome: c >= 1\n\
         steel: a + c + d = 5\nbounds\n b <= 3\n d free\nend",
    )
}

fn with_blocks(text: &str) -> Result<Model, FileError> {
    let mut model = plants();
    Reader::new().read_blocks("plants.dec", text.as_bytes(), &mut model).map(|_| model)
}

fn basis(text: &str, model: &Model) -> Result<Basis, FileError> {
    Reader::new().read_basis("plants.bas", text.as_bytes(), model).map(|(basis, _)| basis)
}

/// Its names hold blanks, a comment sign and a keyword.
fn awkward() -> Model {
    let mut model = Model::new();
    for name in ["New York", "a\\b", "MASTERCONSS"] {
        let var = model.add_variable(name, 0..=1).unwrap();
        model.add_constraint(name, var.at_most(1)).unwrap();
    }
    model
}

#[test]
fn each_way_to_list_blocks_means_the_same() {
    for text in [
        "PRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\noslo\nblock\nBLOCK 2\nrome\nMASTERCONSS\nsteel\n",
        "\\ unlisted rows link\nnblocks 2 block 0 oslo block block 1 rome \\ steel",
        "BLOCK 7 rome BLOCK 3 oslo block MASTERVARS d",
    ] {
        assert_eq!(row_blocks(&with_blocks(text).unwrap()), [Some(0), Some(0), Some(1), None]);
    }
}

#[test]
fn each_slip_in_a_decomposition_is_refused_on_its_line() {
    for (text, line, cause) in [
        ("BLOCK 1\nosloo", 2, "no constraint `osloo`"),
        ("BLOCK 1\noslo\nBLOCK 2\noslo", 4, "already in block 1"),
        ("BLOCK 1\noslo\nBLOCK 2\nsteel", 4, "variable `a` spans two blocks"),
        ("NBLOCKS\n3\nBLOCK 1\noslo", 2, "cut short"),
        ("NBLOCKS\ntwo", 2, "a whole number"),
        ("PRESOLVED 1", 1, "presolved model"),
        ("oslo", 1, "expected PRESOLVED"),
        ("MASTERCONSS\nsteel", 2, "at least one row"),
    ] {
        assert_fault(&with_blocks(text).unwrap_err(), Invalid, line, cause);
    }
}

#[test]
fn blocks_survive_a_file_whatever_the_names() {
    let (mut stated, mut fresh) = (awkward(), awkward());
    stated.set_blocks(stated.clone().constraints().skip(1).enumerate()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("blocks.dec");
    stated.structure().blocks.unwrap().write(&path).unwrap();
    fresh.read_blocks(&path).unwrap();
    assert_eq!(row_blocks(&fresh), [None, Some(0), Some(1)]);
}

#[test]
fn a_basis_file_lists_what_differs_from_all_slacks() {
    let slacks = basis("NAME\nENDATA", &plants()).unwrap();
    assert_eq!(statuses(&slacks), [AtLower, AtLower, AtLower, Free, Basic, Basic, Basic, Basic]);
    let text = "NAME plants\n* a comment\n XU a block 1.5\n XU\u{a0}c\u{a0}rome\n UL b\nENDATA";
    let listed = basis(text, &plants()).unwrap();
    assert_eq!(statuses(&listed), [Basic, AtUpper, Basic, Free, Basic, AtUpper, AtLower, Basic]);
}

#[test]
fn each_slip_in_a_basis_is_refused_on_its_line() {
    for (lines, line, cause) in [
        (" XX a oslo\nENDATA", 2, "expected XU"),
        (" XU z oslo\nENDATA", 2, "no variable `z`"),
        (" XU a paris\nENDATA", 2, "no constraint `paris`"),
        (" XU a\nENDATA", 2, "a variable and a constraint"),
        (" XU a oslo\n XL b oslo\nENDATA", 3, "`oslo` is listed twice"),
        (" XU a oslo", 2, "cut short"),
    ] {
        let error = basis(&format!("NAME\n{lines}"), &plants()).unwrap_err();
        assert_fault(&error, Invalid, line, cause);
    }
}

#[test]
fn a_basis_survives_a_file_whatever_the_names() {
    let text = "NAME\n XU New%20York a\\b\n UL MASTERCONSS\nENDATA";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("start.bas");
    basis(text, &awkward()).unwrap().write(&path).unwrap();
    let again = Basis::read(&path, &awkward()).unwrap();
    assert_eq!(statuses(&again), [Basic, AtLower, AtUpper, Basic, AtUpper, Basic]);
}
