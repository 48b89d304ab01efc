//! What one run of either algorithm works with.

use super::Status;
use super::pace::Pace;
use super::state::State;
use super::vertex::Vertex;
use crate::data::dual_bound::proven_bound;
use crate::numerics::random::Random;
use crate::{Control, Pricing};

/// The pivot by row and by column may differ by this share before the factors are distrusted.
const PIVOT_AGREEMENT: f64 = 1e-7;
/// With fresh factors nothing better is to be had, and only a gross difference counts.
const GROSS_DISAGREEMENT: f64 = 1e-2;
/// A run that has had this many setbacks is going round in circles.
const MOST_SETBACKS: u32 = 2000;
/// An answer that is more pivots than this from a recomputation is confirmed by another.
pub(super) const TRUSTED_PIVOTS: u64 = 30;

#[derive(Clone, Copy)]
pub(super) struct Tolerances {
    pub primal: f64,
    pub dual: f64,
}

pub(super) struct Run<'a> {
    pub vertex: &'a mut Vertex,
    pub pace: &'a mut Pace,
    pub random: &'a mut Random,
    pub control: &'a Control,
    pub tolerance: Tolerances,
    pub pricing: Pricing,
    /// Whether the working data may be perturbed at the first sign of degeneracy.
    pub is_eager: bool,
    pub setbacks: u32,
    /// The Farkas multipliers or the ray, in the problem's own terms.
    pub certificate: &'a mut Vec<f64>,
}

/// What an iteration asks of its loop.
pub(super) enum Step {
    Pivoted,
    Refresh,
    Done(Status),
}

impl Run<'_> {
    /// Whether the two computations of a pivot agree well enough to use it.
    #[inline(always)]
    pub fn pivots_agree(&mut self, by_column: f64, by_row: f64) -> bool {
        let error = (by_column - by_row).abs() / by_row.abs().min(by_column.abs());
        let updates = self.vertex.factor.updates();
        if error <= PIVOT_AGREEMENT || (updates == 0 && error <= GROSS_DISAGREEMENT) {
            return true;
        }
        if updates < 10 {
            self.vertex.stale.factors |= self.vertex.factor.tighten();
            self.setbacks += 1;
        }
        false
    }

    /// Refreshes the vertex. False if the run should give up.
    pub fn refresh(&mut self) -> bool {
        self.vertex.refresh();
        if std::mem::take(&mut self.vertex.was_repaired) {
            self.vertex.factor.tighten();
            self.setbacks += 10;
        }
        self.setbacks < MOST_SETBACKS && self.vertex.members.iter().all(|m| m.value.is_finite())
    }

    /// How the run ends, if it must. `is_feasible` and `is_bound` say whether a report can give
    /// the objective of the point, and the bound of the duals.
    #[inline(always)]
    pub fn interruption(&mut self, is_feasible: bool, is_bound: bool) -> Option<Status> {
        let vertex = &*self.vertex;
        self.pace.interruption(self.control, vertex.total_work(), || {
            (is_feasible.then(|| objective(vertex)), is_bound.then(|| bound(vertex)).flatten())
        })
    }
}

fn objective(vertex: &Vertex) -> f64 {
    let cost = &vertex.form.cost;
    let resting = (0..cost.len()).filter(|&variable| vertex.state[variable] != State::Basic);
    let resting = resting.map(|variable| cost[variable] * vertex.value[variable]);
    let basic = vertex.basic.iter().zip(&vertex.members).map(|(&v, m)| cost[v as usize] * m.value);
    resting.chain(basic).sum::<f64>() / vertex.form.cost_factor + vertex.form.offset
}

/// What the present duals prove about the true costs. The dual objective is no bound while the
/// working costs are perturbed.
fn bound(vertex: &Vertex) -> Option<f64> {
    let form = &vertex.form;
    let duals: Vec<f64> =
        (0..form.rows()).map(|row| vertex.cost[row] - vertex.reduced[row]).collect();
    let bound = proven_bound(&form.scaled_problem(), &duals);
    bound.is_finite().then(|| bound / form.cost_factor + form.offset)
}
