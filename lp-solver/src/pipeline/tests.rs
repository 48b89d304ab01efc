//! Hand-overs and retries.

use super::*;
use crate::prepare::structure::{Route, route};
use crate::{Flaw, Remedy, Setback};

/// Solves by `route`, whatever the router would choose.
fn follow(
    route: Route,
    problem: &Problem,
    settings: &Settings,
    control: &Control,
) -> Result<Run, Failure> {
    let (mut job, ..) = Job::new(problem, settings, Hints::default(), control)?;
    let (choice, plan) = job.follow(route);
    job.solve(choice, plan, Extension::None)
}

#[test]
fn each_retry_records_why_it_was_taken() {
    // The window fits in decimal, and is missed by 1.4e-7 in binary.
    let mut problem = Problem::default();
    problem.add_row(27.9, f64::INFINITY);
    problem.add_column(-1.0, 1_700_000_001.4, 1_700_000_051.4, [(0, -1.0)]);
    problem.add_column(1.0, 1_700_000_000.0, 1_700_000_029.3, [(0, 1.0)]);
    let settings = Settings { presolve: false, ..Settings::default() };
    let run = solve(&problem, &settings, Hints::default(), &Control::default()).unwrap();
    let steps: Vec<_> = run.reason.follow_ups.iter().map(|it| (it.remedy, &it.setback)).collect();
    assert!(
        matches!(
            steps[..],
            [
                (Remedy::TighterTolerances, Setback::Flawed(Flaw::OpenProof(_))),
                (Remedy::ShiftedOrigin, Setback::Flawed(Flaw::OpenProof(_))),
                (Remedy::ExactArithmetic, Setback::Doubtful(_)),
            ]
        ),
        "{steps:?}"
    );
    assert_eq!(run.exact_objective, Some(27.9));
}

#[test]
fn the_simplex_takes_over_from_a_slow_decomposition_and_says_so() {
    // Two shops, each able to make two units, share material for three.
    let mut problem = Problem::default();
    let shared = problem.add_row(f64::NEG_INFINITY, 3.0);
    for profit in [5.0, 4.0] {
        let own = problem.add_row(f64::NEG_INFINITY, 2.0);
        problem.add_column(-profit, 0.0, f64::INFINITY, [(shared, 1.0), (own, 1.0)]);
    }
    let blocks =
        crate::prepare::structure::blocks_from_rows(&problem, vec![None, Some(0), Some(1)]).ok();
    for (work_budget, method_stays) in [(0, false), (u64::MAX, true)] {
        let planned = route(&problem, Hints::default());
        let route = Route { blocks: blocks.clone(), decompose: true, work_budget, ..planned };
        let run = follow(route, &problem, &Settings::default(), &Control::default()).unwrap();
        assert_eq!(run.method == Method::DantzigWolfe, method_stays);
        assert_eq!(
            run.reason.to_string().contains("the simplex took over after 1 round"),
            !method_stays
        );
        assert!((problem.objective(run.outcome.values().unwrap()) + 14.0).abs() < 1e-9);
    }
}

#[test]
fn a_late_hand_over_saves_the_simplex_most_pivots() {
    // 1,500 shops of four products share material, and an overhead that a row fixes.
    let mut random = crate::numerics::random::Random::new(1);
    let mut problem = Problem::default();
    let shared = [0; 4].map(|_| problem.add_row(f64::NEG_INFINITY, 1500.0));
    for _ in 0..1500 {
        let own = [0; 4].map(|_| problem.add_row(f64::NEG_INFINITY, 9.0));
        for material in shared {
            let entries = own.iter().chain([&material]).map(|&row| (row, 0.2 + random.unit()));
            let entries: Vec<_> = entries.collect();
            problem.add_column(-1.0 - random.unit(), 0.0, f64::INFINITY, entries);
        }
    }
    problem.add_row(1.0, 1.0);
    problem.add_column(1.0, 0.0, f64::INFINITY, (0..problem.rows()).map(|row| (row, 1.0)));

    let (settings, control) = (Settings::default(), Control::default());
    let cold = solve(
        &problem,
        &Settings { method: Method::Simplex, ..settings.clone() },
        Hints::default(),
        &control,
    )
    .unwrap();
    let objective = |run: &Run| problem.objective(run.outcome.values().unwrap());
    let planned = route(&problem, Hints::default());
    assert!(planned.loosened.is_some(), "{}", planned.reason);
    let within = |work_budget| {
        let route = Route { work_budget, ..planned.clone() };
        let run = follow(route, &problem, &settings, &control).unwrap();
        assert!((objective(&run) / objective(&cold) - 1.0).abs() < 1e-8);
        run
    };
    let budgets = std::iter::successors(Some(1 << 24), |budget| Some(budget * 4 / 5));
    let late = budgets.map(within).find(|run| run.method != Method::DantzigWolfe).unwrap();
    assert!(late.reason.to_string().ends_with("of slow progress"), "{}", late.reason);
    assert!(4 * late.iterations < cold.iterations, "{} pivots", late.iterations);
    let early = within(0).reason.to_string();
    // With no budget, it pauses while it samples the blocks for its first duals.
    assert!(early.ends_with("after 0 rounds of slow progress"), "{early}");
}

#[test]
fn every_outcome_of_the_dual_is_restored_with_its_proof() {
    use crate::methods::whole::SimplexVariant;
    let (settings, control) = (Settings::default(), Control::default());
    let mut seen = [0; 3];
    for seed in 0..3000 {
        let mut problem = crate::prepare::presolve::tests::generate::problem(seed);
        if seed % 5 == 0 && problem.column_lower[0] == f64::NEG_INFINITY {
            problem.column_lower[0] = -2e6;
        }
        let (mut job, ..) = Job::new(&problem, &settings, Hints::default(), &control).unwrap();
        let (of_row, of_column) = (vec![None; problem.rows()], vec![None; problem.columns()]);
        let blocks = Blocks { count: 0, of_row, of_column };
        job.benders_plan(crate::prepare::structure::Stages { blocks, linking_rows: Vec::new() });
        let attempt = |preparation, start| {
            let plan = Plan { preparation, ..Plan::simplex(SimplexVariant::AUTO, start) };
            match job.attempt(&plan, &control, &mut Extension::None).unwrap() {
                Attempt::Finished { run, verdict } => verdict.map(|_| run).unwrap(),
                Attempt::Paused { .. } => unreachable!("there is no limit"),
            }
        };
        let outcome = attempt(Preparation::Dualize, Start::Cold).outcome;
        match &outcome {
            Outcome::Optimal(point) => {
                seen[0] += 1;
                assert!(point.basis.is_some() || seed % 5 == 0, "seed {seed}");
                if point.basis.is_some() {
                    let again = attempt(Preparation::None, Start::after(&outcome));
                    assert_eq!(again.iterations, 0, "seed {seed}");
                }
            }
            Outcome::Infeasible { .. } => seen[1] += 1,
            _ => seen[2] += 1,
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}
