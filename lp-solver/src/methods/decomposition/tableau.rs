//! A dense primal simplex for blocks so small that sparse factors cost more than they save.
//!
//! Variables are the columns and then the rows' activities. The tableau gives each basic variable
//! as a combination of the others. It is never rebuilt, so every answer is checked against the
//! block's own matrix. Any difficulty (infeasibility, a small pivot, a stall,
//! lost digits) is left to the sparse simplex.

use multiversion::multiversion;

use crate::methods::simplex::Status;
use crate::numerics::sum::negligible;
use crate::{Basis, BasisStatus, Problem};

/// A tableau of this many entries takes about the memory of the sparse simplex.
const MAX_ENTRIES: usize = 2048;

/// Nothing is scaled, so entries must be within this factor of one.
const MAX_ENTRY: f64 = 1e3;

/// How far a basic variable may stray past a bound.
const FEASIBLE: f64 = 1e-9;

/// What Harris's ratio test lets a variable pass its bound by: well inside [`FEASIBLE`].
const HARRIS_SLACK: f64 = 0.1 * FEASIBLE;

/// Entries of the tableau below the first are rounding noise, and below the second unsafe pivots.
const NOISE: f64 = 1e-12;
const MIN_PIVOT: f64 = 1e-7;

/// The relative error that an answer may have in the block's own rows and columns.
const ACCURATE: f64 = 1e-11;

/// More steps than this for each variable are a stall.
const STEPS_PER_VARIABLE: usize = 10;

#[derive(Clone, Copy)]
struct TableauVariable {
    index: u32,
    value: f64,
    lower: f64,
    upper: f64,
}

pub(super) struct Tableau {
    pub problem: Problem,
    /// A row for each basic variable, and last the reduced costs.
    entries: Box<[f64]>,
    /// The nonbasic variables, one for each column of the tableau, and then the basic ones.
    variables: Box<[TableauVariable]>,
    /// The column of the tableau along which the objective falls without end, and in which sense.
    unbounded_edge: (usize, f64),
    pub moves: u64,
    pub work: u64,
}

impl Tableau {
    /// Whether `problem` is small and well enough scaled.
    pub fn suits(problem: &Problem) -> bool {
        let moderate = |entry: &f64| (1.0 / MAX_ENTRY..=MAX_ENTRY).contains(&entry.abs());
        (1..=MAX_ENTRIES).contains(&(problem.rows() * problem.columns()))
            && (0..problem.columns()).all(|j| problem.matrix.column(j).1.iter().all(moderate))
            && !problem.has_crossed_bounds()
    }

    pub fn new(problem: Problem) -> Self {
        let (rows, width) = (problem.rows(), problem.columns());
        let lower = problem.column_lower.iter().chain(&problem.row_lower);
        let bounds = lower.zip(problem.column_upper.iter().chain(&problem.row_upper));
        let variable = |(index, (&lower, &upper))| TableauVariable {
            index: index as u32,
            value: 0.0,
            lower,
            upper,
        };
        let mut variables: Box<[TableauVariable]> = bounds.enumerate().map(variable).collect();
        let mut entries = vec![0.0; (rows + 1) * width].into_boxed_slice();
        for column in 0..width {
            let TableauVariable { lower, upper, .. } = variables[column];
            let nearer = if lower.abs() <= upper.abs() { lower } else { upper };
            variables[column].value = if nearer.is_finite() { nearer } else { 0.0 };
            for (row, entry) in problem.matrix.entries(column) {
                entries[row * width + column] = entry;
                variables[width + row].value += entry * variables[column].value;
            }
        }
        Self { problem, entries, variables, unbounded_edge: (0, 0.0), moves: 0, work: 0 }
    }

    /// Solves with new `costs`: `Optimal`, `Unbounded`, or `None` if the sparse simplex must.
    pub fn solve(&mut self, costs: &[f64], tolerance: f64) -> Option<Status> {
        let largest = costs.iter().fold(0.0, |largest: f64, cost| largest.max(cost.abs()));
        let tolerance = (tolerance * largest.min(1.0)).max(NOISE * largest);
        let moves = self.moves;
        let status = iterate(self, costs, tolerance)?;
        self.work += 2 * self.problem.matrix.nonzeros() as u64;
        let sound = match status {
            Status::Optimal => self.duals_are_accurate(costs, tolerance),
            _ => self.meets_rows(&self.steps()),
        };
        (sound && (self.moves == moves || self.meets_rows(&self.all_values()))).then_some(status)
    }

