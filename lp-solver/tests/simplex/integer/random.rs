//! Random programs. `INTEGER_SEEDS=0..200000` runs other seeds than the sample.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lp_solver::certify::exact::{self, Answer, Ending};
use lp_solver::integer::{Request, fix_integers};
use lp_solver::methods::simplex::{Algorithm, Simplex, Status};
use lp_solver::{ColumnIndex, Control, Problem, Settings};

use super::models::{self, Model};
use super::{checked, is_near, optimum};

/// Runs `check` on each seed, and names all that fail.
pub fn for_seeds(sample: Range<u64>, mut check: impl FnMut(u64)) {
    let asked = std::env::var("INTEGER_SEEDS").ok().map(|text| {
        let (from, to) = text.split_once("..").expect("the seeds are a range");
        from.parse().unwrap()..to.parse().unwrap()
    });
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| check(seed))).is_err();
    let failures: Vec<u64> = asked.unwrap_or(sample).filter(fails).take(10).collect();
    assert!(failures.is_empty(), "these seeds fail: {failures:?}");
}

/// The best point with the integer `values`, from exact arithmetic.
pub fn completed(problem: &Problem, integer: &[bool], values: &[f64]) -> Vec<f64> {
    let fixed = fix_integers(problem, integer, values);
    match exact::solve(&fixed, None, None, &Control::default()).ending {
        Ending::Proven(Answer::Optimal(it)) => it.values.iter().map(|it| it.to_f64()).collect(),
        other => panic!("the oracle's point has no optimum: {other:?}"),
    }
}

/// With presolve, and without it, since it solves most small programs by itself.
pub fn agrees(problem: &Problem, integer: &[bool], expected: f64, best: Option<&[f64]>) -> u64 {
    let known = best.filter(|_| expected.is_finite()).map(|it| completed(problem, integer, it));
    let request = Request {
        known_optimum: known.as_deref(),
        node_limit: Some(100_000),
        ..Request::new(integer)
    };
    let nodes = [true, false].map(|presolve| {
        let found = checked(problem, request, &Settings { presolve, ..Settings::default() });
        let value = optimum(problem, &found);
        assert!(is_near(value, expected), "{value} is not {expected}, with presolve {presolve}");
        assert!(found.bound <= expected + 1e-9 * (1.0 + expected.abs()) || found.bound == expected);
        found.nodes
    });
    nodes[1]
}

#[test]
fn tiny_programs_agree_with_enumeration() {
    let (mut infeasible, mut unbounded, mut optimal) = (0, 0, 0);
    for_seeds(0..3000, |seed| {
        let program = models::tiny(seed);
        let best =
            program.enumerate().into_iter().min_by(|a, b| a.objective.total_cmp(&b.objective));
        let expected = best.as_ref().map_or(f64::INFINITY, |best| best.objective);
        *match expected {
            f64::INFINITY => &mut infeasible,
            f64::NEG_INFINITY => &mut unbounded,
            _ => &mut optimal,
        } += 1;
        agrees(
            &program.problem(),
            &program.integer(),
            expected,
            best.as_ref().map(|it| &it.values[..]),
        );
    });
    println!("{optimal} optimal, {infeasible} infeasible, {unbounded} unbounded");
    assert!(optimal > infeasible && infeasible > unbounded && unbounded > 0);
}

#[test]
fn canonical_answers_are_the_nearest_to_zero_in_order() {
    let mut ties = 0;
    for_seeds(2000..3000, |seed| {
        let mut program = models::tiny(seed);
        // Coarse costs make ties.
        program.columns.iter_mut().for_each(|column| column.cost = column.cost / 600 * 100);
        let (problem, integer, mut all) =
            (program.problem(), program.integer(), program.enumerate());
        let least = all.iter().map(|it| it.objective).fold(f64::INFINITY, f64::min);
        all.retain(|it| it.objective <= least + 1e-11 * (1.0 + least.abs()) && least.is_finite());
        ties += usize::from(all.len() > 1);
        let canonical = |values: &[f64]| {
            let fixed = fix_integers(&problem, &integer, values);
            match exact::solve_canonical(&fixed, None, None, &Control::default()).ending {
                Ending::Proven(Answer::Optimal(it)) => {
                    it.values.iter().map(|it| it.to_f64()).collect()
                }
                other => panic!("{other:?}"),
            }
        };
        let order = |values: &Vec<f64>| values.iter().map(|it| (it.abs(), -it)).collect::<Vec<_>>();
        let points = all.iter().map(|it| canonical(&it.values));
        let Some(expected) = points.min_by(|a, b| order(a).partial_cmp(&order(b)).unwrap()) else {
            return;
        };
        let settings = Settings { canonical: true, presolve: seed % 2 == 0, ..Settings::default() };
        let found = checked(&problem, Request::new(&integer), &settings);
        let values = found.run.outcome.values().unwrap();
        assert!(
            values.iter().zip(&expected).all(|(&a, &b)| is_near(a, b)),
            "{values:?} is not {expected:?}"
        );
    });
    assert!(ties > 100);
}

/// Depth-first branch-and-bound with nothing else.
fn plain_search(simplex: &mut Simplex, integer: &[bool], best: &mut (f64, Option<Vec<f64>>)) {
    let status = simplex.solve(Algorithm::Dual, &Control::default());
    assert!(matches!(status, Status::Optimal | Status::Infeasible));
    if status == Status::Infeasible || simplex.objective() >= best.0 - 1e-7 {
        return;
    }
    let values = simplex.values();
    let is_open = |at: usize| simplex.bounds(ColumnIndex(at)).0 < simplex.bounds(ColumnIndex(at)).1;
    let distance = |at: usize| (values[at] - values[at].round()).abs();
    let fractional =
        (0..values.len()).filter(|&at| integer[at] && is_open(at) && distance(at) > 1e-11);
    let Some(at) = fractional.max_by(|&a, &b| distance(a).total_cmp(&distance(b))) else {
        return *best = (simplex.objective(), Some(values));
    };
    let (lower, upper) = simplex.bounds(ColumnIndex(at));
    let below = values[at].floor().clamp(lower, upper - 1.0);
    for (from, to) in [(below + 1.0, upper), (lower, below)] {
        simplex.set_bounds(ColumnIndex(at), from, to);
        plain_search(simplex, integer, best);
    }
    simplex.set_bounds(ColumnIndex(at), lower, upper);
}

/// The optimum by [`plain_search`], with its point.
pub fn plain_optimum(Model { problem, integer }: &Model) -> (f64, Option<Vec<f64>>) {
    let mut best = (f64::INFINITY, None);
    plain_search(&mut Simplex::new(problem, &Settings::default()), integer, &mut best);
    best
}

#[test]
fn larger_programs_agree_with_a_plain_search() {
    let mut nodes = 0;
    for_seeds(0..300, |seed| {
        let model = models::medium(seed);
        let best = plain_optimum(&model);
        nodes += agrees(&model.problem, &model.integer, best.0, best.1.as_deref());
    });
    assert!(nodes > 500, "{nodes} nodes do not test the tree");
}

#[test]
#[should_panic(expected = "removes the known optimum")]
fn the_known_optimum_check_can_fail() {
    let Model { problem, integer } = models::medium(0);
    let too_much = problem.column_upper.clone();
    let request = Request { known_optimum: Some(&too_much), ..Request::new(&integer) };
    checked(&problem, request, &Settings { presolve: false, ..Settings::default() });
}
