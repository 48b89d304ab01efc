//! A tree that is searched by one worker at first, and by several once it has grown.
//!
//! In a round, each worker gets a batch of nodes and an amount of counted work, and hears nothing of
//! the others. They then exchange points, bounds, clauses and pseudocosts, in a fixed order. The number
//! of workers depends on the work so far, and never on the threads, so the answer does not either.

use super::node::{BranchAndCut, Node};
use super::worker::Worker;
use super::{Interrupt, Knowledge};
use crate::integer::branching::Pseudocosts;
use crate::integer::goal::{Ending, Goal};
use crate::integer::judge::{Brief, Incumbent, Judge};
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::points::Points;
use crate::integer::presolve::Postsolve;
use crate::integer::tree::{Batches, Frontier};
use crate::numerics::threads::Threads;

/// There are two workers once the tree has this many open nodes, and the search has taken the first
/// of these amounts of work. Their number doubles at each of the others.
const OPEN_NODES: usize = 6;
const DOUBLINGS: [u64; 3] = [200_000_000, 20_000_000_000, 100_000_000_000];
/// Each has its own LP, so there are more than two only while those have fewer entries together.
const TEAM_ENTRIES: usize = 4_000_000;
/// A worker's round is this part of its work so far, within these limits. A longer one wastes less
/// time on waiting, and a shorter one less on nodes that the news would have closed.
const ROUND_PART: u64 = 40;
const ROUND_WORK: [u64; 2] = [10_000_000, 300_000_000];
/// It also has room for this many nodes, since the last one overruns it. For their mean work, the root
/// counts as the second number of nodes.
const ROUND_NODES: u64 = 8;
const FIRST_NODES: u64 = 50;

/// The problem that a tree is for.
#[derive(Clone, Copy)]
pub(super) struct Tree<'s> {
    pub mip: &'s Mip,
    pub postsolves: &'s [Postsolve],
    pub goal: &'s Goal,
}

/// What a worker brings back from a round.
struct Report {
    worker: Worker,
    monitor: Monitor,
    found: Option<Incumbent>,
    ending: Option<Ending>,
}

/// What all workers are told of a round.
#[derive(Clone, Copy)]
struct Round<'r> {
    brief: Brief<'r>,
    work: u64,
    is_full: bool,
}

