//! Every way to solve a problem gives evidence that holds, and so the same verdict.

use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::numerics::random::Random;
use lp_solver::{
    BasisUpdate, Control, Hints, Method, Outcome, Pricing, Settings, StopReason, solve,
};

use crate::{Verdict, models, solved, verdict};

const RULES: [Pricing; 7] = [
    Pricing::Auto,
    Pricing::Dantzig,
    Pricing::Partial,
    Pricing::Bland,
    Pricing::Devex,
    Pricing::SteepestEdge,
    Pricing::PositiveEdge,
];

#[test]
fn all_rules_and_updates_agree() {
    let (mut random, mut seen) = (Random::new(1), [0; 3]);
    for case in 0..1200 {
        let problem = models::any(&mut random, if case % 40 == 0 { 150 } else { 14 });
        let expected =
            solved(&problem, &mut Simplex::new(&problem, &Settings::default()), Algorithm::Auto);
        seen[match expected {
            Verdict::Optimal(_) => 0,
            Verdict::Infeasible => 1,
            Verdict::Unbounded => 2,
        }] += 1;
        for pricing in RULES {
            let update = [BasisUpdate::ForrestTomlin, BasisUpdate::ProductForm][random.below(2)];
            let settings =
                Settings { pricing, update, scaling: random.below(2) == 0, ..Settings::default() };
            for algorithm in [Algorithm::Primal, Algorithm::Dual] {
                let found = solved(&problem, &mut Simplex::new(&problem, &settings), algorithm);
                assert_eq!(found, expected, "case {case}, {algorithm:?}, {settings:?}");
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn degenerate_problems_end_under_every_rule() {
    let problem = models::partitioning(&mut Random::new(2), 60, 500);
    let expected =
        solved(&problem, &mut Simplex::new(&problem, &Settings::default()), Algorithm::Auto);
    for pricing in RULES {
        for method in [Method::Primal, Method::Dual] {
            let settings = Settings { method, pricing, ..Settings::default() };
            let run = solve(&problem, &settings, Hints::default(), &Control::default()).unwrap();
            assert_eq!(verdict(&problem, &run.outcome), expected);
            assert_eq!(run.method, method);
        }
    }
}

#[test]
fn sifting_agrees_with_the_whole_solve() {
    let mut random = Random::new(3);
    for case in 0..9 {
        let mut problem = models::partitioning(&mut random, 25, 4000);
        match case % 3 {
            1 => (problem.row_lower[0], problem.row_upper[0]) = (-1.0, -1.0),
            2 => drop(problem.add_column(-500.0, 0.0, models::INF, [(0, -1.0)])),
            _ => {}
        }
        let whole =
            solved(&problem, &mut Simplex::new(&problem, &Settings::default()), Algorithm::Dual);
        let settings = Settings { method: Method::Simplex, ..Settings::default() };
        let run = solve(&problem, &settings, Hints::default(), &Control::default()).unwrap();
        assert_eq!(verdict(&problem, &run.outcome), whole);
    }
}

#[test]
fn a_stopped_solve_gives_a_feasible_point_or_a_valid_bound() {
    let problem = models::partitioning(&mut Random::new(4), 40, 300);
    let mut whole = Simplex::new(&problem, &Settings::default());
    solved(&problem, &mut whole, Algorithm::Auto);
    let (mut points, mut bounds) = (0, 0);
    for method in [Method::Primal, Method::Dual] {
        for limit in 0.. {
            let control = Control { iteration_limit: Some(limit), ..Control::default() };
            let settings = Settings { method, ..Settings::default() };
            let run = solve(&problem, &settings, Hints::default(), &control).unwrap();
            let Outcome::Stopped { reason, values, bound, .. } = run.outcome else { break };
            assert_eq!((reason, run.iterations), (StopReason::IterationLimit, limit));
            assert!(bound <= whole.objective() + 1e-9);
            bounds += usize::from(bound.is_finite());
            if let Some(values) = values {
                assert_eq!(lp_solver::certify::verify::feasible(&problem, &values), Ok(()));
                points += 1;
            }
        }
    }
    assert!(points > 0 && bounds > 0, "{points} points, {bounds} bounds");
}
