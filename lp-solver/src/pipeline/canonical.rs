//! From the answer that stands to the canonical one, by the first of several ways that reaches it.

use super::Job;
use super::record::Standing;
use super::retries::{EXACT_WORK_FOR_ANSWER, is_small_enough};
use crate::certify::canonical::Canonical;
use crate::certify::exact::{self, Ending};
use crate::certify::rounded_data::{self, Relation};
use crate::certify::{self, Certificate, canonical};
use crate::{Doubt, Failure, Outcome, Problem, Start};

/// A way gives the canonical outcome and, if it is exact, its objective.
type Way = fn(&Job<'_>, &Outcome) -> Option<(Outcome, Option<f64>)>;

/// The canonical form of `found`. A proof of infeasibility or unboundedness stays as it is if its
/// canonical form is out of reach.
pub(super) fn answer(job: &Job<'_>, found: Standing) -> Result<Standing, Failure> {
    if matches!(found.outcome, Outcome::Stopped { .. }) {
        return Ok(found);
    }
    // Floating point cannot tell a tie from a difference where it could not tell the optimum.
    let is_hard = found.certificate.doubt >= Doubt::LargeTerms || found.exact_objective.is_some();
    let ways: [Way; 4] = if is_hard {
        [exactly, in_own_units, in_balanced_units, exactly_when_widened]
    } else {
        [in_own_units, in_balanced_units, exactly, exactly_when_widened]
    };
    match ways.iter().find_map(|way| way(job, &found.outcome)) {
        Some((outcome, exact_objective)) => {
            let is_optimum = matches!(outcome, Outcome::Optimal(_));
            let exact_objective = exact_objective.or(found.exact_objective).filter(|_| is_optimum);
            let certificate = Certificate::BEYOND_DOUBT;
            Ok(Standing { outcome, certificate, exact_objective, postdates_log: true })
        }
        None if matches!(found.outcome, Outcome::Optimal(_)) => Err(Failure::Numerical(
            "an optimum was found, but rounding errors hide which one is canonical".into(),
        )),
        None => Ok(found),
    }
}

fn in_own_units(job: &Job<'_>, found: &Outcome) -> Option<(Outcome, Option<f64>)> {
    let Canonical { outcome, has_near_tie } = canonical::outcome(job.problem, found, job.control)?;
    // Which slopes pass for ties depends on the basis, and so on the method.
    has_near_tie.then(|| exactly(job, found)).flatten().or(Some((outcome, None)))
}

/// The canonical answer is the same in any units.
fn in_balanced_units(job: &Job<'_>, found: &Outcome) -> Option<(Outcome, Option<f64>)> {
    let units = job.units();
    let (problem, converted) = (units.convert(job.problem), units.convert_outcome(found.clone()));
    let mut outcome = units.restore(canonical::outcome(&problem, &converted, job.control)?.outcome);
    canonical::is_as_good(job.problem, &mut outcome, found).then_some((outcome, None))
}

fn exactly(job: &Job<'_>, found: &Outcome) -> Option<(Outcome, Option<f64>)> {
    exactly_on(job.problem, job, found)
}

/// For data that contradict each other by their rounding, so that no point is exactly feasible.
fn exactly_when_widened(job: &Job<'_>, found: &Outcome) -> Option<(Outcome, Option<f64>)> {
    let (mut widened, values) = (job.problem.clone(), found.values()?);
    let within = values.iter().zip(widened.column_lower.iter().zip(&widened.column_upper));
    let values: Vec<f64> =
        within.map(|(value, (lower, upper))| value.clamp(*lower, *upper)).collect();
    for (row, sum) in job.problem.row_sums(&values).iter().enumerate() {
        let error = 2.0 * f64::EPSILON * sum.size();
        widened.row_lower[row] = widened.row_lower[row].min(sum.value() - error);
        widened.row_upper[row] = widened.row_upper[row].max(sum.value() + error);
    }
    let (mut outcome, _) = exactly_on(&widened, job, found)?;
    canonical::is_as_good(job.problem, &mut outcome, found).then_some((outcome, None))
}

fn exactly_on(problem: &Problem, job: &Job<'_>, found: &Outcome) -> Option<(Outcome, Option<f64>)> {
    is_small_enough(problem, EXACT_WORK_FOR_ANSWER).then_some(())?;
    let (start, control) = (Start::after(found), job.control.inner());
    let solved =
        exact::solve_canonical(problem, start.basis(), Some(EXACT_WORK_FOR_ANSWER), &control);
    match solved.ending {
        Ending::Proven(answer) => {
            let (mut outcome, objective) = (answer.rounded(), answer.objective());
            let agrees = rounded_data::compare(problem, &outcome, objective, found)
                != Relation::DiffersByRounding;
            (agrees && certify::check_rounded(problem, &mut outcome).is_ok())
                .then_some((outcome, objective))
        }
        Ending::Stopped(reason) => {
            let mut stopped = found.clone().into_stopped(job.problem, reason);
            certify::check(job.problem, &mut stopped).ok().map(|_| (stopped, None))
        }
        Ending::OutOfWork => None,
    }
}
