//! Pricers that fail, lie, repeat themselves or offer nonsense.

use lp_model::generation::{Column, GenerationError, Generator, Offer};
use lp_model::{Constraint, SolveError};

use crate::{best_pack, demand, is_near, unsolved};

/// The message for a second pricer that always offers the same.
fn complaint(offer: impl Fn(Constraint) -> Offer<u32> + Sync) -> String {
    let (master, demand) = demand();
    let generator = Generator::new(&master)
        .price_with(|prices| Ok(best_pack(demand, prices)?.with_bound(0.0)))
        .price_with(|_| Ok(offer(demand)));
    match generator.solve() {
        Err(error @ GenerationError::BadOffer(_)) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn nonsense_is_named() {
    let foreign = demand().1;
    let complaints = [
        complaint(|row| Column::new(0, f64::NAN, [(row, 1.0)]).into()),
        complaint(|row| Column::new(0, 1, [(row, f64::INFINITY)]).into()),
        complaint(|_| Column::new(0, 1, [(foreign, 1.0)]).into()),
        complaint(|row| Offer::from(Column::new(0, 1, [(row, 1.0)]).in_group(0))),
        complaint(|_| Offer::default().with_bound(f64::NAN)),
        complaint(|_| Offer::default().with_bound(1e6)),
    ];
    insta::assert_snapshot!(complaints.join("\n"), @r"
    column 0 of an offer of pricer 1 is invalid: its cost is NaN
    column 0 of an offer of pricer 1 is invalid: it has inf in `demand`
    column 0 of an offer of pricer 1 is invalid: it lists a constraint that has been removed, or is another model's
    column 0 of an offer of pricer 1 is invalid: it is in group 0, and there are 0 groups
    pricer 1 offered a bound that is NaN
    the pricers' bounds are false: a feasible point does better
    ");
}

#[test]
fn a_group_needs_a_column() {
    let (master, demand) = demand();
    let generator = Generator::new(&master).groups(2);
    let only_first = || Column::new((), 1, [(demand, 12.0)]).in_group(0);
    let error = generator.price_with(|_| Ok(only_first().into())).solve().unwrap_err();
    assert_eq!(error.to_string(), "no pricer offered a column of group 1");
}

#[test]
fn an_error_comes_back_as_it_was() {
    let (master, demand) = demand();
    let mut calls = 0;
    let generator = Generator::new(&master).price_with(|prices| best_pack(demand, prices));
    let result = generator.price_with(|_| {
        calls += 1;
        if calls < 2 { Ok(Offer::default()) } else { Err(std::fmt::Error.into()) }
    });
    let Err(GenerationError::Pricer { pricer: 1, error, .. }) = result.solve() else { panic!() };
    assert!(error.is::<std::fmt::Error>());
    assert_eq!(calls, 2);
}

#[test]
fn a_repeated_column_is_used_once() {
    let (master, demand) = demand();
    let same = || Column::new("same", 10, [(demand, 1.0), (demand, 1.0)]);
    let generator = Generator::new(&master).price_with(|_| Ok(Offer::from_iter([same(), same()])));
    let generated = generator.solve().unwrap();
    assert_eq!(generated.columns().len(), 1);
    assert!(is_near(generated.objective(), 60.0) && generated.rounds().len() < 10);
}

#[test]
fn ever_new_columns_that_do_not_improve_end_the_solve() {
    let (master, demand) = demand();
    let mut cost = 0;
    let generator = Generator::new(&master).price_with(|_| {
        cost += 1;
        Ok(Column::new(cost, cost, [(demand, 1.0)]).into())
    });
    assert!(is_near(generator.solve().unwrap().objective(), 12.0));
    assert!(cost < 10);
}

#[test]
fn columns_that_cannot_help_leave_the_master_infeasible() {
    let (master, demand) = demand();
    let useless = Generator::new(&master).price_with(|_| Ok(Column::new((), 1, []).into()));
    for generator in [Generator::new(&master), useless] {
        let (SolveError::Infeasible(proof), _) = unsolved(generator.solve()) else { panic!() };
        assert_eq!(proof.farkas(), [(demand, 1.0)]);
    }
}
