//! Vector space decomposition, IPS and MMCC.

use lp_solver::Summary;
use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::{Candidate, Descent, DescentStep, Subspace};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Hints, Outcome, Problem, Settings, StopReason};

use crate::{Endings, assert_near, optimum, problems, trace};

fn assert_strictly_improving(steps: &[DescentStep]) {
    assert!(steps.iter().all(|step| step.mean < 0.0 && step.length > 0.0), "{steps:?}");
    assert!(steps.is_sorted_by(|a, b| b.objective < a.objective), "{steps:?}");
}

fn summary(problem: &Problem, subspace: Subspace<'_>) -> Summary {
    let settings = Settings { scaling: false, ..Settings::default() };
    let mut method = Descent::new(problem, subspace, &settings, None);
    let run = method.run(u64::MAX, &Control::default()).unwrap().unwrap();
    verify::outcome(problem, &run.outcome).unwrap();
    method.summary()
}

fn assert_means_never_fall(steps: &[DescentStep]) {
    assert!(steps.is_sorted_by(|a, b| b.mean >= a.mean - 1e-8), "{steps:?}");
}

/// Runs `check` on many problems of a family, which must end in every way and take real steps.
fn for_many(
    mut family: impl FnMut(&mut Random) -> Problem,
    mut check: impl FnMut(&Problem) -> (lp_solver::Run, Vec<DescentStep>),
) {
    let (mut endings, mut steps) = (Endings::default(), 0);
    for seed in 0..400 {
        let (run, taken) = check(&family(&mut Random::new(seed)));
        endings.count(&run);
        steps += taken.len();
    }
    endings.assert_all_seen();
    assert!(steps > 100, "only {steps} steps were taken");
}

#[test]
fn every_step_of_ips_improves() {
    for_many(problems::general, |problem| {
        let (run, steps) = trace(problem, Subspace::Interior, Hints::default());
        assert_strictly_improving(&steps);
        (run, steps)
    });
}

#[test]
fn every_step_of_mmcc_improves_and_the_mean_never_falls() {
    for_many(problems::general, |problem| {
        let (run, steps) = trace(problem, Subspace::Empty, Hints::default());
        assert_strictly_improving(&steps);
        assert_means_never_fall(&steps);
        (run, steps)
    });
}

#[test]
fn mmcc_searches_the_graph_of_a_network_in_disguise() {
    let disguised = |random: &mut Random| problems::network(random, &[1.0, -2.0, 0.5, 3.0]);
    for_many(disguised, |problem| {
        let (run, steps) = trace(problem, Subspace::Empty, Hints::default());
        assert!(
            steps.is_empty()
                || summary(problem, Subspace::Empty) == Summary::Mmcc { on_graph: true }
        );
        assert_strictly_improving(&steps);
        assert_means_never_fall(&steps);
        (run, steps)
    });
}

#[test]
fn the_cycle_search_finds_the_same_least_mean_as_the_pricing_lp() {
    for_many(
        |random| problems::network(random, &[1.0]),
        |problem| {
            let (run, on_graph) = trace(problem, Subspace::Empty, Hints::default());
            let (_, by_lp) = trace(problem, Subspace::Rule(&mut |_| false), Hints::default());
            if let (Some(on_graph), Some(by_lp)) = (on_graph.first(), by_lp.first()) {
                assert_near(on_graph.mean, by_lp.mean);
            }
            (run, on_graph)
        },
    );
}

#[test]
fn the_basis_rule_keeps_a_basis_and_takes_degenerate_steps() {
    let mut degenerate = 0;
    for_many(problems::general, |problem| {
        let mut chosen = 0;
        let rule = &mut |candidate: Candidate| {
            chosen += usize::from(candidate.basic);
            if candidate.variable == lp_solver::RowIndex(problem.rows() - 1).into() {
                assert_eq!(std::mem::take(&mut chosen), problem.rows());
            }
            candidate.basic
        };
        let (run, steps) = trace(problem, Subspace::Rule(rule), Hints::default());
        degenerate += run.degenerate_iterations;
        (run, steps)
    });
    assert!(degenerate > 0);
}

#[test]
fn a_rule_that_chooses_everything_ends_with_a_proof() {
    for seed in 0..40 {
        let problem = problems::general(&mut Random::new(seed));
        trace(&problem, Subspace::Rule(&mut |_| true), Hints::default());
    }
}

#[test]
fn a_rule_that_gets_nowhere_gives_way_to_ips() {
    let (mut coin, mut overruled) = (Random::new(7), 0);
    for seed in 0..30 {
        let problem = problems::general(&mut Random::new(seed));
        let rule = &mut |_| coin.below(3) == 0;
        let summary = summary(&problem, Subspace::Rule(rule));
        overruled += usize::from(matches!(summary, Summary::RuleAbandoned { .. }));
    }
    assert!((1..30).contains(&overruled), "{overruled} of 30 were overruled");
}

#[test]
fn ips_solves_reduced_problems_with_fewer_rows() {
    let problem = problems::pairings(&mut Random::new(1), 20, 15);
    let mut method = Descent::new(&problem, Subspace::Interior, &Settings::default(), None);
    let run = method.run(u64::MAX, &Control::default()).unwrap().unwrap();
    let effort = method.effort();
    verify::outcome(&problem, &run.outcome).unwrap();
    assert!(optimum(&problem, &run).is_finite() && run.iterations > 0);
    assert!(2 * effort.mean_rows().unwrap() < problem.rows(), "{effort:?}");
}

#[test]
fn a_limit_leaves_a_feasible_point() {
    let problem = problems::pairings(&mut Random::new(1), 20, 15);
    let control = Control { iteration_limit: Some(1), ..Control::default() };
    for subspace in [Subspace::Interior, Subspace::Empty] {
        let mut method = Descent::new(&problem, subspace, &Settings::default(), None);
        let run = method.run(u64::MAX, &control).unwrap().unwrap();
        let Outcome::Stopped { reason: StopReason::IterationLimit, values: Some(values), .. } =
            run.outcome
        else {
            panic!("{:?} did not stop with a point", run.method);
        };
        verify::feasible(&problem, &values).unwrap();
        assert_eq!(run.iterations, 1);
    }
}

#[test]
fn pausing_after_every_step_changes_nothing() {
    let problem = problems::pairings(&mut Random::new(1), 12, 8);
    let (settings, control) = (Settings::default(), Control::default());
    for subspace in [|| Subspace::Interior, || Subspace::Empty] {
        let whole = Descent::new(&problem, subspace(), &settings, None).run(u64::MAX, &control);
        let mut method = Descent::new(&problem, subspace(), &settings, None);
        let mut results = std::iter::repeat_with(|| method.run(method.work(), &control).unwrap());
        assert_eq!([results.next(), results.next()], [Some(None), Some(None)]);
        assert_eq!(results.flatten().next(), whole.unwrap());
    }
}
