//! The methods for degenerate problems: their answers, and the theory behind them.

mod aggregation;
mod descent;
mod generation;
mod problems;
mod six_rows;

use lp_solver::certify::verify;
use lp_solver::methods::degeneracy::{Descent, DescentStep, Subspace};
use lp_solver::{Control, Hints, Outcome, Problem, Run, Settings};

/// A verified run without scaling, so that means are in the problem's own units, and its steps.
fn trace(problem: &Problem, subspace: Subspace<'_>, hints: Hints<'_>) -> (Run, Vec<DescentStep>) {
    let settings = Settings { scaling: false, ..Settings::default() };
    let mut method = Descent::new(problem, subspace, &settings, hints.basis);
    let run = method.run(u64::MAX, &Control::default()).unwrap().unwrap();
    verify::outcome(problem, &run.outcome).unwrap();
    (run, method.steps().to_vec())
}

fn optimum(problem: &Problem, run: &Run) -> f64 {
    match &run.outcome {
        Outcome::Optimal(point) => problem.objective(&point.values),
        other => panic!("not optimal: {other:?}"),
    }
}

/// How many runs ended optimal, infeasible and unbounded.
#[derive(Debug, Default)]
struct Endings([usize; 3]);

impl Endings {
    fn count(&mut self, run: &Run) {
        match run.outcome {
            Outcome::Optimal(_) => self.0[0] += 1,
            Outcome::Infeasible { .. } => self.0[1] += 1,
            Outcome::Unbounded { .. } => self.0[2] += 1,
            _ => panic!("the run stopped early"),
        }
    }

    #[track_caller]
    fn assert_all_seen(&self) {
        assert!(self.0.iter().all(|&count| count >= 5), "{self:?}");
    }
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!((value - expected).abs() <= 1e-9 * (1.0 + expected.abs()), "{value} is not {expected}");
}
