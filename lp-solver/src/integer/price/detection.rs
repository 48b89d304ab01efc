//! Choosing the linking rows of an integer model.
//!
//! Rows of one kind are taken to play one part. Each candidate is a few kinds of rows as the linking
//! ones, or all but a few. The best has most integer columns in small blocks that are not integral
//! by themselves, under rows that partition, pack or cover.

use std::collections::BTreeMap;

use crate::integer::mip::{Mip, Row};
use crate::numerics::sort::Sort;
use crate::prepare::structure::{blocks_under, detect};
use crate::{Blocks, Hints};

/// Only this many kinds of rows, the most frequent, make candidates.
const MAX_KINDS: usize = 5;
/// A partition that nobody asked for must have this score, and the model this many integer columns.
const LEAST_SCORE: f64 = 0.3;
const FEWEST_INTEGERS: usize = 40;
/// What an integral block counts for. It raises no bound, so it serves only if nothing else does.
const INTEGRAL_WEIGHT: f64 = 1e-3;

/// How much a partition is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::integer) enum Demand {
    /// Only if it is likely to beat branch-and-cut.
    IfPromising,
    /// The best that there is.
    Any,
}

/// The blocks to price. Every one has an integer column.
pub(in crate::integer) fn partition(mip: &Mip, hints: Hints<'_>, demand: Demand) -> Option<Blocks> {
    let is_small = mip.integer_columns().count() < FEWEST_INTEGERS;
    if demand == Demand::IfPromising && is_small {
        return None;
    }
    let rows = mip.rows();
    let rate = |blocks: Blocks| Rated::new(mip, &rows, blocks);
    if let Some(stated) = hints.blocks {
        let rated = rate(stated.clone());
        return Some(rated.blocks).filter(|blocks| blocks.count > 0);
    }
    let found = candidates(mip, &rows).into_iter().map(|it| blocks_under(&mip.problem, &it));
    let of_relaxation = (demand == Demand::Any).then(|| detect(&mip.problem, hints)).flatten();
    let rated = found.chain(of_relaxation).filter(|blocks| blocks.count >= 2).map(rate);
    let best = rated.reduce(|best, next| if next.score > best.score { next } else { best })?;
    let least = if demand == Demand::Any { 0.0 } else { LEAST_SCORE };
    (best.score > least && (demand == Demand::Any || best.blocks.count > 1)).then_some(best.blocks)
}

/// Whether the row only counts: it partitions, packs or covers.
pub(super) fn is_counting(row: &Row) -> bool {
    let first = row.entries.first().map_or(0.0, |entry| entry.1);
    first.abs() == 1.0 && row.entries.iter().all(|entry| entry.1 == first)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    is_counting: bool,
    /// Whether it keeps the sum of its terms from falling, and from rising.
    sides: [bool; 2],
    has_both_signs: bool,
    has_only_ones: bool,
    has_continuous: bool,
    /// Zero, unless rows are told apart by their lengths.
    length: usize,
}

impl Kind {
    fn of(row: &Row, integer: &[bool], by_length: bool) -> Self {
        let has_sign = |sign: f64| row.entries.iter().any(|entry| entry.1 * sign > 0.0);
        let (has_both_signs, mut sides) =
            (has_sign(1.0) && has_sign(-1.0), [row.lower, row.upper].map(f64::is_finite));
        if has_both_signs {
            sides.sort_unstable();
        } else if has_sign(-1.0) {
            sides.reverse();
        }
        Self {
            is_counting: is_counting(row),
            sides,
            has_both_signs,
            has_only_ones: row.entries.iter().all(|entry| entry.1.abs() == 1.0),
            has_continuous: row.entries.iter().any(|entry| !integer[entry.0]),
            length: if by_length { row.entries.len() } else { 0 },
        }
    }
}

/// The sets of linking rows to try, each once.
fn candidates(mip: &Mip, rows: &[Row]) -> Vec<Vec<bool>> {
    let mut all: Vec<Vec<bool>> = Vec::new();
    for by_length in [false, true] {
        let kinds: Vec<Kind> =
            rows.iter().map(|it| Kind::of(it, &mip.integer, by_length)).collect();
        let mut add = |links: &dyn Fn(&Kind) -> bool| {
            let linking: Vec<bool> = kinds.iter().map(links).collect();
            if linking.contains(&true) && linking.contains(&false) && !all.contains(&linking) {
                all.push(linking);
            }
        };
        let demands = |kind: &Kind| kind.is_counting && kind.sides[0];
        add(&demands);
        add(&|kind| kind.is_counting);
        let mut counts = BTreeMap::new();
        kinds.iter().for_each(|&kind| *counts.entry(kind).or_insert(0usize) += 1);
        let mut frequent: Vec<(Kind, usize)> = counts.into_iter().collect();
        frequent.sort_falling(|it| it.1);
        for &(one, _) in frequent.iter().take(MAX_KINDS) {
            add(&|kind| *kind == one);
            add(&|kind| *kind != one);
            add(&|kind| *kind == one || demands(kind));
        }
    }
    all
}

