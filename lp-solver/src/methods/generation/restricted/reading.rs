//! The answer of a round's linear program, in terms that do not depend on its layout.

use super::layout::Layout;
use super::{Restricted, TIGHT};
use crate::methods::generation::lagrangian::clamp_signs;
use crate::methods::generation::pool::{Place, Pool};
use crate::methods::generation::seam::Mix;
use crate::methods::generation::walls::Wall;
use crate::methods::simplex::{Simplex, Status};
use crate::{BasisStatus, Failure, StopReason};

/// A row is met if its artificial column is below this share of its terms: well inside what
/// verification allows.
const MET: f64 = 1e-9;

/// The optimum of the restricted master. The weights are in the pool.
pub struct Optimum {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    /// The cost of the point, constant included.
    pub objective: f64,
    /// What the master minimised: the weighted cost, with that of the artificial columns.
    pub value: f64,
    /// The rows whose walls hold a dual back.
    pub leaned_on: Vec<usize>,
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
        self.duals.iter().zip(&other.duals).all(|(own, dual)| (own - dual).abs() <= TIGHT * largest)
    }
}

pub enum Solved {
    Optimal(Optimum),
    Infeasible,
    /// A feasible point of the walled master, a ray, and the rows whose walls are in the ray.
    Unbounded {
        values: Vec<f64>,
        ray: Mix,
        leaned_on: Vec<usize>,
    },
    Stopped(StopReason),
}

/// What is read from a master that has been solved.
pub(super) trait MasterAnswer {
    fn value(&self, column: usize) -> f64;
    fn column_status(&self, column: usize) -> BasisStatus;
    fn row_status(&self, row: usize) -> BasisStatus;
    fn duals(&self) -> Vec<f64>;
    fn ray(&self) -> &[f64];
    fn has_pivoted(&self) -> bool;
}

impl MasterAnswer for Simplex {
    fn value(&self, column: usize) -> f64 {
        self.value(column)
    }
    fn column_status(&self, column: usize) -> BasisStatus {
        self.column_status(column)
    }
    fn row_status(&self, row: usize) -> BasisStatus {
        self.row_status(row)
    }
    fn duals(&self) -> Vec<f64> {
        self.duals()
    }
    fn ray(&self) -> &[f64] {
        self.ray()
    }
    fn has_pivoted(&self) -> bool {
        self.iterations() > 0
    }
}

impl Restricted {
    pub(super) fn read(
        &mut self,
        status: Status,
        simplex: &dyn MasterAnswer,
        layout: &Layout,
        pool: &mut Pool,
        walls: &[Wall],
        cost_weight: f64,
    ) -> Result<Solved, Failure> {
        match status {
            Status::Optimal => {
                self.read_point(simplex, layout, pool, walls);
                Ok(Solved::Optimal(self.optimum(simplex, pool, walls, cost_weight)))
            }
            Status::Unbounded => {
                self.read_point(simplex, layout, pool, walls);
                Ok(self.unbounded(simplex, layout, pool, walls))
            }
            Status::Infeasible => Ok(Solved::Infeasible),
            Status::Stopped(reason) => Ok(Solved::Stopped(reason)),
            Status::Failed => Err(Failure::Numerical("the master could not be solved".into())),
        }
    }

    pub(super) fn duals(&self, simplex: &dyn MasterAnswer) -> Vec<f64> {
        let mut duals = simplex.duals();
        duals.truncate(self.problem.rows());
        clamp_signs(&self.problem, &mut duals);
        duals
    }

