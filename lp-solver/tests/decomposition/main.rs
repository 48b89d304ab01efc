//! Dantzig-Wolfe decomposition, and the column-generation loop under it.

mod agreement;
mod limits;
mod models;
mod numbers;
mod pipeline;
mod pricers;
mod resuming;
mod worked;

use lp_solver::certify::verify;
use lp_solver::methods::decomposition::DantzigWolfe;
use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::{Control, Outcome, Problem, Run, Settings, Stabilization};
use models::Model;

const INF: f64 = f64::INFINITY;

const STABILIZATIONS: [Stabilization; 4] =
    [Stabilization::Auto, Stabilization::Off, Stabilization::Smoothing, Stabilization::Box];

/// Decomposes `model`, and verifies the answer on the whole problem.
fn decompose(model: &Model, settings: &Settings, control: &Control) -> Result<Run, String> {
    match DantzigWolfe::new(&model.problem, &model.blocks, settings).run(u64::MAX, control) {
        Ok(Some(run)) => match verify::outcome(&model.problem, &run.outcome) {
            Ok(()) => Ok(run),
            Err(flaw) => Err(flaw.to_string()),
        },
        other => Err(format!("{other:?}")),
    }
}

/// The least objective that `outcome` claims: infinite if infeasible or unbounded.
fn value(problem: &Problem, outcome: &Outcome) -> f64 {
    match outcome {
        Outcome::Optimal(point) => problem.objective(&point.values),
        Outcome::Infeasible { .. } => INF,
        Outcome::Unbounded { .. } => -INF,
        other => panic!("not a final answer: {other:?}"),
    }
}

/// The simplex's [`value`] of the whole problem.
fn whole_value(problem: &Problem) -> f64 {
    let mut simplex = Simplex::new(problem, &Settings::default());
    let status = simplex.solve(Algorithm::Auto, &Control::default());
    value(problem, &simplex.outcome(status).unwrap())
}

fn close(this: f64, that: f64) -> bool {
    this == that || (this - that).abs() <= 1e-7 * (1.0 + this.abs().min(that.abs()))
}
