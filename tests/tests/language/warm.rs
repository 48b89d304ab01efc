//! Solving again from any earlier solution, against solving cold.

use lp_model::{Constraint, Expr, Method, Model, Options, Solution, Var, lp};

/// Plants that share one resource in each week.
fn plants() -> Model {
    let (model, _) = lp! {
        var 0 <= make[p in 0..6, t in 0..5] <= 10 + (p * 7 + t * 3) % 11;
        var stock[p in 0..6, t in 0..5] >= 0;
        minimize sum((3 + (p * 5 + t * t) % 7) * make[p, t] + 0.3 * stock[p, t] for p in 0..6, t in 0..5);
        balance[p in 0..6, t in 0..5]:
            (0 if t == 0 else stock[p, t - 1]) + make[p, t] - stock[p, t] == 3 + (p + 2 * t) % 5;
        power[t in 0..5]: sum((1 + p % 3) * make[p, t] for p in 0..6) <= 75;
    }
    .unwrap();
    model
}

fn is_warm(solution: &Solution) -> bool {
    solution.reason().contains("warm")
}

fn edit(model: &mut Model, step: usize, random: &mut fastrand::Rng) {
    let (variables, rows): (Vec<Var>, Vec<Constraint>) =
        (model.variables().collect(), model.constraints().collect());
    let (var, other) = (*random.choice(&variables).unwrap(), *random.choice(&variables).unwrap());
    let (row, amount) = (*random.choice(&rows).unwrap(), f64::from(random.i32(1..12)));
    match random.u8(..9) {
        0 => model.set_rhs(row, amount),
        1 => model.set_bounds(var, 0.0..=amount),
        2 => model.set_cost(var, amount),
        3 => model.set_coefficient(row, var, (amount - 4.0) / 4.0),
        4 => model.add_constraint(format!("r{step}"), (var + 2 * other).at_most(amount)).map(drop),
        5 => model.add_variable(format!("v{step}"), 0..=2).and_then(|new| {
            model.set_cost(new, amount - 6.0)?;
            model.set_coefficient(row, new, 1)
        }),
        6 => model.remove(row),
        7 => model.remove(var),
        _ => {
            model.minimize(variables.iter().map(|&it| it * random.i32(1..9)).sum::<Expr>() + amount)
        }
    }
    .unwrap();
}

#[test]
fn a_run_of_edits_agrees_with_exact_cold_solves() {
    let (mut solved, mut pivots) = (0, 0);
    for seed in 0..20 {
        let (mut model, mut random) = (plants(), fastrand::Rng::with_seed(seed));
        let mut last = model.solve().unwrap();
        for step in 0..25 {
            let mut edited = model.clone();
            edit(&mut edited, step, &mut random);
            let cold = edited.solve_with(&Options::default().exact(true));
            match (edited.solve_from(&last), cold) {
                (Ok(warm), Ok(cold)) => {
                    assert!((warm.objective() - cold.objective()).abs() < 1e-7, "{seed}, {step}");
                    assert!(is_warm(&warm), "{}", warm.reason());
                    (solved, pivots) = (solved + 1, pivots + warm.statistics().iterations);
                    (model, last) = (edited, warm);
                }
                (Err(warm), Err(cold)) => {
                    assert_eq!(std::mem::discriminant(&warm), std::mem::discriminant(&cold));
                }
                (warm, cold) => panic!("seed {seed}, step {step}: {warm:?} against {cold:?}"),
            }
        }
    }
    assert!(solved > 400 && pivots < 5 * solved, "{pivots} pivots in {solved} solves");
}

#[test]
fn any_method_gives_a_warm_start() {
    let model = plants();
    let by = |method| Options::default().method(method);
    let decomposed = by(Method::DantzigWolfe);
    let canonical = Options::default().canonical(true);
    for options in [decomposed.clone(), decomposed.gap(0.1), by(Method::Ips), canonical] {
        let again = model.solve_from(&model.solve_with(&options).unwrap()).unwrap();
        assert!(is_warm(&again), "{}", again.reason());
        assert_eq!(again.statistics().iterations, 0, "{options:?}");
    }
}

#[test]
fn one_solution_starts_every_solve_alike() {
    let mut model = plants();
    let first = model.solve_from(&model.solve().unwrap()).unwrap();
    model.set_rhs(model.constraint("power[2]").unwrap(), 45).unwrap();
    let [one, other] = [(); 2].map(|()| model.solve_from(&first).unwrap());
    assert!(one.statistics().iterations > 0);
    assert_eq!(one.statistics().iterations, other.statistics().iterations);
    assert_eq!(format!("{one:.12}"), format!("{other:.12}"));
}

#[test]
fn a_cold_start_says_why() {
    let (other, _) = lp! { var 0 <= x <= 1; maximize x; }.unwrap();
    let (model, unrelated) = (plants(), other.solve().unwrap());
    let solution = model.solve_from(&unrelated).unwrap();
    assert!(solution.reason().ends_with("cold, as the earlier model has other variables"));
    let options = Options::default().method(Method::DantzigWolfe);
    let forced = model.solve_with(&options.warm_start(solution.basis().unwrap())).unwrap();
    assert!(forced.reason().ends_with("cold, as this method takes no start"));
    assert!(!is_warm(&solution) && !is_warm(&forced) && !is_warm(&model.solve().unwrap()));
}
