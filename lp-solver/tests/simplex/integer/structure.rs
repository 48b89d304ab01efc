//! Symmetry and independent parts, against a plain search that knows of neither.

use lp_solver::integer::Request;
use lp_solver::{Method, Settings};

use super::models::{self, Dice, Model, knapsacks};
use super::random::{agrees, for_seeds, plain_optimum};
use super::{checked, is_near, optimum};

/// The optimum by branch-and-cut within so many `nodes`.
#[track_caller]
fn within(nodes: u64, model: &Model) -> f64 {
    let request = Request { node_limit: Some(nodes), ..Request::new(&model.integer) };
    let settings = Settings { method: Method::BranchAndCut, ..Settings::default() };
    optimum(&model.problem, &checked(&model.problem, request, &settings))
}

#[test]
fn symmetric_programs_agree_with_a_plain_search() {
    let mut feasible = 0;
    for_seeds(0..600, |seed| {
        let model = models::symmetric(seed);
        let (expected, point) = plain_optimum(&model);
        feasible += u32::from(point.is_some());
        agrees(&model.problem, &model.integer, expected, point.as_deref());
    });
    assert!(feasible > 300, "{feasible}");
}

#[test]
fn identical_machines_do_not_multiply_the_tree() {
    // Of thirteen jobs on six machines, some machine has three, and no three are shorter than these.
    let (lengths, machines) = ((0..13).map(|job| f64::from(100 + job)), 6);
    let mut model = Model::default();
    let end = model.column(1.0, 0.0, f64::INFINITY, false);
    let mut loads = vec![vec![(end, -1.0)]; machines];
    for length in lengths {
        let places: Vec<_> =
            (0..machines).map(|_| (model.column(0.0, 0.0, 1.0, true), 1.0)).collect();
        loads.iter_mut().zip(&places).for_each(|(load, place)| load.push((place.0, length)));
        model.row(1.0, places, 1.0);
    }
    loads.into_iter().for_each(|load| model.row(f64::NEG_INFINITY, load, 0.0));
    assert!(is_near(within(100_000, &model), 303.0));
}

#[test]
fn independent_parts_agree_with_the_sum_of_their_optima() {
    for_seeds(0..40, |seed| {
        let (mut whole, mut expected, mut point) = (Model::default(), 0.0, Vec::new());
        for part in (0..3).map(|at| models::medium(7 * seed + at)) {
            let (value, values) = plain_optimum(&part);
            whole.append(&part);
            expected += value;
            point.extend(values.into_iter().flatten());
        }
        let request = Request {
            known_optimum: expected.is_finite().then_some(&point[..]),
            ..Request::new(&whole.integer)
        };
        let found = checked(&whole.problem, request, &Settings::default());
        assert!(is_near(optimum(&whole.problem, &found), expected));
        assert!(found.bound <= expected + 1e-9 * (1.0 + expected.abs()));
    });
}

#[test]
fn twenty_parts_need_no_larger_tree_than_one() {
    let (mut whole, mut expected) = (Model::default(), 0.0);
    for part in (0..20).map(|seed| knapsacks(&mut Dice::new(seed), 20, 3)) {
        whole.append(&part);
        expected += plain_optimum(&part).0;
    }
    assert!(is_near(within(1000, &whole), expected));
}

#[test]
fn parts_whose_objectives_cancel_are_solved_to_the_gap_of_the_whole() {
    let mut whole = Model::default();
    for mut part in (0..2).map(|seed| knapsacks(&mut Dice::new(seed), 12, 2)) {
        part.problem.cost.iter_mut().for_each(|cost| *cost *= 1e3);
        whole.problem.offset -= plain_optimum(&part).0;
        whole.append(&part);
    }
    assert!(is_near(within(100_000, &whole), 0.0));
}
