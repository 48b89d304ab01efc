//! What the attempts of a solve have found: the answer that stands, the work, and the reasons.

use super::plan::{Plan, Preparation};
use super::solvers::SolverKind;
use super::{Job, canonical};
use crate::certify::comparison::supersedes;
use crate::certify::rounded_data::{self, Relation};
use crate::certify::{Certificate, verify};
use crate::restore;
use crate::{
    Choice, Control, DecompositionLog, Doubt, Failure, Flaw, FollowUp, Method, Outcome, Reason,
    Remedy, Run, Setback, Start, StopReason,
};

/// How an attempt ended, short of a failure.
pub(super) enum Attempt {
    /// At its work limit.
    Paused {
        iterations: u64,
        start: Start,
    },
    Finished {
        run: Box<Run>,
        verdict: Result<Certificate, Flaw>,
    },
}

/// An answer that has passed the check.
pub(super) struct Standing {
    pub outcome: Outcome,
    pub certificate: Certificate,
    pub exact_objective: Option<f64>,
    /// Whether it is not the outcome of the run that the decomposition's log describes.
    pub postdates_log: bool,
}

#[derive(Default)]
pub(super) struct Record {
    reason: Reason,
    /// The method that users are told of, with its counts and its log. Attempts that only finish or
    /// confirm its answer are left to the reason.
    method: Option<Method>,
    iterations: u64,
    degenerate_iterations: u64,
    log: Option<DecompositionLog>,
    standing: Option<Standing>,
    /// Where the last attempt that fell short ended, and its iterations.
    last: (Start, u64),
    /// What is reported if no answer stands in the end.
    failure: Option<Failure>,
}

impl Record {
    pub fn new(choice: Choice) -> Self {
        Self { reason: choice.into(), ..Self::default() }
    }

    /// The doubt about the answer that stands, if one does.
    pub fn doubt(&self) -> Option<Doubt> {
        self.standing.as_ref().map(|standing| standing.certificate.doubt)
    }

    /// Whether the duals of the answer that stands are in serious doubt.
    pub fn doubts_proof(&self, job: &Job<'_>) -> bool {
        let doubt = |it: &Standing| verify::doubt_of_proof(job.problem, &it.outcome);
        self.standing.as_ref().map(doubt) == Some(Doubt::Serious)
    }

    pub fn standing_start(&self) -> Start {
        self.standing.as_ref().map_or(Start::Cold, |standing| Start::after(&standing.outcome))
    }

    pub fn last_start(&self) -> &Start {
        &self.last.0
    }

    pub fn last_iterations(&self) -> u64 {
        self.last.1
    }

    /// Only the method that users are told of reports progress, and is held to the iteration limit.
    pub fn control_for(&self, job: &Job<'_>, plan: &Plan) -> Control {
        match self.is_reported(job, plan) {
            true if plan.solver.is_simplex() => job.control.after(self.iterations),
            true => job.control.clone(),
            false => job.control.inner(),
        }
    }

    fn is_reported(&self, job: &Job<'_>, plan: &Plan) -> bool {
        let is_asked_for = plan.solver.is_simplex() != job.forces_other_method()
            || matches!(plan.solver, SolverKind::DantzigWolfe(_));
        self.standing.is_none() && is_asked_for && plan.solver != SolverKind::Exact
    }

    /// Notes that `remedy` is taken because of `setback`.
    pub fn retry(&mut self, remedy: Remedy, setback: Setback) {
        if remedy == Remedy::HandOver && self.standing.is_none() {
            (self.method, self.log, self.iterations, self.degenerate_iterations) =
                (None, None, 0, 0);
        }
        self.reason.follow_ups.push(FollowUp { remedy, setback, iterations: 0, was_kept: false });
    }

