use super::*;
use crate::integer::Request;
use crate::{Control, Settings};

const DEPTH: u32 = 14;
const NODE_BYTES: usize = 10_000;

/// A full binary tree whose bounds rise with the depth, so that best-first search keeps it all open.
struct FullTree {
    ledger: Ledger,
    monitor: Monitor,
    peak: usize,
}

impl Relaxation for FullTree {
    type Node = (u32, Charge);

    fn process(&mut self, open: Open<Self::Node>, _: bool) -> Step<Self::Node> {
        self.peak = self.peak.max(self.ledger.bytes());
        let depth = open.node.0 + 1;
        let child = |_| {
            let node = (depth, self.ledger.charge(NODE_BYTES));
            Open { bound: depth.into(), estimate: depth.into(), node }
        };
        if depth > DEPTH { Step::Closed } else { Step::Branched((0..2).map(child).collect()) }
    }

    fn objective(&self) -> f64 {
        f64::INFINITY
    }

    fn cutoff(&self) -> f64 {
        f64::from(DEPTH + 1)
    }

    fn bytes(&self) -> usize {
        self.ledger.bytes()
    }

    fn monitor(&mut self) -> &mut Monitor {
        &mut self.monitor
    }
}

/// The most nodes that were open at once.
fn peak_with(memory_budget: usize) -> usize {
    let goal = Goal::new(&Settings::default(), &Request { memory_budget, ..Request::new(&[]) });
    let (ledger, monitor) = (Ledger::default(), Monitor::new(&Control::default(), None));
    let root = Open { bound: 0.0, estimate: 0.0, node: (0, ledger.charge(0)) };
    let mut tree = FullTree { ledger, monitor, peak: 0 };
    assert_eq!(explore(&mut tree, root, &goal).0, Ending::Finished);
    assert_eq!((tree.monitor.nodes, tree.ledger.bytes()), ((2 << DEPTH) - 1, 0));
    tree.peak / NODE_BYTES
}

#[test]
fn past_the_budget_the_open_nodes_grow_only_with_the_depth() {
    assert!(peak_with(usize::MAX) > 1000);
    assert!(peak_with(100 * NODE_BYTES) <= 100 + 2 * DEPTH as usize);
}

#[test]
fn a_long_path_is_dropped_without_recursion() {
    let ledger = Ledger::default();
    drop((0..500_000).fold(None, |parent, step| Some(Path::new(parent, vec![step], &ledger))));
    assert_eq!(ledger.bytes(), 0);
}
