//! Computing a vertex's factors, values and reduced costs afresh from its basis.

use super::{Stale, Vertex};
use crate::methods::simplex::state::{BasicVariable, State};
use crate::numerics::sum::CompensatedSum;
use crate::numerics::tolerance::ZERO;

/// Each step gains the digits that the basis's condition leaves, so a basis that needs more steps
/// is nearly singular.
const REFINEMENT_STEPS: usize = 4;

impl Vertex {
    /// Recomputes whatever is stale.
    pub fn recompute_stale(&mut self) {
        if self.stale == Stale::NONE {
            return self.apply_row_changes();
        }
        self.changes.stop_tracking();
        self.objective = f64::NAN;
        self.stale.values |= self.row_changes.len() > 0;
        self.row_changes.clear();
        if self.stale.factors {
            self.factorize();
        }
        if self.stale.rows {
            self.pivot_row.rebuild(&self.form.matrix, &self.state);
        }
        if self.stale.values {
            self.compute_values();
        }
        if self.stale.duals {
            self.compute_reduced_costs();
        }
        self.stale = Stale::NONE;
    }

    /// Starts again from fresh factors, which drops the rounding errors of the updates.
    pub fn reinvert(&mut self) {
        self.reinvert_beyond(0);
    }

    /// Like [`reinvert`](Self::reinvert), but keeps factors that have had only so many `updates`.
    pub fn reinvert_beyond(&mut self, updates: usize) {
        self.stale.factors |= self.factor.updates() > updates;
        (self.stale.values, self.stale.duals) = (true, true);
        self.recompute_stale();
    }

    /// Whether the updates have cost more than a reinversion would.
    #[inline(always)]
    pub fn reinversion_is_due(&self) -> bool {
        let recomputing = (2 * self.form.matrix.nonzeros() + 12 * self.state.len()) as u64;
        self.factor.is_full() || self.factor.updates_outweigh(recomputing)
    }

    /// Takes the factors as they are, since the caller has made them for this basis.
    pub fn trust_factors(&mut self) {
        self.fit_vectors();
        self.stale.factors = false;
    }

    fn fit_vectors(&mut self) {
        let rows = self.rows();
        self.sums.resize(rows, 0.0);
        for vector in
            [&mut self.column, &mut self.inverse_row, &mut self.dense, &mut self.row_changes]
        {
            vector.fit(rows);
        }
    }

    /// Factorises, with logicals in the place of columns that depend on the others.
    fn factorize(&mut self) {
        self.fit_vectors();
        while let Err(mut deficiency) = self.factor.factorize(&self.form.matrix, &self.heading) {
            deficiency.positions.sort_unstable();
            for &position in deficiency.positions.iter().rev() {
                let variable = self.heading.swap_remove(position) as usize;
                let value = self.basics.swap_remove(position).value;
                self.place_near(variable, value);
            }
            for row in deficiency.rows {
                let logical = self.form.logical(row);
                (self.state[logical], self.value[logical]) = (State::Basic, 0.0);
                self.heading.push(logical as u32);
                self.basics.push(BasicVariable::NEW);
            }
            self.index_heading();
            (self.stale, self.was_repaired) = (Stale::ALL, true);
        }
    }

    fn compute_values(&mut self) {
        self.sums.fill(0.0);
        self.changes.updates = 0;
        for (variable, &value) in self.value.iter().enumerate() {
            if value != 0.0 {
                self.form.for_each_entry(variable, |row, entry| self.sums[row] -= entry * value);
            }
        }
        self.solve_sums();
        let solved = self.heading.iter().zip(self.dense.values());
        for (basic, (&variable, &value)) in self.basics.iter_mut().zip(solved) {
            let (lower, upper) = (self.lower[variable as usize], self.upper[variable as usize]);
            *basic = BasicVariable { value, lower, upper, ..*basic };
        }
        self.work += (self.state.len() + 4 * self.rows()) as u64;
    }

    fn solve_sums(&mut self) {
        self.load_sums();
        self.factor.solve(&mut self.dense);
    }

    fn load_sums(&mut self) {
        self.dense.clear();
        self.dense.density = 1.0;
        for (index, &sum) in self.sums.iter().enumerate().filter(|(_, sum)| **sum != 0.0) {
            self.dense.insert(index, sum);
        }
    }

    fn compute_reduced_costs(&mut self) {
        for (sum, &variable) in self.sums.iter_mut().zip(&self.heading) {
            *sum = self.cost[variable as usize];
        }
        self.reduced.copy_from_slice(&self.cost);
        self.load_sums();
        self.factor.solve_transposed(&mut self.dense);
        self.pivot_row.compute_unlisted(&self.dense, &self.state);
        self.pivot_row.subtract_from(&mut self.reduced, 1.0);
        self.heading.iter().for_each(|&variable| self.reduced[variable as usize] = 0.0);
        self.work += self.state.len() as u64;
    }

    /// Iterative refinement of the values and the duals, with residuals in twice the precision.
    pub fn refine(&mut self) {
        self.changes.stop_tracking();
        _ = (0..REFINEMENT_STEPS).find(|_| self.refine_values());
        // Noise beside a bound of zero would be multiplied by a penalty.
        let is_noise = |basic: &&mut BasicVariable| basic.violation().abs() < ZERO;
        for basic in self.basics.iter_mut().filter(is_noise) {
            basic.value = if basic.is_nearer_lower() { basic.lower } else { basic.upper };
        }
        _ = (0..REFINEMENT_STEPS).find(|_| self.refine_duals());
    }

    /// One step. Returns whether the values have converged.
    fn refine_values(&mut self) -> bool {
        let mut residuals = vec![CompensatedSum::default(); self.rows()];
        let values = self.value.iter().copied().enumerate().chain(self.basic_values());
        for (variable, value) in values.filter(|&(_, value)| value != 0.0) {
            self.form
                .for_each_entry(variable, |row, entry| residuals[row].add_product(-entry, value));
        }
        self.sums.iter_mut().zip(&residuals).for_each(|(sum, residual)| *sum = residual.value());
        self.solve_sums();
        let mut has_converged = true;
        for (position, step) in self.dense.entries() {
            has_converged &= is_last_step(step, self.basics[position].value);
            self.basics[position].value += step;
        }
        has_converged
    }

    /// One step. Returns whether the duals have converged.
    fn refine_duals(&mut self) -> bool {
        let duals: Vec<f64> = (0..self.rows()).map(|row| self.multiplier(row)).collect();
        for (sum, variable) in self.sums.iter_mut().zip(self.heading.iter().map(|&it| it as usize))
        {
            let mut residual = CompensatedSum::of([self.cost[variable]]);
            self.form
                .for_each_entry(variable, |row, entry| residual.add_product(-entry, duals[row]));
            *sum = residual.value();
        }
        self.load_sums();
        self.factor.solve_transposed(&mut self.dense);
        let mut has_converged = true;
        let steps = self.dense.entries().map(|(row, step)| (self.form.logical(row), step));
        for (logical, step) in steps.filter(|&(logical, _)| self.state[logical] != State::Basic) {
            has_converged &= is_last_step(step, self.reduced[logical]);
            self.reduced[logical] -= step;
        }
        has_converged
    }
}

/// A step that corrects only the second half of the digits leaves none wrong.
fn is_last_step(step: f64, value: f64) -> bool {
    step.abs() <= f64::EPSILON.sqrt() * (1.0 + value.abs())
}
