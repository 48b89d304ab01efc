//! A relaxation makes the model feasible, and none is smaller.

use std::time::Duration;

use lp_model::explain::{ExplainError, Restriction, Side};
use lp_model::{Bounds, Expr, Model, Options, SolveError, StopReason};
use proptest::prelude::*;

use crate::models::{close, infeasible_models, is_feasible, plants, proof, seeded};

/// The least total, from the textbook model in which every side is a row with a penalty.
fn least_total(model: &Model, weight: impl Fn(Restriction) -> f64) -> Option<f64> {
    let mut sides = Vec::new();
    let mut elastic = model.clone();
    for row in model.constraints() {
        sides.push((model.row(row), model.bounds(row), [Restriction::Constraint(row); 2]));
        elastic.remove(row).unwrap();
    }
    for var in model.variables() {
        let restrictions = [Side::Lower, Side::Upper].map(|side| Restriction::Bound(var, side));
        sides.push((var * 1, model.bounds(var), restrictions));
        elastic.set_bounds(var, ..).unwrap();
    }
    let mut total = Expr::new();
    for (sum, bounds, [lower, upper]) in sides {
        for (sign, bound, weight) in
            [(-1.0, bounds.lower, weight(lower)), (1.0, bounds.upper, weight(upper))]
        {
            if bound.is_infinite() {
                continue;
            }
            let name = format!("side{}", elastic.constraint_count());
            let mut excess = (&sum - bound) * sign;
            if weight.is_finite() {
                let allowed = elastic.add_variable(format!("beyond_{name}"), 0..).unwrap();
                excess -= allowed;
                total += weight * allowed;
            }
            elastic.add_constraint(&name, excess.at_most(0)).unwrap();
        }
    }
    elastic.minimize(total).unwrap();
    match elastic.solve() {
        Err(SolveError::Infeasible(_)) => None,
        answer => Some(answer.unwrap().objective()),
    }
}

fn assert_least(model: &Model, weight: impl Fn(Restriction) -> f64 + Copy) {
    let found = proof(model).relaxation_with(&Options::default(), weight);
    let Some(least) = least_total(model, weight) else {
        return assert_eq!(found.unwrap_err(), ExplainError::NoRelaxation);
    };
    let found = found.unwrap();
    assert!(close(found.total(), least), "{found}\nbut {least} is enough for\n{model}");
    assert!(is_feasible(found.model()), "{found}\nleaves\n{}", found.model());
    let holds = |bounds: Bounds, level: f64| close(level, level.clamp(bounds.lower, bounds.upper));
    let (relaxed, point) = (found.model(), found.point());
    assert!(model.variables().all(|var| holds(relaxed.bounds(var), point.value(var))));
    assert!(model.constraints().all(|row| holds(relaxed.bounds(row), point.activity(row))));
}

/// A weight for constraints, lower bounds and upper bounds.
fn by_kind(weights: [f64; 3]) -> impl Fn(Restriction) -> f64 + Copy {
    move |restriction| match restriction {
        Restriction::Bound(_, Side::Lower) => weights[1],
        Restriction::Bound(_, Side::Upper) => weights[2],
        _ => weights[0],
    }
}

const WEIGHTS: [f64; 3] = [1.0, 2.5, f64::INFINITY];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn relaxations_are_least(
        model in infeasible_models(),
        weights in prop::array::uniform3(prop::sample::select(&WEIGHTS[..])),
    ) {
        assert_least(&model, |_| 1.0);
        assert_least(&model, by_kind(weights));
    }
}

#[test]
fn crossed_bounds_and_sides_are_mended_under_any_weights() {
    for name in ["nuts0", "hours1"] {
        let mut model = plants(2, 4.0, 1.0);
        match model.variable(name) {
            Some(var) => model.set_bounds(var, Bounds::new(6, 2)),
            None => model.set_bounds(model.constraint(name).unwrap(), Bounds::new(6, 2)),
        }
        .unwrap();
        for choice in 0..27 {
            assert_least(&model, by_kind([1, 3, 9].map(|digit| WEIGHTS[choice / digit % 3])));
        }
    }
}

#[test]
fn a_bad_weight_is_named() {
    let proof = proof(&plants(2, 1.0, 1.0));
    for bad in [0.0, -1.0, f64::NAN] {
        let error = proof.relaxation_with(&Options::default(), by_kind([1.0, 1.0, bad]));
        let expected = "the weight of the upper bound of `nuts0` is not a positive number";
        assert_eq!(error.unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_time_limit_stops_it() {
    let late = Options::default().time_limit(Duration::ZERO);
    let error = proof(&plants(6, 11.0, 2.0)).relaxation_with(&late, |_| 1.0).unwrap_err();
    assert_eq!(error, ExplainError::Stopped(StopReason::TimeLimit));
}
