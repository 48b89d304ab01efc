//! Blocks that are joined only by columns that cannot move and rows that cannot bind.

use lp_solver::prepare::structure::route;
use lp_solver::{Control, Hints, Method, Outcome, Problem, Run, Settings, solve};

use crate::planted::{Draft, share_arcs, share_resources};

const INF: f64 = f64::INFINITY;
const BLOCKS: usize = 100;

/// Blocks under a few resources, whose columns are worth raising up to their bound of thirty.
fn plants() -> Problem {
    plants_of(80)
}

fn plants_of(rows: usize) -> Problem {
    let mut draft = Draft::new(1);
    share_resources(&mut draft, [rows; BLOCKS]);
    let mut problem = draft.shuffled().problem;
    problem.cost.fill(-1.0);
    problem.column_upper.fill(30.0);
    problem
}

fn run(problem: &Problem, settings: Settings) -> Run {
    solve(problem, &settings, Hints::default(), &Control::default()).unwrap()
}

/// `solve` has verified the duals on `problem` itself, so they are right for the hidden rows too.
fn assert_revealed(problem: &Problem) -> Run {
    assert!(route(problem, Hints::default()).loosened.is_some());
    let routed = run(problem, Settings::default());
    let log = routed.decomposition.as_ref().unwrap_or_else(|| panic!("{}", routed.reason));
    assert_eq!((log.blocks.count, log.blocks.of_row.len()), (BLOCKS, problem.rows()));
    routed
}

/// Adds a profitable column with entries in every other row, and in the `own` ones.
fn add_spanning(problem: &mut Problem, bounds: (f64, f64), own: &[(usize, f64)]) -> usize {
    let shared = (0..problem.rows() - 2).step_by(2).map(|row| (row, 1.5));
    problem.add_column(-9000.0, bounds.0, bounds.1, shared.chain(own.iter().copied()))
}

fn value(run: &Run, column: usize) -> f64 {
    run.outcome.values().expect("a point")[column]
}

#[test]
fn a_column_with_equal_bounds_even_in_a_small_model() {
    let mut problem = plants_of(20);
    let column = add_spanning(&mut problem, (0.01, 0.01), &[]);
    assert_eq!(value(&assert_revealed(&problem), column), 0.01);
}

#[test]
fn a_column_that_a_chain_of_equations_fixes() {
    let mut problem = plants();
    let [second, first] = [0.0, 1.0].map(|side| problem.add_row(side, side));
    let column = add_spanning(&mut problem, (-INF, INF), &[(second, 16.0)]);
    problem.add_column(0.0, -INF, INF, [(first, 4.0), (second, -1.0)]);
    assert_eq!(value(&assert_revealed(&problem), column), 1.0 / 64.0);
}

#[test]
fn transfers_that_a_row_shuts_off() {
    let mut problem = plants();
    let (rows, ban) = (problem.rows(), problem.add_row(-INF, 0.0));
    for from in (0..rows - 1).step_by(4) {
        problem.add_column(-2.0, 0.0, INF, [(from, 1.0), (from + 1, -1.0), (ban, 1.0)]);
    }
    let routed = assert_revealed(&problem);
    let Outcome::Optimal(point) = &routed.outcome else { panic!("{:?}", routed.outcome) };
    assert!(point.duals[ban] <= -2.0);

    let crossed = run(&problem, Settings { crossover: true, ..Settings::default() });
    let Outcome::Optimal(vertex) = &crossed.outcome else { panic!("{:?}", crossed.outcome) };
    assert_eq!(crossed.method, Method::DantzigWolfe);
    assert_eq!(vertex.basis.as_ref().map(|basis| basis.rows.len()), Some(problem.rows()));
    let [mixed, exact] = [point, vertex].map(|point| problem.objective(&point.values));
    assert!((mixed - exact).abs() <= 1e-7 * exact.abs());
}

#[test]
fn idle_arcs_that_join_the_commodities_into_one_network() {
    let mut draft = Draft::new(1);
    share_arcs(&mut draft, BLOCKS, 16, 1);
    let mut problem = draft.into_written().problem;
    let ban = problem.add_row(-INF, 0.0);
    // The first commodity stays apart, so that a poor partition is found as the model is written.
    let (capacities, nodes) = (4 * 16 * 16, 16 * 16);
    for node in (capacities + 2 * nodes..ban).step_by(3) {
        problem.add_column(1.0, 0.0, INF, [(node - nodes, 1.0), (node, -1.0), (ban, 1.0)]);
    }
    let route = route(&problem, Hints::default());
    assert!(route.decompose && route.loosened.is_some(), "{}", route.reason);
    assert_eq!(route.blocks.map(|blocks| blocks.count), Some(BLOCKS));
}

#[test]
fn rows_that_are_free_or_out_of_reach() {
    let plants = plants();
    let mut problem = Problem::default();
    (0..plants.rows()).for_each(|row| _ = problem.add_row(-INF, plants.row_upper[row]));
    let idle: Vec<usize> =
        (0..1000).map(|at| problem.add_row(-INF, [INF, 480.0][at % 2])).collect();
    for column in 0..plants.columns() {
        let entries = plants.matrix.entries(column).chain([(idle[column % idle.len()], 1.0)]);
        problem.add_column(-1.0, 0.0, 30.0, entries);
    }
    assert_revealed(&problem);
}

#[test]
fn a_proof_of_infeasibility_takes_in_the_row_that_fixed_a_column() {
    let mut problem = plants();
    let setting = problem.add_row(70.0, 70.0);
    add_spanning(&mut problem, (0.0, INF), &[(setting, 1.0)]);
    let routed = assert_revealed(&problem);
    let Outcome::Infeasible { farkas } = &routed.outcome else { panic!("{}", routed.reason) };
    assert!(farkas[setting] > 0.0);
}
