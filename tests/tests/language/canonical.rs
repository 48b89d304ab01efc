//! The canonical answer: what it is, and that nothing but the model decides it.

use lp_model::{Bounds, Expr, Method, Model, Options, Pricing, Var, lp};
use proptest::prelude::*;

use crate::random::{Draft, drafts, seeded};
use crate::{Outcome, assert_close};

fn every_way() -> Vec<Options> {
    let base = || Options::default().canonical(true);
    let mut ways = vec![
        base().method(Method::DantzigWolfe),
        base().method(Method::DantzigWolfe).gap(0.5),
        base().scaling(false),
    ];
    for method in [Method::Primal, Method::Dual] {
        ways.push(base().method(method));
        ways.push(base().method(method).presolve(false));
        ways.push(base().method(method).presolve(false).pricing(Pricing::Bland));
    }
    ways
}

fn snapshot(model: &Model, options: &Options) -> String {
    model.solve_with(options).map_or_else(|error| error.to_string(), |found| found.to_string())
}

/// The definition, word for word: a cold solve for each of `vars`, which is then fixed.
fn nearest_to_zero(mut model: Model, vars: &[Var]) -> Vec<f64> {
    let nearest = |&var: &Var| {
        let size = model.add_variable("", 0..).unwrap();
        lp! { in &mut model; minimize size; var <= size; -size <= var; }.unwrap();
        let value = model.solve().unwrap().value(var);
        model.set_bounds(var, Bounds::fixed(value)).unwrap();
        value
    };
    vars.iter().map(nearest).collect()
}

/// The duals that reach `optimum`, as a model of their own.
fn optimal_duals(draft: &Draft, optimum: f64) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let mut value = Expr::new();
    let mut price = |bounds: Bounds| {
        let mut net = Expr::new();
        for (sign, side) in [(1.0, bounds.lower), (-1.0, bounds.upper)] {
            if side.is_finite() {
                let weight = model.add_variable("", 0..).unwrap();
                net += sign * weight;
                value += sign * side * weight;
            }
        }
        net
    };
    let of_rows: Vec<Expr> = draft.rows.iter().map(|row| price(row.1)).collect();
    let of_columns: Vec<Expr> = draft.columns.iter().map(|column| price(column.1)).collect();
    let handles = lp! {
        in &mut model;
        var y[i in 0..of_rows.len()];
        [i in 0..y.len()]: y[i] == of_rows[i];
        [j in 0..of_columns.len()]:
            sum(draft.rows[i].0[j] * y[i] for i in 0..y.len()) + of_columns[j] == draft.columns[j].0;
        value >= optimum;
    };
    (model, handles.unwrap().y.values().copied().collect())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_method_does_not_matter(draft in drafts()) {
        let model = draft.build_with_blocks();
        let expected = snapshot(&model, &Options::default().canonical(true));
        prop_assert!(!expected.starts_with("numerical"), "{expected}");
        for options in every_way() {
            prop_assert_eq!(&snapshot(&model, &options), &expected, "{:?}\n{}", options, model);
        }
    }

    #[test]
    fn it_meets_its_definition(draft in drafts()) {
        let (mut model, x, rows) = draft.build();
        let Ok(solution) = model.solve_canonical() else { return Err(TestCaseError::reject("no optimum")) };
        model.add_constraint("", model.objective().at_most(solution.objective())).unwrap();
        for (var, expected) in x.iter().zip(nearest_to_zero(model, &x)) {
            assert_close(solution.value(var), expected);
        }
        let (duals, y) = optimal_duals(&draft, solution.objective());
        for (&row, expected) in rows.iter().zip(nearest_to_zero(duals, &y)) {
            assert_close(solution.dual(row), expected);
        }
    }
}

#[test]
fn it_need_not_be_a_vertex() -> Outcome {
    let (model, v) = lp! { var -1 <= x <= 2; var 1 <= y <= 9; x + y == 4; }?;
    let solution = model.solve_canonical()?;
    assert_eq!((solution.value(v.x), solution.value(v.y)), (0.0, 4.0));
    assert!(solution.basis().is_none());
    Ok(())
}

#[test]
fn of_two_equal_rows_the_later_takes_the_price() -> Outcome {
    let (model, v) = lp! { var x; maximize 3 * x; first: x <= 1; second: 2 * x <= 2; }?;
    let solution = model.solve_canonical()?;
    assert_eq!((solution.dual(v.first), solution.dual(v.second)), (0.0, 1.5));
    Ok(())
}

#[test]
fn a_small_difference_beside_a_huge_cost_is_no_tie() -> Outcome {
    let (model, v) = lp! {
        var cheap >= 0; var dear >= 0; var penalty >= 0;
        minimize cheap + 1.0001 * dear + 1e12 * penalty;
        cheap + dear + penalty >= 1000;
    }?;
    assert_eq!(model.solve_canonical()?.value(v.cheap), 1000.0);
    Ok(())
}

#[test]
fn a_slope_below_the_tolerance_is_no_tie() -> Outcome {
    let (model, v) = lp! {
        var cheap >= 0; var dear >= 0;
        minimize cheap + 1.0000000001 * dear;
        cheap + dear >= 1;
    }?;
    for options in every_way().iter().skip(2) {
        assert_eq!(model.solve_with(options)?.value(v.cheap), 1.0, "{options:?}");
    }
    Ok(())
}

#[test]
fn an_assignment_of_ties_is_the_antidiagonal() -> Outcome {
    let size = 25;
    let (model, v) = lp! {
        var x[i in 0..size, j in 0..size] >= 0;
        minimize sum((i + j) * x[i, j] for i in 0..size, j in 0..size);
        worker[i in 0..size]: sum(x[i, j] for j in 0..size) == 1;
        job[j in 0..size]: sum(x[i, j] for i in 0..size) == 1;
    }?;
    for method in [Method::Primal, Method::Dual] {
        let solution = model.solve_with(&Options::default().method(method).canonical(true))?;
        for (&(i, j), &value) in &solution.values(&v.x) {
            assert_close(value, f64::from(i + j == size - 1));
        }
        for i in 0..size {
            assert_close(solution.dual(v.worker[i]), f64::from(i));
            assert_close(solution.dual(v.job[i]), f64::from(i));
        }
    }
    Ok(())
}
