//! Judges an answer by the truth, and its evidence by the model, through the public API alone.

use lp_model::{Bounds, Infeasible, Model, Sense, Solution, SolveError, Unbounded, Var};

use crate::exact::Truth;
use crate::ways::Way;

/// The accuracy that is promised, relative to one plus the size of the terms.
const PROMISED: f64 = 1e-6;

/// A sum this small beside its terms counts as zero.
const ROUNDING: f64 = 1e-12;

#[derive(Debug)]
pub enum Finding {
    Right,
    /// The method does not apply, and said so.
    Declined,
    /// An error where there should have been an answer.
    NoAnswer(String),
    Wrong(String),
}

type Checked = Result<(), String>;

pub fn judge(model: &Model, way: &Way, truth: Truth) -> Finding {
    let checked = match (model.solve_with(&way.options), truth) {
        (Ok(solution), Truth::Optimal(best)) => optimum(model, &solution, best),
        (Err(SolveError::Infeasible(proof)), Truth::Infeasible) => farkas(model, &proof),
        (Err(SolveError::Unbounded(escape)), Truth::Unbounded) => ray(model, &escape),
        (Ok(solution), _) => Err(format!("optimal at {}", solution.objective())),
        (Err(SolveError::Infeasible(_)), _) => Err("infeasible".into()),
        (Err(SolveError::Unbounded(_)), _) => Err("unbounded".into()),
        (Err(SolveError::NotApplicable(_)), _) if way.needs_structure => return Finding::Declined,
        (Err(error), _) => return Finding::NoAnswer(error.to_string()),
    };
    checked
        .map_or_else(|why| Finding::Wrong(format!("{why}; truly {truth:?}")), |()| Finding::Right)
}

fn require(holds: bool, what: &str, amount: f64) -> Checked {
    if holds { Ok(()) } else { Err(format!("{what} {amount:e}")) }
}

/// A sum, and the sum of its terms' magnitudes.
fn sum(terms: impl Iterator<Item = f64>) -> (f64, f64) {
    terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
}

fn direction(model: &Model) -> f64 {
    if model.sense() == Sense::Maximize { -1.0 } else { 1.0 }
}

fn optimum(model: &Model, solution: &Solution, best: f64) -> Checked {
    let slack = PROMISED * (1.0 + best.abs());
    require((solution.objective() - best).abs() <= slack, "objective", solution.objective())?;
    within(model, |var| solution.value(var), |bound| bound)?;
    let sign = direction(model);
    let duals: Vec<_> = model.constraints().map(|row| sign * solution.dual(row)).collect();
    let bound = sign * proven_bound(model, &duals, sign)? + model.objective().constant();
    require((bound - best).abs() <= slack, "the duals prove", bound)
}

fn farkas(model: &Model, proof: &Infeasible) -> Checked {
    if model.variables().any(|var| model.bounds(var).lower > model.bounds(var).upper) {
        return Ok(());
    }
    let weight = |row| proof.farkas().iter().find(|term| term.0 == row).map_or(0.0, |term| term.1);
    let margin = proven_bound(model, &model.constraints().map(weight).collect::<Vec<_>>(), 0.0)?;
    require(margin > 0.0, "the proof has the margin", margin)
}

fn ray(model: &Model, escape: &Unbounded) -> Checked {
    within(model, |var| escape.point().value(var), |bound| bound)?;
    let step = |var| escape.ray().iter().find(|term| term.0 == var).map_or(0.0, |term| term.1);
    within(model, step, |bound| if bound.is_finite() { 0.0 } else { bound })?;
    let (slope, size) = sum(model.variables().map(|var| model.cost(var) * step(var)));
    require(direction(model) * slope < -ROUNDING * size, "the ray has the slope", slope)
}

/// Checks that every variable and row is within its bounds, as `read` reads them.
fn within(model: &Model, value: impl Fn(Var) -> f64, read: impl Fn(f64) -> f64) -> Checked {
    let check = |Bounds { lower, upper }, (value, size): (f64, f64)| {
        let excess = (read(lower) - value).max(value - read(upper));
        require(excess <= PROMISED * (1.0 + size), "a bound is passed by", excess)
    };
    for var in model.variables() {
        check(model.bounds(var), (value(var), value(var).abs()))?;
    }
    model.constraints().try_for_each(|row| {
        check(model.bounds(row), sum(model.row(row).terms().map(|(var, entry)| entry * value(var))))
    })
}

/// The least that `cost_weight` times the costs can add up to, as these multipliers prove it.
fn proven_bound(model: &Model, multipliers: &[f64], cost_weight: f64) -> Result<f64, String> {
    let least = |Bounds { lower, upper }, (weight, size): (f64, f64)| {
        let side = if weight > 0.0 { lower } else { upper };
        let is_noise = weight.abs() <= PROMISED * (1.0 + size);
        require(side.is_finite() || is_noise, "a missing bound bears the weight", weight)?;
        let counts = side.is_finite() && weight.abs() > ROUNDING * size;
        Ok::<_, String>(if counts { weight * side } else { 0.0 })
    };
    let rows = model.constraints().zip(multipliers);
    let of_columns = model.variables().map(|var| {
        let prices = rows.clone().map(|(row, weight)| -weight * model.coefficient(row, var));
        least(model.bounds(var), sum(prices.chain([cost_weight * model.cost(var)])))
    });
    let of_rows = rows.clone().map(|(row, &weight)| least(model.bounds(row), (weight, 0.0)));
    of_rows.chain(of_columns).sum()
}
