//! The linear program of a round, written relative to a key column of each group.
//!
//! With `k` the heaviest column of a group, `Σ w_j a_j = a_k + Σ w_j (a_j - a_k)` over the others,
//! whose weights sum to at most one. Columns of a group are much alike, so the differences are
//! sparse. The convexity row starts out slack, is a mere bound in a group of two columns, and is
//! absent from a group of one: the basis that matters is no larger than the linking rows.

use super::Restricted;
use crate::methods::generation::column::difference;
use crate::methods::generation::pool::{Place, Pool};
use crate::methods::generation::walls::Wall;
use crate::numerics::tolerance::CANCELLED;
use crate::{Basis, BasisStatus, Problem};

/// Where the pool's columns are in one simplex.
pub(super) struct Layout {
    pub keys: Vec<usize>,
    pub convexity_row: Vec<Option<usize>>,
    /// The index in the pool of each column after the own columns and the walls.
    pub generated: Vec<usize>,
    pub first_generated: usize,
}

impl Restricted {
    /// The linear program, with the last basis in its terms.
    pub(super) fn build(
        &self,
        pool: &Pool,
        walls: &[Wall],
        cost_weight: f64,
    ) -> (Problem, Basis, Layout) {
        let keys = pool.keys();
        let mut problem = self.problem.clone();
        problem.offset = 0.0;
        problem.cost.iter_mut().for_each(|cost| *cost *= cost_weight);
        let mut basis = self.basis.clone();

        let mut used = vec![(0.0, 0.0); problem.rows()];
        for &(row, value) in keys.iter().flat_map(|&key| &pool.held[key].column.entries) {
            used[row] = (used[row].0 + value, used[row].1 + value.abs());
        }
        for (row, (used, size)) in used.into_iter().enumerate() {
            let left = |bound: f64| Some(bound - used).filter(|left| left.abs() > CANCELLED * size);
            let allowance = if walls.iter().all(|wall| wall.capacity.is_finite()) {
                self.allowance[row]
            } else {
                0.0
            };
            problem.row_lower[row] = left(problem.row_lower[row]).unwrap_or(0.0) - allowance;
            problem.row_upper[row] = left(problem.row_upper[row]).unwrap_or(0.0) + allowance;
        }
        for wall in walls {
            problem.add_column(wall.cost, 0.0, wall.capacity, [(wall.row, wall.sign)]);
            basis.columns.push(self.wall_status[wall.row][wall.side()]);
        }

        let mut members = vec![0; pool.groups];
        pool.held.iter().filter_map(|held| held.column.group).for_each(|group| members[group] += 1);
        let convexity = |&count| (count > 2).then(|| problem.add_row(f64::NEG_INFINITY, 1.0));
        let convexity_row = members.iter().map(convexity).collect();
        basis.rows.resize(problem.rows(), BasisStatus::Basic);

        let first_generated = problem.columns();
        let mut layout = Layout { keys, convexity_row, generated: Vec::new(), first_generated };
        for (index, held) in pool.held.iter().enumerate() {
            let is_key = held.column.group.is_some_and(|group| layout.keys[group] == index);
            if held.place != Place::Waiting && !is_key {
                let (cost, upper, entries) = layout.relative_column(pool, index);
                problem.add_column(cost_weight * cost, 0.0, upper, entries);
                let basic = held.place == Place::Basic;
                basis.columns.push(if basic { BasisStatus::Basic } else { BasisStatus::AtLower });
                layout.generated.push(index);
            }
        }
        (problem, basis, layout)
    }
}

impl Layout {
    /// The cost, upper bound and entries of a column of the pool, less those of its key.
    pub fn relative_column(&self, pool: &Pool, index: usize) -> (f64, f64, Vec<(usize, f64)>) {
        let column = &pool.held[index].column;
        let Some(group) = column.group else {
            return (column.cost, f64::INFINITY, column.entries.clone());
        };
        let key = &pool.held[self.keys[group]].column;
        let mut entries = difference(column, key);
        entries.extend(self.convexity_row[group].map(|row| (row, 1.0)));
        let upper = if self.convexity_row[group].is_some() { f64::INFINITY } else { 1.0 };
        (column.cost - key.cost, upper, entries)
    }
}
