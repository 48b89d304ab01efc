//! The counts of a search, the limits on them, and its reports.

use super::Milestone;
use crate::{Control, Progress, StopReason};

/// Reports come after this much counted work, some tens of milliseconds, and with each new point.
const WORK_PER_REPORT: u64 = 20_000_000;
/// A longer history is thinned out.
const MAX_HISTORY: usize = 400;

pub(super) struct Monitor {
    control: Control,
    node_limit: u64,
    work_limit: u64,
    pub nodes: u64,
    pub iterations: u64,
    /// In the simplex's units, of about a nanosecond.
    pub work: u64,
    /// Whether the running search is of a part of the problem, so that its bound means nothing.
    pub is_partial: bool,
    latest: Milestone,
    history: Vec<Milestone>,
    next_report: u64,
}

impl Monitor {
    pub fn new(control: &Control, node_limit: Option<u64>) -> Self {
        Self {
            control: control.clone(),
            node_limit: node_limit.unwrap_or(u64::MAX),
            work_limit: u64::MAX,
            nodes: 0,
            iterations: 0,
            work: 0,
            is_partial: false,
            latest: Milestone { nodes: 0, objective: f64::INFINITY, bound: f64::NEG_INFINITY },
            history: Vec::new(),
            next_report: 0,
        }
    }

    /// The monitor of a heuristic's own search, which reports nothing.
    pub fn inner(&self, node_limit: u64, work_limit: u64) -> Self {
        Self { work_limit, ..Self::new(&self.control_for_lp(), Some(node_limit)) }
    }

    /// The monitor of one of `count` workers, which has its own count of `work`, and its share of
    /// the nodes that are left.
    pub fn of_worker(&self, index: usize, count: usize, work: u64) -> Self {
        let share = self.nodes_left().saturating_add((count - 1 - index) as u64);
        let node_limit = self.nodes.saturating_add(share / count as u64);
        Self { nodes: self.nodes, work, ..self.inner(node_limit, u64::MAX) }
    }

    /// Whether it has a limit that workers could not share between them.
    pub fn limits_work(&self) -> bool {
        self.control.iteration_limit.is_some() || self.work_limit < u64::MAX
    }

    /// Counts the pivots and the work of an [`inner`](Self::inner) search.
    pub fn absorb(&mut self, inner: &Self) {
        self.iterations += inner.iterations;
        self.work += inner.work;
    }

    /// The best objective that has been reported.
    pub fn objective(&self) -> f64 {
        self.latest.objective
    }

    /// Likewise the best bound.
    pub fn bound(&self) -> f64 {
        self.latest.bound
    }

    pub fn nodes_left(&self) -> u64 {
        self.node_limit.saturating_sub(self.nodes)
    }

    pub fn work_left(&self) -> u64 {
        self.work_limit.saturating_sub(self.work)
    }

    /// What is left of the limits, with no reports.
    pub fn control_for_lp(&self) -> Control {
        let left = self.control.iteration_limit.map(|limit| limit.saturating_sub(self.iterations));
        Control { iteration_limit: left, ..self.control.inner() }
    }

    /// Why the work on the present node must end, if it must.
    pub fn interruption(&self) -> Option<StopReason> {
        let is_spent = self.work >= self.work_limit;
        self.control.stop_reason(self.iterations).or(is_spent.then_some(StopReason::IterationLimit))
    }

    /// Why no further node may be started, if none may.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.interruption().or((self.nodes >= self.node_limit).then_some(StopReason::NodeLimit))
    }

    /// Takes note of the best `objective` and a proven `bound`, and tells the watcher if it is time.
    pub fn report(&mut self, objective: f64, bound: f64) {
        let mut is_new_point = false;
        if !self.is_partial {
            is_new_point = objective < self.latest.objective;
            let objective = objective.min(self.latest.objective);
            let bound = bound.max(self.latest.bound).min(objective);
            self.latest = Milestone { nodes: self.nodes, objective, bound };
        }
        if !is_new_point && self.work < self.next_report {
            return;
        }
        self.next_report = self.work + WORK_PER_REPORT;
        self.record();
        let known = |value: f64| value.is_finite().then_some(value);
        self.control.report(Progress {
            iterations: self.iterations,
            nodes: Some(self.nodes),
            objective: known(self.latest.objective),
            bound: known(self.latest.bound),
        });
    }

    fn record(&mut self) {
        if self.history.len() >= MAX_HISTORY {
            self.history = self.history.iter().copied().step_by(2).collect();
        }
        let figures = |it: &Milestone| (it.objective, it.bound);
        let before = self.history.last().map_or((f64::INFINITY, f64::NEG_INFINITY), figures);
        if before != figures(&self.latest) {
            self.history.push(self.latest);
        }
    }

    pub fn into_history(mut self) -> Vec<Milestone> {
        self.record();
        self.history
    }
}
