//! Writes a model of 500 constraints, each spelt out.

use std::{env, fs, path::Path};

fn main() {
    let variables = (0..100).map(|j| format!("var x{j} >= 0;\n"));
    let constraints = (0..500).map(|i| {
        let (a, b, c) = (i % 100, (i + 1) % 100, i % 10);
        format!("c{i}: 2 * x{a} + rate * x{b} - y[{c}] / 4 <= {i} + rate;\n")
    });
    let long_row: String = (0..500).map(|j| format!(" + x{}", j % 100)).collect();
    let body: String = variables.chain(constraints).collect();
    let source =
        format!("::optimisation::lp! {{ var y[i in 0..10];\n{body} maximize 0{long_row}; }}");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("long.rs"), source).unwrap();
    println!("cargo::rerun-if-changed=build.rs");
}