    pub fn values(&self) -> Vec<f64> {
        let mut values = self.all_values();
        values.truncate(self.width());
        values
    }

    pub fn duals(&self) -> Vec<f64> {
        self.reduced_costs().split_off(self.width())
    }

    pub fn ray(&self) -> Vec<f64> {
        let mut steps = self.steps();
        steps.truncate(self.width());
        steps
    }

    pub fn basis(&self) -> Basis {
        let mut columns = vec![BasisStatus::Basic; self.variables.len()];
        for variable in &self.variables[..self.width()] {
            columns[variable.index as usize] = match variable.value {
                value if value == variable.lower => BasisStatus::AtLower,
                value if value == variable.upper => BasisStatus::AtUpper,
                _ => BasisStatus::Free,
            };
        }
        Basis { rows: columns.split_off(self.width()), columns }
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.problem.columns()
    }

    /// Sets the reduced costs: those of `costs`, or while there are any, of the violations.
    /// Returns whether the point is feasible.
    #[inline(always)]
    fn price(&mut self, costs: &[f64]) -> bool {
        let (nonbasic, basic) = self.variables.split_at(self.width());
        let (rows, reduced) = self.entries.split_at_mut(basic.len() * nonbasic.len());
        let feasible = basic.iter().all(|variable| variable.violation() == 0.0);
        let cost = |variable: &TableauVariable| {
            let own = costs.get(variable.index as usize).copied().unwrap_or(0.0);
            if feasible { own } else { variable.violation() }
        };
        reduced.iter_mut().zip(nonbasic).for_each(|(reduced, variable)| *reduced = cost(variable));
        for (row, cost) in rows.chunks_exact(nonbasic.len()).zip(basic.iter().map(cost)) {
            if cost != 0.0 {
                reduced.iter_mut().zip(row).for_each(|(reduced, entry)| *reduced += cost * entry);
            }
        }
        feasible
    }

    /// The column with the steepest reduced cost, and the sense in which it moves.
    #[inline(always)]
    fn choose_entering(&self, tolerance: f64) -> Option<(usize, f64)> {
        let reduced = &self.entries[self.entries.len() - self.width()..];
        let mut best = (tolerance, usize::MAX);
        for (column, (&cost, variable)) in reduced.iter().zip(&self.variables).enumerate() {
            let ahead = if cost < 0.0 { variable.upper } else { variable.lower };
            let gain = if variable.value == ahead { 0.0 } else { cost.abs() };
            best = if gain > best.0 { (gain, column) } else { best };
        }
        Some((best.1, -reduced.get(best.1)?.signum()))
    }

    /// Harris' ratio test: the row that blocks, if one does before `room`, and the bound it meets.
    #[inline(always)]
    fn choose_leaving(&self, column: usize, sense: f64, room: f64) -> Option<(usize, f64)> {
        let basic = self.variables[self.width()..].iter().enumerate();
        let blockers = basic.filter_map(|(row, variable)| {
            let rate = sense * self.entries[row * self.width() + column];
            let bound = (rate.abs() > NOISE).then(|| variable.bound_ahead(rate))?;
            bound.is_finite().then(|| (row, bound, (bound - variable.value) / rate, rate.abs()))
        });
        let slackened = blockers.clone().map(|(.., step, rate)| step + HARRIS_SLACK / rate);
        let longest = slackened.fold(f64::INFINITY, f64::min);
        let near = blockers.filter(|&(.., step, _)| step <= longest && longest < room);
        near.max_by(|a, b| a.3.total_cmp(&b.3)).map(|(row, bound, ..)| (row, bound))
    }

    /// Raises the variable of `column` by `step`.
    #[inline(always)]
    fn advance(&mut self, column: usize, step: f64) {
        let width = self.width();
        self.variables[column].value += step;
        for (variable, row) in self.variables[width..].iter_mut().zip(self.entries.chunks(width)) {
            variable.value += step * row[column];
        }
        self.moves += 1;
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize) {
        let width = self.width();
        let (above, rest) = self.entries.split_at_mut(row * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        let inverse = 1.0 / std::mem::replace(&mut pivot_row[column], -1.0);
        pivot_row.iter_mut().for_each(|entry| *entry *= -inverse);
        for other in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            let factor = std::mem::take(&mut other[column]);
            if factor.abs() > NOISE * NOISE {
                other.iter_mut().zip(&*pivot_row).for_each(|(entry, by)| *entry += factor * by);
            }
        }
        self.variables.swap(column, width + row);
    }

