//! Edit, and solve again from the last basis.

use lp_model::{Bounds, Expr, Model, ModelErrorKind, Solution, SolveError, lp};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::random::{drafts, seeded};
use crate::{Outcome, assert_close};

#[test]
fn each_kind_of_edit_gives_the_new_optimum() -> Outcome {
    let (mut model, shop) = lp! {
        var tables >= 0;
        var 0 <= chairs <= 40;
        maximize 50 * tables + 20 * chairs;
        wood: 4 * tables + chairs <= 100;
    }?;
    let first = model.solve()?;
    let mut last = first.clone();
    let mut expect = |model: &Model, objective| {
        last = model.solve_from(&last).unwrap();
        assert_close(last.objective(), objective);
    };
    model.set_rhs(shop.wood, 120)?;
    expect(&model, 1800.0);
    model.set_bounds(shop.chairs, 0..=60)?;
    expect(&model, 1950.0);
    model.set_cost(shop.tables, 100)?;
    expect(&model, 3000.0);
    model.set_coefficient(shop.wood, shop.tables, 6)?;
    expect(&model, 2200.0);
    let hours = model.add_constraint("hours", (shop.tables + shop.chairs).at_most(45))?;
    expect(&model, 2100.0);
    let stools = model.add_variable("stools", 0..=10)?;
    model.set_cost(stools, 20)?;
    model.set_coefficient(shop.wood, stools, 0.5)?;
    expect(&model, 2220.0);
    model.remove(hours)?;
    model.remove(shop.tables)?;
    expect(&model, 1400.0);
    assert_eq!(model.algebra(shop.wood), "wood: chairs + 0.5 stools <= 120");
    assert_eq!((first.objective(), first.value(shop.tables)), (1550.0, 15.0));
    Ok(())
}

#[test]
fn a_bad_edit_is_refused() -> Outcome {
    let (mut model, v) = lp! { var x; band: 0 <= x <= 1; }?;
    let before = model.to_string();
    let kinds = [
        model.set_rhs(v.band, 2),
        model.set_cost(v.x, f64::INFINITY),
        model.set_coefficient(v.band, v.x, f64::NAN),
        model.set_bounds(v.x, f64::NAN..),
        model.remove(lp! { var x; }?.1.x),
    ];
    use ModelErrorKind::{ForeignHandle, InvalidNumber, NoRightHandSide};
    let expected = [NoRightHandSide, InvalidNumber, InvalidNumber, InvalidNumber, ForeignHandle];
    assert_eq!(kinds.map(|result| result.unwrap_err().kind()), expected);
    assert_eq!(model.to_string(), before);
    Ok(())
}

pub fn transport(size: usize, first_order: f64) -> Model {
    let toll = |i: usize, j: usize| (i * i * 7 + j * j * 13 + i * j * 29) % 101;
    let built = lp! {
        var ship[i in 0..size, j in 0..size] >= 0;
        minimize sum(toll(i, j) * ship[i, j] for i in 0..size, j in 0..size);
        supply[i in 0..size]: sum(ship[i, j] for j in 0..size) <= 20 + i % 7;
        demand[j in 0..size]:
            sum(ship[i, j] for i in 0..size) >= 15 + j % 11 + (first_order if j == 0);
    };
    built.unwrap().0
}

#[test]
fn a_warm_solve_takes_few_pivots_also_in_a_model_built_anew() -> Outcome {
    let mut model = transport(40, 0.0);
    let before = model.solve()?;
    assert_eq!(model.solve_from(&before)?.statistics().iterations, 0);

    model.set_rhs(model.constraint("demand[0]").unwrap(), 30)?;
    let cold = model.solve()?;
    for warm in [model.solve_from(&before)?, transport(40, 15.0).solve_from(&before)?] {
        assert_close(warm.objective(), cold.objective());
        assert!(5 * warm.statistics().iterations < cold.statistics().iterations);
    }
    Ok(())
}

fn verdict(result: &Result<Solution, SolveError>) -> String {
    let text = result.as_ref().map_or_else(|error| error.to_string(), |found| found.to_string());
    text.lines().take(if result.is_ok() { 2 } else { 1 }).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_edited_model_solves_like_a_fresh_one(
        mut draft in drafts(),
        edits in vec((0..7, 0..6_usize, 0..8_usize, -2..=2), 1..6),
    ) {
        let (mut model, mut x, mut rows) = draft.build();
        let mut last = model.solve().ok();
        for (kind, j, i, number) in edits {
            if !model.contains(x[j]) || !model.contains(rows[i]) {
                continue;
            }
            let bounds = Bounds::new(number, number + 3);
            match kind {
                0 => (draft.columns[j].0, ()) = (number, model.set_cost(x[j], number)?),
                1 => (draft.columns[j].1, ()) = (bounds, model.set_bounds(x[j], bounds)?),
                2 => (draft.rows[i].1, ()) = (bounds, model.set_bounds(rows[i], bounds)?),
                3 => (draft.rows[i].0[j], ()) = (number, model.set_coefficient(rows[i], x[j], number)?),
                4 => (draft.columns[j].1, ()) = (Bounds::fixed(0), model.remove(x[j])?),
                5 => {
                    let row: Expr = model.row(rows[i]).terms().filter(|t| model.contains(t.0)).collect();
                    model.remove(rows[i])?;
                    (draft.rows[i].1, rows[i]) = (bounds, model.add_constraint("", row.within(bounds))?);
                }
                _ => {
                    model.remove(x[j])?;
                    (draft.columns[j], x[j]) = ((number, bounds), model.add_variable("", bounds)?);
                    model.set_cost(x[j], number)?;
                    for (&row, (entries, _)) in rows.iter().zip(&draft.rows) {
                        model.set_coefficient(row, x[j], entries[j])?;
                    }
                }
            }
            let warm = last.as_ref().map_or_else(|| model.solve(), |last| model.solve_from(last));
            prop_assert_eq!(verdict(&warm), verdict(&draft.build().0.solve()));
            last = warm.ok().or(last);
        }
    }
}
