//! What the pipeline asks of a method.

use crate::{Control, Failure, Run, Start};

/// How a paused simplex stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pivoting {
    pub pivots: u64,
    /// The variables that its pricing could choose.
    pub infeasibilities: usize,
    pub is_primal: bool,
    pub is_phase_one: bool,
}

/// A method at work on one problem. It does not presolve, verify or retry.
pub(crate) trait Solver {
    /// Works until there is an outcome, or until the counted work of all calls reaches
    /// `work_limit`. It then pauses with `None`, and a later call goes on from there.
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure>;

    /// How it stands at a pause, if it is a simplex.
    fn pivoting(&self) -> Pivoting {
        Pivoting::default()
    }

    /// Whether it has found the problem to be a flow problem, and is solving it as one.
    fn is_on_network(&self) -> bool {
        false
    }

    /// The work that it expects to have left, if it can tell.
    fn expected_work(&self) -> Option<u64> {
        None
    }

    /// Whether it has paused for good.
    fn has_given_up(&self) -> bool {
        false
    }

    /// After a pause, the iterations so far and where another method can take over.
    fn hand_over(&mut self) -> (u64, Start) {
        (0, Start::Cold)
    }
}

impl<S: Solver> Solver for &mut S {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        S::run(self, work_limit, control)
    }

    fn pivoting(&self) -> Pivoting {
        S::pivoting(self)
    }

    fn is_on_network(&self) -> bool {
        S::is_on_network(self)
    }

    fn expected_work(&self) -> Option<u64> {
        S::expected_work(self)
    }

    fn has_given_up(&self) -> bool {
        S::has_given_up(self)
    }

    fn hand_over(&mut self) -> (u64, Start) {
        S::hand_over(self)
    }
}

impl<S: Solver + ?Sized> Solver for Box<S> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        S::run(self, work_limit, control)
    }

    fn pivoting(&self) -> Pivoting {
        S::pivoting(self)
    }

    fn is_on_network(&self) -> bool {
        S::is_on_network(self)
    }

    fn expected_work(&self) -> Option<u64> {
        S::expected_work(self)
    }

    fn has_given_up(&self) -> bool {
        S::has_given_up(self)
    }

    fn hand_over(&mut self) -> (u64, Start) {
        S::hand_over(self)
    }
}

/// A method that cannot pause, such as one that runs in other processes.
pub(crate) struct Unpausable<F>(pub F);

impl<F: FnMut(&Control) -> Result<Option<Run>, Failure>> Solver for Unpausable<F> {
    fn run(&mut self, _: u64, control: &Control) -> Result<Option<Run>, Failure> {
        self.0(control)
    }
}
