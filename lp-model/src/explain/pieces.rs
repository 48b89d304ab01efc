//! Conflicts in a model with convex pieces.
//!
//! The solver's conflict is minimal among all rows, those that define the pieces included. To the
//! user a piece always has its whole definition, and with that some members may be needless:
//! `abs(x) <= -1` needs no bound of `x`. So each member is tried again.

use std::collections::BTreeMap;

use lp_solver::analysis::{Conflict, Member, NotMinimal};
use lp_solver::numerics::sparse::SparseMatrix;
use lp_solver::{Control, Hints, Outcome, Problem, Settings};
use rustc_hash::FxHashMap;

use super::Restriction;
use crate::model::Lowered;

/// The part of `found` that is minimal among the user's own constraints and bounds.
pub(super) fn without_helpers(
    lowered: &Lowered<'_>,
    found: Conflict,
    control: &Control,
) -> Conflict {
    if lowered.helpers.is_empty() {
        return found;
    }
    let Conflict { mut members, mut doubt } = found;
    members.retain(|&member| Restriction::new(lowered, member).is_some());
    let (system, control) = (System::new(lowered), control.inner());
    if system.helper_rows(&members).is_empty() {
        return Conflict { members, doubt };
    }
    for position in (0..members.len()).rev() {
        let member = members.remove(position);
        let problem = system.problem(&members);
        let run = lp_solver::solve(&problem, &Settings::default(), Hints::default(), &control);
        match run.map(|run| run.outcome) {
            Ok(Outcome::Infeasible { .. }) => continue,
            Ok(Outcome::Optimal(_)) => {}
            Ok(Outcome::Stopped { reason, .. }) => doubt = Some(NotMinimal::Stopped(reason)),
            _ => doubt = Some(NotMinimal::Rounding),
        }
        members.insert(position, member);
        if matches!(doubt, Some(NotMinimal::Stopped(_))) {
            break;
        }
    }
    Conflict { members, doubt }
}

/// A lowered model by rows.
struct System<'a> {
    lowered: &'a Lowered<'a>,
    by_row: SparseMatrix,
}

fn rows(members: &[Member]) -> impl Iterator<Item = usize> {
    members
        .iter()
        .filter_map(|member| if let Member::Row(row) = member { Some(*row) } else { None })
}

impl<'a> System<'a> {
    fn new(lowered: &'a Lowered<'a>) -> Self {
        Self { lowered, by_row: lowered.problem.matrix.transpose() }
    }

    /// The rows that define the pieces in `members`, nested ones included.
    fn helper_rows(&self, members: &[Member]) -> Vec<usize> {
        let Lowered { model, helpers, .. } = self.lowered;
        let mut is_reached = vec![false; helpers.len()];
        let (mut open, mut found): (Vec<_>, _) = (rows(members).collect(), Vec::new());
        while let Some(row) = open.pop() {
            let columns = self.by_row.entries(row).map(|entry| entry.0);
            for helper in columns.filter_map(|column| column.checked_sub(model.variable_count())) {
                if !std::mem::replace(&mut is_reached[helper], true) {
                    let rows = helpers[helper].rows.clone().map(|it| model.constraint_count() + it);
                    open.extend(rows.clone());
                    found.extend(rows);
                }
            }
        }
        found
    }

    /// `members` and the definitions of their pieces, with no objective.
    fn problem(&self, members: &[Member]) -> Problem {
        let (whole, mut part) = (&*self.lowered.problem, Problem::default());
        let mut entries = BTreeMap::<usize, Vec<(usize, f64)>>::new();
        for row in rows(members).chain(self.helper_rows(members)) {
            let new = part.add_row(whole.row_lower[row], whole.row_upper[row]);
            for (column, value) in self.by_row.entries(row) {
                entries.entry(column).or_default().push((new, value));
            }
        }
        let mut places = FxHashMap::default();
        for (column, entries) in entries {
            let (lower, upper) = match self.lowered.is_helper_column(column) {
                true => (whole.column_lower[column], whole.column_upper[column]),
                false => (f64::NEG_INFINITY, f64::INFINITY),
            };
            places.insert(column, part.add_column(0.0, lower, upper, entries));
        }
        for member in members {
            match *member {
                Member::Lower(column) if let Some(&new) = places.get(&column) => {
                    part.column_lower[new] = whole.column_lower[column];
                }
                Member::Upper(column) if let Some(&new) = places.get(&column) => {
                    part.column_upper[new] = whole.column_upper[column];
                }
                _ => {}
            }
        }
        part
    }
}
