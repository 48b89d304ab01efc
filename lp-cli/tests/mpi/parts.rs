//! Models of which each rank builds its own part.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use lp_model::mpi::{Cluster, PartError, PartSolution};
use lp_model::{Model, Options, StopReason, lp};

use crate::job::{SIZES, assert_close, on_ranks};
use crate::models::{FEW, Kind, MANY, on_threads, part, whole};

fn solve(
    cluster: &mut Cluster,
    kind: Kind,
    options: &Options,
) -> (Model, Result<PartSolution, PartError>) {
    let (part, linking) = part(kind, MANY, cluster);
    let answer = cluster.solve_part(&part, linking, options);
    (part, answer)
}

#[test]
fn each_rank_has_its_share_of_the_optimum_of_threads() {
    on_ranks(&SIZES, |mut cluster| {
        for (kind, count) in [(Kind::Bounded, MANY), (Kind::Rays, MANY), (Kind::Bounded, FEW)] {
            let (part, linking) = part(kind, count, &cluster);
            let found = cluster.solve_part(&part, linking, &Options::default()).unwrap();
            // The data are random, so the point and the duals are unique.
            let expected =
                whole(kind, count).solve_with(&Options::default().crossover(true)).unwrap();
            assert!(found.is_optimal());
            assert_close(found.objective(), on_threads(&whole(kind, count)).objective());
            for var in part.variables() {
                let expected = expected.variable(part.name_of(var)).unwrap();
                assert_close(found.value(var), expected.value);
                assert_close(found.reduced_cost(var), expected.reduced_cost);
            }
            for constraint in part.constraints() {
                let expected = expected.constraint(part.name_of(constraint)).unwrap();
                assert_close(found.activity(constraint), expected.activity);
                assert_close(found.dual(constraint), expected.dual);
            }
        }
    });
}

#[test]
fn the_evidence_is_shared_out() {
    on_ranks(&SIZES, |mut cluster| {
        let options = Options::default();
        let is_at_fault = cluster.rank() == 1 % cluster.size();

        let (part, answer) = solve(&mut cluster, Kind::InfeasibleBlock, &options);
        let Err(PartError::Infeasible { farkas, .. }) = answer else { panic!("{answer:?}") };
        let names: Vec<_> = farkas.iter().map(|&(row, _)| part.name_of(row)).collect();
        assert_eq!(names, if is_at_fault { &["hours[1]", "order[1]"][..] } else { &[] });

        let (part, answer) = solve(&mut cluster, Kind::InfeasibleLinking, &options);
        let Err(PartError::Infeasible { farkas, .. }) = answer else { panic!("{answer:?}") };
        assert!(farkas.iter().any(|&(row, y)| part.name_of(row) == "total" && y > 0.0));

        let (part, answer) = solve(&mut cluster, Kind::Unbounded, &options);
        let Err(PartError::Unbounded { ray, .. }) = answer else { panic!("{answer:?}") };
        assert_eq!(ray, Vec::from_iter(part.variable("resell[1]").map(|var| (var, 1.0))));

        let (part, plan) = lp! { var 0 <= x <= 1 - (2 if is_at_fault); all: x <= 9; }.unwrap();
        let answer = cluster.solve_part(&part, [plan.all], &options);
        assert!(matches!(answer, Err(PartError::Infeasible { .. })), "{answer:?}");
    });
}

