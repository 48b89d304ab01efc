//! A decomposition, or sifting, against the race of the methods for the whole problem.
//!
//! Each side uses all threads, so they take turns. The prediction of routing only says which goes
//! first, and for how long it runs alone.

use crate::methods::solver::Solver;
use crate::pipeline::Job;
use crate::pipeline::plan::Plan;
use crate::pipeline::record::Attempt;
use crate::pipeline::solvers::Extension;
use crate::{Control, Failure, FollowUp, Outcome, Remedy, Run, Setback, Winner};

/// The work of the rival beside that of the favourite, at first and at most. It grows with the
/// factor by which the favourite has overrun its head start. That of a decomposition falls, by the
/// root: a problem that is harder than predicted is mostly much harder for it.
const RIVAL_SHARES: [f64; 2] = [0.3, 2.0];

/// A turn adds this share to the favourite's work.
const TURN_SHARE: f64 = 0.1;

/// The plan that joins in once the favourite has spent its `head_start`.
#[derive(Clone, Debug)]
pub(in crate::pipeline) struct Rival {
    pub plan: Plan,
    pub head_start: u64,
}

pub(in crate::pipeline) enum Won {
    ByFavourite(Box<Run>),
    /// Its run has been restored and checked.
    ByRival(Attempt),
    /// Both have given up.
    Nobody,
}

impl Job<'_> {
    /// Runs the `favourite`, which has paused at the end of its head start, in turns with its `rival`.
    pub(in crate::pipeline) fn contest(
        &self,
        favourite: &mut dyn Solver,
        control: &Control,
        rival: &Rival,
    ) -> Result<Won, Failure> {
        let (mut limit, mut rival_limit) = (rival.head_start, 0);
        // The rival needs at least the head start, so it cannot beat one that has less than that left.
        while favourite.expected_work().is_some_and(|left| left < rival.head_start) {
            limit += (TURN_SHARE * limit as f64).ceil() as u64;
            if let Some(run) = favourite.run(limit, control)? {
                return Ok(Won::ByFavourite(run.into()));
            }
        }
        let (plan, quiet) = (&rival.plan, control.inner());
        let prepared = self.prepare(plan.preparation);
        let mut none = Extension::None;
        let mut solver = self.solver(plan.solver, prepared.problem(), &plan.start, &mut none).ok();
        loop {
            let turn = TURN_SHARE * limit as f64;
            let overrun = limit as f64 / rival.head_start as f64;
            let growth = if plan.solver.is_simplex() { overrun } else { 1.0 / overrun.sqrt() };
            let share = (RIVAL_SHARES[0] * growth).min(RIVAL_SHARES[1]);
            (limit, rival_limit) = (limit + turn as u64, rival_limit + (share * turn) as u64);
            let granted = if favourite.has_given_up() { u64::MAX } else { rival_limit };
            match solver.as_mut().map(|it| it.run(granted, &quiet)) {
                Some(Ok(Some(mut run))) if !matches!(run.outcome, Outcome::Stopped { .. }) => {
                    run.reason.follow_ups.retain(|it| !matches!(it.remedy, Remedy::Race(_)));
                    let (remedy, setback) =
                        (Remedy::Race(Winner::Method(run.method)), Setback::OverBudget(0));
                    let step =
                        FollowUp { remedy, setback, iterations: run.iterations, was_kept: true };
                    run.reason.follow_ups.insert(0, step);
                    return self
                        .conclude(plan, &prepared, run, &quiet, &mut Extension::None)
                        .map(Won::ByRival);
                }
                Some(Ok(Some(stopped))) if favourite.has_given_up() => {
                    let attempt =
                        self.conclude(plan, &prepared, stopped, &quiet, &mut Extension::None);
                    return attempt.map(Won::ByRival);
                }
                _ if favourite.has_given_up() => return Ok(Won::Nobody),
                Some(Ok(None)) | None => {}
                Some(_) => solver = None,
            }
            if let Some(run) =
                favourite.run(if solver.is_some() { limit } else { u64::MAX }, control)?
            {
                return Ok(Won::ByFavourite(run.into()));
            }
        }
    }
}