    fn all_values(&self) -> Vec<f64> {
        self.by_variable(self.variables.iter().map(|variable| variable.value))
    }

    fn reduced_costs(&self) -> Vec<f64> {
        self.by_variable(self.entries[self.entries.len() - self.width()..].iter().copied())
    }

    /// The change of each variable along the unbounded edge.
    fn steps(&self) -> Vec<f64> {
        let (column, sense) = self.unbounded_edge;
        let nonbasic = (0..self.width()).map(|other| f64::from(other == column));
        let basic = self.entries.chunks(self.width()).map(|row| row[column]);
        let steps = nonbasic.chain(basic);
        self.by_variable(steps.map(|step| if step.abs() > NOISE { sense * step } else { 0.0 }))
    }

    /// Puts numbers that are in the order of the tableau in that of the variables.
    fn by_variable(&self, numbers: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sorted = vec![0.0; self.variables.len()];
        self.variables.iter().zip(numbers).for_each(|(at, x)| sorted[at.index as usize] = x);
        sorted
    }

    /// Whether the activities among `values` are those of its columns.
    fn meets_rows(&self, values: &[f64]) -> bool {
        let (columns, activities) = values.split_at(self.width());
        let mut errors: Vec<_> = activities.iter().map(|&activity| (activity, 1.0)).collect();
        for (column, value) in columns.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            for (row, entry) in self.problem.matrix.entries(column) {
                errors[row] =
                    (errors[row].0 - entry * value, errors[row].1 + (entry * value).abs());
            }
        }
        errors.iter().all(|(error, size)| error.abs() <= negligible(ACCURATE, *size))
    }

    fn duals_are_accurate(&self, costs: &[f64], tolerance: f64) -> bool {
        let all = self.reduced_costs();
        let (reduced, duals) = all.split_at(self.width());
        costs.iter().zip(reduced).enumerate().all(|(column, (cost, reduced))| {
            let error = cost - self.problem.matrix.dot(column, duals) - reduced;
            error.abs() <= tolerance + ACCURATE * cost.abs()
        })
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn iterate(tableau: &mut Tableau, costs: &[f64], tolerance: f64) -> Option<Status> {
    let width = tableau.width();
    let mut feasible = false;
    for _ in 0..STEPS_PER_VARIABLE * tableau.variables.len() {
        // In the second phase, pivots keep the reduced costs up to date.
        feasible = feasible || tableau.price(costs);
        tableau.work += (tableau.entries.len() / 8 + 2 * tableau.variables.len()) as u64;
        let entering = tableau.choose_entering(if feasible { tolerance } else { FEASIBLE });
        let Some((column, sense)) = entering else {
            let inside = tableau.variables.iter().all(|variable| variable.violation() == 0.0);
            return inside.then_some(Status::Optimal);
        };
        let TableauVariable { value, lower, upper, .. } = tableau.variables[column];
        let far = if sense > 0.0 { upper } else { lower };
        if let Some((row, bound)) = tableau.choose_leaving(column, sense, (far - value).abs()) {
            let pivot = tableau.entries[row * width + column];
            if pivot.abs() < MIN_PIVOT {
                return None;
            }
            tableau.advance(column, (bound - tableau.variables[width + row].value) / pivot);
            tableau.variables[width + row].value = bound;
            tableau.pivot(row, column);
        } else if far.is_finite() {
            tableau.advance(column, far - value);
            tableau.variables[column].value = far;
        } else {
            tableau.unbounded_edge = (column, sense);
            let inside = tableau.variables.iter().all(|variable| variable.violation() == 0.0);
            return (feasible && inside).then_some(Status::Unbounded);
        }
    }
    None
}

impl TableauVariable {
    /// One above the upper bound, minus one below the lower, and zero between.
    #[inline(always)]
    fn violation(&self) -> f64 {
        f64::from(self.value - self.upper > FEASIBLE)
            - f64::from(self.lower - self.value > FEASIBLE)
    }

    /// The first bound that the variable meets if it changes at `rate`; infinite if there is none.
    #[inline(always)]
    fn bound_ahead(&self, rate: f64) -> f64 {
        let (behind, ahead) =
            if rate > 0.0 { (self.lower, self.upper) } else { (self.upper, self.lower) };
        match self.violation() * rate {
            0.0 => ahead,
            ..0.0 => behind,
            _ => f64::INFINITY,
        }
    }
}
