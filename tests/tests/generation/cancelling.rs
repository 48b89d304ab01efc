//! Columns whose large terms cancel: times in milliseconds since 1970.

use lp_model::generation::{Column, Generated, GenerationError, Generator, Offer};
use lp_model::{Expr, Model, Options, SolveError};

use crate::{demand, unsolved};

const EPOCH: f64 = 1.7e12;

/// Chooses a start from 8 to 59 and a finish from 0 to 23 that are at least `length` apart, with
/// the start as late as can be.
fn window(length: f64, is_lazy: bool) -> Result<Generated<f64>, GenerationError<f64>> {
    let mut master = Model::new();
    let apart = master.add_constraint("apart", Expr::new().at_least(length)).unwrap();
    let generator = Generator::new(&master).groups(2).lazy(is_lazy.then_some(apart));
    let generator = generator.price_with(move |prices| {
        let dual = prices.dual(apart);
        let start = if dual > 1.0 { 8.0 } else { 59.0 };
        let finish = if dual > 0.0 { 23.0 } else { 0.0 };
        Ok(Offer::from_iter([
            Column::new(start, -start, [(apart, -EPOCH - start)]).in_group(0),
            Column::new(finish, 0, [(apart, EPOCH + finish)]).in_group(1),
        ]))
    });
    generator.solve()
}

#[test]
fn a_window_is_met_to_the_millisecond() {
    for is_lazy in [false, true] {
        for (length, start) in [(15.0, 8.0), (10.0, 13.0), (-35.0, 58.0)] {
            let objective = window(length, is_lazy).unwrap().objective();
            assert!((objective + start).abs() < 1e-6, "{length}: {objective}");
        }
        assert!(matches!(unsolved(window(16.0, is_lazy)).0, SolveError::Infeasible(_)));
    }
}

#[test]
fn a_small_gain_on_a_large_cost_is_taken() {
    // The second column saves 5 on costs of 1.7e12, which the constant takes off again.
    let (mut master, demand) = demand();
    master.minimize(-12.0 * EPOCH).unwrap();
    let generator = Generator::new(&master).price_with(|prices| {
        let cost = if prices.dual(demand) < EPOCH { EPOCH } else { EPOCH - 5.0 };
        Ok(Column::new((), cost, [(demand, 1.0)]).into())
    });
    assert_eq!(generator.solve().unwrap().objective(), -60.0);
}

#[test]
fn a_stop_claims_no_bound_that_ignores_a_tiny_cost() {
    // `spare` earns 1000 in all, so the optimum is 144 - 1000.
    let (mut master, demand) = demand();
    let spare = master.add_variable("spare", 0..).unwrap();
    master.add_constraint("limit", spare.at_most(1e16)).unwrap();
    master.minimize(-1e-13 * spare).unwrap();
    let generator = Generator::new(&master).groups(1).price_with(|prices| {
        let x = (prices.dual(demand) / 2.0).min(1000.0);
        let column = Column::new(x, x * x, [(demand, x)]).in_group(0);
        Ok(Offer::from(column).with_bound(x * x - prices.dual(demand) * x))
    });
    let error = unsolved(generator.solve_with(&Options::default().iteration_limit(1))).0;
    let SolveError::Stopped(stopped) = error else { panic!("{error}") };
    assert!(stopped.bound().is_none_or(|bound| bound <= -856.0), "{:?}", stopped.bound());
}

#[test]
fn an_optimum_that_rests_on_a_slope_below_the_tolerances_is_refused() {
    // The true optimum is zero, with `spare` at 1.2e15.
    let mut master = Model::new();
    let spare = master.add_variable("spare", 0..).unwrap();
    let other = master.add_variable("other", 0..=1).unwrap();
    master.add_constraint("tie", (spare + other).at_least(0)).unwrap();
    let demand = master.add_constraint("demand", (1e-14 * spare).at_least(12)).unwrap();
    let generator =
        Generator::new(&master).price_with(|_| Ok(Column::new((), 1, [(demand, 1.0)]).into()));
    match generator.solve() {
        Ok(generated) => assert!(generated.objective().abs() < 1e-6, "{}", generated.objective()),
        Err(error) => assert!(error.to_string().contains("failed verification"), "{error}"),
    }
}
