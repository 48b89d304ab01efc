//! good_lp's programs, with only the solver changed.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolutionStatus, SolverModel,
    StaticSolver, WithInitialSolution, WithMipGap, WithTimeLimit, constraint, variable, variables,
};
use lp_model::good_lp::solver;
use lp_model::{Method, Options};

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-12 * (1.0 + expected.abs()), "{found}, not {expected}");
}

/// The model in good_lp's README.
#[test]
fn constants_and_variables_may_stand_on_both_sides() {
    variables! { problem: a <= 1; 2 <= b <= 4; }
    let objective = 10 * (a - b / 5) - b;
    let rows = [constraint!(a + 2 <= b), constraint!(1 + a >= 4 - b)];
    let solution = problem.maximise(&objective).using(solver).with_all(rows).solve().unwrap();
    assert!(matches!(solution.status(), SolutionStatus::Optimal));
    assert_near(solution.value(a), 1.0);
    assert_near(solution.value(b), 3.0);
    assert_near(solution.eval(objective + 5), 6.0);
}

#[test]
fn values_keep_double_precision() {
    variables! { problem: x; y; }
    let rows = [constraint!(3 * x == 1e9 + 1.0), constraint!(y >= 0.1)];
    let solution = problem.minimise(y / 3).using(solver).with_all(rows).solve().unwrap();
    assert_near(solution.value(x), (1e9 + 1.0) / 3.0);
    assert_near(solution.value(y), 0.1);
}

#[test]
fn names_may_repeat_or_look_like_keywords() {
    let mut problem = ProblemVariables::new();
    let names = ["", "", "x", "x", "x2", "end", "free", "inf", "e", "Ø 1"];
    let all: Vec<_> = names.iter().map(|&name| problem.add(variable().name(name))).collect();
    let mut model = problem.maximise(all.iter().sum::<Expression>()).using(solver);
    let cap = |(at, &var)| model.add_constraint(constraint!(var <= at).set_name("cap".into()));
    let references: Vec<_> = (0..).zip(&all).map(cap).collect();
    assert!(references[0] != references[1]);
    let solution = model.solve().unwrap();
    (0..).zip(all).for_each(|(at, var)| assert_near(solution.value(var), f64::from(at)));
}

#[test]
fn each_failure_has_its_own_error() {
    let error = |definition, side: f64| {
        let mut problem = ProblemVariables::new();
        let x = problem.add(definition);
        problem.maximise(x).using(solver).with(constraint!(x >= side)).solve().unwrap_err()
    };
    assert_eq!(error(variable().max(1), 2.0), ResolutionError::Infeasible);
    assert_eq!(error(variable().min(3).max(1), 0.0), ResolutionError::Infeasible);
    assert_eq!(error(variable(), 2.0), ResolutionError::Unbounded);
    assert!(error(variable().max(1), f64::NAN).to_string().contains("NaN"));
    assert_eq!(error(variable().integer().max(1.5), 1.2), ResolutionError::Infeasible);
}

#[test]
fn integer_variables_are_whole_and_take_a_start() {
    let model = || {
        variables! { problem: 0 <= crews (integer); open (binary); }
        let rows = [constraint!(2 * crews <= 7 * open)];
        (problem.maximise(3 * crews - open).using(solver).with_all(rows), crews, open)
    };
    let (cold, crews, open) = model();
    let best = cold.solve().unwrap();
    assert_eq!((best.value(crews), best.value(open)), (3.0, 1.0));
    let stopped = model().0.with_options(Options::default().node_limit(0));
    assert_eq!(stopped.with_initial_solution([(crews, 2.0)]).solve().unwrap().value(crews), 2.0);
}

#[test]
fn limits_and_hints_are_taken() {
    let model = || {
        variables! { problem: 0 <= x; 0 <= y; }
        let rows = [constraint!(2 * x + y <= 4), constraint!(x + 3 * y <= 7)];
        (problem.maximise(x + y).using(solver).with_all(rows), x)
    };
    let (hinted, x) = model();
    let hinted = hinted.with_initial_solution([(x, 2.0)]).with_time_limit(60).with_mip_gap(0.0);
    assert_near(hinted.unwrap().solve().unwrap().value(x), 1.0);
    assert!(model().0.with_mip_gap(-0.1).is_err());
    let primal = Options::default().method(Method::Primal).presolve(false);
    let stopped = model().0.with_options(primal).with_time_limit(0).solve().unwrap();
    assert!(matches!(stopped.status(), SolutionStatus::TimeLimit));
}

#[test]
fn generic_code_takes_the_solver() {
    fn name(solver: impl StaticSolver) -> &'static str {
        good_lp::solver_name(solver)
    }
    assert_eq!(name(solver), "lp-model");
}
