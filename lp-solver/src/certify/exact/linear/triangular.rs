//! The block triangular form of a basis: a matching of rows to variables, and its strongly
//! connected components.

use super::NONE;
use crate::certify::exact::form::Form;
use crate::certify::exact::work::{Budget, Halt};
use crate::numerics::sort::Sort;
use std::ops::Range;

/// A variable for each row, with an entry in it: as many of `candidates` as can be matched, and
/// the row's own activity where none is left.
pub(super) fn matching(
    form: &Form,
    candidates: &[usize],
    budget: &mut Budget,
) -> Result<Vec<usize>, Halt> {
    let mut basic = vec![NONE; form.rows];
    let mut candidates = candidates.to_vec();
    // Short columns have the least choice, so they choose first.
    candidates.sort_falling(|&variable| variable);
    candidates.sort_rising(|&variable| form.column(variable).len());
    // For each row: the search that last reached it, and the row that it was reached from.
    let mut reached = vec![(NONE, NONE); form.rows];
    let mut queue = Vec::new();
    for (search, &candidate) in candidates.iter().enumerate() {
        queue.clear();
        let (mut from, mut variable, mut next) = (NONE, candidate, 0);
        // Breadth-first search for an augmenting path.
        let free = loop {
            let column = form.column(variable);
            budget.spend(10 + 4 * column.len())?;
            if let Some(&(row, _)) = column.iter().find(|entry| basic[entry.0] == NONE) {
                break Some(row);
            }
            for &(row, _) in column {
                if reached[row].0 != search {
                    reached[row] = (search, from);
                    queue.push(row);
                }
            }
            let Some(&row) = queue.get(next) else { break None };
            (from, variable, next) = (row, basic[row], next + 1);
        };
        let Some(mut row) = free else { continue };
        while from != NONE {
            basic[row] = basic[from];
            (row, from) = (from, reached[from].1);
        }
        basic[row] = candidate;
    }
    let or_activity = |(row, it)| if it == NONE { form.columns + row } else { it };
    Ok(basic.into_iter().enumerate().map(or_activity).collect())
}

/// The rows in an order in which they can be solved, and the spans of it that must be solved
/// together. This is Tarjan's algorithm, where a row leads to the other rows of its variable.
pub(super) fn blocks(
    form: &Form,
    basic: &[usize],
    budget: &mut Budget,
) -> Result<(Vec<usize>, Vec<Range<usize>>), Halt> {
    const UNSEEN: usize = 0;
    let rows = form.rows;
    // The lowest visit number that a row is known to reach; `NONE` once it is in a block.
    let mut low = vec![UNSEEN; rows];
    let (mut order, mut spans, mut unplaced) = (vec![0; rows], Vec::with_capacity(rows), rows);
    let (mut open, mut path, mut visits) = (Vec::new(), Vec::new(), 0);
    for root in 0..rows {
        let mut entered = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(row) = entered.take() {
                visits += 1;
                low[row] = visits;
                budget.spend(30 + 4 * form.column(basic[row]).len())?;
                path.push((row, visits, open.len(), form.column(basic[row]).iter()));
                open.push(row);
            }
            let Some((row, visit, depth, successors)) = path.last_mut() else { break };
            let row = *row;
            match successors.next() {
                Some(&(next, _)) if low[next] == UNSEEN => entered = Some(next),
                Some(&(next, _)) => low[row] = low[row].min(low[next]),
                None => {
                    if low[row] == *visit {
                        let span = unplaced - (open.len() - *depth)..unplaced;
                        unplaced = span.start;
                        order[span.clone()].copy_from_slice(&open[*depth..]);
                        open.drain(*depth..).for_each(|member| low[member] = NONE);
                        spans.push(span);
                    }
                    path.pop();
                    if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(low[row]);
                    }
                }
            }
        }
    }
    spans.reverse();
    Ok((order, spans))
}
