//! The object that `solve --json` prints. An infinite or unknown number is `null`.

use std::borrow::Cow;

use lp_model::explain::Sensitivity;
use lp_model::{Fraction, Infeasible, Point, Solution, SolveError, Statistics, Unbounded};
use serde::Serialize;

use crate::arguments::method_word;
use crate::explain::Explanation;
use crate::json_explanation::{CostRange, Explained, RhsRange};

#[derive(Default, Serialize)]
pub struct Answer<'a> {
    status: &'static str,
    objective: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_objective: Option<String>,
    bound: Option<f64>,
    #[serde(flatten)]
    work: Option<Work<'a>>,
    variables: Vec<Variable<'a>>,
    constraints: Vec<Constraint<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    farkas: Option<Vec<Multiplier<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ray: Option<Vec<Step<'a>>>,
    #[serde(flatten)]
    explained: Explained<'a>,
}

#[derive(Serialize)]
struct Work<'a> {
    method: &'static str,
    reason: &'a str,
    iterations: u64,
    degenerate_iterations: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<u64>,
    solve_seconds: f64,
}

#[derive(Serialize)]
struct Variable<'a> {
    name: Cow<'a, str>,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_value: Option<String>,
    reduced_cost: Option<f64>,
    #[serde(flatten)]
    range: Option<CostRange>,
}

#[derive(Serialize)]
struct Constraint<'a> {
    name: Cow<'a, str>,
    activity: f64,
    dual: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_dual: Option<String>,
    #[serde(flatten)]
    range: Option<RhsRange>,
}

#[derive(Serialize)]
struct Multiplier<'a> {
    name: Cow<'a, str>,
    multiplier: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_multiplier: Option<String>,
}

#[derive(Serialize)]
struct Step<'a> {
    name: Cow<'a, str>,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_value: Option<String>,
}

impl<'a> Answer<'a> {
    pub fn new(answer: &'a Result<Solution, SolveError>, explanation: &'a Explanation) -> Self {
        let statistics =
            answer.as_ref().map_or_else(SolveError::statistics, |it| Some(it.statistics()));
        let found = match answer {
            Ok(solution) => Self::solved(solution, explanation.sensitivity.as_ref()),
            Err(SolveError::Infeasible(proof)) => Self::infeasible(proof),
            Err(SolveError::Unbounded(proof)) => Self::unbounded(proof),
            Err(SolveError::Stopped(stopped)) => Self {
                status: "stopped",
                bound: stopped.bound(),
                ..stopped.best().map(Self::at).unwrap_or_default()
            },
            Err(_) => Self { status: "failed", ..Self::default() },
        };
        Self { work: statistics.map(Work::new), explained: Explained::new(explanation), ..found }
    }

    fn solved(solution: &'a Solution, sensitivity: Option<&Sensitivity>) -> Self {
        let exact = solution.exact();
        let variables = solution.variables().map(|it| Variable {
            name: it.name,
            value: it.value,
            exact_value: exact.map(|exact| exact.value(it.handle).to_string()),
            reduced_cost: Some(it.reduced_cost),
            range: sensitivity.map(|ranges| CostRange::new(ranges, it.handle)),
        });
        let constraints = solution.constraints().map(|it| Constraint {
            name: it.name,
            activity: it.activity,
            dual: Some(it.dual),
            exact_dual: exact.map(|exact| exact.dual(it.handle).to_string()),
            range: sensitivity.map(|ranges| RhsRange::new(ranges, it.handle)),
        });
        Self {
            status: if solution.is_optimal() { "optimal" } else { "within-gap" },
            objective: Some(solution.objective()),
            exact_objective: exact.map(|exact| exact.objective().to_string()),
            bound: Some(solution.bound()),
            variables: variables.collect(),
            constraints: constraints.collect(),
            ..Self::default()
        }
    }

    fn infeasible(proof: &'a Infeasible) -> Self {
        let named = |(row, multiplier, exact_multiplier)| Multiplier {
            name: proof.model().name_of(row),
            multiplier,
            exact_multiplier,
        };
        let farkas =
            Some(entries(proof.farkas(), proof.exact_farkas()).into_iter().map(named).collect());
        let is_proven_by_search = proof.statistics().nodes.is_some() && proof.farkas().is_empty();
        let farkas = farkas.filter(|_| !is_proven_by_search);
        Self { status: "infeasible", farkas, ..Self::default() }
    }

    fn unbounded(proof: &'a Unbounded) -> Self {
        let named = |(var, value, exact_value)| Step {
            name: proof.model().name_of(var),
            value,
            exact_value,
        };
        let ray = Some(entries(proof.ray(), proof.exact_ray()).into_iter().map(named).collect());
        Self { status: "unbounded", objective: None, ray, ..Self::at(proof.point()) }
    }

    /// A feasible point that has no duals.
    fn at(point: &'a Point) -> Self {
        let model = point.model();
        let variables = model.variables().map(|var| Variable {
            name: model.name_of(var),
            value: point.value(var),
            exact_value: point.exact().map(|exact| exact.value(var).to_string()),
            reduced_cost: None,
            range: None,
        });
        let constraints = model.constraints().map(|row| Constraint {
            name: model.name_of(row),
            activity: point.activity(row),
            dual: None,
            exact_dual: None,
            range: None,
        });
        Self {
            objective: Some(point.objective()),
            variables: variables.collect(),
            constraints: constraints.collect(),
            ..Self::default()
        }
    }
}

/// The entries of a certificate, each with its fraction if there are any. A fraction may be too
/// small for a float, so the rounded list can be the shorter one.
fn entries<H: Copy>(
    rounded: &[(H, f64)],
    exact: Option<&[(H, Fraction)]>,
) -> Vec<(H, f64, Option<String>)> {
    match exact {
        Some(all) => all.iter().map(|(at, it)| (*at, it.to_f64(), Some(it.to_string()))).collect(),
        None => rounded.iter().map(|&(at, value)| (at, value, None)).collect(),
    }
}

impl<'a> Work<'a> {
    fn new(statistics: &'a Statistics) -> Self {
        Self {
            method: method_word(statistics.method),
            reason: &statistics.reason,
            iterations: statistics.iterations,
            degenerate_iterations: statistics.degenerate_iterations,
            nodes: statistics.nodes,
            solve_seconds: statistics.elapsed.as_secs_f64(),
        }
    }
}
