//! What `--explain` and `--ranging` add to the object of `solve --json`.

use std::borrow::Cow;

use lp_model::explain::{self, Restriction, Sensitivity, Side};
use lp_model::{BasisStatus, Constraint, Var};
use serde::Serialize;

use crate::explain::Explanation;

#[derive(Default, Serialize)]
pub struct Explained<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    relaxation: Option<Relaxation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warnings: Option<Vec<String>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    ranges_fix_integers: bool,
}

#[derive(Serialize)]
struct Conflict<'a> {
    constraints: Vec<Cow<'a, str>>,
    bounds: Vec<Bound<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    integers: Vec<Cow<'a, str>>,
    minimal: bool,
}

#[derive(Serialize)]
struct Bound<'a> {
    name: Cow<'a, str>,
    side: &'static str,
}

#[derive(Serialize)]
struct Relaxation<'a> {
    total: f64,
    constraints: Vec<Change<'a>>,
    bounds: Vec<Change<'a>>,
}

#[derive(Serialize)]
struct Change<'a> {
    #[serde(flatten)]
    bound: Bound<'a>,
    from: f64,
    to: f64,
}

#[derive(Serialize)]
pub struct CostRange {
    cost_range: [f64; 2],
    basis_status: &'static str,
}

#[derive(Serialize)]
pub struct RhsRange {
    rhs_range: [f64; 2],
    slack: f64,
    basis_status: &'static str,
}

impl<'a> Explained<'a> {
    pub fn new(explanation: &'a Explanation) -> Self {
        let warnings = explanation.warnings.as_ref();
        let ranged = explanation.sensitivity.as_ref().map(|it| it.solution().model());
        Self {
            ranges_fix_integers: ranged.is_some_and(|it| it.integer_variables().next().is_some()),
            conflict: explanation.conflict.as_ref().map(Conflict::new),
            relaxation: explanation.relaxation.as_ref().map(Relaxation::new),
            warnings: warnings.map(|all| all.iter().map(ToString::to_string).collect()),
        }
    }
}

impl<'a> Conflict<'a> {
    fn new(conflict: &'a explain::Conflict) -> Self {
        let model = conflict.model();
        let bounds = conflict.bounds().map(|(var, side)| Bound::new(model.name_of(var), side));
        Self {
            constraints: conflict.constraints().map(|row| model.name_of(row)).collect(),
            bounds: bounds.collect(),
            integers: conflict.integers().map(|var| model.name_of(var)).collect(),
            minimal: conflict.is_minimal(),
        }
    }
}

impl<'a> Bound<'a> {
    fn new(name: Cow<'a, str>, side: Side) -> Self {
        Self { name, side: if side == Side::Lower { "lower" } else { "upper" } }
    }
}

impl<'a> Relaxation<'a> {
    fn new(relaxation: &'a explain::Relaxation) -> Self {
        let model = relaxation.model();
        let (mut constraints, mut bounds) = (Vec::new(), Vec::new());
        for &explain::Change { restriction, side, from, to, .. } in relaxation.changes() {
            let (list, name) = match restriction {
                Restriction::Constraint(row) => (&mut constraints, model.name_of(row)),
                Restriction::Bound(var, _) => (&mut bounds, model.name_of(var)),
                _ => continue,
            };
            list.push(Change { bound: Bound::new(name, side), from, to });
        }
        Self { total: relaxation.total(), constraints, bounds }
    }
}

impl CostRange {
    pub fn new(sensitivity: &Sensitivity, var: Var) -> Self {
        let (range, basis_status) = (sensitivity.cost_range(var), word(sensitivity.status(var)));
        Self { cost_range: [range.lower, range.upper], basis_status }
    }
}

impl RhsRange {
    pub fn new(sensitivity: &Sensitivity, row: Constraint) -> Self {
        let (range, basis_status) = (sensitivity.rhs_range(row), word(sensitivity.status(row)));
        let slack = sensitivity.solution().slack(row);
        Self { rhs_range: [range.lower, range.upper], slack, basis_status }
    }
}

fn word(status: BasisStatus) -> &'static str {
    match status {
        BasisStatus::Basic => "basic",
        BasisStatus::AtLower => "lower",
        BasisStatus::AtUpper => "upper",
        _ => "free",
    }
}
