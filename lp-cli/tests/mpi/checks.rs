//! The distributed verification refuses what only the sum over the ranks shows to be wrong.

use lp_solver::cluster::World;
use lp_solver::prepare::structure::blocks_under;
use lp_solver::{Outcome, Point, Problem, StopReason};

use crate::job::{as_ranks, assert_close};

const INFINITY: f64 = f64::INFINITY;

/// Minimises `cost * x` for `x >= 0`, with `entry * x` in a linking row and `x` in an own row.
fn part(cost: f64, entry: f64, [lower, upper]: [f64; 2], most: f64) -> Problem {
    let mut part = Problem::default();
    let rows = [part.add_row(lower, upper), part.add_row(-INFINITY, most)];
    part.add_column(cost, 0.0, INFINITY, rows.into_iter().zip([entry, 1.0]));
    part
}

#[test]
fn false_claims_are_refused_on_every_rank() {
    as_ranks(&[2], || {
        let world = World::join().unwrap();
        let own = |pair: [f64; 2]| pair[world.rank()];
        let check = |part: &Problem, outcome| {
            let checked = world.check(part, &blocks_under(part, &[true, false]), &outcome);
            checked.map_err(|failure| failure.to_string())
        };
        let refused = |part: &Problem, outcome, why: &str| {
            let message = check(part, outcome).unwrap_err();
            assert!(message.contains(why), "{message}");
        };

        // The best of 2 x0 + x1, with x0 + x1 <= 3 and each at most 2, is at (2, 1).
        let shared = part(own([-2.0, -1.0]), 1.0, [-INFINITY, 3.0], 2.0);
        let point = |x, linking, y| Point {
            values: vec![own(x)],
            duals: vec![own(linking), own(y)],
            basis: None,
        };
        let optimal = |x, linking, y| Outcome::Optimal(point(x, linking, y));
        let totals = check(&shared, optimal([2.0, 1.0], [-1.0; 2], [-1.0, 0.0])).unwrap();
        assert_close(totals.objective.unwrap(), -5.0);
        assert_eq!(totals.activities, [(lp_solver::RowIndex(0), 3.0)]);
        refused(&shared, optimal([2.0, 2.0], [-1.0; 2], [-1.0, 0.0]), "row 0 is outside");
        refused(&shared, optimal([0.0, 3.0], [-1.0; 2], [-1.0, 0.0]), "rank 1: row 1 is outside");
        refused(&shared, optimal([2.0, 0.5], [-1.0; 2], [-1.0, 0.0]), "duality gap");
        refused(&shared, optimal([2.0, 1.0], [-1.0; 2], [0.0, 0.0]), "wrong sign");
        refused(&shared, optimal([2.0, 1.0], [-1.0, -9.0], [-1.0, 0.0]), "rank 1");
        let within =
            |bound| Outcome::WithinGap { point: point([2.0, 0.5], [-1.0; 2], [-1.0, 0.0]), bound };
        check(&shared, within(-5.0)).unwrap();
        refused(&shared, within(-4.9), "duality gap");

        // Each rank alone falls short of 3, and both of 5.
        let proof = || Outcome::Infeasible { farkas: vec![1.0, -1.0] };
        check(&part(0.0, 1.0, [5.0, INFINITY], 2.0), proof()).unwrap();
        refused(&part(0.0, 1.0, [3.0, INFINITY], 2.0), proof(), "does not close");

        // With x0 <= x1, a ray needs both ranks, and improves only if rank 1 pays less than 0 earns.
        let tied = |cost| part(own([-2.0, cost]), own([1.0, -1.0]), [-INFINITY, 0.0], INFINITY);
        let ray = |steps| Outcome::Unbounded { values: vec![0.0], ray: vec![own(steps)] };
        check(&tied(1.0), ray([1.0, 1.0])).unwrap();
        refused(&tied(1.0), ray([1.0, 0.5]), "row 0 is outside");
        refused(&tied(3.0), ray([1.0, 1.0]), "does not improve");
    });
}

#[test]
fn large_terms_on_different_ranks_hide_nothing() {
    const EPOCH: f64 = 1.7e12;
    as_ranks(&[2], || {
        let world = World::join().unwrap();
        let own = |pair: [f64; 2]| pair[world.rank()];
        // Rank 0 has a start from 8 to 59, and rank 1 a finish from 0 to 23. Their distance, which
        // is minimised, is at least `length`.
        let check = |length: f64, outcome| {
            let (mut part, sign) = (Problem::default(), own([-1.0, 1.0]));
            part.add_row(length, INFINITY);
            part.add_column(sign, EPOCH + own([8.0, 0.0]), EPOCH + own([59.0, 23.0]), [(0, sign)]);
            let checked = world.check(&part, &blocks_under(&part, &[true]), &outcome);
            checked.map(|totals| totals.objective).map_err(|failure| failure.to_string())
        };
        let refused = |length, outcome, why: &str| {
            let message = check(length, outcome).unwrap_err();
            assert!(message.contains(why), "{message}");
        };
        let values = vec![EPOCH + own([8.0, 23.0])];
        let optimal =
            || Outcome::Optimal(Point { values: values.clone(), duals: vec![1.0], basis: None });
        assert_eq!(check(15.0, optimal()), Ok(Some(15.0)));
        refused(16.0, optimal(), "row 0 is outside its bounds by 1e0");
        refused(14.0, optimal(), "the duality gap is 1e0");

        let proof = || Outcome::Infeasible { farkas: vec![1.0] };
        assert_eq!(check(16.0, proof()), Ok(None));
        refused(15.0, proof(), "does not close");

        // A dual of a half proves 5 + (0 - 59) / 2, less what rounding could explain.
        let reason = StopReason::TimeLimit;
        let stop = |duals, bound| Outcome::Stopped { reason, values: None, duals, bound };
        assert_eq!(check(10.0, stop(Some(vec![0.5]), -24.6)), Ok(None));
        refused(10.0, stop(Some(vec![0.5]), -24.4), "duality gap");
        refused(10.0, stop(None, -1e9), "duality gap");
    });
}

#[test]
fn a_part_alone_bounds_no_column_and_settles_no_doubt() {
    as_ranks(&[2], || {
        let world = World::join().unwrap();
        let own = |pair: [f64; 2]| pair[world.rank()];
        let check = |part: &Problem, outcome| {
            world
                .check(part, &blocks_under(part, &[true, false]), &outcome)
                .unwrap_err()
                .to_string()
        };
        // Rank 0's terms alone would keep x0 below 3, but x1 lets it grow without end.
        let tied =
            |gain: f64| part(own([-gain, 0.0]), own([1.0, -1.0]), [-INFINITY, 3.0], INFINITY);
        let (reason, duals) = (StopReason::TimeLimit, Some(vec![0.0; 2]));
        let stop = Outcome::Stopped { reason, values: None, duals, bound: -4.0 };
        assert!(check(&tied(1.0), stop).contains("duality gap"));

        let origin = Point { values: vec![0.0], duals: vec![0.0; 2], basis: None };
        assert!(check(&tied(1e-9), Outcome::Optimal(origin)).contains("below the tolerances"));
    });
}
