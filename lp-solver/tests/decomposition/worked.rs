//! Examples small enough to follow by hand.

use lp_solver::{Control, Outcome, Settings};

use crate::models::Model;
use crate::{INF, close, decompose};

fn solve(model: &Model) -> Outcome {
    decompose(model, &Settings::default(), &Control::default()).unwrap().outcome
}

fn assert_optimum(model: &Model, values: &[f64], objective: f64) {
    let Outcome::Optimal(point) = solve(model) else { panic!("not optimal") };
    assert!(point.values.iter().zip(values).all(|(a, b)| close(*a, *b)), "{:?}", point.values);
    assert!(close(model.problem.objective(&point.values), objective));
}

/// Two divisions with two products each share two resources.
fn two_divisions() -> Model {
    let rows = [
        (None, -INF, &[1.0, 1.0, 2.0, 0.0][..], 4.0),
        (None, -INF, &[0.0, 1.0, 1.0, 1.0], 3.0),
        (Some(0), -INF, &[2.0, 1.0, 0.0, 0.0], 4.0),
        (Some(0), -INF, &[1.0, 1.0, 0.0, 0.0], 2.0),
        (Some(1), -INF, &[0.0, 0.0, 1.0, 1.0], 2.0),
        (Some(1), -INF, &[0.0, 0.0, 3.0, 2.0], 5.0),
    ];
    Model::dense(&[-2.0, -3.0, -5.0, -4.0], &rows)
}

#[test]
fn two_divisions_reach_their_optimum() {
    assert_optimum(&two_divisions(), &[1.0; 4], -14.0);
}

#[test]
fn two_divisions_prove_a_bound_after_one_round() {
    // With the resources free, the first division earns 6 and the second 9.
    let control = Control { iteration_limit: Some(1), ..Control::default() };
    let run = decompose(&two_divisions(), &Settings::default(), &control).unwrap();
    let Outcome::Stopped { duals: Some(duals), bound, .. } = run.outcome else { panic!() };
    assert!(close(bound, -15.0) && duals[..2] == [0.0; 2], "{bound}, {duals:?}");
}

#[test]
fn a_ray_of_a_block_is_held_by_a_linking_row() {
    let rows = [
        (None, -INF, &[1.0, 1.0, 1.0][..], 10.0),
        (Some(0), -INF, &[1.0, -1.0, 0.0], 2.0),
        (Some(1), -INF, &[0.0, 0.0, 1.0], 4.0),
    ];
    assert_optimum(&Model::dense(&[-3.0, 0.0, -2.0], &rows), &[4.0, 2.0, 4.0], -20.0);
}

#[test]
fn rays_of_two_blocks_cancel_in_the_linking_row() {
    let rows = [
        (None, 0.0, &[1.0, -2.0][..], 0.0),
        (Some(0), 1.0, &[1.0, 0.0], INF),
        (Some(1), 1.0, &[0.0, 1.0], INF),
    ];
    let outcome = solve(&Model::dense(&[-1.0, 1.0], &rows));
    let Outcome::Unbounded { ray, .. } = outcome else { panic!("{outcome:?}") };
    assert!(ray[1] > 0.0 && close(ray[0], 2.0 * ray[1]));
}

#[test]
fn an_infeasible_block_is_its_own_proof() {
    let rows = [
        (None, -INF, &[1.0, 1.0, 1.0][..], 9.0),
        (Some(0), -INF, &[1.0, 0.0, 0.0], 1.0),
        (Some(1), 3.0, &[0.0, 1.0, 1.0], INF),
        (Some(1), -INF, &[0.0, 1.0, 2.0], 2.0),
    ];
    let outcome = solve(&Model::dense(&[1.0; 3], &rows));
    let Outcome::Infeasible { farkas } = outcome else { panic!("{outcome:?}") };
    assert!(farkas[..2] == [0.0; 2] && farkas[2] > 0.0 && farkas[3] < 0.0);
}

#[test]
fn feasible_blocks_can_fail_together() {
    let rows = [
        (None, -INF, &[1.0, 1.0][..], 3.0),
        (Some(0), 2.0, &[1.0, 0.0], INF),
        (Some(1), 2.0, &[0.0, 1.0], INF),
    ];
    let outcome = solve(&Model::dense(&[-1.0, 1.0], &rows));
    let Outcome::Infeasible { farkas } = outcome else { panic!("{outcome:?}") };
    assert!(farkas[0] < 0.0 && farkas[1] > 0.0 && farkas[2] > 0.0);
}

#[test]
fn independent_blocks_take_one_round() {
    let rows = [(Some(0), -INF, &[2.0, 0.0][..], 3.0), (Some(1), 1.0, &[0.0, 4.0], INF)];
    let model = Model::dense(&[-1.0, 1.0], &rows);
    assert_optimum(&model, &[1.5, 0.25], -1.25);
    assert_eq!(decompose(&model, &Settings::default(), &Control::default()).unwrap().iterations, 1);
}
