//! The answer of a search for whole values, verified on the master with the columns that it uses.

use lp_solver::certify::verify;
use lp_solver::integer::generated::WholeRun;
use lp_solver::integer::{OPTIMAL_GAP, fix_integers};
use lp_solver::{Choice, Control, Hints, Method, Outcome, Point, Problem, Run, Settings};
use web_time::Instant;

use super::answer::{Generated, GenerationError};
use super::record::MasterRecord;
use super::{restricted, verification};
use crate::{Round, SolveError, Statistics};

/// Gives the search that was `found` the user's names, sense and payloads.
pub(super) fn conclude<T>(
    mut record: MasterRecord<'_, T>,
    found: WholeRun,
    root_rounds: &[lp_solver::Round],
    started: Instant,
) -> Result<Generated<T>, GenerationError<T>> {
    if let Some(fault) = found.fault {
        return Err(GenerationError::BadOffer(restricted::describe(fault)));
    }
    let weights = found.best.as_ref().map_or(&[][..], |mix| &mix.weights);
    let ids: Vec<u64> = weights.iter().map(|weight| weight.0).collect();
    let (model, _) = restricted::model(&record, &ids, true)?;
    let (lowered, bound) = (model.lower(), found.bound);
    let values = found.best.as_ref().map(|mix| {
        mix.values.iter().copied().chain(weights.iter().map(|weight| weight.1)).collect::<Vec<_>>()
    });
    if let Some(values) = &values {
        verify::feasible(&lowered.problem, values).map_err(verification::failed)?;
    }
    let outcome = match (found.stop, values) {
        (Some(reason), values) => Outcome::Stopped { reason, values, duals: None, bound },
        (None, None) if bound == f64::INFINITY => Outcome::Infeasible { farkas: Vec::new() },
        (None, None) => {
            return Err(GenerationError::NoWholePoint { bound: model.sense().orient(bound) });
        }
        (None, Some(values)) => {
            let objective = lowered.problem.objective(&values);
            let point = with_duals(
                &fix_integers(&lowered.problem, &lowered.integer_columns(), &values),
                values,
            )?;
            match objective - bound <= OPTIMAL_GAP * objective.abs().max(1.0) {
                true => Outcome::Optimal(point),
                false => Outcome::WithinGap { point, bound },
            }
        }
    };
    let run = Run {
        reason: Choice::Pricers.into(),
        iterations: found.rounds,
        ..Run::new(outcome, Method::BranchAndPrice)
    };
    let statistics = Statistics {
        nodes: Some(found.nodes),
        ..Statistics::new(&lowered, &run, started.elapsed())
    };
    let payload = |(id, value): &(u64, f64)| Some((record.columns.remove(id)?.payload, *value));
    let columns = weights.iter().filter_map(payload).collect();
    // The root's points are not whole, so only its bounds hold.
    let round = |it: &lp_solver::Round| {
        Round::new(model.sense(), &lp_solver::Round { objective: f64::INFINITY, ..*it })
    };
    match crate::solve::conclude_with(&lowered, run, None, statistics) {
        Ok(solution) => {
            Ok(Generated { solution, columns, rounds: root_rounds.iter().map(round).collect() })
        }
        Err(error) => Err(GenerationError::Solve { error, columns }),
    }
}

/// The point with these `values`, and the duals of the LP that has its integers `fixed`.
fn with_duals(fixed: &Problem, values: Vec<f64>) -> Result<Point, SolveError> {
    let run = lp_solver::solve(fixed, &Settings::default(), Hints::default(), &Control::default());
    let Outcome::Optimal(Point { duals, .. }) = run.map_err(SolveError::of)?.outcome else {
        return Err(verification::failed("with its whole values fixed, the master has no optimum"));
    };
    verify::optimal(fixed, &values, &duals).map_err(verification::failed)?;
    Ok(Point { values, duals, basis: None })
}