    /// Takes in the attempt at `plan`, and tells what is still amiss. An error ends the solve.
    pub fn add(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        attempt: Result<Attempt, Failure>,
    ) -> Result<Option<Setback>, Failure> {
        let setback = match attempt {
            Ok(Attempt::Finished { run, verdict }) => self.add_run(job, plan, *run, verdict),
            Ok(Attempt::Paused { iterations, start }) => {
                if plan.solver == SolverKind::InteriorPoint {
                    self.iterations = iterations;
                }
                self.last = (start, iterations);
                Some(Setback::OverBudget(iterations))
            }
            Err(failure) if is_final(&failure, job, plan) => return Err(failure),
            Err(failure) => {
                self.last = (Start::Cold, 0);
                self.failure.get_or_insert_with(|| failure.clone());
                Some(Setback::Failed(failure))
            }
        };
        Ok(match self.standing.as_ref().map(|standing| standing.certificate) {
            Some(Certificate { has_rounded_gap: true, .. }) => Some(Setback::RoundedGap),
            Some(Certificate { doubt: Doubt::None, .. }) => None,
            Some(Certificate { doubt, .. }) => Some(Setback::Doubtful(doubt)),
            None => setback,
        })
    }

    fn add_run(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        mut run: Run,
        verdict: Result<Certificate, Flaw>,
    ) -> Option<Setback> {
        let (is_reported, step) = (self.is_reported(job, plan), self.reason.follow_ups.len());
        if is_reported {
            self.count(job, plan, &mut run);
        }
        if verdict != Ok(Certificate::BEYOND_DOUBT) {
            self.last = (Start::after(&run.outcome), run.iterations);
        }
        let Run { outcome, exact_objective, iterations, .. } = run;
        let setback = verdict.clone().err().map(Setback::Flawed);
        // Some retries have a limit on pivots of their own, which must not end the solve.
        let has_users_limit = is_reported && job.control.iteration_limit.is_some();
        let can_stand = has_users_limit || !is_out_of_pivots(&outcome);
        let replaces = match &mut self.standing {
            None => can_stand,
            Some(standing) => standing.yields_to(job, plan, &outcome, exact_objective, &verdict),
        };
        if let Some(step) = step.checked_sub(1).map(|at| &mut self.reason.follow_ups[at]) {
            (step.iterations, step.was_kept) = (iterations, replaces && verdict.is_ok());
        }
        if !replaces {
            return setback.or(Some(Setback::OverBudget(iterations)));
        }
        let was_refuted = self.standing.take().is_some();
        match verdict {
            Ok(certificate) if can_stand => {
                let postdates_log = !is_reported;
                self.standing =
                    Some(Standing { outcome, certificate, exact_objective, postdates_log });
            }
            _ if was_refuted => self.failure = Some(Failure::Numerical(TOO_SMALL_TO_FOLLOW.into())),
            Ok(_) => {}
            Err(flaw) => _ = self.failure.get_or_insert_with(|| flaw.into()),
        }
        setback.or(Some(Setback::OverBudget(iterations)))
    }

    /// Takes the method, the counts and the log of a run that users are told of.
    fn count(&mut self, job: &Job<'_>, plan: &Plan, run: &mut Run) {
        if !plan.solver.is_simplex() {
            (self.iterations, self.degenerate_iterations) = (0, 0);
        }
        self.iterations += run.iterations;
        self.degenerate_iterations += run.degenerate_iterations;
        self.log = run.decomposition.take();
        let method = *self.method.get_or_insert(run.method);
        let Reason { choice, follow_ups, .. } = std::mem::take(&mut run.reason);
        self.reason.follow_ups.extend(follow_ups);
        if choice != Choice::Unstated {
            self.reason.choice = choice;
        } else if self.reason.choice == Choice::Unstated && plan.solver.is_simplex() {
            self.reason.choice = match (job.settings.method, &plan.start) {
                (Method::Primal | Method::Dual, _) => Choice::ForcedSimplex(method),
                (_, Start::Cold) => Choice::SimplexByShape(method),
                _ => Choice::SimplexByStart(method),
            };
        }
    }

