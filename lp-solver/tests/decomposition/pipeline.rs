//! Decomposition inside the verified solve.

use lp_solver::{Control, Failure, Hints, Method, Outcome, Run, Settings, solve};

use crate::models::Model;
use crate::{INF, close, value, whole_value};

fn forced() -> Settings {
    Settings { method: Method::DantzigWolfe, ..Settings::default() }
}

fn run(model: &Model, settings: &Settings, hints: Hints<'_>) -> Run {
    solve(&model.problem, settings, hints, &Control::default()).unwrap()
}

#[test]
fn blocks_are_detected_or_taken_as_stated() {
    let model = Model::workshops(30, 6.0, true, 1);
    let stated = Hints { blocks: Some(&model.blocks), ..Hints::default() };
    for (hints, origin) in [(Hints::default(), "detected"), (stated, "stated")] {
        let run = run(&model, &forced(), hints);
        assert_eq!(run.method, Method::DantzigWolfe);
        assert!(
            run.reason.to_string().contains(&format!("30 {origin} blocks under 3 linking rows"))
        );
        assert!(close(value(&model.problem, &run.outcome), whole_value(&model.problem)));
    }
}

#[test]
fn a_forced_decomposition_without_blocks_fails() {
    let model = Model::dense(&[-1.0, -1.0], &[(None, -INF, &[1.0, 2.0], 3.0)]);
    let result = solve(&model.problem, &forced(), Hints::default(), &Control::default());
    assert!(matches!(result, Err(Failure::NotApplicable(why)) if why.contains("needs blocks")));
}

#[test]
fn the_crossover_gives_a_basis_that_is_optimal_as_it_stands() {
    let model = Model::workshops(200, 6.0, true, 2);
    for gap in [0.0, 0.05] {
        let crossed = run(&model, &Settings { crossover: true, gap, ..forced() }, Hints::default());
        assert_eq!(crossed.method, Method::DantzigWolfe);
        let Outcome::Optimal(point) = &crossed.outcome else { panic!("{:?}", crossed.outcome) };
        let costs = crossed.decomposition.as_ref().unwrap().uses.iter().map(|part| part.cost);
        assert!(close(costs.sum(), whole_value(&model.problem)));

        let hints = Hints { basis: Some(point.basis.as_ref().unwrap()), ..Hints::default() };
        let warm = run(&model, &Settings::default(), hints);
        assert!(warm.method != Method::DantzigWolfe && warm.iterations == 0, "{}", warm.reason);
    }
}

#[test]
fn many_blocks_are_decomposed_unasked_on_any_number_of_threads() {
    let model = Model::workshops(3000, 6.0, true, 4);
    let [one, all] = [Some(1), None]
        .map(|threads| run(&model, &Settings { threads, ..Settings::default() }, Hints::default()));
    assert_eq!(one.method, Method::DantzigWolfe, "{}", one.reason);
    assert!(one == all);
}