impl Tree<'_> {
    /// Searches from a root with this `bound`. It tells how that ended and the bound that it proved,
    /// and gives the worker whose knowledge serves a restart.
    pub fn explore(
        self,
        interrupt: Interrupt<'_>,
        judge: &mut Judge<'_>,
        knowledge: Knowledge,
        monitor: &mut Monitor,
        bound: f64,
    ) -> (Ending, f64, Worker) {
        let can_share = self.goal.is_main && !judge.is_lazy() && !monitor.limits_work();
        let [first, ..] = self.goal.workers_from.map_or(DOUBLINGS, |work| [work; 3]);
        let points = Points::new(judge, self.mip, self.postsolves, self.goal);
        let mut method = BranchAndCut::new(self.mip, points, knowledge, monitor, &mut *interrupt);
        let mut frontier = Frontier::of(method.root(bound));
        let has_grown =
            |monitor: &Monitor, open| can_share && monitor.work >= first && open >= OPEN_NODES;
        let ended = frontier.explore_until(&mut method, self.goal, has_grown);
        let worker = Worker::suspend(method);
        match ended {
            Some((ending, bound)) => (ending, bound, worker),
            None => self.share(worker, Batches::new(frontier), interrupt, judge, monitor),
        }
    }

    fn share(
        self,
        mut first: Worker,
        mut batches: Batches<Node>,
        interrupt: Interrupt<'_>,
        judge: &mut Judge<'_>,
        monitor: &mut Monitor,
    ) -> (Ending, f64, Worker) {
        let (threads, goal) = (Threads::new(self.goal.threads), self.goal);
        first.domain.take_news();
        let (mut pseudocosts, mut workers) = (first.pseudocosts.clone(), vec![first]);
        let mut asked: Option<(Ending, usize)> = None;
        loop {
            let cutoff = Points::new(judge, self.mip, self.postsolves, goal).cutoff;
            let (standing, objective) = (batches.standing(), judge.objective());
            let bound = standing.bound(objective, cutoff, goal);
            if let Some((ending, index)) = asked {
                return (ending, bound, workers.swap_remove(index));
            }
            let ended = standing.ending(objective, cutoff, goal, monitor).map(|it| it.0);
            if let Some(ending) = ended.or_else(|| interrupt(monitor)) {
                return (ending, bound, workers.swap_remove(0));
            }
            while workers.len() < self.team_size(monitor.work) {
                workers.push(workers[0].fork(workers.len()));
                batches.add_worker();
            }

            // The count of bytes moves while the workers run, so it is read only here.
            let is_full = batches.bytes() + workers[0].lp.ledger.bytes() > goal.memory_budget;
            batches.deal(cutoff, is_full);
            let work =
                goal.workers_from.unwrap_or_else(|| self.round_work(&workers, judge, monitor));
            let round = Round { brief: judge.brief().expect("it is not lazy"), work, is_full };
            let (count, nodes) = (workers.len(), monitor.nodes);
            let started: Vec<u64> = workers.iter().map(|it| it.work).collect();
            let monitors = (0..count).map(|index| monitor.of_worker(index, count, started[index]));
            let tasks: Vec<_> =
                workers.drain(..).zip(monitors).zip(&mut batches.frontiers).collect();
            let reports =
                threads.map(tasks, |((worker, own), batch)| self.run(worker, own, batch, round));

            for (index, report) in reports.into_iter().enumerate() {
                monitor.nodes += report.monitor.nodes - nodes;
                monitor.iterations += report.monitor.iterations;
                monitor.work += report.worker.work - started[index];
                report.found.into_iter().for_each(|found| judge.adopt(found));
                asked = asked.or(report.ending.map(|ending| (ending, index)));
                workers.push(report.worker);
            }
            exchange(&mut workers, &mut pseudocosts);
        }
    }

    fn round_work(self, workers: &[Worker], judge: &Judge<'_>, monitor: &Monitor) -> u64 {
        let usual = (workers[0].work / ROUND_PART).clamp(ROUND_WORK[0], ROUND_WORK[1]);
        let of_nodes = ROUND_NODES * monitor.work / (monitor.nodes + FIRST_NODES);
        let has_point = judge.best().is_some();
        let of_heuristics =
            workers.iter().map(|it| it.schedule.due_work(it.work, self.goal, has_point));
        of_heuristics.fold(usual.max(of_nodes), u64::max)
    }

    fn team_size(self, work: u64) -> usize {
        let marks = self.goal.workers_from.map_or(DOUBLINGS, |work| [work, 4 * work, 16 * work]);
        let doublings = marks.iter().filter(|&&mark| work >= mark).count();
        (1 << doublings).min(TEAM_ENTRIES / self.mip.problem.matrix.nonzeros().max(1)).max(2)
    }

    fn run(
        self,
        mut worker: Worker,
        mut monitor: Monitor,
        batch: &mut Frontier<Node>,
        round: Round<'_>,
    ) -> Report {
        let (mut judge, limit) = (Judge::from(round.brief), worker.work + round.work);
        worker.schedule.begin_round(limit);
        let (before, never) = (judge.objective(), &mut |_: &mut Monitor| None);
        let points = Points::new(&mut judge, self.mip, self.postsolves, self.goal);
        let mut method = worker.resume(self.mip, points, &mut monitor, never);
        let is_spent = |monitor: &Monitor| monitor.work >= limit || monitor.stop_reason().is_some();
        let ending = batch.work_through(&mut method, round.is_full, is_spent);
        let worker = Worker::suspend(method);
        let found = judge.best().filter(|best| best.objective < before).cloned();
        Report { worker, monitor, found, ending }
    }
}

/// Tells each worker what the others have learnt. All had the `shared` pseudocosts before.
fn exchange(workers: &mut [Worker], shared: &mut Pseudocosts) {
    let before = shared.clone();
    workers.iter().for_each(|worker| shared.add_news(&before, &worker.pseudocosts));
    for teller in 0..workers.len() {
        workers[teller].pseudocosts.adopt(shared);
        let clauses = workers[teller].domain.take_news();
        for hearer in 0..workers.len() {
            if let Ok([teller, hearer]) = workers.get_disjoint_mut([teller, hearer]) {
                hearer.domain.learn_bounds_of(&teller.domain);
                clauses.iter().for_each(|clause| hearer.domain.learn_clause(clause));
            }
        }
    }
}
