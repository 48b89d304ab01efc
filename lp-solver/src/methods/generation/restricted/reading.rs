//! The answer of a round's linear program, in terms that do not depend on its layout.

use super::layout::Layout;
use super::solver::{MASTER_TOLERANCE, MasterSolution};
use crate::methods::generation::pool::{Place, Pool};
use crate::methods::generation::pricing_interface::Mix;
use crate::numerics::sum::negligible;
use crate::numerics::tolerance::CANCELLED;
use crate::{BasisStatus, StopReason};

/// A row is met if its artificial column is below this share of its terms: well inside what
/// verification allows.
const NEGLIGIBLE_ARTIFICIAL: f64 = 1e-9;

/// The optimum of the restricted master. The weights are in the pool.
pub struct Optimum {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    /// The cost of the point, constant included.
    pub objective: f64,
    /// What the master minimised: the weighted cost, with that of the artificial columns.
    pub value: f64,
    /// The rows whose duals the box holds back.
    pub bounded_rows: Vec<usize>,
    /// Whether the point meets every row.
    pub feasible: bool,
    /// The sum of the magnitudes of each row's terms.
    pub row_size: Vec<f64>,
    /// Whether the simplex found anything to do.
    pub pivoted: bool,
}

impl Optimum {
    /// Whether the duals are those of `other`, but for rounding.
    pub fn has_duals_of(&self, other: &Self) -> bool {
        let largest = self.duals.iter().fold(0.0, |largest: f64, dual| largest.max(dual.abs()));
        let mut pairs = self.duals.iter().zip(&other.duals);
        pairs.all(|(own, dual)| (own - dual).abs() <= MASTER_TOLERANCE * largest)
    }

    /// The change in `value` that rounding can explain.
    pub fn rounding(&self) -> f64 {
        CANCELLED * (1.0 + self.value.abs())
    }
}

pub enum Solved {
    Optimal(Optimum),
    Infeasible,
    /// The own columns of a point, a ray, and the rows whose artificial columns are in the ray.
    Unbounded {
        values: Vec<f64>,
        ray: Mix,
        bounded_rows: Vec<usize>,
    },
    Stopped(StopReason),
}

pub(super) struct Reader<'a> {
    pub layout: &'a Layout<'a>,
    pub solution: &'a MasterSolution,
}

impl Reader<'_> {
    /// Gives the pool's columns their weights and places, which do not depend on the keys.
    pub fn store_weights(&self, pool: &mut Pool) {
        let (layout, MasterSolution { values, basis, .. }) = (self.layout, self.solution);
        let mut others = vec![0.0; pool.groups];
        for (&key, row) in layout.keys.iter().zip(&layout.convexity_row) {
            let slack = row.is_none_or(|row| basis.rows[row] == BasisStatus::Basic);
            pool.columns[key].place = if slack { Place::Basic } else { Place::Nonbasic };
        }
        for (column, &index) in (layout.first_generated()..).zip(&layout.generated) {
            let (pooled, status) = (&mut pool.columns[index], basis.columns[column]);
            pooled.weight = values[column].max(0.0);
            pooled.place =
                if status == BasisStatus::AtLower { Place::Nonbasic } else { Place::Basic };
            if let Some(group) = pooled.column.group {
                others[group] += pooled.weight;
                if status == BasisStatus::AtUpper {
                    pool.columns[layout.keys[group]].place = Place::Nonbasic;
                }
            }
        }
        for (&key, &others) in layout.keys.iter().zip(&others) {
            let key = &mut pool.columns[key];
            key.weight = if key.place == Place::Basic { (1.0 - others).max(0.0) } else { 0.0 };
        }
    }

    /// The optimum whose weights are in `pool`, and how far it misses each row that counts as met.
    pub fn optimum(&self, pool: &Pool) -> (Optimum, Vec<f64>) {
        let Layout { master, artificials, cost_weight, .. } = *self.layout;
        let (values, amounts) = self.solution.values.split_at(master.columns());
        let mut objective = master.objective(values);
        let mut row_size = vec![0.0; master.rows()];
        for (column, value) in values.iter().enumerate() {
            for (row, entry) in master.matrix.entries(column) {
                row_size[row] += (entry * value).abs();
            }
        }
        for pooled in pool.columns.iter().filter(|pooled| pooled.weight > 0.0) {
            objective += pooled.weight * pooled.column.cost;
            for &(row, entry) in &pooled.column.entries {
                row_size[row] += (entry * pooled.weight).abs();
            }
        }
        let (mut value, mut feasible) = (cost_weight * objective, true);
        let (mut bounded_rows, mut violation) = (Vec::new(), vec![0.0; master.rows()]);
        for (artificial, &amount) in artificials.iter().zip(amounts) {
            let (row, violates) = (artificial.row, artificial.violates(master));
            value += artificial.cost * amount;
            if amount > negligible(NEGLIGIBLE_ARTIFICIAL, 1.0 + row_size[row]) {
                bounded_rows.push(row);
                feasible &= !violates;
            } else if violates && amount > 0.0 {
                violation[row] = amount;
            }
        }
        let (values, duals) = (values.to_vec(), self.layout.master_duals(&self.solution.duals));
        let pivoted = self.solution.pivoted;
        let optimum =
            Optimum { values, duals, objective, value, bounded_rows, feasible, row_size, pivoted };
        (optimum, violation)
    }

    pub fn unbounded(&self, pool: &Pool) -> Solved {
        let Layout { master, artificials, ref generated, .. } = *self.layout;
        let (own, rest) = self.solution.ray.split_at(master.columns());
        let (of_artificials, of_generated) = rest.split_at(artificials.len());
        let used = artificials.iter().zip(of_artificials).filter(|(_, step)| **step > 0.0);
        let bounded_rows = used.map(|(artificial, _)| artificial.row).collect();
        let steps = generated.iter().map(|&index| &pool.columns[index].column).zip(of_generated);
        let steps = steps.filter(|(column, step)| column.group.is_none() && **step > 0.0);
        let weights = steps.map(|(column, &step)| (column.id, step)).collect();
        let ray = Mix { values: own.to_vec(), weights };
        Solved::Unbounded { values: self.solution.values[..own.len()].to_vec(), ray, bounded_rows }
    }
}
