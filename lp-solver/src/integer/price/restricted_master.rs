//! The restricted master as an integer program: a short search over the columns that are known.

use crate::integer::OPTIMAL_GAP;
use crate::integer::goal::Goal;
use crate::integer::judge::Judge;
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::search::{self, Knowledge};

/// The most columns that it is given, those of least reduced cost.
pub(in crate::integer) const MAX_COLUMNS: usize = 1500;
const NODES: u64 = 500;

/// The best point of `master` below `cutoff` that this much `work` finds.
pub(in crate::integer) fn search(
    master: &Mip,
    cutoff: f64,
    work: u64,
    outer: &mut Monitor,
) -> Option<Vec<f64>> {
    let mut monitor = outer.inner(NODES, work);
    let mut judge = Judge::provisional(master, &monitor.control_for_lp());
    let goal = Goal::of_part(cutoff, OPTIMAL_GAP, 1);
    // However it ends, only its best point is of use.
    _ = search::run(&mut judge, &goal, Knowledge::default(), &mut monitor);
    outer.work += monitor.work;
    judge.best().map(|best| best.point.values.clone())
}