#[test]
fn limits_stop_all_ranks_around_the_optimum() {
    on_ranks(&SIZES, |mut cluster| {
        let optimum = on_threads(&whole(Kind::Bounded, MANY)).objective();
        let (is_first, is_last) = (cluster.rank() == 0, cluster.rank() + 1 == cluster.size());
        let free = Options::default;
        let of_first = |options| if is_first { options } else { free() };
        for (options, expected) in [
            (of_first(free().time_limit(Duration::ZERO)), StopReason::TimeLimit),
            (of_first(free().iteration_limit(1)), StopReason::IterationLimit),
            (free().cancel_flag(Arc::new(AtomicBool::new(is_last))), StopReason::Cancelled),
        ] {
            let answer = solve(&mut cluster, Kind::Bounded, &options).1;
            assert!(matches!(answer, Err(PartError::Stopped { reason, .. }) if reason == expected));
        }

        let (mut limit, mut brackets) = (1, 0);
        while let Err(error) = solve(&mut cluster, Kind::Bounded, &free().iteration_limit(limit)).1
        {
            let PartError::Stopped { objective, bound, .. } = error else { panic!("{error}") };
            if let Some((objective, bound)) = objective.zip(bound) {
                // The objective is maximised. Either side may be there already, but for rounding.
                assert!((objective - 1e-9 * optimum..bound + 1e-9 * optimum).contains(&optimum));
                brackets += 1;
            }
            limit += 2;
        }
        assert!(brackets > 0);

        let rough = solve(&mut cluster, Kind::Bounded, &of_first(free().gap(0.01))).1.unwrap();
        assert!(!rough.is_optimal() && rough.objective() <= optimum && optimum <= rough.bound());
        assert!(rough.bound() - rough.objective() <= 0.01 * optimum);
    });
}

#[test]
fn only_prices_and_linking_parts_travel_in_a_round() {
    on_ranks(&[2], |mut cluster| {
        let is_first = cluster.rank() == 0;
        // One block a rank, of a thousand variables, under one linking row.
        let (part, plan) = lp! {
            var 0 <= x[j in 0..1000] <= 1;
            maximize sum((j + cluster.rank()) * x[j] for j in 0..1000);
            own: sum(x[j] for j in 0..1000) <= 800;
            all: sum(j % 7 * x[j] for j in 0..1000) <= 2000;
        }
        .unwrap();
        cluster.solve_part(&part, [plan.all], &Options::default()).unwrap();
        let traffic = cluster.traffic();
        assert_eq!(traffic.rounds > 2, is_first);
        for bytes in [traffic.bytes_out, traffic.bytes_back] {
            assert!((16 * traffic.rounds..=64 * traffic.rounds).contains(&bytes), "{traffic:?}");
        }
    });
}

#[test]
fn parts_that_do_not_fit_fail_on_every_rank() {
    on_ranks(&[2], |mut cluster| {
        let odd = cluster.rank() == 1;
        let build = |constant: usize| {
            lp! { var x >= 0; minimize x; own: x <= 5; a: x + constant <= 9; b: x <= 9; }.unwrap()
        };
        let mut refused = |part: &Model, linking: &[_], options: &Options, why: &str| {
            let error = cluster.solve_part(part, linking.iter().copied(), options).unwrap_err();
            let message = error.to_string();
            assert!(message.starts_with("rank 1: ") && message.contains(why), "{message}");
        };
        let ((part, plan), options) = (build(0), Options::default());
        let either = |first, second| if odd { second } else { first };
        refused(&part, &[either(plan.a, plan.b)], &options, "`b` where rank 0 has `a`");
        refused(&part, &[plan.a, either(plan.b, plan.a)], &options, "1 linking constraint, but");
        refused(&part, &[either(plan.a, build(0).1.a)], &options, "another model");
        refused(&part, &[plan.a], &options.clone().canonical(odd), "need the whole model");

        let (shifted, other) = build(usize::from(odd));
        refused(&shifted, &[other.a], &options, "`a` has the bounds [-inf, 8.0], but [-inf, 9.0]");
        let (mut turned, mut stated) = (part.clone(), part.clone());
        if odd {
            turned.maximize(plan.x).unwrap();
            stated.set_blocks([(0, plan.own)]).unwrap();
        }
        refused(&turned, &[plan.a], &options, "the other sense");
        refused(&stated, &[plan.a], &options, "`b` is neither linking nor in a stated block");

        // None of this has put the ranks out of step.
        assert_eq!(
            cluster.solve_part(&stated, [plan.a, plan.b], &options).unwrap().objective(),
            0.0
        );
    });
}
