//! The lengths of the dual edges, by which a row's violation is judged.
//!
//! Steepest edge keeps `w_i = |e_i' B^-1|²` by Forrest and Goldfarb's recurrence, at the price of
//! one more solve for each pivot. Devex estimates the lengths within a reference set of variables,
//! at no such price. With automatic pricing, the method switches to Devex when that solve takes most of
//! the time.

use crate::Pricing;
use crate::methods::simplex::edge_weights::{DEVEX_DRIFT, LEAST_WEIGHT, WeightRule};
use crate::methods::simplex::state::{BasicVariable, State, larger};
use crate::methods::simplex::vertex::Vertex;
use crate::numerics::sparse::WorkVector;

/// A row whose weight was below this share of the truth was chosen by mistake.
const MIN_WEIGHT_SHARE: f64 = 0.25;
/// Steepest edge is given up when it has taken this share of the work of `SAMPLE_PIVOTS` pivots.
const MAX_STEEPEST_SHARE: f64 = 0.8;
const SAMPLE_PIVOTS: u32 = 300;

#[derive(Clone, Default)]
pub(super) struct Weights {
    rule: WeightRule,
    may_switch: bool,
    /// `B^-1` times the leaving row of `B^-1`.
    products: WorkVector,
    is_reference: Vec<bool>,
    sample: WorkSample,
}

#[derive(Clone, Copy, Default)]
struct WorkSample {
    pivots: u32,
    own_work: u64,
    work_at_start: u64,
}

impl Weights {
    pub fn start(&mut self, vertex: &mut Vertex, pricing: Pricing) {
        self.products.fit(vertex.rows());
        self.may_switch = pricing == Pricing::Auto;
        self.sample = WorkSample { work_at_start: vertex.total_work(), ..WorkSample::default() };
        match pricing {
            Pricing::Auto | Pricing::SteepestEdge if self.rule != WeightRule::Devex => {
                self.rule = WeightRule::Steepest
            }
            Pricing::Dantzig | Pricing::Partial | Pricing::Bland => self.rule = WeightRule::Unit,
            // Since the last optimum only bounds have changed, so its reference set still serves.
            _ if vertex.is_tracking() && self.is_reference.len() == vertex.state.len() => {}
            _ => self.start_devex(vertex),
        }
    }

    fn start_devex(&mut self, vertex: &mut Vertex) {
        self.rule = WeightRule::Devex;
        self.is_reference.clear();
        self.is_reference.extend(vertex.state.iter().map(|&state| state == State::Basic));
        vertex.basics.iter_mut().for_each(|basic| basic.weight = 1.0);
        vertex.work += (vertex.state.len() / 8 + vertex.rows()) as u64;
    }

    /// Corrects the weight of the chosen row. False if the choice should be made again.
    #[inline(always)]
    pub fn confirm(&self, vertex: &mut Vertex, position: usize) -> bool {
        if self.rule != WeightRule::Steepest {
            return true;
        }
        let exact = larger(vertex.inverse_row.squared_norm(), LEAST_WEIGHT);
        std::mem::replace(&mut vertex.basics[position].weight, exact) >= MIN_WEIGHT_SHARE * exact
    }

    /// Computes the `entering` variable's column, and with it the products of steepest edge.
    #[inline(always)]
    pub fn compute_column(&mut self, vertex: &mut Vertex, entering: usize) {
        if self.rule != WeightRule::Steepest {
            return vertex.compute_column(entering);
        }
        self.products.copy_from(&vertex.inverse_row);
        if vertex.factor.pairs_well(&vertex.column, &self.products) {
            vertex.form.load_column(entering, &mut vertex.column);
            return vertex.factor.solve_paired(&mut vertex.column, &mut self.products);
        }
        vertex.compute_column(entering);
        let before = vertex.factor.work;
        vertex.factor.solve(&mut self.products);
        self.sample.own_work += vertex.factor.work - before;
    }

    /// Computes what else `update` needs, while the pivot row stands.
    #[inline(always)]
    pub fn prepare(&mut self, vertex: &mut Vertex, position: usize) {
        match self.rule {
            WeightRule::Unit => {}
            WeightRule::Devex => {
                vertex.pivot_row.list();
                let counted = |(variable, entry): (usize, f64)| {
                    f64::from(self.is_reference[variable]) * entry * entry
                };
                let own = f64::from(self.is_reference[vertex.heading[position] as usize]);
                let exact = larger(vertex.pivot_row.entries().map(counted).sum::<f64>() + own, 1.0);
                if std::mem::replace(&mut vertex.basics[position].weight, exact)
                    > DEVEX_DRIFT * exact
                {
                    self.start_devex(vertex);
                }
            }
            WeightRule::Steepest => {
                self.sample.pivots += 1;
                if self.sample.pivots == SAMPLE_PIVOTS {
                    self.end_sample(vertex);
                }
            }
        }
    }

    fn end_sample(&mut self, vertex: &mut Vertex) {
        let work = vertex.total_work();
        let share = self.sample.own_work as f64 / (work - self.sample.work_at_start) as f64;
        self.sample = WorkSample { work_at_start: work, ..WorkSample::default() };
        if self.may_switch && share > MAX_STEEPEST_SHARE {
            self.start_devex(vertex);
        }
    }

    /// Updates the weights along the entering column, and hands each basic variable to `moved` with its
    /// position and its entry.
    #[inline(always)]
    pub fn update(
        &self,
        vertex: &mut Vertex,
        position: usize,
        mut moved: impl FnMut(usize, &mut BasicVariable, f64),
    ) {
        let pivot = vertex.column.values()[position];
        let entering = vertex.basics[position].weight / (pivot * pivot);
        let (products, cross) = (self.products.values(), -2.0 / pivot);
        for (at, entry) in vertex.column.entries() {
            let basic = &mut vertex.basics[at];
            basic.weight = match self.rule {
                WeightRule::Unit => 1.0,
                WeightRule::Devex => larger(entering * entry * entry, basic.weight),
                WeightRule::Steepest => larger(
                    basic.weight + entry * (entering * entry + cross * products[at]),
                    LEAST_WEIGHT,
                ),
            };
            moved(at, basic, entry);
        }
        vertex.basics[position].weight = match self.rule {
            WeightRule::Unit => 1.0,
            WeightRule::Devex => larger(entering, 1.0),
            WeightRule::Steepest => larger(entering, LEAST_WEIGHT),
        };
    }
}
