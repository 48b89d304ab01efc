//! The modelling language, seen from outside.

mod canonical;
mod compile_errors;
mod data_errors;
mod decomposition;
mod editing;
mod equivalence;
mod forms;
mod hints;
mod limits;
mod promises;
mod random;
mod snapshots;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    let close = (found - expected).abs() <= 1e-7 * (1.0 + expected.abs());
    assert!(close, "found {found}, expected {expected}");
}
