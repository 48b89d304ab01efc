//! Judges an answer by the truth, and its evidence by the model, through the public API alone.

use lp_model::{Bounds, Infeasible, Model, Sense, Solution, SolveError, Unbounded, Var};

use crate::decimal::Decimal;
use crate::exact::Truth;
use crate::ways::Way;

/// A sum is promised to hold to this, plus a share of the size of its terms.
const PROMISED: f64 = 1e-6;
const PROMISED_SHARE: f64 = 1e-13;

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

/// A model, and what is true of it.
pub struct Case {
    pub model: Model,
    /// There are two where rounded data leave open what was meant, and either will do.
    pub truths: Vec<Truth>,
    /// Whether the terms of the duality gap are so large that their rounding must be allowed for.
    pub has_large_terms: bool,
}

impl Case {
    pub fn new(model: Model, truth: Truth) -> Self {
        Self { model, truths: vec![truth], has_large_terms: false }
    }
}

pub fn judge(case: &Case, way: &Way) -> Finding {
    let answer = match case.model.solve_with(&way.options) {
        Err(SolveError::NotApplicable(_)) if way.needs_structure => return Finding::Declined,
        Err(SolveError::Stopped(_)) if !way.may_stop => return Finding::NoAnswer("stopped".into()),
        answer @ (Ok(_)
        | Err(
            SolveError::Infeasible(_) | SolveError::Unbounded(_) | SolveError::Stopped(_),
        )) => answer,
        Err(error) => return Finding::NoAnswer(error.to_string()),
    };
    let checks = case.truths.iter().map(|&truth| agrees(case, &answer, truth));
    match checks.reduce(Result::or).expect("a truth") {
        Ok(()) => Finding::Right,
        Err(why) => Finding::Wrong(format!("{why}; truly {:?}", case.truths)),
    }
}

fn agrees(case: &Case, answer: &Result<Solution, SolveError>, truth: Truth) -> Checked {
    let model = &case.model;
    match (answer, truth) {
        (Ok(solution), Truth::Optimal(best)) if solution.is_optimal() => {
            optimum(case, solution, best)
        }
        (Ok(solution), Truth::Optimal(_)) => {
            within(model, |var| solution.value(var), |bound| bound)?;
            valid_bound(model, solution.bound(), truth)
        }
        (Err(SolveError::Infeasible(proof)), Truth::Infeasible) => farkas(model, proof),
        (Err(SolveError::Unbounded(escape)), Truth::Unbounded) => ray(model, escape),
        (Err(SolveError::Stopped(stop)), _) => {
            stop.best().map_or(Ok(()), |at| within(model, |var| at.value(var), |bound| bound))?;
            stop.bound().map_or(Ok(()), |bound| valid_bound(model, bound, truth))
        }
        (Ok(solution), _) => Err(format!("optimal at {}", solution.objective())),
        (Err(SolveError::Infeasible(_)), _) => Err("infeasible".into()),
        (Err(_), _) => Err("unbounded".into()),
    }
}