    /// The answer that stands, in its canonical form if that is asked for.
    pub fn finish(self, job: &Job<'_>) -> Result<Run, Failure> {
        let Self { reason, iterations, degenerate_iterations, log: mut decomposition, .. } = self;
        let no_answer = || Failure::Numerical("no method reached an answer".into());
        let mut standing = self.standing.ok_or_else(|| self.failure.unwrap_or_else(no_answer))?;
        if job.settings.canonical {
            standing = canonical::answer(job, standing)?;
        }
        let Standing { outcome, exact_objective, postdates_log, .. } = standing;
        if let Some(log) = decomposition.as_mut().filter(|_| postdates_log) {
            restore::log(log, job.problem, &outcome, &job.settings);
        }
        let asked = job.forces_other_method().then_some(job.settings.method);
        let method = self.method.or(asked).unwrap_or(Method::Dual);
        let run = Run::new(outcome, method);
        Ok(Run { reason, iterations, degenerate_iterations, decomposition, exact_objective, ..run })
    }
}

const TOO_SMALL_TO_FOLLOW: &str = "the answer depends on differences too small to follow: choose \
    units that bring the costs and the coefficients nearer to each other";

impl Standing {
    /// Whether the `later` outcome of `plan` takes its place, or refutes it.
    fn yields_to(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        later: &Outcome,
        exact_objective: Option<f64>,
        verdict: &Result<Certificate, Flaw>,
    ) -> bool {
        let (problem, own) = (job.problem, self.certificate);
        match (later, verdict) {
            // An answer in doubt is not given out for lack of time. Its point is still feasible.
            (Outcome::Stopped { reason, .. }, _) if !is_out_of_pivots(later) => {
                if own.doubt >= Doubt::LargeTerms {
                    let values = self.outcome.values().map(<[f64]>::to_vec);
                    self.outcome = Outcome::stopped(*reason, values);
                    self.postdates_log = true;
                }
                self.certificate = Certificate::BEYOND_DOUBT;
                false
            }
            (_, Ok(exact)) if plan.solver == SolverKind::Exact => {
                match rounded_data::compare(problem, later, exact_objective, &self.outcome) {
                    Relation::Refutes => true,
                    Relation::DiffersByRounding => false,
                    // The exact answer has better digits, unless they are lost in huge duals.
                    Relation::Agrees => {
                        let is_optimum = matches!(self.outcome, Outcome::Optimal(_));
                        self.exact_objective =
                            exact_objective.filter(|_| is_optimum && own.doubt > Doubt::Slight);
                        is_optimum
                            && own.doubt > Doubt::Slight
                            && (own.has_rounded_gap || !exact.has_rounded_gap)
                    }
                }
            }
            // Exact arithmetic has an answer that no float can hold.
            (_, Err(_)) if plan.solver == SolverKind::Exact => false,
            _ => {
                let is_proven = verdict.as_ref().is_ok_and(|it| it.doubt < Doubt::Serious);
                let is_no_gain = own.doubt < Doubt::Serious
                    && verdict.as_ref().is_ok_and(|it| it.has_rounded_gap);
                let is_finite = *verdict != Err(Flaw::Malformed);
                is_finite && !is_no_gain && supersedes(problem, later, is_proven, &self.outcome)
            }
        }
    }
}

fn is_out_of_pivots(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Stopped { reason: StopReason::IterationLimit, .. })
}

/// Whether no retry can help after `failure`.
fn is_final(failure: &Failure, job: &Job<'_>, plan: &Plan) -> bool {
    match failure {
        Failure::Numerical(_) => false,
        Failure::NotApplicable(_) if plan.solver == SolverKind::InteriorPoint => true,
        // Presolve may have removed the rows that the method needs.
        Failure::NotApplicable(_) if plan.preparation == Preparation::Presolve => false,
        _ => job.forces_other_method(),
    }
}
