//! The linear program of a round, written relative to a key column of each group.
//!
//! With `k` the heaviest column of a group, `Σ w_j a_j = a_k + Σ w_j (a_j - a_k)` over the others,
//! whose weights sum to at most one. Columns of a group are much alike, so the differences are
//! sparse. The convexity row starts out slack, is a mere bound in a group of two columns, and is
//! absent from a group of one: the basis that matters is no larger than the linking rows.

use crate::methods::generation::artificials::Artificial;
use crate::methods::generation::column::difference;
use crate::methods::generation::lagrangian::clamp_signs;
use crate::methods::generation::pool::{Place, Pool};
use crate::numerics::sum::negligible;
use crate::numerics::tolerance::CANCELLED;
use crate::{Basis, BasisStatus, Problem};

/// The columns of a round's linear program: the master's own, the artificial, then the generated.
pub(super) struct Layout<'a> {
    pub master: &'a Problem,
    pub artificials: &'a [Artificial],
    pub cost_weight: f64,
    /// The index in the pool of each group's key.
    pub keys: Vec<usize>,
    pub convexity_row: Vec<Option<usize>>,
    /// The index in the pool of each generated column.
    pub generated: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(
        master: &'a Problem,
        pool: &Pool,
        artificials: &'a [Artificial],
        cost_weight: f64,
    ) -> Self {
        let mut members = vec![0; pool.groups];
        pool.columns.iter().filter_map(|it| it.column.group).for_each(|group| members[group] += 1);
        let mut rows = master.rows()..;
        let convexity = |&count| if count > 2 { rows.next() } else { None };
        let (keys, convexity_row) = (pool.keys(), members.iter().map(convexity).collect());
        Self { master, artificials, cost_weight, keys, convexity_row, generated: Vec::new() }
    }

    pub fn first_generated(&self) -> usize {
        self.master.columns() + self.artificials.len()
    }

    /// The linear program. Extends `basis` to the generated columns and the convexity rows. A row
    /// is widened by its `allowance` unless artificial columns can make up for any violation.
    pub fn build(&mut self, pool: &Pool, allowance: &[f64], basis: &mut Basis) -> Problem {
        let mut problem = self.master.clone();
        problem.offset = 0.0;
        problem.cost.iter_mut().for_each(|cost| *cost *= self.cost_weight);

        let mut used = vec![(0.0, 0.0); problem.rows()];
        for &(row, value) in self.keys.iter().flat_map(|&key| &pool.columns[key].column.entries) {
            used[row] = (used[row].0 + value, used[row].1 + value.abs());
        }
        let widens = self.artificials.iter().all(|artificial| artificial.upper.is_finite());
        for (row, (used, size)) in used.into_iter().enumerate() {
            let left = |bound: f64| {
                Some(bound - used).filter(|left| left.abs() > negligible(CANCELLED, size))
            };
            let allowance = if widens { allowance[row] } else { 0.0 };
            problem.row_lower[row] = left(problem.row_lower[row]).unwrap_or(0.0) - allowance;
            problem.row_upper[row] = left(problem.row_upper[row]).unwrap_or(0.0) + allowance;
        }
        for &Artificial { row, sign, cost, upper } in self.artificials {
            problem.add_column(cost, 0.0, upper, [(row, sign)]);
        }
        for _ in self.convexity_row.iter().flatten() {
            problem.add_row(f64::NEG_INFINITY, 1.0);
            basis.rows.push(BasisStatus::Basic);
        }
        for (index, pooled) in pool.columns.iter().enumerate() {
            let is_key = pooled.column.group.is_some_and(|group| self.keys[group] == index);
            if pooled.place != Place::Waiting && !is_key {
                let (cost, upper, entries) = self.add_generated(pool, index);
                problem.add_column(cost, 0.0, upper, entries);
                let basic = pooled.place == Place::Basic;
                basis.columns.push(if basic { BasisStatus::Basic } else { BasisStatus::AtLower });
            }
        }
        problem
    }

    /// Makes a column of the pool the next one. Returns its weighted cost, upper bound and entries,
    /// less those of its key.
    pub fn add_generated(&mut self, pool: &Pool, index: usize) -> (f64, f64, Vec<(usize, f64)>) {
        self.generated.push(index);
        let column = &pool.columns[index].column;
        let Some(group) = column.group else {
            return (self.cost_weight * column.cost, f64::INFINITY, column.entries.clone());
        };
        let key = &pool.columns[self.keys[group]].column;
        let mut entries = difference(column, key);
        entries.extend(self.convexity_row[group].map(|row| (row, 1.0)));
        let upper = if self.convexity_row[group].is_some() { f64::INFINITY } else { 1.0 };
        (self.cost_weight * (column.cost - key.cost), upper, entries)
    }

    /// The duals of the master's rows, out of those of `all` rows.
    pub fn master_duals(&self, all: &[f64]) -> Vec<f64> {
        let mut duals = all[..self.master.rows()].to_vec();
        clamp_signs(self.master, &mut duals);
        duals
    }
}
