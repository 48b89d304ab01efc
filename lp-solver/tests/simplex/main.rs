//! The simplex engine, and the verified solve on top of it.

mod agreement;
mod allocation;
mod exact;
mod integer;
mod models;
mod pausing;
mod tree;
mod warm;
mod worked;

use lp_solver::certify::verify;
use lp_solver::methods::simplex::{Algorithm, Simplex};
use lp_solver::{Control, Outcome, Problem};

/// What an answer says, with the objective of an optimum.
#[derive(Debug)]
enum Verdict {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

impl PartialEq for Verdict {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Optimal(a), Self::Optimal(b)) => (a - b).abs() <= 1e-7 * (1.0 + a.abs()),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// The verdict of an outcome whose evidence holds.
#[track_caller]
fn verdict(problem: &Problem, outcome: &Outcome) -> Verdict {
    assert_eq!(verify::outcome(problem, outcome), Ok(()), "{problem:?}\n{outcome:?}");
    match outcome {
        Outcome::Optimal(point) => Verdict::Optimal(problem.objective(&point.values)),
        Outcome::Infeasible { .. } => Verdict::Infeasible,
        Outcome::Unbounded { .. } => Verdict::Unbounded,
        other => panic!("no verdict in {other:?}"),
    }
}

#[track_caller]
fn solved(problem: &Problem, simplex: &mut Simplex, algorithm: Algorithm) -> Verdict {
    let status = simplex.solve(algorithm, &Control::default());
    verdict(problem, &simplex.outcome(status).unwrap())
}
