//! The steps at a node: generate columns, look for points, and branch.

use std::sync::Arc;

use super::known::Known;
use super::master::{Halt, ROUND_WORK, Restriction, Solution, Start};
use super::{BranchingPricer, WholeRequest};
use crate::Settings;
use crate::integer::goal::{Ending, Goal, TIE};
use crate::integer::monitor::Monitor;
use crate::integer::numbers::{INTEGRALITY, floor, fractionality};
use crate::integer::price::ryan_foster;
use crate::integer::tree::{Ledger, Open, Relaxation, Step};
use crate::methods::generation::{Fault, Generation, Mix};

/// After the root, heuristics may take this share of the work.
const TREE_SHARE: f64 = 0.2;

pub(super) struct Node {
    restriction: Restriction,
    start: Arc<Start>,
}

pub(super) struct Search<'a> {
    pub known: Known,
    request: WholeRequest<'a>,
    pub pricer: &'a mut dyn BranchingPricer,
    pub settings: Settings,
    pub goal: &'a Goal,
    pub monitor: Monitor,
    pub ledger: Ledger,
    /// With its objective.
    pub best: Option<(f64, Mix)>,
    pub fault: Option<Fault>,
    /// The work of the root's LP, and that of all heuristics.
    pub root_work: u64,
    heuristic_work: u64,
}

impl<'a> Search<'a> {
    pub fn new(
        known: Known,
        request: WholeRequest<'a>,
        pricer: &'a mut dyn BranchingPricer,
        settings: &Settings,
        goal: &'a Goal,
        monitor: Monitor,
    ) -> Self {
        Self {
            known,
            request,
            pricer,
            settings: Settings { gap: 0.0, ..settings.clone() },
            goal,
            monitor,
            ledger: Ledger::default(),
            best: None,
            fault: None,
            root_work: 0,
            heuristic_work: 0,
        }
    }

    pub fn root(&mut self, solved: &Generation) -> Open<Node> {
        self.root_work = solved.work() + ROUND_WORK * solved.rounds();
        let master = &self.known.master;
        let own = master.all_bounds();
        let restriction = Restriction { own, ..Restriction::default() };
        let node = Node { restriction, start: self.start_after(solved, self.known.groups) };
        let bound = solved.objective() - TIE * solved.objective().abs();
        Open { bound, estimate: bound, node }
    }

    fn visit(&mut self, node: Node, bound: &mut f64) -> Result<Step<Node>, Halt> {
        let solution = self.solve(&node.restriction, &node.start)?;
        *bound = bound.max(solution.bound);
        self.offer(&solution.mix)?;
        let children = self.split(&node.restriction, &solution);
        let is_due = self.heuristic_work as f64 <= TREE_SHARE * self.monitor.work as f64;
        if *bound <= self.cutoff() && (is_due || children.is_empty()) {
            let started = self.monitor.work;
            self.look_for_points(&node.restriction, &solution)?;
            self.heuristic_work += self.monitor.work - started;
        }
        let open = |restriction| {
            let node = Node { restriction, start: Arc::clone(&solution.start) };
            Open { bound: *bound, estimate: *bound, node }
        };
        Ok(match children.is_empty() {
            _ if *bound > self.cutoff() => Step::Closed,
            true => Step::Undecided(*bound),
            false => Step::Branched(children.into_iter().map(open).collect()),
        })
    }

    /// The children, the first to try last; none if there is no split that the pricer obeys.
    fn split(&self, node: &Restriction, Solution { mix, .. }: &Solution) -> Vec<Restriction> {
        let child = |change: &dyn Fn(&mut Restriction)| {
            let mut child = node.clone();
            change(&mut child);
            child
        };
        let own = self.known.master.integer_columns().map(|column| (column, mix.values[column]));
        if let Some((column, below)) = most_fractional(own) {
            return vec![
                child(&|it| it.own[column][1] = below),
                child(&|it| it.own[column][0] = below + 1.0),
            ];
        }
        if !self.request.is_obeyed {
            return Vec::new();
        }
        let columns = mix.weights.iter().map(|it| (&self.known.columns[&it.0].entries[..], it.1));
        let is_partitioning = self.known.partitioning_rows(self.request.stated_rows);
        if let Some(pairs) = ryan_foster::split(columns, &is_partitioning) {
            return pairs.map(|pair| child(&|it| it.pairs.push(pair))).into();
        }
        most_fractional(mix.weights.iter().copied()).map_or(Vec::new(), |(id, below)| {
            vec![
                child(&|it| _ = it.most.insert(id, below)),
                child(&|it| _ = it.least.insert(id, below + 1.0)),
            ]
        })
    }
}

/// The item whose value is farthest from whole, with the whole number below it.
fn most_fractional<T>(values: impl Iterator<Item = (T, f64)>) -> Option<(T, f64)> {
    let fractional = values.filter(|it| fractionality(it.1) > INTEGRALITY);
    let (item, value) =
        fractional.max_by(|a, b| fractionality(a.1).total_cmp(&fractionality(b.1)))?;
    Some((item, floor(value)))
}

impl Relaxation for Search<'_> {
    type Node = Node;

    fn process(&mut self, open: Open<Node>, _: bool) -> Step<Node> {
        let mut bound = open.bound;
        self.visit(open.node, &mut bound).unwrap_or_else(|halt| match halt {
            Halt::Infeasible => Step::Closed,
            Halt::Failed => Step::Undecided(bound),
            Halt::Stopped(reason) => Step::Ended(Ending::Stopped(reason), bound),
            Halt::Aborted => Step::Ended(Ending::Finished, f64::NEG_INFINITY),
        })
    }

    fn objective(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.0)
    }

    fn cutoff(&self) -> f64 {
        self.goal.target(self.objective())
    }

    fn bytes(&self) -> usize {
        self.ledger.bytes()
    }

    fn monitor(&mut self) -> &mut Monitor {
        &mut self.monitor
    }
}
