//! What the release printed is printed still. See `tests/released/README.md`.

use std::fs;
use std::mem::discriminant;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, Run};

/// These must keep their types, but their values depend on the method or the clock.
const VARYING_KEYS: [&str; 5] =
    ["method", "reason", "iterations", "degenerate_iterations", "solve_seconds"];

/// The path to the first value of `old` that `new` lacks or has changed.
fn difference(old: &Value, new: &Value, compare_numbers: bool) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let below = match new.get(key) {
                None => Some(" is missing".to_owned()),
                Some(new) if VARYING_KEYS.contains(&key.as_str()) => {
                    (discriminant(old) != discriminant(new)).then(|| " has a new type".to_owned())
                }
                Some(new) => difference(old, new, compare_numbers),
            };
            below.map(|below| format!(".{key}{below}"))
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).enumerate().find_map(|(at, (old, new))| {
                Some(format!("[{at}]{}", difference(old, new, compare_numbers)?))
            })
        }
        _ => {
            let same = match (old.as_f64(), new.as_f64()) {
                (Some(a), Some(b)) => !compare_numbers || (a - b).abs() <= 1e-9 * (1.0 + a.abs()),
                // An early stop may come to know a number that was unknown.
                (None, Some(_)) => !compare_numbers && old.is_null(),
                _ => old == new,
            };
            (!same).then(|| format!(" was {old}, and is {new}"))
        }
    }
}

/// The lines of a summary, with only the label of those that depend on the method or the clock.
fn stable_lines(text: &str) -> Vec<&str> {
    let label = |line: &str| ["method ", "work "].into_iter().find(|it| line.starts_with(it));
    text.lines().map(|line| label(line).unwrap_or(line)).collect()
}

#[test]
fn each_recorded_run_gives_the_same_output() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released");
    let recorded = |name| fs::read_to_string(released.join("answers").join(name)).unwrap();
    let (folder, runs) = (Folder::with(&[]), recorded("runs.txt"));
    for run in runs.lines() {
        let (file, rest) = run.split_once(' ').unwrap();
        let (code, arguments) = rest.split_once(' ').unwrap();
        let mut command = folder.command(arguments);
        let new = Run::of(command.current_dir(released.join("models"))).text(code.parse().unwrap());
        let old = recorded(file);
        if file.ends_with(".json") {
            let [old, new] = [old, new].map(|text| serde_json::from_str::<Value>(&text).unwrap());
            let ended_early = old["status"] == "stopped" || old["status"] == "within-gap";
            assert_eq!(difference(&old, &new, !ended_early), None, "{run}");
        } else {
            assert_eq!(stable_lines(&new), stable_lines(&old), "{run}");
        }
    }
}

#[test]
fn the_comparison_allows_new_keys_and_nothing_else() {
    let old = json!({"iterations": 3, "variables": [{"name": "x", "value": 1.0}]});
    let gained = json!({"iterations": 4, "nodes": 1, "variables": [{"name": "x", "value": 1}]});
    assert_eq!(difference(&old, &gained, true), None);
    for changed in [
        json!({"variables": [{"name": "x", "value": 1.0}]}),
        json!({"iterations": "3", "variables": [{"name": "x", "value": 1.0}]}),
        json!({"iterations": 3, "variables": [{"name": "x", "value": 1.001}]}),
        json!({"iterations": 3, "variables": [{"name": "y", "value": 1.0}]}),
        json!({"iterations": 3, "variables": []}),
    ] {
        assert!(difference(&old, &changed, true).is_some(), "{changed}");
    }
}
