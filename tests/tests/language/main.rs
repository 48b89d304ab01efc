//! The modelling language, seen from outside.

mod blocks_of_integers;
mod canonical;
mod choices;
mod compile_errors;
mod data_errors;
mod decomposition;
mod editing;
mod equivalence;
mod forms;
mod hints;
mod integers;
mod limits;
mod matrices;
mod own_functions;
mod pieces;
mod pieces_explained;
mod pieces_random;
mod promises;
mod random;
mod records;
mod snapshots;
mod stages;
mod textbook;
mod warm;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn rows(model: &lp_model::Model) -> Vec<String> {
    model.constraints().map(|row| model.algebra(row)).collect()
}

/// An error's message, without its file and line.
#[track_caller]
fn message<T>(result: Result<T, lp_model::ModelError>) -> String {
    let error = result.err().expect("an error").to_string();
    error.split_once(": ").expect("a place").1.into()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    let close = (found - expected).abs() <= 1e-7 * (1.0 + expected.abs());
    assert!(close, "found {found}, expected {expected}");
}
