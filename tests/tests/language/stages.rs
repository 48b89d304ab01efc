//! Models with a first stage: detection, routing, and what Benders decomposition reports.

use std::sync::{Arc, Mutex};

use lp_model::report::Picture;
use lp_model::{Expr, Method, Model, Options, Solution, SolveError, Var};

const PLANTS: usize = 4;
const MARKETS: usize = 5;

#[derive(Clone, Copy, Default)]
struct Shape {
    scenarios: usize,
    /// Demand that is not met costs a penalty. Without it, a small plan is infeasible.
    may_fall_short: bool,
    /// A row over all scenarios limits the mean emissions.
    has_cap: bool,
    is_shuffled: bool,
}

/// Plants are built, and then serve the markets in each scenario. Returns the first stage too.
fn network(shape: Shape) -> (Model, Vec<Var>) {
    let rng = &mut fastrand::Rng::with_seed(7);
    let mut draw = |count: usize, low: f64| -> Vec<f64> {
        (0..count).map(|_| low + (low * rng.f64() * 100.0).round() / 100.0).collect()
    };
    let (scenarios, per_scenario) = (shape.scenarios, (PLANTS + 1) * MARKETS);
    let (freight, demand) = (draw(PLANTS * MARKETS, 4.0), draw(scenarios * MARKETS, 10.0));
    let mut order: Vec<_> = (0..PLANTS + 1 + scenarios * per_scenario).collect();
    if shape.is_shuffled {
        rng.shuffle(&mut order);
    }
    let mut model = Model::new();
    let mut declared: Vec<_> =
        order.iter().map(|&at| (at, model.add_variable(format!("x{at}"), 0..).unwrap())).collect();
    declared.sort_by_key(|it| it.0);
    let all: Vec<Var> = declared.into_iter().map(|it| it.1).collect();
    let (build, loan) = (&all[..PLANTS], all[PLANTS]);
    let total = || -> Expr { build.iter().map(|&plant| (plant, 1.0)).collect() };

    // The loan is of the first stage, though no scenario has it.
    let mut rows = vec![(total() - loan).at_most(60)];
    let mut cost = 3 * total() + 0.5 * loan;
    let mut emissions = Expr::default();
    for (scenario, flows) in all[PLANTS + 1..].chunks(per_scenario).enumerate() {
        let (ships, short) = flows.split_at(PLANTS * MARKETS);
        for (&plant, from) in build.iter().zip(ships.chunks(MARKETS)) {
            rows.push((from.iter().map(|&it| (it, 1.0)).collect::<Expr>() - plant).at_most(0));
        }
        for market in 0..MARKETS {
            let served: Expr =
                ships[market..].iter().step_by(MARKETS).map(|&it| (it, 1.0)).collect();
            let way = if shape.may_fall_short { 1.0 } else { -1.0 };
            rows.push((served + way * short[market]).equals(demand[scenario * MARKETS + market]));
        }
        let chance = 1.0 / scenarios as f64;
        cost +=
            ships.iter().zip(&freight).map(|(&it, price)| (it, chance * price)).collect::<Expr>();
        cost += short.iter().map(|&it| (it, chance * 20.0)).collect::<Expr>();
        emissions += ships[..2 * MARKETS].iter().map(|&it| (it, chance)).collect::<Expr>();
    }
    rows.extend(shape.has_cap.then(|| emissions.at_most(10)));
    if shape.is_shuffled {
        rng.shuffle(&mut rows);
    }
    for (at, row) in rows.into_iter().enumerate() {
        model.add_constraint(format!("r{at}"), row).unwrap();
    }
    model.minimize(cost).unwrap();
    (model, all[..=PLANTS].to_vec())
}

fn shape(scenarios: usize) -> Shape {
    Shape { scenarios, may_fall_short: true, ..Shape::default() }
}

fn benders() -> Options {
    Options::default().method(Method::Benders)
}

fn optimum(model: &Model) -> f64 {
    model.solve_with(&Options::default().method(Method::Dual)).unwrap().objective()
}

#[track_caller]
fn assert_solved_by_benders_alone(solution: &Solution, best: f64) {
    assert_eq!(solution.method(), Method::Benders, "{}", solution.reason());
    assert!(!solution.reason().contains(';'), "{}", solution.reason());
    assert!((solution.objective() - best).abs() <= 1e-7 * best, "{}", solution.objective());
}

