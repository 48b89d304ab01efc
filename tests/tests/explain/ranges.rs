//! Ranges agree with solving again, just inside and just outside them.

use std::time::Duration;

use lp_model::explain::{ExplainError, Sensitivity};
use lp_model::{
    BasisStatus, Bounds, Constraint, Method, Model, Options, Solution, SolveError, StopReason,
};
use proptest::prelude::*;

use crate::models::{close, generic, models, plants, seeded, whole};

type Setter = Box<dyn Fn(&mut Model, f64)>;

/// One number of the model, with its range and the objective's slope in it.
struct Datum {
    name: String,
    value: f64,
    range: Bounds,
    slope: f64,
    set: Setter,
}

fn data(sensitivity: &Sensitivity) -> Vec<Datum> {
    let (solution, model) = (sensitivity.solution(), sensitivity.solution().model());
    let costs = model.variables().map(|var| Datum {
        name: format!("the cost of {}", model.name_of(var)),
        value: model.cost(var),
        range: sensitivity.cost_range(var),
        slope: solution.value(var),
        set: Box::new(move |model, cost| model.set_cost(var, cost).unwrap()),
    });
    let sided = model.constraints().filter(|&row| model.bounds(row) != Bounds::FREE);
    costs.chain(sided.map(|row| right_hand_side(sensitivity, row))).collect()
}

fn right_hand_side(sensitivity: &Sensitivity, row: Constraint) -> Datum {
    let solution = sensitivity.solution();
    let (Bounds { lower, upper }, activity) =
        (solution.model().bounds(row), solution.activity(row));
    let is_upper = upper - activity <= activity - lower;
    let sides = move |side: f64| match is_upper {
        _ if lower == upper => Bounds::fixed(side),
        true => Bounds::new(lower, side),
        false => Bounds::new(side, upper),
    };
    Datum {
        name: format!("the side of {}", solution.model().name_of(row)),
        value: if is_upper { upper } else { lower },
        range: sensitivity.rhs_range(row),
        slope: solution.dual(row),
        set: Box::new(move |model, side| model.set_bounds(row, sides(side)).unwrap()),
    }
}

impl Datum {
    fn changed(&self, solution: &Solution, to: f64) -> Model {
        let mut model = solution.model().clone();
        (self.set)(&mut model, to);
        model
    }

    /// Whether a solve from cold finds the objective that the slope predicts.
    fn predicts(&self, solution: &Solution, to: f64) -> bool {
        let predicted = solution.objective() + self.slope * (to - self.value);
        match self.changed(solution, to).solve() {
            Ok(again) => close(again.objective(), predicted),
            Err(SolveError::Infeasible(_) | SolveError::Unbounded(_)) => false,
            Err(error) => panic!("{error}"),
        }
    }

    fn just_inside(&self) -> [f64; 2] {
        let steps = [self.range.lower, self.range.upper].map(|end| end - self.value);
        steps.map(|step| self.value + 0.9999 * step.clamp(-1e4, 1e4))
    }

    fn just_outside(&self) -> impl Iterator<Item = f64> {
        let beyond = |end: f64, way: f64| end + way * 0.01 * (1.0 + (end - self.value).abs());
        let places = [beyond(self.range.lower, -1.0), beyond(self.range.upper, 1.0)];
        places.into_iter().filter(|place| place.is_finite())
    }
}

fn assert_safe(solution: &Solution) -> Sensitivity {
    let sensitivity = solution.sensitivity().unwrap();
    for datum in data(&sensitivity) {
        let context = || format!("{} in\n{}\n{sensitivity}", datum.name, solution.model());
        assert!((datum.range.lower..=datum.range.upper).contains(&datum.value), "{}", context());
        for inside in datum.just_inside() {
            assert!(datum.predicts(solution, inside), "{inside} is too far for {}", context());
        }
    }
    sensitivity
}

fn optima(
    models: impl Strategy<Value = Model>,
    options: Options,
) -> impl Strategy<Value = Solution> {
    models.prop_filter_map("unbounded", move |model| match model.solve_with(&options) {
        Err(SolveError::Unbounded(_)) => None,
        answer => Some(answer.unwrap()),
    })
}