    /// Stores the weights and the basis, in terms that do not depend on the keys.
    fn read_point(
        &mut self,
        simplex: &dyn MasterAnswer,
        layout: &Layout,
        pool: &mut Pool,
        walls: &[Wall],
    ) {
        let own = self.problem.columns();
        self.basis.columns = (0..own).map(|column| simplex.column_status(column)).collect();
        self.basis.rows = (0..self.problem.rows()).map(|row| simplex.row_status(row)).collect();
        self.wall_status.fill([BasisStatus::AtLower; 2]);
        for (column, wall) in (own..).zip(walls) {
            let status = simplex.column_status(column);
            self.wall_status[wall.row][wall.side()] = status;
        }
        let mut others = vec![0.0; pool.groups];
        for (&key, row) in layout.keys.iter().zip(&layout.convexity_row) {
            let slack = row.is_none_or(|row| simplex.row_status(row) == BasisStatus::Basic);
            pool.held[key].place = if slack { Place::Basic } else { Place::Nonbasic };
        }
        for (column, &index) in (layout.first_generated..).zip(&layout.generated) {
            let (held, status) = (&mut pool.held[index], simplex.column_status(column));
            held.weight = simplex.value(column).max(0.0);
            held.place =
                if status == BasisStatus::AtLower { Place::Nonbasic } else { Place::Basic };
            if let Some(group) = held.column.group {
                others[group] += held.weight;
                if status == BasisStatus::AtUpper {
                    pool.held[layout.keys[group]].place = Place::Nonbasic;
                }
            }
        }
        for (&key, &others) in layout.keys.iter().zip(&others) {
            let key = &mut pool.held[key];
            key.weight = if key.place == Place::Basic { (1.0 - others).max(0.0) } else { 0.0 };
        }
    }

    fn own_values(&self, simplex: &dyn MasterAnswer) -> Vec<f64> {
        (0..self.problem.columns()).map(|column| simplex.value(column)).collect()
    }

    fn optimum(
        &mut self,
        simplex: &dyn MasterAnswer,
        pool: &Pool,
        walls: &[Wall],
        cost_weight: f64,
    ) -> Optimum {
        let values = self.own_values(simplex);
        let mut objective = self.problem.objective(&values);
        let mut row_size = vec![0.0; self.problem.rows()];
        for (column, value) in values.iter().enumerate() {
            for (row, entry) in self.problem.matrix.entries(column) {
                row_size[row] += (entry * value).abs();
            }
        }
        for held in pool.held.iter().filter(|held| held.weight > 0.0) {
            objective += held.weight * held.column.cost;
            for &(row, entry) in &held.column.entries {
                row_size[row] += (entry * held.weight).abs();
            }
        }
        let (mut value, mut leaned_on, mut feasible) = (cost_weight * objective, Vec::new(), true);
        self.violation = vec![0.0; self.problem.rows()];
        for (column, wall) in (values.len()..).zip(walls) {
            let (amount, violates) = (simplex.value(column), wall.violates(&self.problem));
            value += wall.cost * amount;
            if amount > MET * (1.0 + row_size[wall.row]) {
                leaned_on.push(wall.row);
                feasible &= !violates;
            } else if violates && amount > 0.0 {
                self.violation[wall.row] = amount;
            }
        }
        let (duals, pivoted) = (self.duals(simplex), simplex.has_pivoted());
        Optimum { values, duals, objective, value, leaned_on, feasible, row_size, pivoted }
    }

    fn unbounded(
        &self,
        simplex: &dyn MasterAnswer,
        layout: &Layout,
        pool: &Pool,
        walls: &[Wall],
    ) -> Solved {
        let (own, rest) = simplex.ray().split_at(self.problem.columns());
        let (on_walls, generated) = rest.split_at(walls.len());
        let leaned_on = walls.iter().zip(on_walls).filter(|(_, step)| **step > 0.0);
        let leaned_on = leaned_on.map(|(wall, _)| wall.row).collect();
        let steps = layout.generated.iter().map(|&index| &pool.held[index].column).zip(generated);
        let steps = steps.filter(|(column, step)| column.group.is_none() && **step > 0.0);
        let weights = steps.map(|(column, &step)| (column.id, step)).collect();
        let ray = Mix { values: own.to_vec(), weights };
        Solved::Unbounded { values: self.own_values(simplex), ray, leaned_on }
    }
}
