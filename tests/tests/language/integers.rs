//! Integer variables as a user meets them: declaring, editing, starting, lazy rows and explaining.

use lp_model::explain::{Restriction, Side};
use lp_model::{Bounds, Infeasible, Method, Model, Options, Relation, SolveError, lp};
use proptest::prelude::*;

use crate::random::seeded;
use crate::{Outcome, assert_close};

fn proof(model: &Model) -> Infeasible {
    match model.solve() {
        Err(SolveError::Infeasible(proof)) => *proof,
        other => panic!("not infeasible: {other:?}"),
    }
}

#[test]
fn the_macro_and_the_builder_make_the_same_model() -> Outcome {
    let (most, allowed) = (7usize, [1, 0, 3]);
    let (written, _) = lp! {
        var open, binary;
        var 0 <= crews <= most as i32, integer;
        var shift, integer;
        var pick[i in 0..3] <= allowed[i], binary;
        var rest >= 0;
    }?;
    let mut built = Model::new();
    built.add_binary("open")?;
    built.add_integer("crews", 0..=7)?;
    built.add_integer("shift", ..)?;
    let pick = built.add_binaries("pick", 0..3usize)?;
    built.set_bounds(pick[1], Bounds::fixed(0))?;
    built.add_variable("rest", 0..)?;
    assert_eq!(written.to_string(), built.to_string());
    assert_eq!(written.integer_variables().count(), 6);
    Ok(())
}

#[test]
fn the_words_are_still_names() -> Outcome {
    let binary = 2.5;
    let (model, v) =
        lp! { var integer <= binary; var x <= binary, integer; maximize integer + x; }?;
    let solution = model.solve()?;
    assert_eq!((solution.value(v.integer), solution.value(v.x)), (2.5, 2.0));
    Ok(())
}

#[test]
fn a_failed_declaration_leaves_no_mark() -> Outcome {
    let mut model = Model::new();
    assert!(lp! { in &mut model; var a, binary; var b <= f64::NAN, binary; }.is_err());
    let x = model.add_variable("x", 0.0..=0.5)?;
    assert!(!model.is_integer(x));
    Ok(())
}

#[test]
fn marks_follow_edits_pieces_and_files() -> Outcome {
    let (mut model, v) = lp! {
        var gone, binary;
        var x;
        var y, integer;
        minimize abs(x - 1.4) + abs(y - 2.7);
    }?;
    model.remove(v.gone)?;
    assert_close(model.solve()?.objective(), 0.3);
    model.set_integer(v.x, true)?;
    let solution = model.solve()?;
    assert_eq!((solution.value(v.x), solution.value(v.y)), (1.0, 3.0));
    let folder = tempfile::tempdir()?;
    for name in ["model.lp", "model.mps"] {
        model.write(folder.path().join(name))?;
        assert_close(Model::read(folder.path().join(name))?.solve()?.objective(), 0.7);
    }
    assert_eq!(model.structure().method, Method::BranchAndCut);
    Ok(())
}

#[test]
fn a_partial_start_is_completed_before_the_first_node() -> Outcome {
    let (model, v) = lp! {
        var take[i in 0..4], binary;
        maximize sum((i + 3) * take[i] for i in 0..4);
        sum((2 * i + 1) * take[i] for i in 0..4) <= 9;
    }?;
    let start = [(v.take[3], 1.0)];
    let options = Options::default().start_values(start).node_limit(0);
    let Err(SolveError::Stopped(stopped)) = model.solve_with(&options) else { panic!() };
    assert_eq!(stopped.best().unwrap().objective(), 9.0);
    assert_eq!(model.solve_with(&Options::default().start_values(start))?.objective(), 12.0);
    Ok(())
}

#[test]
fn ranges_are_those_of_the_fixed_lp() -> Outcome {
    let (model, v) = lp! {
        var 0 <= crews <= 5, integer;
        var make >= 0;
        maximize 9 * make - 50 * crews;
        hours: make <= 12 * crews;
        orders: make <= 40;
    }?;
    let ranges = model.solve()?.sensitivity()?;
    assert_eq!(ranges.rhs_range(v.hours), Bounds::new(-36, 4));
    assert_eq!(ranges.cost_range(v.crews), Bounds::FREE);
    assert!(ranges.to_string().starts_with("ranges with the integers fixed"));
    Ok(())
}

#[test]
fn a_conflict_names_the_integers_that_it_needs() -> Outcome {
    let (model, v) = lp! {
        var 0 <= pairs <= 9, integer;
        var 0 <= other <= 9, integer;
        spare: pairs + other <= 12;
        guests: 2 * pairs == 7;
    }?;
    let proof = proof(&model);
    assert!(proof.farkas().is_empty());
    let conflict = proof.conflict()?;
    assert_eq!(
        conflict.members(),
        [Restriction::Constraint(v.guests), Restriction::Integer(v.pairs)]
    );
    assert!(conflict.is_minimal() && conflict.to_string().contains("pairs is whole"));
    let relaxation = proof.relaxation()?;
    assert_eq!(relaxation.total(), 1.0);
    assert!(relaxation.model().solve().is_ok());
    Ok(())
}

