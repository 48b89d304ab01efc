//! Each check fails on an answer that is wrong in the way it looks for.

use super::*;
use crate::{Doubt, StopReason};

const INFINITY: f64 = f64::INFINITY;
const EPOCH: f64 = 1.7e12;

/// Minimise `finish - start >= length`, in a window of 15 milliseconds.
fn window(length: f64) -> Problem {
    let mut problem = Problem::default();
    problem.add_row(length, INFINITY);
    problem.add_column(-1.0, EPOCH + 8.0, EPOCH + 59.0, [(0, -1.0)]);
    problem.add_column(1.0, EPOCH, EPOCH + 23.0, [(0, 1.0)]);
    problem
}

fn optimum(values: &[f64], duals: &[f64]) -> Outcome {
    Outcome::Optimal(Point { values: values.into(), duals: duals.into(), basis: None })
}

#[test]
fn large_terms_do_not_hide_a_violation() {
    let ends = [EPOCH + 8.0, EPOCH + 23.0];
    assert_eq!(feasible(&window(15.0), &ends), Ok(()));
    assert_eq!(feasible(&window(16.0), &ends), Err(Flaw::Row(0, 1.0)));
    assert_eq!(feasible(&window(1.0), &[EPOCH + 7.0, ends[1]]), Err(Flaw::Column(0, 1.0)));
}

#[test]
fn large_terms_do_not_hide_a_gap() {
    let ends = [EPOCH + 8.0, EPOCH + 23.0];
    assert_eq!(optimal(&window(15.0), &ends, &[1.0]), Ok(()));
    assert_eq!(optimal(&window(14.0), &ends, &[1.0]), Err(Flaw::Gap(1.0)));
}

#[test]
fn large_terms_do_not_hide_a_reduced_cost() {
    let mut problem = Problem::default();
    let rows = [problem.add_row(0.0, INFINITY), problem.add_row(0.0, INFINITY)];
    problem.add_column(0.0, -INFINITY, INFINITY, [(rows[0], 2e7), (rows[1], -2e7 - 1.0)]);
    assert_eq!(optimal(&problem, &[0.0], &[1.0, 1.0]), Err(Flaw::ReducedCostSign(0, 1.0)));
}

#[test]
fn a_proof_of_infeasibility_needs_more_than_rounding() {
    assert_eq!(infeasible(&window(16.0), &[1.0]), Ok(()));
    assert!(matches!(infeasible(&window(15.001), &[1.0]), Err(Flaw::OpenProof(_))));

    // Two rows that differ in the twelfth digit meet somewhere.
    let mut crossing = Problem::default();
    let rows = [crossing.add_row(1.0, INFINITY), crossing.add_row(-INFINITY, 0.0)];
    crossing.add_column(0.0, -INFINITY, INFINITY, [(rows[0], 1e12 + 1.0), (rows[1], 1e12)]);
    assert_eq!(infeasible(&crossing, &[1.0, -1.0]), Err(Flaw::ReducedCostSign(0, -1.0)));
}

#[test]
fn large_terms_do_not_hide_the_end_of_a_ray() {
    let mut problem = Problem::default();
    problem.add_row(-INFINITY, 0.0);
    problem.add_column(-1.0, 0.0, INFINITY, [(0, 1e12 + 1.0)]);
    problem.add_column(0.0, 0.0, INFINITY, [(0, -1e12)]);
    assert_eq!(improving_ray(&problem, &[1.0, 2.0]), Ok(()));
    assert_eq!(improving_ray(&problem, &[1.0, 1.0]), Err(Flaw::Row(0, 1.0)));
}

#[test]
fn a_stop_keeps_only_what_it_can_prove() {
    let problem = window(10.0);
    let (reason, values) = (StopReason::TimeLimit, Some(vec![EPOCH + 8.0; 2]));
    for (duals, proven) in [(None, -INFINITY), (Some(vec![1.0]), 10.0)] {
        let mut stop = Outcome::Stopped { reason, values: None, duals, bound: 12.0 };
        assert!(matches!(outcome(&problem, &stop), Err(Flaw::Gap(_))));
        keep_proven(&problem, &mut stop);
        assert_eq!(outcome(&problem, &stop), Ok(()));
        assert!(matches!(stop, Outcome::Stopped { bound, .. } if bound == proven));
    }
    let mut stop = Outcome::stopped(reason, values);
    keep_proven(&problem, &mut stop);
    assert_eq!(stop, Outcome::stopped(reason, None));
}

#[test]
fn doubt_rises_with_what_the_check_forgives() {
    let at_least = |lower: f64, entry: f64| {
        let mut problem = Problem::default();
        problem.add_row(lower, INFINITY);
        problem.add_column(entry, 0.0, INFINITY, [(0, entry)]);
        problem
    };
    for (problem, value, expected) in [
        (at_least(1.0, 1.0), 1.0, Doubt::None),
        (at_least(1.0, 1.0), 1.0 - 1e-10, Doubt::Slight),
        (at_least(1e12, 1e12), 1.0, Doubt::LargeTerms),
        (at_least(1e-9, 1e-9), 0.5, Doubt::Serious),
    ] {
        let answer = optimum(&[value], &[1.0]);
        assert_eq!((outcome(&problem, &answer), doubt(&problem, &answer)), (Ok(()), expected));
    }
}

#[test]
fn the_parallel_check_refuses_and_doubts_as_the_plain_one_does() {
    let (threads, mut verdicts) = (crate::numerics::threads::Threads::exactly(Some(2)), Vec::new());
    for scale in [1.0, 1e12, 1e-9] {
        let mut problem = Problem::default();
        problem.add_row(scale, INFINITY);
        problem.add_column(scale, 0.0, INFINITY, [(0, scale)]);
        for values in [&[1.0][..], &[1.0 - 1e-10], &[0.5], &[2.0], &[f64::NAN], &[]] {
            for duals in [&[1.0][..], &[1.0 + 1e-8], &[-1.0]] {
                let mut answer = optimum(values, duals);
                let verdict = crate::certify::check_in_parallel(&problem, &mut answer, &threads);
                assert_eq!(verdict, crate::certify::check(&problem, &mut answer));
                verdicts.push(verdict.map(|it| it.doubt));
            }
        }
    }
    let expected =
        [Ok(Doubt::None), Ok(Doubt::Serious), Err(Flaw::Row(0, 0.5)), Err(Flaw::Malformed)];
    assert!(expected.iter().all(|it| verdicts.contains(it)));
}