fn valid_bound(model: &Model, bound: f64, truth: Truth) -> Checked {
    let holds = match truth {
        Truth::Optimal(best) => direction(model) * (bound - best) <= PROMISED * (1.0 + best.abs()),
        Truth::Infeasible => true,
        Truth::Unbounded => false,
    };
    require(holds, "the bound is", bound)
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

fn optimum(case: &Case, solution: &Solution, best: f64) -> Checked {
    let (model, slack) = (&case.model, PROMISED * (1.0 + best.abs()));
    require((solution.objective() - best).abs() <= slack, "objective", solution.objective())?;
    within(model, |var| solution.value(var), |bound| bound)?;
    let sign = direction(model);
    let duals: Vec<_> = model.constraints().map(|row| sign * solution.dual(row)).collect();
    let (bound, size) = proven_bound(model, &duals, sign, |var| solution.value(var))?;
    let bound = sign * bound + model.objective().constant();
    let rounding = if case.has_large_terms { PROMISED_SHARE * size } else { 0.0 };
    require((bound - best).abs() <= slack + rounding, "the duals prove", bound)
}

fn farkas(model: &Model, proof: &Infeasible) -> Checked {
    if model.variables().any(|var| model.bounds(var).lower > model.bounds(var).upper) {
        return Ok(());
    }
    let weight = |row| proof.farkas().iter().find(|term| term.0 == row).map_or(0.0, |term| term.1);
    let weights: Vec<_> = model.constraints().map(weight).collect();
    let (margin, _) = proven_bound(model, &weights, 0.0, |_| 0.0)?;
    require(margin > 0.0, "the proof has the margin", margin)
}

fn ray(model: &Model, escape: &Unbounded) -> Checked {
    within(model, |var| escape.point().value(var), |bound| bound)?;
    let step = |var| escape.ray().iter().find(|term| term.0 == var).map_or(0.0, |term| term.1);
    within(model, step, |bound| if bound.is_finite() { 0.0 } else { bound })?;
    let (slope, size) = sum(model.variables().map(|var| model.cost(var) * step(var)));
    require(direction(model) * slope < -ROUNDING * size, "the ray has the slope", slope)
}

/// Checks in exact arithmetic that every variable and row is within its bounds, as `read` reads
/// them.
fn within(model: &Model, value: impl Fn(Var) -> f64, read: impl Fn(f64) -> f64) -> Checked {
    let check = |Bounds { lower, upper }, terms: Vec<(Var, f64)>| {
        let (mut sum, mut size) = (Decimal::default(), Decimal::default());
        for (var, entry) in terms {
            let term = Decimal::of(entry) * Decimal::of(value(var));
            (sum, size) = (sum + term.clone(), size + term.abs());
        }
        let allowed = Decimal::of(PROMISED) + Decimal::of(PROMISED_SHARE) * size;
        [(read(lower), sum.clone()), (-read(upper), -sum)].into_iter().try_for_each(
            |(side, sum)| {
                let slack =
                    if side.is_finite() { sum + -Decimal::of(side) } else { Decimal::default() };
                if (slack.clone() + allowed.clone()).is_negative() {
                    return Err(format!("a bound is passed by {:e}", -slack.to_f64()));
                }
                Ok(())
            },
        )
    };
    model.variables().try_for_each(|var| check(model.bounds(var), vec![(var, 1.0)]))?;
    model
        .constraints()
        .try_for_each(|row| check(model.bounds(row), model.row(row).terms().collect()))
}

/// The least that `cost_weight` times the costs can add up to, as these multipliers prove it, and
/// the size of all its terms near the point with these `value`s.
fn proven_bound(
    model: &Model,
    multipliers: &[f64],
    cost_weight: f64,
    value: impl Fn(Var) -> f64,
) -> Result<(f64, f64), String> {
    let least = |Bounds { lower, upper }, (weight, size): (f64, f64)| {
        let side = if weight > 0.0 { lower } else { upper };
        let is_noise = weight.abs() <= PROMISED + PROMISED_SHARE * size;
        require(side.is_finite() || is_noise, "a missing bound bears the weight", weight)?;
        let counts = side.is_finite() && weight.abs() > ROUNDING * size;
        Ok::<_, String>(if counts { weight * side } else { 0.0 })
    };
    let rows = model.constraints().zip(multipliers);
    let reduced = |var| {
        let prices = rows.clone().map(|(row, weight)| -weight * model.coefficient(row, var));
        sum(prices.chain([cost_weight * model.cost(var)]))
    };
    let of_columns = model.variables().map(|var| least(model.bounds(var), reduced(var)));
    let of_rows = rows.clone().map(|(row, &weight)| least(model.bounds(row), (weight, 0.0)));
    let (bound, size) = sum(of_rows.chain(of_columns).collect::<Result<Vec<_>, _>>()?.into_iter());
    let cancelled: f64 = model.variables().map(|var| reduced(var).1 * value(var).abs()).sum();
    Ok((bound, size + cancelled))
}

#[test]
fn a_violation_beside_large_terms_is_found() {
    let model: Model = "Minimize\nb\nSubject To\nb - a >= 16\nEnd".parse().unwrap();
    let b = model.variable("b").unwrap();
    let apart = |by: f64| within(&model, |var| 1.7e12 + if var == b { by } else { 0.0 }, |it| it);
    assert!(apart(16.0).is_ok() && apart(15.0).is_err());
}
