//! An irreducible conflict of a problem that is infeasible only because of its integers.
//!
//! There is no Farkas proof to start from, so this is a deletion filter: members are dropped, in
//! groups of halving size, for as long as an integer search proves the rest infeasible. Rows go
//! first and bounds last, since a search without bounds may not end.

use super::{Member, NotMinimal, TRIAL_NODES};
use crate::integer::{self, Request};
use crate::{Control, Outcome, Problem, Settings, StopReason};

/// A member of an integer conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerMember {
    /// A row or a bound.
    Linear(Member),
    /// That a column is whole.
    Whole(usize),
}

/// Narrows the `candidates` down to those that conflict, and says why if some may be needless.
///
/// `problem` is known to have no point that is whole in its `integer` columns. What is not among
/// the candidates always holds. The result is in the order of the candidates.
pub fn integer_conflict(
    problem: &Problem,
    integer: &[bool],
    candidates: &[IntegerMember],
    control: &Control,
) -> (Vec<IntegerMember>, Option<NotMinimal>) {
    let problem = Problem { cost: vec![0.0; problem.columns()], offset: 0.0, ..problem.clone() };
    let system = System { problem, integer: integer.to_vec() };
    let mut filter = Filter { system, control: control.inner(), doubt: None };
    let mut is_kept = vec![true; candidates.len()];
    let stage = |member: &IntegerMember| match member {
        IntegerMember::Linear(Member::Row(_)) => 0,
        IntegerMember::Whole(_) => 1,
        IntegerMember::Linear(_) => 2,
    };
    let of_stage = |n| (0..candidates.len()).filter(|&at| stage(&candidates[at]) == n).collect();
    let mut groups: Vec<Vec<usize>> = (0..3).rev().map(of_stage).collect();
    while let Some(mut group) = groups.pop() {
        if group.is_empty() || matches!(filter.doubt, Some(NotMinimal::Stopped(_))) {
            continue;
        }
        if filter.drops(&group.iter().map(|&at| candidates[at]).collect::<Vec<_>>()) {
            group.into_iter().for_each(|at| is_kept[at] = false);
        } else if group.len() > 1 {
            let later = group.split_off(group.len() / 2);
            groups.extend([group, later]);
        }
    }
    let kept = candidates.iter().zip(is_kept).filter_map(|(&member, kept)| kept.then_some(member));
    (kept.collect(), filter.doubt)
}

#[derive(Clone)]
struct System {
    problem: Problem,
    integer: Vec<bool>,
}

impl System {
    fn without(&self, members: &[IntegerMember]) -> Self {
        let Self { mut problem, mut integer } = self.clone();
        for &member in members {
            match member {
                IntegerMember::Whole(column) => integer[column] = false,
                IntegerMember::Linear(Member::Row(row)) => {
                    problem.row_lower[row] = f64::NEG_INFINITY;
                    problem.row_upper[row] = f64::INFINITY;
                }
                IntegerMember::Linear(Member::Lower(column)) => {
                    problem.column_lower[column] = f64::NEG_INFINITY;
                }
                IntegerMember::Linear(Member::Upper(column)) => {
                    problem.column_upper[column] = f64::INFINITY;
                }
            }
        }
        Self { problem, integer }
    }
}

struct Filter {
    /// Always infeasible.
    system: System,
    control: Control,
    doubt: Option<NotMinimal>,
}

impl Filter {
    /// Drops `members` if the rest are proven to conflict without them.
    fn drops(&mut self, members: &[IntegerMember]) -> bool {
        let rest = self.system.without(members);
        let request = Request { node_limit: Some(TRIAL_NODES), ..Request::new(&rest.integer) };
        let answer = integer::solve(&rest.problem, request, &Settings::default(), &self.control);
        match answer.map(|answer| answer.run.outcome) {
            Ok(Outcome::Infeasible { .. }) => {
                self.system = rest;
                return true;
            }
            Ok(outcome) if outcome.values().is_some() => {}
            Ok(Outcome::Stopped { reason, .. }) if reason != StopReason::NodeLimit => {
                self.doubt = Some(NotMinimal::Stopped(reason));
            }
            // Each member of a group is tried again, so only a single one leaves a doubt.
            _ if members.len() > 1 => {}
            _ => self.doubt = Some(NotMinimal::Undecided),
        }
        false
    }
}