/// Whether no basic member is at a bound, and no nonbasic one that could move has a price of zero.
fn is_nondegenerate(sensitivity: &Sensitivity) -> bool {
    let (solution, model) = (sensitivity.solution(), sensitivity.solution().model());
    let is_strict = |status, bounds: Bounds, level: f64, price: f64| match status {
        BasisStatus::Basic => (level - bounds.lower).min(bounds.upper - level) > 1e-3,
        _ => bounds.lower == bounds.upper || price.abs() > 1e-3,
    };
    solution.variables().all(|it| {
        is_strict(sensitivity.status(it.handle), model.bounds(it.handle), it.value, it.reduced_cost)
    }) && solution.constraints().all(|it| {
        is_strict(sensitivity.status(it.handle), model.bounds(it.handle), it.activity, it.dual)
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_objective_is_linear_inside_and_bends_outside(
        solution in optima(models(generic(), true), Options::default()),
    ) {
        let sensitivity = assert_safe(&solution);
        prop_assume!(is_nondegenerate(&sensitivity));
        for datum in data(&sensitivity) {
            for outside in datum.just_outside() {
                let model = solution.model();
                prop_assert!(
                    !datum.predicts(&solution, outside),
                    "{} could be {outside} in\n{model}\n{sensitivity}", datum.name,
                );
            }
        }
    }

    #[test]
    fn a_degenerate_basis_holds_inside_and_changes_outside(
        solution in optima(models(whole(), true), Options::default()),
    ) {
        let sensitivity = assert_safe(&solution);
        let model = solution.model();
        let statuses = |solution: &Solution| {
            let basis = solution.basis().unwrap();
            let columns = model.variables().map(|var| basis.status(var));
            columns.chain(model.constraints().map(|row| basis.status(row))).collect::<Vec<_>>()
        };
        let warm = Options::default().presolve(false).warm_start(solution.basis().unwrap());
        for datum in data(&sensitivity) {
            for outside in datum.just_outside() {
                let again = datum.changed(&solution, outside).solve_with(&warm);
                prop_assert!(
                    !again.is_ok_and(|again| statuses(&again) == statuses(&solution)),
                    "{} could be {outside} in\n{model}\n{sensitivity}", datum.name,
                );
            }
        }
    }

    #[test]
    fn the_ranges_of_a_canonical_answer_hold_for_that_answer(
        solution in optima(models(whole(), true), Options::default().canonical(true)),
    ) {
        assert_safe(&solution);
    }
}

#[test]
fn ranges_hold_after_dantzig_wolfe() {
    for steel in [30.0, 41.0, 55.5, 70.0, 200.0] {
        for crossover in [false, true] {
            let options = Options::default().method(Method::DantzigWolfe).crossover(crossover);
            assert_safe(&plants(6, steel, 1.0).solve_with(&options.presolve(false)).unwrap());
        }
    }
}

#[test]
fn a_unique_optimum_has_the_same_ranges_after_either_method() {
    let model = plants(3, 15.5, 1.0);
    let [simplex, decomposed] = [Method::Dual, Method::DantzigWolfe].map(|method| {
        let solution = model.solve_with(&Options::default().method(method).presolve(false));
        solution.unwrap().sensitivity().unwrap()
    });
    assert!(is_nondegenerate(&simplex));
    assert_eq!(simplex.to_string(), decomposed.to_string());
}

#[test]
fn a_small_coefficient_is_not_taken_for_noise() {
    let mut model = Model::new();
    let (x, y) = (model.add_variable("x", 0..=2).unwrap(), model.add_variable("y", 0..).unwrap());
    let grams = model.add_constraint("grams", (x * 1e13 + y).at_most(1e13)).unwrap();
    model.maximize(x - y).unwrap();
    let range = model.solve().unwrap().sensitivity().unwrap().rhs_range(grams);
    assert!(range.lower.abs() < 1.0 && close(range.upper, 2e13), "{range:?}");
}

#[test]
fn a_time_limit_stops_it() {
    let solution = plants(3, 15.5, 1.0).solve().unwrap();
    let error = solution.sensitivity_with(&Options::default().time_limit(Duration::ZERO));
    assert_eq!(error.unwrap_err(), ExplainError::Stopped(StopReason::TimeLimit));
}
