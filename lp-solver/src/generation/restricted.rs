//! The restricted master, written relative to a key column of each group.
//!
//! With `k` the heaviest column of a group, `Σ w_j a_j = a_k + Σ w_j (a_j - a_k)` over the others,
//! whose weights sum to at most one. Columns of a group are much alike, so the differences are
//! sparse. The convexity row starts out slack, is a mere bound in a group of two columns, and is
//! absent from a group of one: the basis that matters is no larger than the linking rows.

use super::aggregated::{AggregatedMaster, MasterAnswer};
use super::head_start;
use super::lagrangian::clamp_signs;
use super::pool::{Place, Pool};
use super::seam::{Column, Mix, Prices};
use super::walls::Wall;
use crate::simplex::{Algorithm, Simplex, Status};
use crate::tolerance::{CANCELLED, DUAL, PRIMAL};
use crate::{Basis, BasisStatus, Control, Failure, Method, Problem, Settings, StopReason};

/// The master's primal and dual tolerance. A weight multiplies a whole block's solution, so it
/// needs more digits than the variables that it stands for.
const TIGHT: f64 = 1e-9;

/// A difference this small beside its operands is the rounding of the blocks' solves.
const SAME_ENTRY: f64 = 1e-11;

/// A row is met if its artificial column is below this share of its terms: well inside what
/// verification allows.
const MET: f64 = 1e-9;

/// A warm master that takes more pivots than this is chasing rounding errors.
const PIVOTS_PER_VARIABLE: u64 = 10;

/// How often in a round the pool is searched for columns that improve the master.
const SIFTINGS: usize = 2;

/// The counted work of passing over one entry of the pool, and of building one of the master.
const PRICING_WORK: u64 = 2;
const BUILDING_WORK: u64 = 30;

/// The optimum of the restricted master. The weights are in the pool.
pub(super) struct Optimum {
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

pub(super) enum Solved {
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

/// The master's rows and own columns, and the basis that carries over between rounds.
pub(super) struct Restricted {
    pub problem: Problem,
    pub work: u64,
    settings: Settings,
    /// The status of the own columns and of the rows; empty before the first solve.
    basis: Basis,
    /// The status of each row's two walls.
    wall_status: Vec<[BasisStatus; 2]>,
    /// How far the best feasible point misses each row by rounding, which stays allowed.
    allowance: Vec<f64>,
    /// The same for the last optimum.
    violation: Vec<f64>,
    aggregated: AggregatedMaster,
}

/// Where the pool's columns are in one simplex.
struct Layout {
    keys: Vec<usize>,
    convexity_row: Vec<Option<usize>>,
    /// The index in the pool of each column after the own columns and the walls.
    generated: Vec<usize>,
    first_generated: usize,
}

impl Restricted {
    pub fn new(problem: &Problem, settings: &Settings) -> Self {
        Self {
            problem: problem.clone(),
            work: 0,
            settings: settings.clone(),
            basis: Basis::default(),
            wall_status: Vec::new(),
            allowance: Vec::new(),
            violation: Vec::new(),
            aggregated: AggregatedMaster::default(),
        }
    }

    /// Keeps the last optimum feasible once the walls are gone.
    pub fn allow_last_violation(&mut self) {
        self.allowance.clone_from(&self.violation);
    }

    /// Replaces the basis by one that is found afresh from `duals`, where that is faster than
    /// going on from the last. Returns whether it did.
    pub fn take_head_start(
        &mut self,
        pool: &mut Pool,
        walls: &[Wall],
        duals: &[f64],
        control: &Control,
    ) -> bool {
        if self.settings.method == Method::Dca || !head_start::pays(self.problem.rows(), pool) {
            return false;
        }
        let found = head_start::find(&self.problem, pool, walls, duals, &mut self.work, control);
        let Some(statuses) = found else { return false };
        self.basis = statuses.basis;
        self.wall_status = vec![[BasisStatus::AtLower; 2]; self.problem.rows()];
        for (wall, status) in walls.iter().zip(statuses.walls) {
            self.wall_status[wall.row][usize::from(wall.sign > 0.0)] = status;
        }
        true
    }

