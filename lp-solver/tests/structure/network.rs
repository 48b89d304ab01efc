//! Random flow problems in disguise: every answer must carry a proof that verification accepts.

use lp_solver::certify::verify;
use lp_solver::methods::network::{Network, Status};
use lp_solver::numerics::random::Random;
use lp_solver::{Control, Hints, Method, Outcome, Problem, Run, Settings, solve};

const INFINITY: f64 = f64::INFINITY;

fn integer(random: &mut Random, least: i32, most: i32) -> f64 {
    f64::from(least) + random.below((most - least + 1) as usize) as f64
}

/// A sign and a scale, or a plain one.
fn factor(random: &mut Random, disguised: bool) -> f64 {
    let sign = [1.0, -1.0][random.below(2)];
    if disguised { sign * (0.2 + 5.0 * random.unit()) } else { 1.0 }
}

fn scaled(factor: f64, (lower, upper): (f64, f64)) -> (f64, f64) {
    if factor > 0.0 { (factor * lower, factor * upper) } else { (factor * upper, factor * lower) }
}

/// Bounds of every kind around `value`.
fn bounds_around(random: &mut Random, value: f64) -> (f64, f64) {
    let (lower, upper) = (value - integer(random, 0, 3), value + integer(random, 0, 3));
    match random.below(12) {
        0 => (-INFINITY, INFINITY),
        1 => (-INFINITY, upper),
        2 | 3 => (lower, INFINITY),
        4 => (value, value),
        _ => (lower, upper),
    }
}

/// `(tail, head, bounds)`; an end that is not a node lies outside.
type Arc = (usize, usize, (f64, f64));

fn disguise(random: &mut Random, balances: &[(f64, f64)], arcs: &[Arc]) -> Problem {
    let disguised = random.below(2) == 0;
    let mut problem = Problem::default();
    let scales: Vec<f64> = balances.iter().map(|_| factor(random, disguised)).collect();
    for (&scale, &balance) in scales.iter().zip(balances) {
        let (lower, upper) = scaled(scale, balance);
        problem.add_row(lower, upper);
    }
    for &(tail, head, bounds) in arcs {
        let unit = factor(random, disguised);
        let (lower, upper) = scaled(1.0 / unit, bounds);
        let ends = [(tail, unit), (head, -unit)].into_iter();
        let ends = ends.filter(|&(node, _)| node < scales.len() && tail != head);
        let entries = ends.map(|(node, entry)| (node, entry * scales[node]));
        problem.add_column(unit * integer(random, 0, 9), lower, upper, entries);
    }
    problem
}

fn general_flow(random: &mut Random) -> Problem {
    let nodes = 1 + random.below(12);
    flow_among(nodes, random)
}

fn flow_among(nodes: usize, random: &mut Random) -> Problem {
    let ends = nodes + random.below(2);
    let mut net = vec![0.0; nodes + 1];
    let arc = |_| {
        let (tail, head, flow) = (random.below(ends), random.below(ends), integer(random, -2, 4));
        net[tail] += flow;
        net[head] -= flow;
        (tail, head, bounds_around(random, flow))
    };
    let arcs: Vec<Arc> = (0..nodes * 5 / 2).map(arc).collect();
    if random.below(3) == 0 {
        net[0] += integer(random, -9, 9);
    }
    let equations = random.below(2) == 0;
    let balance = |&net: &f64| match equations || random.below(2) == 0 {
        true => (net, net),
        false => bounds_around(random, net),
    };
    let balances: Vec<_> = net[..nodes].iter().map(balance).collect();
    disguise(random, &balances, &arcs)
}

/// One source or one sink, and no capacities.
fn shipment(random: &mut Random) -> Problem {
    let nodes = 2 + random.below(30);
    let sign = [1.0, -1.0][random.below(2)];
    let mut net = vec![0.0; nodes];
    for _ in 0..1 + random.below(3) {
        let amount = sign * (0.1 + random.unit());
        net[0] += amount;
        net[1 + random.below(nodes - 1)] -= amount;
    }
    let arc = |_| (random.below(nodes), random.below(nodes), (0.0, INFINITY));
    let arcs: Vec<Arc> = (0..4 * nodes).map(arc).collect();
    // Without its row, the last node is the outside.
    let rows = nodes - random.below(2);
    let balances: Vec<_> = net[..rows].iter().map(|&net| (net, net)).collect();
    disguise(random, &balances, &arcs)
}

