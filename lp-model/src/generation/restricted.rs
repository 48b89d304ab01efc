//! The master with the columns that the answer uses: a model like any other, on which the answer
//! is verified and read.

use lp_solver::methods::generation::{self as engine, Ending, Fault, Mix};
use lp_solver::{Control, Method, Outcome, Point, Run};
use web_time::Instant;

use super::answer::{Generated, GenerationError};
use super::decision::merged;
use super::pricer::Column;
use super::record::MasterRecord;
use super::verification;
use crate::{Constraint, Expr, Model, ModelError, Round};

/// Verifies the loop's `result`, and gives it the user's names, sense and payloads.
pub(super) fn conclude<T>(
    mut record: MasterRecord<'_, T>,
    result: engine::Generated,
    method: Method,
    control: &Control,
    started: Instant,
) -> Result<Generated<T>, GenerationError<T>> {
    let (point, ray) = mixes(&result.ending);
    let mut ids: Vec<u64> =
        point.iter().chain(&ray).flat_map(|mix| &mix.weights).map(|weight| weight.0).collect();
    ids.sort_unstable();
    ids.dedup();
    let mut outcome = outcome(&record, &result, &ids)?;
    let (model, group_rows) = model(&record, &ids, false)?;
    let lowered = model.lower();
    let unused = record.columns.iter().filter(|(id, _)| ids.binary_search(id).is_err());
    let mut unused: Vec<_> = unused.collect();
    unused.sort_unstable_by_key(|(id, _)| **id);
    let unused = unused.into_iter().map(|(_, column)| column);
    let known = verification::with_columns(&lowered, &group_rows, unused);
    verification::check(&known, &mut outcome, control)?;

    let run = Run {
        reason: lp_solver::Choice::Pricers.into(),
        iterations: result.rounds.len() as u64,
        degenerate_iterations: result.idle_rounds,
        ..Run::new(outcome, if method == Method::Dca { method } else { Method::DantzigWolfe })
    };
    let shown = ray
        .or(point)
        .filter(|_| run.outcome.values().is_some())
        .into_iter()
        .flat_map(|mix| &mix.weights);
    let columns = shown
        .filter_map(|(id, value)| Some((record.columns.remove(id)?.payload, *value)))
        .collect();
    let rounds = result.rounds.iter().map(|round| Round::new(model.sense(), round)).collect();
    match crate::solve::conclude(&lowered, run, None, started.elapsed()) {
        Ok(solution) => Ok(Generated { solution, columns, rounds }),
        Err(error) => Err(GenerationError::Solve { error, columns }),
    }
}

/// The point and the ray of an ending.
fn mixes(ending: &Ending) -> (Option<&Mix>, Option<&Mix>) {
    match ending {
        Ending::Optimal { mix, .. } | Ending::WithinGap { mix, .. } => (Some(mix), None),
        Ending::Unbounded { mix, ray } => (Some(mix), Some(ray)),
        Ending::Stopped { mix, .. } => (mix.as_ref(), None),
        _ => (None, None),
    }
}

/// The record's model, with a row for each group and a variable for each of the columns `ids`.
pub(super) fn model<T>(
    record: &MasterRecord<'_, T>,
    ids: &[u64],
    is_whole: bool,
) -> Result<(Model, Vec<Constraint>), GenerationError<T>> {
    build(record, ids, is_whole).map_err(|error| GenerationError::BadOffer(error.to_string()))
}

fn build<T>(
    record: &MasterRecord<'_, T>,
    ids: &[u64],
    is_whole: bool,
) -> Result<(Model, Vec<Constraint>), ModelError> {
    let mut model = record.model.clone();
    let mut shares = vec![Expr::new(); record.groups];
    for column in ids.iter().map(|id| &record.columns[id]) {
        let var = model.add_variable("", 0..)?;
        model.set_cost(var, column.cost)?;
        model.set_integer(var, is_whole)?;
        for (constraint, value) in merged(&column.entries) {
            model.set_coefficient(constraint, var, value)?;
        }
        column.group.into_iter().for_each(|group| shares[group].add_scaled(1, var));
    }
    let rows = shares.into_iter().map(|total| model.add_constraint("", total.equals(1)));
    let group_rows = rows.collect::<Result<_, _>>()?;
    Ok((model, group_rows))
}

/// The loop's ending in the rows and columns of [`model`].
fn outcome<T>(
    record: &MasterRecord<'_, T>,
    result: &engine::Generated,
    ids: &[u64],
) -> Result<Outcome, GenerationError<T>> {
    let values = |mix: &Mix| {
        let mut weights = vec![0.0; ids.len()];
        for &(id, weight) in &mix.weights {
            weights[ids.partition_point(|&other| other < id)] = weight;
        }
        [&mix.values[..], &weights].concat()
    };
    let point = |mix, duals| Point {
        values: values(mix),
        duals: with_groups(record, duals, 1.0),
        basis: None,
    };
    let bound = result.bound;
    Ok(match &result.ending {
        Ending::Optimal { mix, duals } => Outcome::Optimal(point(mix, duals)),
        Ending::WithinGap { mix, duals } => Outcome::WithinGap { point: point(mix, duals), bound },
        Ending::Infeasible { farkas } => {
            Outcome::Infeasible { farkas: with_groups(record, farkas, 0.0) }
        }
        Ending::Unbounded { mix, ray } => {
            Outcome::Unbounded { values: values(mix), ray: values(ray) }
        }
        Ending::Stopped { reason, mix, .. } => Outcome::Stopped {
            reason: *reason,
            values: mix.as_ref().map(values),
            duals: None,
            bound,
        },
        Ending::Faulty(fault) => return Err(GenerationError::BadOffer(describe(*fault))),
        Ending::Aborted => unreachable!("a pricer's error has been returned"),
    })
}

/// The multiplier of each constraint, then of each group: the least priced cost of its columns.
fn with_groups<T>(record: &MasterRecord<'_, T>, multipliers: &[f64], cost_weight: f64) -> Vec<f64> {
    let (model, by_constraint) = (&record.model, record.by_constraint(multipliers));
    let of = |constraint| by_constraint[model.index_of(constraint)];
    let mut least = vec![None::<f64>; record.groups];
    for Column { cost, entries, group, .. } in record.columns.values() {
        let Some(group) = *group else { continue };
        let charge: f64 = entries.iter().map(|&(constraint, value)| of(constraint) * value).sum();
        let priced = cost_weight * model.sense().orient(*cost) - charge;
        least[group] = Some(least[group].map_or(priced, |other| other.min(priced)));
    }
    model.constraints().map(of).chain(least.into_iter().map(Option::unwrap_or_default)).collect()
}

pub(super) fn describe(fault: Fault) -> String {
    match fault {
        Fault::EmptyGroup(group) => format!("no pricer offered a column of group {group}"),
        Fault::FalseBound => "the pricers' bounds are false: a feasible point does better".into(),
        other => other.to_string(),
    }
}
