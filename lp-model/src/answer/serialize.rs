//! Answers as serde data for snapshot tests: what `Display` shows, rounded alike.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use super::error::shown;
use crate::text::Decimals;
use crate::{ExactSolution, Fraction, Handle, Model, Rounded, Solution, SolveError};

type Named<'a, T> = IndexMap<Cow<'a, str>, T>;

/// A float, or the text of a fraction.
#[derive(Serialize)]
#[serde(untagged)]
enum Number {
    Rounded(f64),
    Exact(Fraction),
}

#[derive(Default, Serialize)]
struct Document<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<Number>,
    #[serde(skip_serializing_if = "Named::is_empty")]
    variables: Named<'a, Variable>,
    #[serde(skip_serializing_if = "Named::is_empty")]
    constraints: Named<'a, Constraint>,
    #[serde(skip_serializing_if = "Named::is_empty")]
    expressions: Named<'a, Number>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    crossed_bounds: Vec<String>,
    #[serde(skip_serializing_if = "Named::is_empty")]
    farkas: Named<'a, Number>,
    #[serde(skip_serializing_if = "Named::is_empty")]
    ray: Named<'a, Number>,
}

#[derive(Serialize)]
struct Variable {
    value: Number,
    reduced_cost: Number,
}

#[derive(Serialize)]
struct Constraint {
    activity: Number,
    dual: Number,
}

impl Serialize for Rounded<'_, Solution> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (solution, round) = (self.answer, |value| Number::Rounded(self.decimals.round(value)));
        let variables = solution.variables().map(|line| {
            (
                line.name,
                Variable { value: round(line.value), reduced_cost: round(line.reduced_cost) },
            )
        });
        let constraints = solution.constraints().map(|line| {
            (line.name, Constraint { activity: round(line.activity), dual: round(line.dual) })
        });
        let expressions = solution.model().expressions();
        let document = Document {
            status: solution.status(),
            objective: Some(round(solution.objective())),
            bound: (!solution.is_optimal()).then(|| round(solution.bound())),
            variables: variables.collect(),
            constraints: constraints.collect(),
            expressions: expressions
                .map(|(name, sum)| (name, round(solution.value(sum))))
                .collect(),
            ..Document::default()
        };
        document.serialize(serializer)
    }
}

impl Serialize for Rounded<'_, SolveError> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let round = |value| Number::Rounded(self.decimals.round(value));
        let mut document = Document::default();
        match self.answer {
            SolveError::Infeasible(proof) => {
                document.status = "infeasible";
                document.crossed_bounds = proof.crossed();
                let named = |(row, multiplier)| (proof.model().name_of(row), round(multiplier));
                document.farkas = match proof.exact_farkas() {
                    Some(exact) => named_fractions(proof.model(), exact),
                    None => shown(proof.farkas()).map(named).collect(),
                };
            }
            SolveError::Unbounded(proof) => {
                document.status = "unbounded";
                let named = |(var, step)| (proof.model().name_of(var), round(step));
                document.ray = match proof.exact_ray() {
                    Some(exact) => named_fractions(proof.model(), exact),
                    None => shown(proof.ray()).map(named).collect(),
                };
            }
            SolveError::Stopped(stopped) => {
                document.status = "stopped";
                document.reason = Some(stopped.reason().phrase().into());
                document.objective = stopped.best().map(|best| round(best.objective()));
                document.bound = stopped.bound().map(round);
            }
            failure => (document.status, document.reason) = ("failed", Some(failure.to_string())),
        }
        document.serialize(serializer)
    }
}

fn named_fractions<'a, H: Handle>(model: &'a Model, all: &[(H, Fraction)]) -> Named<'a, Number> {
    all.iter().map(|(handle, it)| (model.name_of(*handle), Number::Exact(it.clone()))).collect()
}

impl Serialize for ExactSolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (model, exact) = (self.model(), Number::Exact);
        let variables = model.variables().map(|var| {
            let (value, reduced_cost) = (exact(self.value(var)), exact(self.reduced_cost(var)));
            (model.name_of(var), Variable { value, reduced_cost })
        });
        let constraints = model.constraints().map(|row| {
            let (activity, dual) = (exact(self.activity(row)), exact(self.dual(row)));
            (model.name_of(row), Constraint { activity, dual })
        });
        let expressions = model.expressions().map(|(name, sum)| (name, exact(self.value(sum))));
        let document = Document {
            status: "optimal",
            objective: Some(exact(self.objective())),
            variables: variables.collect(),
            constraints: constraints.collect(),
            expressions: expressions.collect(),
            ..Document::default()
        };
        document.serialize(serializer)
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rounded(Decimals::default().0).serialize(serializer)
    }
}

impl Serialize for SolveError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rounded(Decimals::default().0).serialize(serializer)
    }
}