fn solve_and_verify(network: &mut Network, problem: &Problem, seed: u64) -> Status {
    let (values_before, moves_before) = (network.values(), network.moves());
    let status = network.solve(&Control::default());
    let values = network.values();
    let verdict = match status {
        Status::Optimal => verify::optimal(problem, &values, &network.duals()),
        Status::Infeasible => verify::infeasible(problem, network.farkas()),
        Status::Unbounded => {
            verify::feasible(problem, &values).and(verify::improving_ray(problem, network.ray()))
        }
        _ => panic!("seed {seed}: {status:?}"),
    };
    assert_eq!(verdict, Ok(()), "seed {seed}: {status:?}");
    assert!((network.objective() - problem.objective(&values)).abs() < 1e-9, "seed {seed}");
    let still = values.iter().zip(values_before).all(|(new, old)| (new - old).abs() < 1e-12);
    assert!(still || network.moves() > moves_before, "seed {seed}: a move was not counted");
    status
}

/// Solves each problem under changing costs, and checks that every kind of answer came up.
fn check_warm_solves(generate: fn(&mut Random) -> Problem) {
    let mut statuses = Vec::new();
    for seed in 0..1500 {
        let mut random = Random::new(seed);
        let mut problem = generate(&mut random);
        let mut network = Network::recognize(&problem).expect("a network");
        let first_costs = problem.cost.clone();
        for _ in 0..6 {
            statuses.push(solve_and_verify(&mut network, &problem, seed));
            let least = if random.below(4) == 0 { -1 } else { 0 };
            let cost = |first: &f64| first * integer(&mut random, least, 4);
            problem.cost = first_costs.iter().map(cost).collect();
            network.set_costs(&problem.cost);
        }
    }
    for kind in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&status| status == kind).count() > 200, "few {kind:?}");
    }
}

#[test]
fn general_flows_are_solved_with_proof() {
    check_warm_solves(general_flow);
}

#[test]
fn shortest_paths_are_solved_with_proof() {
    check_warm_solves(shipment);
}

fn cycle_of_two(gain: f64, capacity: f64) -> Problem {
    let mut problem = Problem::default();
    problem.add_row(0.1, 0.1);
    problem.add_row(-0.1, -0.1);
    problem.add_column(1.0, 0.0, capacity, [(0, 1.0), (1, -1.0)]);
    problem.add_column(1.0, -0.3, capacity, [(1, 1.0), (0, -gain)]);
    problem
}

#[test]
fn gains_and_long_columns_are_not_networks() {
    assert!(Network::recognize(&cycle_of_two(1.0, 5.0)).is_some());
    assert!(Network::recognize(&cycle_of_two(1.000_001, 5.0)).is_none());
    assert!(Network::recognize(&cycle_of_two(-1.0, 5.0)).is_none());
    let mut problem = cycle_of_two(1.0, 5.0);
    problem.add_row(0.0, 1.0);
    problem.add_column(0.0, 0.0, 1.0, [(0, 1.0), (1, -1.0), (2, 1.0)]);
    assert!(Network::recognize(&problem).is_none());
}

#[test]
fn a_visit_to_a_huge_bound_leaves_no_error_behind() {
    let mut problem = cycle_of_two(1.0, 1e14);
    let mut network = Network::recognize(&problem).expect("a network");
    for cost in [-1.0, 1.0] {
        problem.cost = vec![cost; 2];
        network.set_costs(&problem.cost);
        assert_eq!(solve_and_verify(&mut network, &problem, 0), Status::Optimal);
    }
    assert!((network.objective() + 0.1).abs() < 1e-12);
}

fn solve_by(method: Method, problem: &Problem, hints: Hints<'_>) -> Run {
    solve(problem, &Settings { method, ..Settings::default() }, hints, &Control::default()).unwrap()
}

#[test]
fn a_whole_network_is_solved_on_its_graph_and_gets_a_basis() {
    let mut endings = [0; 3];
    for seed in 0..60 {
        let mut problem = flow_among(900, &mut Random::new(seed));
        for column in (0..problem.columns()).filter(|_| seed % 3 > 0) {
            problem.column_lower[column] = problem.column_lower[column].max(-50.0);
            problem.column_upper[column] = problem.column_upper[column].min(50.0);
        }
        let run = solve_by(Method::Simplex, &problem, Hints::default());
        assert_eq!(run.method, Method::Primal, "seed {seed}");
        match (run.outcome, solve_by(Method::Dual, &problem, Hints::default()).outcome) {
            (Outcome::Optimal(found), Outcome::Optimal(known)) => {
                let excess = problem.objective(&found.values) - problem.objective(&known.values);
                assert!(excess.abs() < 1e-6, "seed {seed}");
                let hints = Hints { basis: found.basis.as_ref(), ..Hints::default() };
                assert_eq!(solve_by(Method::Simplex, &problem, hints).iterations, 0, "seed {seed}");
                endings[0] += 1;
            }
            (Outcome::Infeasible { .. }, Outcome::Infeasible { .. }) => endings[1] += 1,
            (Outcome::Unbounded { .. }, Outcome::Unbounded { .. }) => endings[2] += 1,
            _ => panic!("seed {seed}: the methods disagree"),
        }
    }
    assert!(endings.iter().all(|&count| count >= 3), "{endings:?}");
}
