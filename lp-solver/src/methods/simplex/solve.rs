//! A solve: the two algorithms in turn, until one ends with a basis that needs no other.

use super::Simplex;
use super::context::{Context, Exit};
use crate::methods::solver::Pivoting;
use crate::{Control, StopReason};

/// The algorithms take turns at most this often; two or three turns are usual.
const MAX_TURNS: u32 = 40;

/// Which simplex starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// The primal from a feasible basis, otherwise the dual.
    Auto,
    /// The primal simplex.
    Primal,
    /// The dual simplex.
    Dual,
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The basis is optimal.
    Optimal,
    /// No point is feasible, as [`Simplex::farkas`] shows.
    Infeasible,
    /// The point is feasible, and the objective falls without end along [`Simplex::ray`].
    Unbounded,
    /// A limit was reached.
    Stopped(StopReason),
    /// Rounding errors defeated the method.
    Failed,
}

/// How [`Simplex::reoptimize`] ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reoptimized {
    /// As any solve does. An optimum may still be above the cutoff.
    Finished(Status),
    /// No feasible point is below the cutoff, as [`Simplex::cutoff_duals`] show to within the dual
    /// tolerance.
    CutOff {
        /// The bound that they give, which is at least the cutoff.
        bound: f64,
    },
}

/// One algorithm's part of a solve.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    algorithm: Algorithm,
    number: u32,
    failures: u32,
}

impl Simplex {
    /// Solves from the present basis, or goes on with a solve that is paused.
    pub fn solve(&mut self, algorithm: Algorithm, control: &Control) -> Status {
        self.run(algorithm, u64::MAX, control).expect("no work limit is reached")
    }

    /// Like [`solve`](Self::solve), but pauses with `None` once [`work`](Self::work) reaches
    /// `work_limit`. The next call goes on with the very pivots of an uninterrupted solve, whatever
    /// its `algorithm`. An edit in between ends the solve, and keeps its basis.
    pub fn run(
        &mut self,
        algorithm: Algorithm,
        work_limit: u64,
        control: &Control,
    ) -> Option<Status> {
        match self.take_turns(algorithm, work_limit, f64::INFINITY, control) {
            Exit::Finished(status) => Some(status),
            _ => None,
        }
    }

    /// Solves by the dual simplex, as suits changed bounds and added rows, and ends early once the
    /// objective is known to be at least `cutoff`.
    pub fn reoptimize(&mut self, cutoff: f64, control: &Control) -> Reoptimized {
        let scaled = (cutoff - self.vertex.form.offset) * self.vertex.form.cost_factor;
        match self.take_turns(Algorithm::Dual, u64::MAX, scaled, control) {
            Exit::CutOff(bound) => Reoptimized::CutOff {
                bound: self.vertex.form.unscaled_objective(bound).max(cutoff),
            },
            Exit::Finished(status) => Reoptimized::Finished(status),
            Exit::Paused | Exit::SeemsInfeasible => unreachable!("a solve does not end so"),
        }
    }

    /// Begins a solve from a basis that is optimal but for small errors, and leaves it paused. The
    /// dual neither flips bounds nor takes a first phase, as either would lose the point.
    pub(super) fn begin_near_optimum(&mut self) {
        let algorithm = if self.is_primal_feasible() { Algorithm::Primal } else { Algorithm::Dual };
        let Some(turn) = self.first_turn(algorithm) else { return };
        let context = &mut Context {
            vertex: &mut self.vertex,
            counter: &mut self.counter,
            random: &mut self.random,
            control: &Control::default(),
            tolerance: self.tolerance,
            pricing: self.pricing,
            perturbs_early: false,
            failures: 0,
            work_limit: 0,
            cutoff: f64::INFINITY,
            certificate: &mut self.certificate,
        };
        match algorithm {
            Algorithm::Primal => self.primal.start(context),
            _ => self.dual.start_by_shifting(context),
        }
        self.paused = Some(Turn { number: 1, ..turn });
    }

    /// Improves the last digits of an optimum's values and duals.
    pub fn refine(&mut self) {
        self.edit().recompute_stale();
        self.vertex.refine();
    }

    /// How a paused solve stands.
    pub(crate) fn pivoting(&self) -> Pivoting {
        let is_primal = self.paused.is_some_and(|turn| turn.algorithm == Algorithm::Primal);
        let (ranking, is_phase_one) = match is_primal {
            true => (&self.primal.ranking, self.primal.is_phase_one),
            false => (&self.dual.ranking, self.dual.is_phase_one),
        };
        Pivoting {
            pivots: self.iterations(),
            infeasibilities: ranking.count(),
            is_primal,
            is_phase_one,
        }
    }

