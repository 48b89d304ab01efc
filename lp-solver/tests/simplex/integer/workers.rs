//! A tree that several workers share. Here they do so at once, and in short rounds.

use lp_solver::integer::{IntegerRun, Request};
use lp_solver::{Method, Outcome, Settings, StopReason};

use super::models::{Dice, Model, knapsacks};
use super::random::{completed, for_seeds, plain_optimum};
use super::{checked, is_near, optimum};

fn shared(model: &Model, request: Request<'_>, threads: usize) -> IntegerRun {
    let settings =
        Settings { method: Method::BranchAndCut, threads: Some(threads), ..Settings::default() };
    checked(&model.problem, Request { workers_from: Some(100_000), ..request }, &settings)
}

fn hard() -> Model {
    let model = knapsacks(&mut Dice::new(4), 40, 5);
    Model { integer: vec![true; model.integer.len()], ..model }
}

#[test]
fn workers_agree_with_a_plain_search_and_keep_the_known_optimum() {
    let mut differences = 0;
    for_seeds(0..30, |seed| {
        let model = knapsacks(&mut Dice::new(seed), 26, 4);
        let (expected, point) = plain_optimum(&model);
        let known = point.map(|it| completed(&model.problem, &model.integer, &it));
        let request = Request { known_optimum: known.as_deref(), ..Request::new(&model.integer) };
        let found = shared(&model, request, 2);
        assert!(is_near(optimum(&model.problem, &found), expected));
        assert!(found.bound <= expected + 1e-9 * expected.abs());
        let alone = checked(&model.problem, request, &Settings::default());
        differences += u32::from(found.nodes != alone.nodes);
    });
    assert!(differences > 10, "only {differences} trees were shared");
}

#[test]
fn the_answer_and_the_counts_are_the_same_on_any_number_of_threads() {
    let model = hard();
    for memory_budget in [0, 20_000, usize::MAX] {
        let request = Request { memory_budget, ..Request::new(&model.integer) };
        let alone = shared(&model, request, 1);
        assert!(alone.nodes > 100 && alone == shared(&model, request, 2), "{}", alone.nodes);
    }
}

#[test]
fn a_node_limit_is_met_exactly_with_a_true_bound() {
    let model = hard();
    let request = Request::new(&model.integer);
    let value = optimum(&model.problem, &checked(&model.problem, request, &Settings::default()));
    for limit in [25, 38, 61] {
        let found = shared(&model, Request { node_limit: Some(limit), ..request }, 2);
        let Outcome::Stopped { reason, bound, .. } = found.run.outcome else { panic!("{found:?}") };
        assert_eq!((reason, found.nodes), (StopReason::NodeLimit, limit));
        assert!(1.1 * value < bound && bound < value);
    }
}
