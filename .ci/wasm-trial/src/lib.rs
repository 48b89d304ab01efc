//! The functions that `trial.test.mjs` calls.
#![cfg(target_family = "wasm")]

use std::time::Duration;

use lp_model::format::Format;
use lp_model::{Method, Model, Options, Pricing, SolveError, lp};
use wasm_bindgen::prelude::*;

/// The canonical answer of a model that is written inline.
#[wasm_bindgen]
pub fn shop() -> Result<String, JsError> {
    let (model, _) = lp! {
        var tables >= 0;
        var 0 <= chairs <= 40;
        maximize 50 * tables + 20 * chairs;
        wood: 4 * tables + chairs <= 100;
    }?;
    Ok(model.solve_canonical()?.to_string())
}

/// The method that ran, and the objective.
#[wasm_bindgen]
pub fn solve(text: &str, decompose: bool) -> Result<String, JsError> {
    let method = if decompose { Method::DantzigWolfe } else { Method::Dual };
    let options = Options::default().method(method).threads(4);
    let solution = text.parse::<Model>()?.solve_with(&options)?;
    Ok(format!("{:?} {:.6}", solution.statistics().method, solution.objective()))
}

/// Why a slow method stopped.
#[wasm_bindgen]
pub fn stop_after(text: &str, seconds: f64) -> Result<String, JsError> {
    let slow = Options::default().method(Method::Primal).pricing(Pricing::Bland).presolve(false);
    match text.parse::<Model>()?.solve_with(&slow.time_limit(Duration::from_secs_f64(seconds))) {
        Err(SolveError::Stopped(stopped)) => Ok(format!("{:?}", stopped.reason())),
        answer => Ok(format!("not stopped: {}", answer?.objective())),
    }
}

/// The model as MPS, after it has also been written to `path`, if that is given.
#[wasm_bindgen]
pub fn as_mps(text: &str, path: Option<String>) -> Result<String, JsError> {
    let (model, mut bytes) = (text.parse::<Model>()?, Vec::new());
    path.map(|path| model.write(path)).transpose()?;
    model.write_to(&mut bytes, Format::Mps)?;
    Ok(String::from_utf8(bytes)?)
}