    /// Solves the master over the pool.
    pub fn solve(
        &mut self,
        pool: &mut Pool,
        walls: &[Wall],
        cost_weight: f64,
        control: &Control,
    ) -> Result<Solved, Failure> {
        let rows = self.problem.rows();
        self.basis.columns.resize(self.problem.columns(), BasisStatus::AtLower);
        self.basis.rows.resize(rows, BasisStatus::Basic);
        self.wall_status.resize(rows, [BasisStatus::AtLower; 2]);
        self.allowance.resize(rows, 0.0);

        let (problem, basis, mut layout) = self.build(pool, walls, cost_weight);
        self.work += BUILDING_WORK * (problem.matrix.nonzeros() + problem.rows()) as u64;
        if self.settings.method == Method::Dca {
            let mut answer = std::mem::take(&mut self.aggregated);
            let (status, work) =
                answer.solve(&self.problem, pool, (&problem, &basis), &self.settings, control)?;
            self.work += work;
            let solved = self.read(status, &answer, &layout, pool, walls, cost_weight);
            self.aggregated = answer;
            return solved;
        }
        let mut simplex = Simplex::new(&problem, &self.settings);
        simplex.set_tolerances(TIGHT, TIGHT);
        simplex.set_basis(&basis);
        let mut status = resolve(&mut simplex, control);
        for _ in 0..SIFTINGS {
            if !matches!(status, Status::Optimal) {
                break;
            }
            self.work += PRICING_WORK * pool.nonzeros() as u64;
            let entering = pool.admit(Prices { duals: &self.duals(&simplex), cost_weight });
            if entering.is_empty() {
                break;
            }
            for index in entering {
                let (cost, upper, entries) = layout.relative_column(pool, index);
                simplex.add_column(cost_weight * cost, 0.0, upper, entries);
                layout.generated.push(index);
            }
            status = resolve(&mut simplex, control);
        }
        self.work += simplex.work();
        self.read(status, &simplex, &layout, pool, walls, cost_weight)
    }

    fn read(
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

    fn build(&self, pool: &Pool, walls: &[Wall], cost_weight: f64) -> (Problem, Basis, Layout) {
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
            basis.columns.push(self.wall_status[wall.row][usize::from(wall.sign > 0.0)]);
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

    fn duals(&self, simplex: &dyn MasterAnswer) -> Vec<f64> {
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
            self.wall_status[wall.row][usize::from(wall.sign > 0.0)] = status;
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

impl Layout {
    /// The cost, upper bound and entries of a column of the pool, less those of its key.
    fn relative_column(&self, pool: &Pool, index: usize) -> (f64, f64, Vec<(usize, f64)>) {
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

/// Solves from the present basis, to tight tolerances. Should rounding stand in the way, starts
/// afresh with the usual ones.
fn resolve(simplex: &mut Simplex, control: &Control) -> Status {
    let patience = PIVOTS_PER_VARIABLE * (simplex.rows() + simplex.columns()) as u64;
    let limited = Control { iteration_limit: Some(patience), ..control.clone() };
    match simplex.solve(Algorithm::Primal, &limited) {
        Status::Failed | Status::Infeasible | Status::Stopped(StopReason::IterationLimit) => {
            simplex.set_tolerances(PRIMAL, DUAL);
            simplex.set_basis(&Basis::default());
            simplex.solve(Algorithm::Dual, control)
        }
        status => status,
    }
}

/// The entries of `column - key`.
pub(super) fn difference(column: &Column, key: &Column) -> Vec<(usize, f64)> {
    let mut entries = Vec::with_capacity(column.entries.len() + 1);
    let mut others = key.entries.iter().copied().peekable();
    for &(row, value) in &column.entries {
        while let Some((row, other)) = others.next_if(|&(other_row, _)| other_row < row) {
            entries.push((row, -other));
        }
        let other = others.next_if(|&(other_row, _)| other_row == row).map_or(0.0, |entry| entry.1);
        if (value - other).abs() > SAME_ENTRY * value.abs() {
            entries.push((row, value - other));
        }
    }
    entries.extend(others.map(|(row, other)| (row, -other)));
    entries
}
