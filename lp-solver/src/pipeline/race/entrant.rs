//! A candidate of a race, which is set up when it first gets work.

use crate::methods::solver::Solver;
use crate::{Control, Failure, Outcome, Run};

/// How far a candidate has come.
pub(super) enum Standing {
    Running,
    Finished(Box<Run>),
    /// It failed, or paused for good.
    Withdrawn(Option<Failure>),
}

pub(super) struct Entrant<'a, S> {
    pub solver: Option<S>,
    set_up: Box<dyn FnMut() -> S + Send + 'a>,
    /// The work that it has been granted.
    pub limit: u64,
    pub standing: Standing,
}

impl<'a, S: Solver> Entrant<'a, S> {
    pub fn new(set_up: impl FnMut() -> S + Send + 'a) -> Self {
        Self { solver: None, set_up: Box::new(set_up), limit: 0, standing: Standing::Running }
    }

    pub fn solver(&mut self) -> &mut S {
        self.solver.get_or_insert_with(&mut self.set_up)
    }

    pub fn is_running(&self) -> bool {
        matches!(self.standing, Standing::Running)
    }

    pub fn has_won(&self) -> bool {
        matches!(&self.standing, Standing::Finished(run) if !is_stopped(run))
    }

    /// Grants it so much more `work`.
    pub fn advance(&mut self, work: u64, control: &Control) {
        if work == 0 || !self.is_running() {
            return;
        }
        self.limit += work;
        let limit = self.limit;
        self.standing = match self.solver().run(limit, control) {
            Ok(None) => Standing::Running,
            Ok(Some(run)) => Standing::Finished(run.into()),
            Err(failure) => Standing::Withdrawn(Some(failure)),
        };
    }

    pub fn take_run(&mut self) -> Option<Run> {
        match std::mem::replace(&mut self.standing, Standing::Withdrawn(None)) {
            Standing::Finished(run) => return Some(*run),
            other => self.standing = other,
        }
        None
    }
}

pub(super) fn is_stopped(run: &Run) -> bool {
    matches!(run.outcome, Outcome::Stopped { .. })
}
