//! Exact answers on request, read through the public interface and checked in whole numbers.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use dashu_int::IBig;
use insta::{assert_snapshot, assert_yaml_snapshot};
use lp_model::{Fraction, Model, Options, SolveError, StopReason, lp};

use crate::exact::{self, Truth};
use crate::user_data::{self, Source};

fn exactly() -> Options {
    Options::default().exact(true)
}

fn parts(fraction: &Fraction) -> (IBig, IBig) {
    (fraction.numerator().parse().unwrap(), fraction.denominator().parse().unwrap())
}

#[test]
fn agree_with_the_exact_solver_on_users_data() {
    let mut verdicts = [0; 3];
    for (source, seed) in Source::ALL.into_iter().flat_map(|it| (0..40).map(move |at| (it, at))) {
        let model = user_data::case(source, seed).model;
        let (verdict, found) = match model.solve_with(&exactly()) {
            Ok(solution) => {
                let (top, bottom) = parts(&solution.exact().unwrap().objective());
                (0, exact::optimal(&top, &bottom))
            }
            Err(SolveError::Infeasible(it)) if it.exact_farkas().is_some() => {
                (1, Truth::Infeasible)
            }
            Err(SolveError::Unbounded(it)) if it.exact_ray().is_some() => (2, Truth::Unbounded),
            Err(error) => panic!("{source:?}, seed {seed}: {error}"),
        };
        assert_eq!(found, exact::solve_model(&model), "{source:?}, seed {seed}");
        verdicts[verdict] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 3), "{verdicts:?}");
}

#[test]
fn are_in_the_sense_and_the_names_of_the_model() {
    let (model, v) = lp! {
        var x[i in ["a", "b", "c"]] >= 0;
        let gain = 0.1 * x["a"] + 0.2 * x["b"];
        maximize gain - x["c"] + 1;
        wood: 3 * x["a"] + x["b"] <= 2;
        time: x["a"] + 4 * x["b"] <= 3;
    }
    .unwrap();
    assert!(model.solve().unwrap().exact().is_none());
    let solution = model.solve_with(&exactly()).unwrap();
    let exact = solution.exact().unwrap();
    assert_eq!(exact.values(&v.x)["b"].to_string(), "7/11");
    assert_snapshot!(exact, @r"
    optimal
    objective: 129/110

    variable  value  reduced cost
    x[a]       5/11             0
    x[b]       7/11             0
    x[c]       0               -1

    constraint  activity  dual
    wood               2  1/55
    time               3  1/22

    expression   value
    gain        19/110
    ");
    assert_yaml_snapshot!(exact, @r#"
    status: optimal
    objective: 129/110
    variables:
      "x[a]":
        value: 5/11
        reduced_cost: "0"
      "x[b]":
        value: 7/11
        reduced_cost: "0"
      "x[c]":
        value: "0"
        reduced_cost: "-1"
    constraints:
      wood:
        activity: "2"
        dual: 1/55
      time:
        activity: "3"
        dual: 1/22
    expressions:
      gain: 19/110
    "#);
}

#[test]
fn pieces_have_their_own_values() {
    let (model, v) = lp! {
        var x; var y;
        minimize abs(3 * x - 1) + max(y, -y, 7 * y - 2);
        loose: abs(x - 1) + y <= 9;
        floor: 7 * y >= 3;
    }
    .unwrap();
    let solution = model.solve_with(&exactly()).unwrap();
    let exact = solution.exact().unwrap();
    let found = [exact.objective(), exact.activity(v.loose), exact.value(v.x.min(v.y))];
    assert_eq!(found.map(|it| it.to_string()), ["1", "23/21", "1/3"]);
}

#[test]
fn proofs_are_in_fractions() {
    let (apart, _) = lp! { var x; low: 3 * x >= 1; high: x <= 0.3333333333333333; }.unwrap();
    assert_snapshot!(apart.solve_with(&exactly()).unwrap_err(), @r"
    infeasible: within the variables' bounds, these cannot all hold

    constraint  multiplier
    low                1/3
    high              -1
    ");
    let (open, v) = lp! { var x >= 1; var y; maximize y; tie: x == 3 * y; }.unwrap();
    let Err(SolveError::Unbounded(proof)) = open.solve_with(&exactly()) else { panic!("no end") };
    let steps: Vec<_> = proof.exact_ray().unwrap().iter().map(|it| it.1.to_string()).collect();
    assert_eq!(steps, ["1", "1/3"]);
    assert_eq!(proof.point().exact().unwrap().value(v.x - 3 * v.y), Fraction::from(0));
}

#[test]
fn a_fraction_of_any_length_can_be_shown() {
    let mut model = Model::new();
    let x = model.add_variables("x", 0..300, |_| ..).unwrap();
    model.add_constraint("first", x[0].equals(1)).unwrap();
    for at in 1..300 {
        model.add_constraint(format!("next{at}"), x[at].equals(1e-250 * x[at - 1])).unwrap();
    }
    let solution = model.solve_with(&exactly()).unwrap();
    let exact = solution.exact().unwrap();
    assert_eq!(exact.value(x[299]).denominator().len(), 299 * 250 + 1);
    assert!(exact.to_string().len() > 299 * 250);
}

#[test]
fn a_cancelled_solve_has_no_fractions() {
    let model = user_data::case(Source::Fits, 1).model;
    let cancelled = exactly().cancel_flag(Arc::new(AtomicBool::new(true)));
    let Err(SolveError::Stopped(stopped)) = model.solve_with(&cancelled) else { panic!("ran on") };
    assert_eq!(stopped.reason(), StopReason::Cancelled);
    assert!(stopped.best().and_then(|point| point.exact()).is_none());
}