    /// Ends a paused solve where it is, so that its basis, point and duals can be read.
    pub fn abandon_paused(&mut self) {
        if let Some(turn) = self.paused.take() {
            self.vertex.changes.stop_tracking();
            self.finish(turn);
        }
    }

    fn take_turns(
        &mut self,
        algorithm: Algorithm,
        work_limit: u64,
        cutoff: f64,
        control: &Control,
    ) -> Exit {
        let mut is_resumed = self.paused.is_some();
        let Some(mut turn) = self.paused.take().or_else(|| self.first_turn(algorithm)) else {
            self.certificate = vec![0.0; self.rows()];
            return Exit::Finished(Status::Infeasible);
        };
        while turn.number < MAX_TURNS {
            let context = &mut Context {
                vertex: &mut self.vertex,
                counter: &mut self.counter,
                random: &mut self.random,
                control,
                tolerance: self.tolerance,
                pricing: self.pricing,
                perturbs_early: turn.number == 0,
                failures: turn.failures,
                work_limit,
                cutoff,
                certificate: &mut self.certificate,
            };
            let is_primal = turn.algorithm == Algorithm::Primal;
            match (std::mem::take(&mut is_resumed), is_primal) {
                (true, _) => {}
                (false, true) => self.primal.start(context),
                (false, false) => self.dual.start(context, turn.number == 0),
            }
            let exit =
                if is_primal { self.primal.proceed(context) } else { self.dual.proceed(context) };
            if exit == Exit::Paused {
                self.paused = Some(Turn { failures: context.failures, ..turn });
                return exit;
            }
            self.finish(turn);
            let Some(algorithm) = self.next_algorithm(turn, exit) else {
                match exit {
                    Exit::Finished(Status::Optimal) => self.vertex.changes.start_tracking(),
                    _ => self.vertex.changes.stop_tracking(),
                }
                return exit;
            };
            turn = Turn { algorithm, number: turn.number + 1, failures: 0 };
        }
        Exit::Finished(Status::Failed)
    }

    /// Starts a solve, unless some bounds cross.
    fn first_turn(&mut self, algorithm: Algorithm) -> Option<Turn> {
        self.may_cross = self.may_cross && self.vertex.form.has_crossed_bounds();
        if self.may_cross {
            return None;
        }
        let vertex = &mut self.vertex;
        vertex.recompute_stale();
        vertex.was_repaired = false;
        self.counter.start(vertex.state.len(), vertex.form.matrix.nonzeros(), vertex.total_work());
        self.started_with = match algorithm {
            Algorithm::Auto if vertex.is_known_dual_feasible(self.tolerance.dual) => {
                Algorithm::Dual
            }
            Algorithm::Auto if self.is_primal_feasible() => Algorithm::Primal,
            Algorithm::Auto => Algorithm::Dual,
            forced => forced,
        };
        Some(Turn { algorithm: self.started_with, number: 0, failures: 0 })
    }

    fn finish(&mut self, turn: Turn) {
        match turn.algorithm {
            Algorithm::Primal => self.primal.finish(&mut self.vertex),
            _ => self.dual.finish(&mut self.vertex),
        }
    }

    /// The algorithm that must take over after `turn`, unless its `exit` stands.
    fn next_algorithm(&self, turn: Turn, exit: Exit) -> Option<Algorithm> {
        let Exit::Finished(status) = exit else {
            return (exit == Exit::SeemsInfeasible).then_some(Algorithm::Dual);
        };
        match status {
            Status::Optimal if self.vertex.is_tracking() => None,
            Status::Optimal | Status::Unbounded if !self.is_primal_feasible() => {
                Some(Algorithm::Dual)
            }
            Status::Optimal if !self.is_optimal_vertex() => Some(Algorithm::Primal),
            Status::Failed if turn.number >= 2 => None,
            Status::Failed if turn.algorithm == Algorithm::Dual => Some(Algorithm::Primal),
            Status::Failed => Some(Algorithm::Dual),
            _ => None,
        }
    }

    pub(super) fn is_primal_feasible(&self) -> bool {
        self.vertex.is_primal_feasible(self.tolerance.primal)
    }

    fn is_optimal_vertex(&self) -> bool {
        self.vertex.is_dual_feasible(self.tolerance.dual)
            && !(0..self.vertex.state.len()).any(|variable| self.vertex.is_superbasic(variable))
    }
}
