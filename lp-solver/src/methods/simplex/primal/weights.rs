//! The lengths of the primal edges, by which a reduced cost is judged.
//!
//! Lengths are measured in the *reference* variables, those that were not basic at some moment,
//! when every edge had length one. Steepest edge keeps them exactly, by Goldfarb and Reid's
//! recurrence, at the price of one more solve for each pivot. Devex keeps only its largest term.

use crate::Pricing;
use crate::methods::simplex::edge_weights::{DEVEX_DRIFT, LEAST_WEIGHT, WeightRule};
use crate::methods::simplex::state::{State, larger};
use crate::methods::simplex::vertex::Vertex;
use crate::numerics::sparse::WorkVector;

/// A new reference set costs a pass over all variables, so it is kept for at least this many pivots.
const MIN_PIVOTS_PER_RESET: u32 = 25;

/// The counted work of a column's product with a vector, beyond one for each of its entries.
const COLUMN_WORK: usize = 5;

/// Products that take less work than this are not worth a choice between columns and rows.
const LEAST_WORK_BY_ROWS: usize = 4000;

#[derive(Clone, Default)]
pub(super) struct Weights {
    rule: WeightRule,
    weights: Vec<f64>,
    /// A factor on each weight, or nothing if all are one.
    preference: Vec<f64>,
    is_reference: Vec<bool>,
    pivots_since_reset: u32,
    /// `B^-T` times the reference part of the entering column.
    products: WorkVector,
    /// The product of that with each variable's column, where those are summed by rows.
    sums: Vec<f64>,
}

impl Weights {
    pub fn start(&mut self, vertex: &Vertex, pricing: Pricing) {
        self.rule = match pricing {
            Pricing::Dantzig | Pricing::Partial | Pricing::Bland => WeightRule::Unit,
            Pricing::Devex | Pricing::PositiveEdge => WeightRule::Devex,
            Pricing::Auto | Pricing::SteepestEdge => WeightRule::Steepest,
        };
        self.products.fit(vertex.rows());
        self.preference.clear();
        self.new_reference(&vertex.state);
    }

    fn new_reference(&mut self, state: &[State]) {
        self.weights.clear();
        self.weights.resize(state.len(), 1.0);
        self.is_reference.clear();
        self.is_reference.extend(state.iter().map(|&state| state != State::Basic));
        self.pivots_since_reset = 0;
    }

    #[inline(always)]
    pub fn of(&self, variable: usize) -> f64 {
        self.weights[variable] * self.preference.get(variable).unwrap_or(&1.0)
    }

    pub fn preference(&mut self) -> &mut Vec<f64> {
        &mut self.preference
    }

    /// Updates weights and reduced costs along the pivot row, and hands each variable to `moved`
    /// with its descent and its weight. Returns whether all weights have changed.
    #[inline(always)]
    pub fn update(
        &mut self,
        vertex: &mut Vertex,
        position: usize,
        entering: usize,
        dual_step: f64,
        mut moved: impl FnMut(usize, f64, f64),
    ) -> bool {
        let exact = self.measure(vertex, entering);
        let has_drifted =
            self.rule == WeightRule::Devex && self.weights[entering] > DEVEX_DRIFT * exact;
        let inverse_pivot = 1.0 / vertex.column.values()[position];
        let own = f64::from(self.is_reference[entering]);
        let is_summed = self.rule == WeightRule::Steepest && self.sum_by_rows(vertex);
        for (variable, entry) in vertex.pivot_row.entries() {
            let (ratio, weight) = (entry * inverse_pivot, self.weights[variable]);
            self.weights[variable] = match self.rule {
                WeightRule::Unit => 1.0,
                WeightRule::Devex => larger(ratio * ratio * exact, weight),
                WeightRule::Steepest => {
                    let product = match is_summed {
                        true => self.sums[variable],
                        false => vertex.form.dot(variable, self.products.values()),
                    };
                    let least = f64::from(self.is_reference[variable]) + own * ratio * ratio;
                    larger(
                        weight + ratio * (ratio * exact - 2.0 * product),
                        larger(least, LEAST_WEIGHT),
                    )
                }
            };
            let reduced = vertex.reduced[variable] - dual_step * entry;
            vertex.reduced[variable] = reduced;
            moved(variable, vertex.state[variable].descent(reduced), self.of(variable));
        }
        let leaving = vertex.heading[position] as usize;
        let least = if self.rule == WeightRule::Steepest { LEAST_WEIGHT } else { 1.0 };
        if self.rule != WeightRule::Unit {
            self.weights[leaving] = larger(exact * inverse_pivot * inverse_pivot, least);
        }
        vertex.work += (vertex.pivot_row.entries().len() + 4 * vertex.column.len()) as u64;
        self.pivots_since_reset += 1;
        let starts_anew = has_drifted && self.pivots_since_reset >= MIN_PIVOTS_PER_RESET;
        if starts_anew {
            self.new_reference(&vertex.state);
            (self.is_reference[entering], self.is_reference[leaving]) = (false, true);
        }
        starts_anew
    }