/// A partition without the blocks that are not worth pricing, and its merit from zero to one.
struct Rated {
    blocks: Blocks,
    score: f64,
}

/// What is counted for each block.
#[derive(Clone, Copy, Default)]
struct Census {
    columns: usize,
    integers: usize,
    /// Whether an entry is not 1 or -1, or a side is not whole.
    has_weights: bool,
    /// Whether a row, or a column, has two entries of one sign in the block.
    has_sum_in_row: bool,
    has_sum_in_column: bool,
}

impl Census {
    /// Whether its matrix or the transpose is that of a network, so that all vertices are whole.
    /// With one integer column, cuts soon make them so.
    fn is_integral(&self) -> bool {
        self.integers < 2 || !(self.has_weights || (self.has_sum_in_row && self.has_sum_in_column))
    }
}

impl Rated {
    fn new(mip: &Mip, rows: &[Row], mut blocks: Blocks) -> Self {
        // A linking row that touches only one block is that block's.
        for (row, own) in rows.iter().zip(&mut blocks.of_row).filter(|it| it.1.is_none()) {
            let mut touched = row.entries.iter().map(|entry| blocks.of_column[entry.0]);
            *own = touched.next().flatten().filter(|&first| touched.all(|it| it == Some(first)));
        }
        let census = census(mip, rows, &blocks);
        let is_hard = |block: &Census| block.integers > 0 && !block.is_integral();
        let has_hard = census.iter().any(is_hard);
        let is_kept = |block: &Census| if has_hard { is_hard(block) } else { block.integers > 0 };
        let mut numbers = 0..;
        let number = |block| if is_kept(block) { numbers.next() } else { None };
        let renumbered: Vec<Option<u32>> = census.iter().map(number).collect();
        for block in blocks.of_row.iter_mut().chain(&mut blocks.of_column) {
            *block = block.and_then(|old| renumbered[old as usize]);
        }
        let kept = || census.iter().filter(|block| is_kept(block));
        blocks.count = kept().count();

        let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
        let priced = share(kept().map(|it| it.integers).sum(), mip.integer_columns().count());
        let largest = share(kept().map(|it| it.columns).max().unwrap_or(0), mip.integer.len());
        let linking = || rows.iter().zip(&blocks.of_row).filter(|it| it.1.is_none());
        let counting = share(linking().filter(|it| is_counting(it.0)).count(), linking().count());
        let linking = share(linking().count(), rows.len());
        let shape = (1.0 - largest) * (1.0 + counting) / 2.0 * (1.0 - linking * (1.0 - counting));
        let weight = if has_hard { 1.0 } else { INTEGRAL_WEIGHT };
        Self { blocks, score: weight * priced * priced * shape * (1.0 - linking / 10.0) }
    }
}

fn census(mip: &Mip, rows: &[Row], blocks: &Blocks) -> Vec<Census> {
    let mut census = vec![Census::default(); blocks.count];
    let has_sum = |entries: &mut dyn Iterator<Item = (usize, f64)>| {
        let mut signs = [0, 0];
        entries.for_each(|entry| signs[usize::from(entry.1 > 0.0)] += 1);
        signs[0] > 1 || signs[1] > 1
    };
    for (row, block) in rows.iter().zip(&blocks.of_row) {
        let Some(block) = block.map(|it| &mut census[it as usize]) else { continue };
        block.has_weights |= row.entries.iter().any(|entry| entry.1.abs() != 1.0)
            || [row.lower, row.upper].iter().any(|side| side.floor() != *side);
        block.has_sum_in_row |= has_sum(&mut row.entries.iter().copied());
    }
    for (column, block) in blocks.of_column.iter().enumerate() {
        let Some(block) = block.map(|it| &mut census[it as usize]) else { continue };
        let entries = mip.problem.matrix.entries(column);
        block.has_sum_in_column |= has_sum(&mut entries.filter(|it| blocks.of_row[it.0].is_some()));
        block.columns += 1;
        block.integers += usize::from(mip.integer[column]);
    }
    census
}
