//! Trying the candidates in turn, within a budget.

use super::candidates::{Grouping, by_class, by_family};
use super::communities::by_community;
use super::growth::Growth;
use super::pattern::Pattern;
use crate::{Blocks, Hints, Problem};

/// Partitioning takes about as long as this many other candidates.
const PARTITIONING_PASSES: usize = 20;

/// A partition with at most this relative cost and this share of linking rows ends the search:
/// a better one would save less than finding it costs.
const CONVINCING_COST: f64 = 0.05;
const CONVINCING_LINKING_SHARE: f64 = 0.02;

/// Partitioning always finds some cut, and often shaves a little off a natural partition at the
/// price of blocks that are no longer networks. It must cost at most this share of that to win.
const PARTITIONING_MARGIN: f64 = 0.7;

/// The blocks that the user stated, or else the partition into two or more blocks that is
/// predicted to solve fastest, however poor. [`route`](super::route) says whether it pays.
pub fn detect(problem: &Problem, hints: Hints<'_>) -> Option<Blocks> {
    hints.blocks.cloned().or_else(|| search(problem, hints, usize::MAX))
}

/// The best partition that about `passes` passes over the matrix can find.
pub(super) fn search(problem: &Problem, hints: Hints<'_>, passes: usize) -> Option<Blocks> {
    let pattern = Pattern::new(problem);
    let mut search = Search { pattern: &pattern, best: None, passes };
    search.try_orders(&by_class(&pattern), 1.0);
    if search.can_afford(1) {
        search.try_orders(&by_family(&pattern, hints.row_families), 1.0);
    }
    if search.can_afford(PARTITIONING_PASSES) {
        search.try_orders(&by_community(problem, &pattern), PARTITIONING_MARGIN);
    }
    search.best.map(Growth::into_blocks)
}

struct Search<'a> {
    pattern: &'a Pattern,
    best: Option<Growth<'a>>,
    passes: usize,
}

impl Search<'_> {
    fn can_afford(&self, passes: usize) -> bool {
        let convinced = self.best.as_ref().is_some_and(|best| {
            best.relative_cost() <= CONVINCING_COST
                && best.linking_share() <= CONVINCING_LINKING_SHARE
        });
        !convinced && self.passes >= passes
    }

    fn try_orders(&mut self, grouping: &Grouping, margin: f64) {
        for order in &grouping.orders {
            if !self.can_afford(1) {
                return;
            }
            self.passes -= 1;
            let mut growth = Growth::new(self.pattern);
            order.iter().for_each(|&group| growth.offer(&grouping.groups[group]));
            growth.offer_the_rest();
            let to_beat = self.best.as_ref().map_or(f64::INFINITY, Growth::relative_cost);
            if growth.blocks() >= 2 && growth.relative_cost() < margin * to_beat {
                self.best = Some(growth);
            }
        }
    }
}
