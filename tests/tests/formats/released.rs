//! Files and snapshots that the release wrote keep their meaning. See `tests/released/README.md`.

use std::path::{Path, PathBuf};

use insta::{assert_snapshot, assert_yaml_snapshot};
use lp_model::BasisStatus::{AtLower, AtUpper, Basic};
use lp_model::{Basis, Model, Sense};

use crate::support::{row_blocks, statuses};

const INF: f64 = f64::INFINITY;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("released").join(name)
}

fn open(name: &str) -> Model {
    Model::read(path(name)).unwrap()
}

/// Name, lower bound, upper bound, cost, and whether it is integer.
type Column<'a> = (&'a str, f64, f64, f64, bool);
/// Name, lower side, upper side, and the nonzero entries by column.
type Row<'a> = (&'a str, f64, f64, &'a [(usize, f64)]);

#[track_caller]
fn assert_holds(file: &str, head: (&str, Sense, f64), columns: &[Column], rows: &[Row]) {
    let model = open(&format!("files/{file}"));
    assert_eq!((model.name(), model.sense(), model.objective().constant()), head, "{file}");
    assert_eq!((model.variable_count(), model.constraint_count()), (columns.len(), rows.len()));
    for (var, &expected) in model.variables().zip(columns) {
        let (name, bounds) = (model.name_of(var), model.bounds(var));
        let found = (&*name, bounds.lower, bounds.upper, model.cost(var), model.is_integer(var));
        assert_eq!(found, expected, "{file}");
    }
    for (row, &expected) in model.constraints().zip(rows) {
        let entries = model.variables().map(|var| model.coefficient(row, var)).enumerate();
        let entries: Vec<_> = entries.filter(|entry| entry.1 != 0.0).collect();
        let (name, sides) = (model.name_of(row), model.bounds(row));
        assert_eq!((&*name, sides.lower, sides.upper, &entries[..]), expected, "{file}");
    }
}

#[test]
fn models_with_escaped_names_open_whole() {
    let columns = [
        ("New York", 0.0, 3.0, 3.0, false),
        ("make[Øst,3]", 0.0, INF, -1.5, true),
        ("inflow", -INF, INF, 0.0, false),
        ("e1x", -INF, 4.0, 2.0, false),
        ("50%", -2.0, -1.0, 0.0, false),
        ("idle", 0.0, INF, 0.0, false),
        ("Constant", 1.0, 1.0, 7.0, false),
    ];
    let rows: [Row; _] = [
        ("1st", 2.0, 5.0, &[(0, 1.0), (1, 1.0)]),
        ("cap[t-1]", -INF, 8.0, &[(0, 2.0), (4, 1e-7)]),
        ("End", -1.0, -1.0, &[(2, 1.0), (3, -1.0)]),
        ("wide range", -0.75, 1.25, &[(2, 0.1)]),
        ("e1", -INF, 10.0, &[(3, 4.0)]),
        ("no limit", -INF, INF, &[(1, 1.0)]),
        ("empty", -1.0, INF, &[]),
    ];
    for ending in ["lp", "lp.gz", "mps", "mps.gz", "fixed.mps"] {
        let head = ("odd shop", Sense::Maximize, 2.5);
        assert_holds(&format!("awkward.{ending}"), head, &columns, &rows);
    }
}

#[test]
fn a_variable_named_constant_stays_a_variable() {
    let columns = [
        ("e", 0.0, 3.0, 2.0, false),
        ("eels", 0.0, INF, 3.0, false),
        ("Constant", 1.0, 1.0, 7.0, false),
    ];
    for file in ["plain.lp", "plain.mps", "plain.fixed.mps"] {
        let rows: [Row; _] = [("need", 4.0, INF, &[(0, 1.0), (1, 1.0)])];
        assert_holds(file, ("", Sense::Minimize, 0.0), &columns, &rows);
    }
}

#[test]
fn long_names_and_last_bits_survive() {
    let (column, row) = ("x".repeat(300), "r".repeat(255));
    for file in ["long.lp", "long.mps"] {
        let columns = [(&*column, 0.0, INF, 0.1234567890123456, false)];
        let rows: [Row; _] = [(&row, -0.7, 1.1e-9, &[(0, 1.0)])];
        assert_holds(file, ("", Sense::Minimize, 0.0), &columns, &rows);
    }
}

#[test]
fn basis_files_open_whole() {
    let read = |basis, model| statuses(&Basis::read(path(basis), &open(model)).unwrap());
    let shop = [Basic, Basic, AtLower, AtUpper, AtUpper, AtUpper, Basic];
    assert_eq!(read("files/shop.bas", "models/shop.lp"), shop);
    let columns = [AtUpper, AtLower, Basic, Basic, AtUpper, AtLower, AtUpper];
    let rows = [Basic, Basic, AtLower, Basic, AtUpper, Basic, Basic];
    assert_eq!(read("files/awkward.bas", "files/awkward.lp"), [columns, rows].concat());
}

#[test]
fn decomposition_files_open_whole() {
    let read = |blocks, model| {
        let mut model = open(model);
        model.read_blocks(path(blocks)).unwrap();
        row_blocks(&model)
    };
    let plants: Vec<_> = (0..24).map(|row| Some(row / 2)).chain([None]).collect();
    assert_eq!(read("files/plants.dec", "models/plants.lp"), plants);
    let awkward = [Some(0), Some(0), None, Some(1), None, Some(0), None];
    assert_eq!(read("files/awkward.dec", "files/awkward.mps"), awkward);
}

#[test]
fn snapshots_match() {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(path("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for file in ["shop.lp", "awkward.mps", "infeasible.lp", "unbounded.lp"] {
        let mut model = open(&format!("models/{file}"));
        assert_snapshot!(format!("{file}.model"), model);
        model.relax();
        let (text, yaml) = (format!("{file}.text"), format!("{file}.yaml"));
        match model.solve_canonical() {
            Ok(solution) => {
                assert_snapshot!(text, format!("{solution}\n\n{solution:.1}"));
                assert_yaml_snapshot!(yaml, solution);
            }
            Err(error) => {
                assert_snapshot!(text, error);
                assert_yaml_snapshot!(yaml, error);
            }
        }
    }
}
