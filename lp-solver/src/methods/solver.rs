//! What the pipeline asks of a method.

use crate::{Control, Failure, Run, Start};

/// A method at work on one problem. It does not presolve, verify or retry.
pub(crate) trait Solver {
    /// Works until there is an outcome, or until the counted work of all calls reaches
    /// `work_limit`. It then pauses with `None`, and a later call goes on from there.
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure>;

    /// The pivots so far, if it is a simplex, and whether it is the dual one on the problem itself.
    fn pivots(&self) -> (u64, bool) {
        (0, false)
    }

    /// Whether it has found the problem to be a flow problem, and is solving it as one.
    fn is_on_network(&self) -> bool {
        false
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

    fn pivots(&self) -> (u64, bool) {
        S::pivots(self)
    }

    fn is_on_network(&self) -> bool {
        S::is_on_network(self)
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

    fn pivots(&self) -> (u64, bool) {
        S::pivots(self)
    }

    fn is_on_network(&self) -> bool {
        S::is_on_network(self)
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