    /// Fills `sums` if that is cheaper than a product with each column of the pivot row, and counts
    /// the work of either way.
    #[inline(always)]
    fn sum_by_rows(&mut self, vertex: &mut Vertex) -> bool {
        let (entries, matrix) = (vertex.pivot_row.entries().len(), &vertex.form.matrix);
        let by_columns = entries * (COLUMN_WORK + matrix.nonzeros() / matrix.columns().max(1));
        let beside_rows = 3 * entries + self.weights.len() / 4;
        let by_rows = match by_columns > LEAST_WORK_BY_ROWS.max(beside_rows) {
            true => beside_rows + vertex.pivot_row.products_work(&self.products),
            false => usize::MAX,
        };
        vertex.work += by_rows.min(by_columns) as u64;
        if by_rows < by_columns {
            self.sums.clear();
            self.sums.resize(self.weights.len(), 0.0);
            vertex.pivot_row.add_products(&self.products, &mut self.sums);
        }
        by_rows < by_columns
    }

    /// The entering variable's true weight.
    #[inline(always)]
    fn measure(&mut self, vertex: &mut Vertex, entering: usize) -> f64 {
        let mut exact = f64::from(self.is_reference[entering]);
        let counts = |position: usize| self.is_reference[vertex.heading[position] as usize];
        match self.rule {
            WeightRule::Unit => 1.0,
            WeightRule::Devex => {
                let terms = vertex
                    .column
                    .entries()
                    .map(|(at, entry)| f64::from(counts(at)) * entry * entry);
                larger(exact + terms.sum::<f64>(), 1.0)
            }
            WeightRule::Steepest => {
                self.products.clear();
                for (position, entry) in vertex.column.entries().filter(|&(at, _)| counts(at)) {
                    self.products.insert(position, entry);
                    exact += entry * entry;
                }
                vertex.factor.solve_transposed(&mut self.products);
                exact
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::simplex::{Algorithm, Simplex};
    use crate::numerics::random::Random;
    use crate::{Control, Problem, Settings};

    /// The primal simplex after 15 pivots on a packing, each of whose columns is in every `gap`-th row.
    fn stopped_on_packing(gap: usize) -> Simplex {
        let (mut problem, mut random) = (Problem::default(), Random::new(1));
        (0..80).for_each(|_| _ = problem.add_row(f64::NEG_INFINITY, 1.0 + random.unit()));
        for column in 0..150 {
            let cost = -1.0 - random.unit();
            let entries = (column % gap..80).step_by(gap).map(|row| (row, 0.1 + random.unit()));
            problem.add_column(cost, 0.0, f64::INFINITY, entries);
        }
        let mut simplex = Simplex::new(&problem, &Settings::default());
        let control = Control { iteration_limit: Some(15), ..Control::default() };
        simplex.solve(Algorithm::Primal, &control);
        assert_eq!(simplex.iterations(), 15);
        simplex
    }

    #[test]
    fn updated_weights_are_the_lengths_of_the_edges_whether_summed_by_rows_or_by_columns() {
        for (gap, is_summed_by_rows) in [(1, true), (20, false)] {
            let Simplex { mut vertex, primal, .. } = stopped_on_packing(gap);
            let mut weights = primal.weights;
            assert_eq!(!weights.sums.is_empty(), is_summed_by_rows);
            for variable in 0..vertex.state.len() {
                if vertex.state[variable] != State::Basic {
                    vertex.compute_column(variable);
                    let (updated, length) =
                        (weights.of(variable), weights.measure(&mut vertex, variable));
                    assert!((updated - length).abs() < 1e-9 * length, "{updated} {length}");
                }
            }
        }
    }
}
