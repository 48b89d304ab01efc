//! A method for degenerate problems, between presolve and verification.

use super::{second_opinion, whole};
use crate::certify::verify;
use crate::methods::degeneracy::{self, Aggregation, Candidate, Descent, Subspace};
use crate::prepare::presolve::{Presolved, presolve};
use crate::{Control, Failure, Hints, Method, Outcome, Problem, Run, Settings};

/// Solves by IPS, MMCC or DCA, whichever `settings` name.
pub(super) fn solve(
    problem: &Problem,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    if settings.method == Method::Dca {
        degeneracy::check_partitioning(problem)?;
    }
    if settings.presolve
        && hints.basis.is_none()
        && let Presolved::Reduced(reduced, postsolve) = presolve(problem, control)
        && let Ok(run) = unverified(&reduced, settings, Hints::default(), control)
    {
        let run = Run { outcome: postsolve.outcome(problem, &reduced, run.outcome), ..run };
        if let Ok(run) = finish(problem, settings, run, control) {
            return Ok(run);
        }
    }
    finish(problem, settings, unverified(problem, settings, hints, control)?, control)
}

fn unverified(
    problem: &Problem,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    let by = |subspace| descend(Descent::new(problem, subspace, settings, hints.basis), control);
    match settings.method {
        Method::Ips => by(Subspace::Interior),
        Method::Mmcc => by(Subspace::Empty),
        Method::Dca => {
            let mut method = Aggregation::new(problem, settings, hints.basis);
            let run = method.run(u64::MAX, control)?.expect("no work is above the limit");
            Ok(Run { reason: method.summary().to_string(), ..run })
        }
        _ => Err(Failure::NotApplicable(
            "vector space decomposition needs a rule: call `Model::solve_by_rule`".into(),
        )),
    }
}

fn descend(mut method: Descent<'_, '_>, control: &Control) -> Result<Run, Failure> {
    let run = method.run(u64::MAX, control)?.expect("no work is above the limit");
    Ok(Run { reason: method.summary().to_string(), ..run })
}

/// Solves by vector space decomposition with `rule`, and no presolve. Whatever is returned has
/// passed [`verify`].
pub fn solve_by_rule(
    problem: &Problem,
    rule: &mut dyn FnMut(Candidate) -> bool,
    settings: &Settings,
    hints: Hints<'_>,
    control: &Control,
) -> Result<Run, Failure> {
    let subspace = Subspace::Rule(rule);
    let run = descend(Descent::new(problem, subspace, settings, hints.basis), control)?;
    let run = second_opinion::confirm(problem, finish(problem, settings, run, control)?, control)?;
    if settings.canonical { super::make_canonical(problem, run, control) } else { Ok(run) }
}

/// Verifies a run. The simplex takes over from its last point if rounding errors have added up, or
/// if a basis is wanted, and the reason then says so.
fn finish(
    problem: &Problem,
    settings: &Settings,
    mut run: Run,
    control: &Control,
) -> Result<Run, Failure> {
    let wants_basis = settings.crossover || settings.canonical;
    let (values, purpose) = match (verify::outcome(problem, &run.outcome), &mut run.outcome) {
        (Ok(()), Outcome::Optimal(point)) if wants_basis && point.basis.is_none() => {
            (&point.values, "found a basis")
        }
        (Ok(()), _) => return Ok(run),
        (Err(_), Outcome::Optimal(point)) => (&point.values, "removed rounding errors"),
        (Err(_), Outcome::Unbounded { values, .. }) => (&*values, "removed rounding errors"),
        (Err(_), Outcome::Stopped { values, .. }) => {
            *values = None;
            return Ok(run);
        }
        (Err(flaw), _) => {
            return Err(Failure::Numerical(format!("the answer failed its check: {flaw}")));
        }
    };
    let settings = Settings { method: Method::Simplex, ..settings.clone() };
    let last = whole::solve(problem, &settings, whole::Start::Point(values), &control.inner())?;
    let reason = format!("{}; {} simplex pivots {purpose}", run.reason, last.iterations);
    Ok(Run { outcome: last.outcome, reason, ..run })
}
