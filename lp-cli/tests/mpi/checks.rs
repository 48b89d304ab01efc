//! The distributed verification refuses what only the sum over the ranks shows to be wrong.

use lp_solver::cluster::World;
use lp_solver::prepare::structure::blocks_under;
use lp_solver::{Outcome, Point, Problem};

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
        assert_eq!(totals.activities, [(0, 3.0)]);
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