#[test]
fn a_relaxation_moves_a_fractional_bound_to_the_next_whole_number() -> Outcome {
    let most = 2.75;
    let (model, v) = lp! { var 2.125 <= x <= most, integer; var y >= 0; x + y <= 10; }?;
    let relaxation = proof(&model).relaxation()?;
    assert_eq!((relaxation.total(), relaxation.point().value(v.x)), (0.125, 2.0));
    Ok(())
}

#[test]
fn lazy_constraints_are_priced_beside_convex_pieces() -> Outcome {
    let (model, v) = lp! {
        var 0 <= n <= 3, integer;
        var x;
        minimize 2 * abs(x - 10) + n;
        lazy: n >= 1;
    }?;
    let cap = |point: &lp_model::Point| match point.value(v.x - v.n) > 4.5 {
        true => vec![(v.x - v.n).at_most(4.5)],
        false => Vec::new(),
    };
    for exact in [false, true] {
        let solution = model.solve_lazy(&Options::default().exact(exact), cap)?;
        assert_eq!(solution.value(v.n), 3.0);
        assert_close(solution.value(v.x), 7.5);
        let added = solution.constraint("lazy_[0]").unwrap();
        assert_close(added.dual, -2.0);
        assert_close(solution.sensitivity()?.rhs_range(added.handle).upper, 7.0);
        assert!(solution.exact().is_none_or(|it| it.dual(added.handle).to_string() == "-2"));
    }
    Ok(())
}

#[test]
fn a_lazy_callback_may_misbehave() -> Outcome {
    let (model, v) = lp! { var 0 <= x <= 9, integer; maximize x; }?;
    let (_, other) = lp! { var y; }?;
    let always = |it: Relation| model.solve_lazy(&Options::default(), |_| vec![it.clone()]);
    assert_eq!(always(v.x.at_most(4))?.objective(), 4.0);
    assert!(matches!(always(v.x.at_least(10)), Err(SolveError::Infeasible(_))));
    for wrong in [other.y.at_most(1), (f64::NAN * v.x).at_most(1), v.x.abs().at_most(1)] {
        assert!(matches!(always(wrong), Err(SolveError::InvalidOption(_))));
    }
    Ok(())
}

/// Whether some point of a grid, which is wider than any bound and has halves, meets `members`.
fn grid_meets(
    rows: &[([i32; 2], i32)],
    members: &[(usize, Option<Side>)],
    whole: [bool; 2],
) -> bool {
    let axis = |at: usize| (-60..=60).filter(move |half| !whole[at] || half % 2 == 0);
    let meets = |halves: [i32; 2]| {
        members.iter().all(|&(at, side)| match side {
            None => rows[at].0[0] * halves[0] + rows[at].0[1] * halves[1] == 2 * rows[at].1,
            Some(Side::Lower) => halves[at] >= 0,
            Some(_) => halves[at] <= 6,
        })
    };
    axis(0).any(|x| axis(1).any(|y| meets([x, y])))
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Enumeration finds no point that meets a conflict, and each part of one can be met.
    #[test]
    fn conflicts_conflict_and_are_minimal(
        rows in prop::collection::vec(([-4..5i32, -4..5i32], -6..7i32), 1..3),
    ) {
        let (model, v) = lp! {
            var 0 <= x[j in 0..2] <= 3, integer;
            row[i in 0..rows.len()]: sum(rows[i].0[j] * x[j] for j in 0..2) == rows[i].1;
        }?;
        let Err(SolveError::Infeasible(proof)) = model.solve() else { return Ok(()) };
        let conflict = proof.conflict()?;
        let column = |var| usize::from(var == v.x[1]);
        let of_rows = conflict.constraints().map(|row| (usize::from(row != v.row[0]), None));
        let linear: Vec<_> = of_rows.chain(conflict.bounds().map(|it| (column(it.0), Some(it.1)))).collect();
        let whole = [0, 1].map(|j| conflict.integers().any(|var| var == v.x[j]));
        prop_assert!(!grid_meets(&rows, &linear, whole));
        prop_assert!(conflict.is_minimal());
        for dropped in conflict.members() {
            let mut part = model.clone();
            let is_kept = |member| member != *dropped && conflict.members().contains(&member);
            for row in model.constraints().filter(|&row| !is_kept(Restriction::Constraint(row))) {
                part.remove(row)?;
            }
            for var in model.variables() {
                let lower = if is_kept(Restriction::Bound(var, Side::Lower)) { 0.0 } else { -1e3 };
                let upper = if is_kept(Restriction::Bound(var, Side::Upper)) { 3.0 } else { 1e3 };
                part.set_bounds(var, lower..=upper)?;
                part.set_integer(var, is_kept(Restriction::Integer(var)))?;
            }
            prop_assert!(part.solve().is_ok(), "{dropped:?} is needless in {conflict}");
        }
    }
}
