//! A conflict is infeasible, and feasible without any one member.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lp_model::explain::{Conflict, Restriction, Side};
use lp_model::{Bounds, Method, Model, Options, SolveError, StopReason};
use proptest::prelude::*;

use crate::models::{infeasible_models, is_feasible, plants, proof, seeded};

/// The model with no restrictions but `members`.
fn only(model: &Model, members: &[Restriction]) -> Model {
    let mut part = model.clone();
    for row in model.constraints().filter(|&it| !members.contains(&Restriction::Constraint(it))) {
        part.remove(row).unwrap();
    }
    for var in model.variables() {
        let kept = |side| members.contains(&Restriction::Bound(var, side));
        let source = |side| if kept(side) { model.bounds(var) } else { Bounds::FREE };
        let bounds = Bounds::new(source(Side::Lower).lower, source(Side::Upper).upper);
        part.set_bounds(var, bounds).unwrap();
    }
    part
}

fn assert_irreducible(conflict: &Conflict) {
    let (model, members) = (conflict.model(), conflict.members());
    assert!(conflict.is_minimal(), "{conflict}");
    assert!(!is_feasible(&only(model, members)), "{conflict}");
    for dropped in 0..members.len() {
        let rest = [&members[..dropped], &members[dropped + 1..]].concat();
        assert!(is_feasible(&only(model, &rest)), "member {dropped} is needless in {conflict}");
    }
}

fn conflict_by(model: &Model, options: &Options) -> Conflict {
    let Err(SolveError::Infeasible(proof)) = model.solve_with(options) else { panic!("{model}") };
    proof.conflict().unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn conflicts_are_irreducible_whoever_found_the_proof(model in infeasible_models()) {
        assert_irreducible(&conflict_by(&model, &Options::default()));
        // The primal's proof adds up every violated row, so it is seldom irreducible as it comes.
        let primal = Options::default().method(Method::Primal).presolve(false);
        assert_irreducible(&conflict_by(&model, &primal));
    }
}

#[test]
fn a_conflict_spans_the_blocks_after_dantzig_wolfe() {
    let model = plants(6, 11.0, 2.0);
    let conflict = conflict_by(&model, &Options::default().method(Method::DantzigWolfe));
    assert_irreducible(&conflict);
    assert!(conflict.constraints().any(|row| model.name_of(row) == "steel"));
}

#[test]
fn members_with_faint_multipliers_are_kept_if_they_are_needed() {
    let model: Model = "Minimize\n x\nSubject To\n a: x + 1e-7 y >= 2\n b: y - z <= 0\n\
                        Bounds\n x <= 1\n z <= 5\nEnd"
        .parse()
        .unwrap();
    let conflict = proof(&model).conflict().unwrap();
    assert_eq!(conflict.members().len(), 4);
    assert_irreducible(&conflict);
}

#[test]
fn a_member_whose_part_is_lost_in_rounding_leaves_minimality_unproven() {
    let model: Model = "Minimize\n x\nSubject To\n a: x + 1e-7 y >= 2\n b: y - 1e-7 z <= 0\n\
                        Bounds\n x <= 1\n z <= 5\nEnd"
        .parse()
        .unwrap();
    let conflict = proof(&model).conflict().unwrap();
    assert_eq!(conflict.members().len(), 4);
    assert_eq!((conflict.is_minimal(), conflict.stop_reason()), (false, None));
    assert!(conflict.to_string().contains("not proven minimal"));
}

#[test]
fn a_long_chain_is_proven_minimal() {
    let mut model = Model::new();
    let stock = model.add_variables("stock", 0..=5000, |_| ..).unwrap();
    model.set_bounds(stock[0], ..=0).unwrap();
    model.set_bounds(stock[5000], 5001..).unwrap();
    for day in 0..5000 {
        model.add_constraint(format!("day{day}"), stock[day + 1].at_most(stock[day] + 1)).unwrap();
    }
    let conflict = proof(&model).conflict().unwrap();
    assert!(conflict.is_minimal());
    assert_eq!(conflict.members().len(), 5002);
}

#[test]
fn removed_members_do_not_shift_the_names() {
    let mut model = plants(3, 100.0, 0.0);
    model.remove(model.variable("bolts0").unwrap()).unwrap();
    model.remove(model.constraint("hours0").unwrap()).unwrap();
    model.set_rhs(model.constraint("output2").unwrap(), 9).unwrap();
    let conflict = proof(&model).conflict().unwrap();
    assert_irreducible(&conflict);
    assert!(conflict.constraints().map(|row| model.name_of(row)).eq(["hours2", "output2"]));
}

#[test]
fn a_stopped_search_gives_a_conflict_and_says_that_it_may_not_be_minimal() {
    let model = plants(6, 11.0, 2.0);
    let cancelled = Options::default().cancel_flag(Arc::new(AtomicBool::new(true)));
    let late = Options::default().time_limit(Duration::ZERO);
    for (options, reason) in [(cancelled, StopReason::Cancelled), (late, StopReason::TimeLimit)] {
        let conflict = proof(&model).conflict_with(&options).unwrap();
        assert_eq!((conflict.is_minimal(), conflict.stop_reason()), (false, Some(reason)));
        assert!(conflict.to_string().contains("not proven minimal"));
        assert!(!is_feasible(&only(&model, conflict.members())));
    }
}
