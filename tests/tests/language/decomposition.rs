//! What a model and its solution say about blocks.

use lp_model::{Constraint, Family, Method, Model, ModelErrorKind, Options, SolveError, Var, lp};

use crate::{Outcome, assert_close};

const MONTHS: usize = 6;

struct Firm {
    model: Model,
    make: Family<(usize, usize), Var>,
    balance: Family<(usize, usize), Constraint>,
    steel: Family<usize, Constraint>,
}

fn firm(plants: usize) -> Firm {
    let vary = |p: usize, t: usize| (p * p * 37 + t * t * 11 + p * t * 5) % 23;
    let built = lp! {
        var 0 <= make[p in 0..plants, t in 0..MONTHS] <= 20;
        var 0 <= sell[p in 0..plants, t in 0..MONTHS] <= 5 + vary(t, p);
        var 0 <= stock[p in 0..plants, t in 0..MONTHS] <= 15;
        maximize 100 + sum(
            (30 + vary(p, t)) * sell[p, t] - (5 + p % 7) * make[p, t] - stock[p, t]
            for p in 0..plants, t in 0..MONTHS
        );
        steel[t in 0..MONTHS]: sum((1 + p % 3) * make[p, t] for p in 0..plants) <= (9 + t) * plants;
        balance[p in 0..plants, t in 0..MONTHS]:
            (stock[p, t - 1] if t > 0) + make[p, t] == sell[p, t] + stock[p, t];
    };
    let (model, handles) = built.unwrap();
    Firm { model, make: handles.make, balance: handles.balance, steel: handles.steel }
}

fn decomposed() -> Options {
    Options::default().method(Method::DantzigWolfe)
}

#[test]
fn the_structure_is_found_without_a_solve() {
    let Firm { model, make, balance, steel } = firm(30);
    let blocks = model.structure().blocks.expect("blocks");
    assert_eq!(blocks.count(), 30);
    assert!(blocks.linking_constraints().eq(steel.values().copied()));
    assert_eq!(blocks.block_of(make[(4, 0)]), blocks.block_of(balance[(4, 5)]));
    assert_ne!(blocks.block_of(make[(4, 0)]), blocks.block_of(make[(5, 0)]));
}

#[test]
fn stated_blocks_are_used_and_outlive_edits() -> Outcome {
    let Firm { mut model, make, balance, steel } = firm(12);
    model.set_blocks(balance.iter().map(|(&(plant, _), &row)| (plant % 3, row)))?;
    model.remove(steel[0])?;
    model.remove(make[(0, 0)])?;
    let extra = model.add_constraint("extra", (make[(1, 1)] + make[(2, 2)]).at_most(3))?;

    let solution = model.solve_with(&decomposed())?;
    let whole = model.solve_with(&Options::default().method(Method::Dual))?;
    assert_close(solution.objective(), whole.objective());
    assert!(whole.decomposition().is_none());
    let blocks = &solution.decomposition().expect("a decomposition").blocks;
    assert_eq!((blocks.count(), blocks.block_of(make[(8, 3)])), (3, Some(2)));
    assert_eq!(blocks.block_of(extra), None);
    Ok(())
}

#[test]
fn a_variable_in_two_stated_blocks_is_named() -> Outcome {
    let Firm { mut model, make, balance, .. } = firm(2);
    let by_month = model.set_blocks(balance.iter().map(|(&(_, month), &row)| (month, row)));
    let error = by_month.unwrap_err();
    assert_eq!((error.kind(), error.member()), (ModelErrorKind::SpansBlocks, "stock[0,0]"));

    model.set_blocks(balance.iter().map(|(&(plant, _), &row)| (plant, row)))?;
    let error = model.set_coefficient(balance[(1, 0)], make[(0, 0)], 1).unwrap_err();
    assert_eq!((error.kind(), error.member()), (ModelErrorKind::SpansBlocks, "make[0,0]"));
    Ok(())
}

#[test]
fn the_bounds_of_every_round_enclose_the_optimum() -> Outcome {
    let solution = firm(30).model.solve_with(&decomposed())?;
    let (optimum, rounds) = (solution.objective(), &solution.decomposition().unwrap().rounds);
    let slack = 1e-6 * optimum;
    assert!(rounds.len() > 1);
    for round in rounds {
        assert!(round.objective.is_none_or(|objective| objective <= optimum + slack));
        assert!(round.bound.is_none_or(|bound| bound >= optimum - slack));
    }
    let last = rounds[rounds.len() - 1];
    assert!(last.bound.unwrap() - last.objective.unwrap() <= slack);
    Ok(())
}

#[test]
fn the_blocks_parts_add_up_to_the_whole() -> Outcome {
    let Firm { model, make, steel, .. } = firm(30);
    for options in [decomposed(), decomposed().crossover(true), decomposed().canonical(true)] {
        let solution = model.solve_with(&options)?;
        let found = solution.decomposition().unwrap();
        let costs: f64 = found.uses.iter().map(|part| part.cost).sum();
        assert_close(100.0 + costs, solution.objective());
        for (&(plant, month), var) in &make {
            let part = &found.uses[found.blocks.block_of(*var).unwrap()];
            let used = part.linking.iter().find(|(row, _)| *row == steel[month]);
            let expected = (1 + plant % 3) as f64 * solution.value(var);
            assert_close(used.map_or(0.0, |used| used.1), expected);
        }
    }
    Ok(())
}

#[test]
fn a_gap_ends_early_with_a_guarantee() -> Outcome {
    let model = firm(30).model;
    let (exact, rough) =
        (model.solve_with(&decomposed())?, model.solve_with(&decomposed().gap(0.05))?);
    assert!(!rough.is_optimal() && rough.gap() <= 0.05);
    assert!(rough.objective() <= exact.objective() + 1e-6);
    assert!(exact.objective() <= rough.bound() + 1e-6);
    assert!(rough.statistics().iterations < exact.statistics().iterations);
    assert!(rough.to_string().starts_with("within-gap\nobjective: "));

    let Err(SolveError::Stopped(stop)) = model.solve_with(&decomposed().iteration_limit(2)) else {
        panic!("two rounds are too few");
    };
    assert!(stop.bound().expect("a bound") >= exact.objective() - 1e-6);
    Ok(())
}

#[test]
fn a_crossover_gives_a_basis_to_start_from() -> Outcome {
    let model = firm(30).model;
    let vertex = model.solve_with(&decomposed().crossover(true))?;
    assert_eq!(vertex.method(), Method::DantzigWolfe);
    assert!(vertex.basis().is_some());
    let again = model.solve_from(&vertex)?;
    assert_eq!(again.statistics().iterations, 0);
    assert_close(again.objective(), vertex.objective());
    Ok(())
}

#[test]
fn a_model_with_no_blocks_refuses_to_be_decomposed() -> Outcome {
    let (model, _) = lp! { var x >= 0; minimize x; x >= 1; }?;
    assert!(matches!(model.solve_with(&decomposed()), Err(SolveError::NotApplicable(_))));
    Ok(())
}
