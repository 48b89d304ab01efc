//! Splits that pricing can obey.
//!
//! The general rule counts the blocks of a subclass in which a column is at least some value. If the
//! count is fractional, one child has at least the next whole number of such blocks, and the other
//! at most the one before. For a single block that is plain branching on the model's own column. If
//! all counts are whole and the mix is not, a third child has exactly that count, as two subclasses.
//! Each child has tighter bounds on some block, so the rule is complete (after Vanderbeck).
//!
//! Switches come first. Where blocks are identical, Ryan and Foster's rule is next, as it keeps them so.

use super::master::Solution;
use super::reformulation::Reformulation;
use super::restriction::{Decision, Restriction};
use super::ryan_foster;
use crate::integer::branching::{Pseudocosts, roundings};
use crate::integer::domain::Bound;
use crate::integer::numbers::{INTEGRALITY, floor, fractionality};
use crate::numerics::sort::Sort;

/// An amount that must be whole.
#[derive(Clone, Copy)]
struct Amount {
    /// The subclass, and the bound that the counted blocks meet. `None` for an own column's value.
    counted: Option<(usize, Bound)>,
    /// The number of its pseudocosts. Those of the own columns come first.
    record: usize,
    value: f64,
}

pub(super) struct Child {
    pub decision: Decision,
    /// The rounding that its gain is to be noted for, and the value that was rounded.
    pub rounding: Option<(Bound, f64)>,
}

pub(super) struct Branching {
    pub pseudocosts: Pseudocosts,
    /// The first record of each class.
    first_records: Vec<usize>,
    has_identical_blocks: bool,
}

impl Branching {
    pub fn new(model: &Reformulation) -> Self {
        let mut records = model.own.len();
        let mut first_records = Vec::new();
        for class in &model.classes {
            first_records.push(records);
            records += class.block.integer.len();
        }
        let has_identical_blocks = model.classes.iter().any(|class| class.members.len() > 1);
        Self { pseudocosts: Pseudocosts::new(records), first_records, has_identical_blocks }
    }

    /// The children of a node, the first to try last. There are none if its solution is whole.
    pub fn split(
        &self,
        model: &Reformulation,
        node: &Restriction,
        solution: &Solution,
    ) -> Vec<Child> {
        let amounts = self.amounts(model, node, solution);
        let fractional = || amounts.iter().filter(|it| fractionality(it.value) > INTEGRALITY);
        // A bin's switch, and the like: its count is a sum of costs, which pairs and items hardly move.
        let is_switch = |amount: &&Amount| {
            amount.counted.is_none_or(|(subclass, bound)| {
                let class = &model.classes[node.subclasses[subclass].class];
                class.block.problem.cost[bound.column()] != 0.0
                    && class.linking.entries(bound.column()).all(|it| !model.is_partitioning[it.0])
            })
        };
        let score = |it: &Amount| {
            self.pseudocosts.score(it.record, self.pseudocosts.gains(it.record, it.value))
        };
        let by_score = |a: &&Amount, b: &&Amount| score(a).total_cmp(&score(b));
        if let Some(amount) = fractional().filter(is_switch).max_by(by_score) {
            return rounded(amount, node);
        }
        if self.has_identical_blocks {
            let mix = solution.mix.iter().map(|it| (&it.pattern.entries[..], it.weight));
            if let Some(pairs) = ryan_foster::split(mix, &model.is_partitioning) {
                return pairs
                    .map(|it| Child { decision: Decision::Pair(it), rounding: None })
                    .into();
            }
        }
        if let Some(amount) = fractional().max_by(by_score) {
            return rounded(amount, node);
        }
        amounts.iter().find_map(|amount| separated(amount, node)).unwrap_or_default()
    }

    fn amounts(
        &self,
        model: &Reformulation,
        node: &Restriction,
        solution: &Solution,
    ) -> Vec<Amount> {
        let own = |record: usize| Amount { counted: None, record, value: solution.own[record] };
        let mut amounts: Vec<Amount> = model.master.integer_columns().map(own).collect();
        // The subclass, the column, the value and the weight.
        let mut uses = Vec::new();
        for share in &solution.mix {
            let integer = &model.classes[share.pattern.class].block.integer;
            let whole = share.pattern.values.iter().filter(|it| integer[it.0]);
            uses.extend(whole.map(|it| (share.subclass, it.0, it.1, share.weight)));
        }
        uses.sort_falling(|it| it.2);
        uses.sort_rising(|it| it.1);
        uses.sort_rising(|it| it.0);
        for of_column in uses.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (at, column, ..) = of_column[0];
            let (subclass, mut above) = (&node.subclasses[at], 0.0);
            let at_zero = subclass.count as f64 - of_column.iter().map(|it| it.3).sum::<f64>();
            for same in of_column.chunk_by(|a, b| a.2 == b.2) {
                let (level, before) = (same[0].2, above);
                above += same.iter().map(|it| it.3).sum::<f64>();
                let (least, value) =
                    if level > 0.0 { (level, above) } else { (level + 1.0, before + at_zero) };
                let record = self.first_records[subclass.class] + column;
                amounts.push(Amount {
                    counted: Some((at, Bound::lower(column, least))),
                    record,
                    value,
                });
            }
        }
        amounts
    }
}

/// The two children that round a fractional `amount`.
fn rounded(amount: &Amount, node: &Restriction) -> Vec<Child> {
    let [up, down] = roundings(amount.record, amount.value);
    let decisions = match amount.counted {
        None => [down, up].map(Decision::Own),
        Some((subclass, bound)) => {
            let (all, below) = (node.subclasses[subclass].count, floor(amount.value) as usize);
            [(bound.negated(), all - below), (bound, below + 1)]
                .map(|(bound, count)| Decision::Count { subclass, bound, count, is_exact: false })
        }
    };
    let child = |(decision, bound)| Child { decision, rounding: Some((bound, amount.value)) };
    decisions.into_iter().zip([down, up]).map(child).collect()
}

/// The three children of a whole `amount` that counts some blocks of its subclass, but not all.
fn separated(amount: &Amount, node: &Restriction) -> Option<Vec<Child>> {
    let (subclass, bound) = amount.counted?;
    let (all, some) = (node.subclasses[subclass].count, amount.value.round() as usize);
    let child = |(bound, count, is_exact)| Child {
        decision: Decision::Count { subclass, bound, count, is_exact },
        rounding: None,
    };
    (0 < some && some < all).then(|| {
        let fewer = (bound.negated(), all - some + 1, false);
        [fewer, (bound, some + 1, false), (bound, some, true)].map(child).into()
    })
}
