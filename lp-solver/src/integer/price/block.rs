//! The cheapest points of one block at a node: by the packing search if it applies, and else by
//! branch-and-cut.

use rustc_hash::FxHashMap;

use super::found::{Found, Wanted};
use super::packing::{self, Packing, Scratch};
use super::reformulation::{Class, Reformulation};
use super::restriction::Restriction;
use super::ryan_foster::Pair;
use crate::integer::goal::{Ending, Goal, TIE};
use crate::integer::judge::Judge;
use crate::integer::mip::{Mip, Row, append_rows};
use crate::integer::monitor::Monitor;
use crate::integer::search::{self, Knowledge};

/// The work of a packing search, when it is quick and before it yields to branch-and-cut: with few
/// knapsack rows, and with many.
const QUICK_WORK: u64 = 200_000;
const FULL_WORK: [u64; 2] = [1_000_000_000, 30_000_000];
/// The nodes of a quick branch-and-cut.
const QUICK_NODES: u64 = 30;
/// The work of setting one up, which it does not count itself.
const SEARCH_WORK: u64 = 50_000;
/// What even the shortest one takes for each entry of its block.
const SEARCH_WORK_PER_ENTRY: u64 = 300;

#[derive(Clone, Copy)]
pub(super) enum Effort {
    Quick,
    /// To the end.
    Full,
}

impl Reformulation {
    /// The least work of pricing each class once by branch-and-cut.
    pub fn least_round_work(&self) -> u64 {
        let entries = |class: &Class| class.block.problem.matrix.nonzeros() as u64;
        self.classes.iter().map(|it| SEARCH_WORK + SEARCH_WORK_PER_ENTRY * entries(it)).sum()
    }

    /// Whether the packing search prices every block, and with strong bounds.
    pub fn has_only_packings(&self) -> bool {
        let mut subclasses = Restriction::of_root(self).subclasses.into_iter();
        subclasses.all(|it| BlockSolver::new(&self.classes[it.class], &it.bounds, &[]).is_easy())
    }
}

/// One call of a block's solver.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub costs: &'a [f64],
    /// The cost of the cheapest point that the master has, or infinity.
    pub known: f64,
    pub wanted: Wanted,
    pub effort: Effort,
    /// Its share of the work that the search has left.
    pub work_limit: u64,
    pub monitor: &'a Monitor,
}

pub(super) struct BlockSolver<'a> {
    class: &'a Class,
    bounds: Vec<[f64; 2]>,
    equal: Vec<[usize; 2]>,
    apart: Vec<Row>,
    packings: Option<Vec<Packing>>,
}

impl<'a> BlockSolver<'a> {
    pub fn new(class: &'a Class, bounds: &[[f64; 2]], pairs: &[Pair]) -> Self {
        let (mut bounds, mut equal, mut apart) = (bounds.to_vec(), Vec::new(), Vec::new());
        let mut column_in = FxHashMap::default();
        for column in (0..bounds.len()).filter(|_| !pairs.is_empty()) {
            column_in.extend(class.linking.entries(column).map(|entry| (entry.0, column)));
        }
        for pair in pairs {
            match (pair.rows.map(|row| column_in.get(&row).copied()), pair.is_together) {
                ([Some(one), Some(other)], true) if one != other => equal.push([one, other]),
                ([Some(one), Some(other)], false) if one != other => {
                    apart.push(Row::at_most(vec![(one, 1.0), (other, 1.0)], 1.0));
                }
                ([Some(only), None] | [None, Some(only)], true)
                | ([Some(only), Some(_)], false) => {
                    bounds[only][1] = 0.0;
                }
                _ => {}
            }
        }
        let is_pure =
            bounds.iter().zip(&class.block.integer).all(|(it, &whole)| whole || it[0] == it[1]);
        let rows = class.rows.iter().chain(&apart);
        let packings = is_pure.then(|| packing::cases(rows, &bounds, &equal)).flatten();
        Self { class, bounds, equal, apart, packings }
    }

    pub fn is_packing(&self) -> bool {
        self.packings.is_some()
    }

    fn is_easy(&self) -> bool {
        self.packings.as_ref().is_some_and(|all| all.iter().all(Packing::has_few_rows))
    }

    pub fn solve(&self, task: Task<'_>, scratch: &mut Scratch) -> Found {
        if matches!(task.effort, Effort::Full) && task.monitor.interruption().is_some() {
            return Found { is_exact: false, ..Found::none(f64::NEG_INFINITY) };
        }
        let Some(packings) = &self.packings else { return self.search(task) };
        let full_work = FULL_WORK[usize::from(!self.is_easy())];
        let work_limit = match task.effort {
            Effort::Quick => QUICK_WORK,
            Effort::Full => task.work_limit.min(full_work),
        };
        let cases =
            packings.iter().map(|it| it.solve(task.costs, task.wanted, work_limit, scratch));
        let found = cases.reduce(Found::either).unwrap_or(Found::none(f64::INFINITY));
        if found.is_exact || work_limit < full_work {
            return found;
        }
        let searched = self.search(task);
        Found { work: found.work + searched.work, ..searched }
    }

    fn search(&self, task: Task<'_>) -> Found {
        let mip = self.as_mip(task.costs);
        let (nesting, mut monitor) = match task.effort {
            Effort::Quick => (1, task.monitor.inner(QUICK_NODES, task.work_limit)),
            Effort::Full => (0, task.monitor.inner(u64::MAX, task.work_limit)),
        };
        let margin = if task.known.is_finite() { TIE * (1.0 + task.known.abs()) } else { 0.0 };
        let goal = Goal::of_part(task.known - margin, TIE, nesting);
        let mut judge = Judge::provisional(&mip, &monitor.control_for_lp());
        let (least, is_exact) =
            match search::run(&mut judge, &goal, Knowledge::default(), &mut monitor) {
                Ok((Ending::Finished, bound)) => (bound, true),
                Ok((Ending::Stopped(_), bound)) => (bound, false),
                _ => (f64::NEG_INFINITY, true),
            };
        let sparse =
            |values: &[f64]| values.iter().copied().enumerate().filter(|it| it.1 != 0.0).collect();
        let points = judge.best().map(|best| sparse(&best.point.values)).into_iter().collect();
        Found { points, is_exact, work: monitor.work + SEARCH_WORK, ..Found::none(least) }
    }

    fn as_mip(&self, costs: &[f64]) -> Mip {
        let mut mip = self.class.block.clone();
        mip.problem.cost.copy_from_slice(costs);
        for (column, &[lower, upper]) in self.bounds.iter().enumerate() {
            mip.set_bounds(column, lower, upper);
        }
        let tie = |&[one, other]: &[usize; 2]| Row {
            lower: 0.0,
            upper: 0.0,
            entries: vec![(one, 1.0), (other, -1.0)],
        };
        let rows: Vec<Row> = self.equal.iter().map(tie).chain(self.apart.iter().cloned()).collect();
        append_rows(&mut mip.problem, &rows);
        mip
    }
}
