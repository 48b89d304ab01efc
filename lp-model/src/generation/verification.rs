//! The check of an answer on every column that the pricers have offered and the loop has kept.

use lp_solver::certify::verify;
use lp_solver::methods::generation::is_beyond_doubt;
use lp_solver::numerics::sort::Sort;
use lp_solver::{Control, Hints, Outcome, Point, Problem, Settings};

use super::pricer::Column;
use crate::model::Lowered;
use crate::{Constraint, SolveError};

pub(super) fn failed(flaw: impl std::fmt::Display) -> SolveError {
    SolveError::Numerical(format!("the answer failed verification: {flaw}"))
}

/// The problem of `used`, followed by more `columns`.
pub(super) fn with_columns<'a, T: 'a>(
    used: &Lowered<'_>,
    group_rows: &[Constraint],
    columns: impl Iterator<Item = &'a Column<T>>,
) -> Problem {
    let mut problem = Problem::clone(&used.problem);
    for column in columns {
        let in_group = column.group.map(|group| (group_rows[group], 1.0));
        let entries = column.entries.iter().copied().chain(in_group);
        let mut entries: Vec<_> =
            entries.filter_map(|(row, value)| Some((used.position(row)?, value))).collect();
        entries.sort_rising(|entry| entry.0);
        let sum = |same: &[(usize, f64)]| (same[0].0, same.iter().map(|entry| entry.1).sum());
        let entries = entries.chunk_by(|first, second| first.0 == second.0).map(sum);
        problem.add_column(used.model.sense().orient(column.cost), 0.0, f64::INFINITY, entries);
    }
    problem
}

/// Checks an `outcome` that uses only the first of the `known` columns. A stop loses a point that
/// is not feasible. Its bound, like one within a gap, rests on the pricers and is checked apart.
pub(super) fn check(
    known: &Problem,
    outcome: &mut Outcome,
    control: &Control,
) -> Result<(), SolveError> {
    let widen = |vector: &[f64]| {
        let mut widened = vector.to_vec();
        widened.resize(known.columns(), 0.0);
        widened
    };
    let feasible = |values: &[f64]| verify::feasible(known, &widen(values));
    let claim = match outcome {
        Outcome::Stopped { values, .. } => {
            values.take_if(|values| feasible(values).is_err());
            return Ok(());
        }
        Outcome::WithinGap { point, .. } => return feasible(&point.values).map_err(failed),
        Outcome::Optimal(point) => {
            Outcome::Optimal(Point { values: widen(&point.values), ..point.clone() })
        }
        Outcome::Unbounded { values, ray } => {
            Outcome::Unbounded { values: widen(values), ray: widen(ray) }
        }
        Outcome::Infeasible { .. } => outcome.clone(),
    };
    if is_beyond_doubt(known, &claim) {
        return Ok(());
    }
    verify::outcome(known, &claim).map_err(failed)?;
    confirm(known, &claim, control)
}

/// Settles a doubt about `claim` by a verified solve of the `known` columns.
fn confirm(known: &Problem, claim: &Outcome, control: &Control) -> Result<(), SolveError> {
    let second = lp_solver::solve(known, &Settings::default(), Hints::default(), &control.inner());
    let agrees = match (claim, second.map_err(SolveError::of)?.outcome) {
        (Outcome::Optimal(first), Outcome::Optimal(second)) => {
            let [first, second] = [first, &second].map(|point| known.objective(&point.values));
            (first - second).abs() <= verify::gap_allowance(second, 0.0)
        }
        (Outcome::Infeasible { .. }, Outcome::Infeasible { .. })
        | (Outcome::Unbounded { .. }, Outcome::Unbounded { .. }) => true,
        (_, Outcome::Stopped { .. }) => {
            return Err(failed("a limit left no time to settle a doubt"));
        }
        _ => false,
    };
    let why = "it depends on differences below the tolerances: choose units that bring the \
               numbers nearer to one";
    if agrees { Ok(()) } else { Err(failed(why)) }
}