#[test]
fn the_first_stage_is_found_in_any_order_and_under_a_cap() {
    for (scenarios, has_cap) in [(3, false), (40, false), (40, true)] {
        let (model, first) = network(Shape { is_shuffled: true, has_cap, ..shape(scenarios) });
        let structure = model.structure();
        let stages = structure.stages.as_ref().unwrap();
        assert_eq!((stages.count(), stages.linking_variables().count()), (scenarios, first.len()));
        assert!(first.iter().all(|&var| stages.block_of(var).is_none()));
        assert_eq!(stages.linking_constraints().count(), 1 + usize::from(has_cap));
        let picture = Picture::new(&model, structure.partition()).to_string();
        assert!(picture.contains("5 linking columns"), "{scenarios} scenarios");
    }
}

#[test]
fn many_scenarios_are_decomposed_unasked_and_few_are_not() {
    let (model, _) = network(Shape { is_shuffled: true, ..shape(600) });
    assert_eq!(model.structure().method, Method::Benders);
    assert_solved_by_benders_alone(&model.solve().unwrap(), optimum(&model));
    assert_eq!(network(shape(3)).0.structure().method, Method::Simplex);
}

#[test]
fn a_stated_first_stage_replaces_detection_and_survives_edits() {
    let (mut model, first) = network(shape(5));
    let extra = model.variable("x7").unwrap();
    model.set_first_stage(first.iter().copied().chain([extra])).unwrap();
    model.remove(first[PLANTS]).unwrap();
    let solution = model.solve_with(&benders()).unwrap();
    assert_solved_by_benders_alone(&solution, optimum(&model));
    let used = solution.decomposition().unwrap().blocks.linking_variables();
    assert!(used.eq(first[..PLANTS].iter().copied().chain([extra])));

    model.set_first_stage(model.variables().collect::<Vec<_>>()).unwrap();
    assert!(matches!(model.solve_with(&benders()), Err(SolveError::NotApplicable(_))));
    assert!(model.set_first_stage([network(shape(2)).1[0]]).is_err());
}

#[test]
fn every_round_brackets_the_optimum_with_feasibility_cuts_and_caps_too() {
    for (may_fall_short, has_cap) in [(true, false), (false, false), (true, true), (false, true)] {
        let (model, first) = network(Shape { may_fall_short, has_cap, ..shape(60) });
        let (best, reports) = (optimum(&model), Arc::new(Mutex::new(Vec::new())));
        let watcher = reports.clone();
        let options =
            benders().on_progress(move |it| watcher.lock().unwrap().push((it.objective, it.bound)));
        let solution = model.solve_with(&options).unwrap();
        assert_solved_by_benders_alone(&solution, best);
        let log = solution.decomposition().unwrap();
        let mut pairs = reports.lock().unwrap().clone();
        pairs.extend(log.rounds.iter().map(|round| (round.objective, round.bound)));
        for &(objective, bound) in &pairs {
            assert!(objective.is_none_or(|it| it >= best - 1e-6), "{objective:?} below {best}");
            assert!(bound.is_none_or(|it| it <= best + 1e-6), "{bound:?} above {best}");
        }
        let last = log.rounds.last().unwrap();
        assert!(last.objective.unwrap() - last.bound.unwrap() <= 1e-6 * best);
        let now: f64 = first.iter().map(|&var| model.cost(var) * solution.value(var)).sum();
        let later: f64 = log.uses.iter().map(|part| part.cost).sum();
        assert!((now + later - best).abs() <= 1e-6 * best);
    }
}

#[test]
fn a_gap_or_a_limit_ends_early_with_a_feasible_plan() {
    let (model, _) = network(shape(30));
    let (best, whole) = (optimum(&model), model.solve_with(&benders()).unwrap());
    let rough = model.solve_with(&benders().gap(0.05)).unwrap();
    assert!(!rough.is_optimal() && rough.statistics().iterations < whole.statistics().iterations);
    assert!(rough.bound() <= best && best <= rough.objective());
    assert!(rough.objective() - rough.bound() <= 0.05 * rough.objective());

    let limited = model.solve_with(&benders().iteration_limit(rough.statistics().iterations));
    let Err(SolveError::Stopped(stopped)) = limited else { panic!("{limited:?}") };
    assert!(stopped.best().unwrap().objective() >= best && stopped.bound().unwrap() <= best);
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let (model, _) = network(shape(300));
    let [one, two] = [1, 2].map(|threads| model.solve_with(&benders().threads(threads)).unwrap());
    assert!(model.variables().all(|var| one.value(var) == two.value(var)));
    assert!(model.constraints().all(|row| one.dual(row) == two.dual(row)));
}
