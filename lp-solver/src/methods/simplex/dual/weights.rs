//! The lengths of the dual edges, by which a row's violation is judged.
//!
//! Steepest edge keeps `w_i = |e_i' B^-1|²` by Forrest and Goldfarb's recurrence, at the price of
//! one more solve for each pivot. Devex estimates the lengths within a reference set of variables,
//! at no such price. Left to itself, the method goes over to Devex when that solve takes most of
//! the time.

use crate::Pricing;
use crate::methods::simplex::edges::{DEVEX_DRIFT, LEAST_WEIGHT, Rule};
use crate::methods::simplex::state::{Member, State, larger};
use crate::methods::simplex::vertex::Vertex;
use crate::numerics::sparse::WorkVector;

/// A row whose weight was below this share of the truth was chosen by mistake.
const FAIR_ESTIMATE: f64 = 0.25;
/// Steepest edge is given up when it has taken this share of the work of `TRIAL` pivots.
const UNAFFORDABLE: f64 = 0.8;
const TRIAL: u32 = 300;

#[derive(Clone, Default)]
pub(super) struct Weights {
    rule: Rule,
    may_switch: bool,
    /// `B^-1` times the leaving row of `B^-1`.
    overlaps: WorkVector,
    is_reference: Vec<bool>,
    trial: Trial,
}

#[derive(Clone, Copy, Default)]
struct Trial {
    pivots: u32,
    own_work: u64,
    work_at_start: u64,
}

impl Weights {
    pub fn start(&mut self, vertex: &mut Vertex, pricing: Pricing) {
        self.overlaps.fit(vertex.rows());
        self.may_switch = pricing == Pricing::Auto;
        self.trial = Trial { work_at_start: vertex.total_work(), ..Trial::default() };
        match pricing {
            Pricing::Auto | Pricing::SteepestEdge if self.rule != Rule::Devex => {
                self.rule = Rule::Steepest
            }
            Pricing::Dantzig | Pricing::Partial | Pricing::Bland => self.rule = Rule::Unit,
            _ => self.start_devex(vertex),
        }
    }

    fn start_devex(&mut self, vertex: &mut Vertex) {
        self.rule = Rule::Devex;
        self.is_reference.clear();
        self.is_reference.extend(vertex.state.iter().map(|&state| state == State::Basic));
        vertex.members.iter_mut().for_each(|member| member.weight = 1.0);
        vertex.work += (vertex.state.len() / 8 + vertex.rows()) as u64;
    }

    /// Corrects the weight of the chosen row. False if the choice should be made again.
    #[inline(always)]
    pub fn confirm(&self, vertex: &mut Vertex, position: usize) -> bool {
        if self.rule != Rule::Steepest {
            return true;
        }
        let exact = larger(vertex.inverse_row.squared_norm(), LEAST_WEIGHT);
        std::mem::replace(&mut vertex.members[position].weight, exact) >= FAIR_ESTIMATE * exact
    }

    /// Computes what `update` needs, while the pivot row stands.
    #[inline(always)]
    pub fn prepare(&mut self, vertex: &mut Vertex, position: usize) {
        match self.rule {
            Rule::Unit => {}
            Rule::Devex => {
                vertex.pivot_row.list();
                let counted = |(variable, entry): (usize, f64)| {
                    f64::from(self.is_reference[variable]) * entry * entry
                };
                let own = f64::from(self.is_reference[vertex.basic[position] as usize]);
                let exact = larger(vertex.pivot_row.entries().map(counted).sum::<f64>() + own, 1.0);
                if std::mem::replace(&mut vertex.members[position].weight, exact)
                    > DEVEX_DRIFT * exact
                {
                    self.start_devex(vertex);
                }
            }
            Rule::Steepest => {
                let before = vertex.factor.work;
                self.overlaps.copy_from(&vertex.inverse_row);
                vertex.factor.solve(&mut self.overlaps);
                self.trial.own_work += vertex.factor.work - before;
                self.trial.pivots += 1;
                if self.trial.pivots == TRIAL {
                    self.judge_trial(vertex);
                }
            }
        }
    }

    fn judge_trial(&mut self, vertex: &mut Vertex) {
        let work = vertex.total_work();
        let share = self.trial.own_work as f64 / (work - self.trial.work_at_start) as f64;
        self.trial = Trial { work_at_start: work, ..Trial::default() };
        if self.may_switch && share > UNAFFORDABLE {
            self.start_devex(vertex);
        }
    }

    /// Updates the weights along the entering column, and hands each member to `moved` with its
    /// position and its entry.
    #[inline(always)]
    pub fn update(
        &self,
        vertex: &mut Vertex,
        position: usize,
        mut moved: impl FnMut(usize, &mut Member, f64),
    ) {
        let pivot = vertex.column.values()[position];
        let entering = vertex.members[position].weight / (pivot * pivot);
        let (overlaps, cross) = (self.overlaps.values(), -2.0 / pivot);
        for (at, entry) in vertex.column.entries() {
            let member = &mut vertex.members[at];
            member.weight = match self.rule {
                Rule::Unit => 1.0,
                Rule::Devex => larger(entering * entry * entry, member.weight),
                Rule::Steepest => larger(
                    member.weight + entry * (entering * entry + cross * overlaps[at]),
                    LEAST_WEIGHT,
                ),
            };
            moved(at, member, entry);
        }
        vertex.members[position].weight = match self.rule {
            Rule::Unit => 1.0,
            Rule::Devex => larger(entering, 1.0),
            Rule::Steepest => larger(entering, LEAST_WEIGHT),
        };
    }
}
