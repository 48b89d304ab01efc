//! Answers as text and as YAML.

use insta::{assert_snapshot, assert_yaml_snapshot};
use lp_model::{Constraint, Family, Method, Model, Options, Solution, SolveError, Var, lp};

use crate::Outcome;

fn workshop() -> Solution {
    let built = lp! {
        var make[item in ["table", "椅子"]] >= 0;
        var 0 <= idle <= 5;
        let revenue = 10 * make["table"] + 7 * make["椅子"];
        maximize revenue - idle;
        wood: 3 * make["table"] + make["椅子"] <= 1000;
        labour: make["table"] + 2.5 * make["椅子"] <= 400;
        0.1 * make["table"] + 0.2 * make["table"] - 0.3 * make["table"] <= 1;
    };
    built.unwrap().0.solve_canonical().unwrap()
}

#[test]
fn a_solution_is_aligned_and_has_no_noise() {
    assert_snapshot!(workshop(), @r"
    optimal
    objective: 3446.153846

    variable          value  reduced cost
    make[table]  323.076923             0
    make[椅子]    30.769231             0
    idle           0                   -1

    constraint  activity      dual
    wood            1000  2.769231
    labour           400  1.692308
    _c3                0  0

    expression        value
    revenue     3446.153846
    ");
}

#[test]
fn the_precision_can_be_set() {
    let solution = workshop();
    assert_eq!(solution.rounded(1).to_string(), format!("{solution:.1}"));
    assert_yaml_snapshot!(solution.rounded(1), @r#"
    status: optimal
    objective: 3446.2
    variables:
      "make[table]":
        value: 323.1
        reduced_cost: 0
      "make[椅子]":
        value: 30.8
        reduced_cost: 0
      idle:
        value: 0
        reduced_cost: -1
    constraints:
      wood:
        activity: 1000
        dual: 2.8
      labour:
        activity: 400
        dual: 1.7
      _c3:
        activity: 0
        dual: 0
    expressions:
      revenue: 3446.2
    "#);
}

#[test]
fn an_infeasible_model_shows_its_proof() -> Outcome {
    let (model, _) = lp! {
        var 0 <= x <= 4; var y >= 0;
        loose: x + y <= 100;
        need: x + 2 * y >= 10;
        cap: y <= 2;
    }?;
    let error = model.solve_canonical().unwrap_err();
    assert_snapshot!(error, @r"
    infeasible: within the variables' bounds, these cannot all hold

    constraint  multiplier
    need               0.5
    cap               -1
    ");
    assert_yaml_snapshot!(error, @r"
    status: infeasible
    farkas:
      need: 0.5
      cap: -1
    ");
    Ok(())
}

#[test]
fn bounds_that_data_crosses_are_shown() -> Outcome {
    let room = [3, -1];
    let (model, _) = lp! { var 0 <= stock[i in 0..2] <= room[i]; }?;
    assert_snapshot!(model.solve_canonical().unwrap_err(), @r"
    infeasible: a lower bound is above its upper bound

    bounds
    0 <= stock[1] <= -1
    ");
    Ok(())
}

#[test]
fn an_unbounded_model_shows_its_ray() -> Outcome {
    let (model, _) = lp! { var x >= 0; var y >= 0; maximize x; 3 * x <= y + 1; }?;
    assert_snapshot!(model.solve_canonical().unwrap_err().rounded(2), @r"
    unbounded: the objective improves without end in this direction

    variable  step
    x         0.33
    y         1
    ");
    Ok(())
}

#[test]
fn a_stop_shows_no_counts_or_times() {
    let options = Options::default().method(Method::Primal).presolve(false).iteration_limit(0);
    assert_snapshot!(workshop().model().solve_with(&options).unwrap_err(), @r"
    stopped: iteration limit
    objective: 0
    ");
}

#[test]
fn answers_are_read_by_handle_and_by_name() -> Outcome {
    let (model, v) = lp! {
        var x[i in ["a", "b"]] >= 0;
        let cost = 2 * x["a"] + 5 * x["b"] + 1;
        minimize cost;
        need: 12 - x["b"] <= x["a"] + 4;
    }?;
    let solution = model.solve()?;
    assert_eq!((solution.value(&v.cost), solution.reduced_cost(v.x["b"])), (17.0, 3.0));
    assert_eq!(solution.values(&v.x).nonzero().collect::<Vec<_>>(), [(&"a".to_string(), 8.0)]);
    assert_eq!(solution.variable("x[a]").map(|line| line.value), Some(8.0));
    assert!(solution.variable("x[c]").is_none());
    // With variables left and constants right, the row is `-a - b <= -8`.
    let need = solution.constraint("need").unwrap();
    assert_eq!((need.handle, need.activity, need.dual), (v.need, -8.0, -2.0));
    Ok(())
}

/// The public types cross thread borders.
const _: fn() = || {
    fn is_shared<T: Send + Sync + Clone + 'static>() {}
    is_shared::<(Model, Solution, SolveError, Options, Constraint, Family<String, Var>)>();
};
