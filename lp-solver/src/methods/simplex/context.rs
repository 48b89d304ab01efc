//! What either algorithm works with during a solve.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Status;
use super::counter::WorkCounter;
use super::vertex::Vertex;
use crate::data::dual_bound::proven_bound;
use crate::numerics::random::Random;
use crate::{Control, Pricing};

/// The pivot by row and by column may differ by this share before the factors are distrusted.
const PIVOT_AGREEMENT: f64 = 1e-7;
/// With fresh factors nothing better is to be had, and only a gross difference counts.
const GROSS_DISAGREEMENT: f64 = 1e-2;
/// After this many rejected pivots and repairs of the basis, an algorithm gives up.
const MAX_FAILURES: u32 = 2000;
/// An answer that is more pivots than this from a recomputation is confirmed by another.
pub(super) const MAX_UNCONFIRMED_PIVOTS: u64 = 30;

#[derive(Clone, Copy)]
pub(super) struct Tolerances {
    pub primal: f64,
    pub dual: f64,
}

pub(super) struct Context<'a> {
    pub vertex: &'a mut Vertex,
    pub counter: &'a mut WorkCounter,
    pub random: &'a mut Random,
    pub control: &'a Control,
    pub tolerance: Tolerances,
    pub pricing: Pricing,
    /// Whether the working data may be perturbed at the first sign of degeneracy.
    pub perturbs_early: bool,
    pub failures: u32,
    /// The solve pauses once the total work reaches this.
    pub work_limit: u64,
    /// The dual simplex ends once it proves the scaled objective to be at least this.
    pub cutoff: f64,
    /// The Farkas multipliers, the ray or the duals of a cutoff, in the problem's own terms.
    pub certificate: &'a mut Vec<f64>,
}

/// What an iteration asks of its loop.
pub(super) enum Iteration {
    Pivoted,
    Reinvert,
    Done(Exit),
}

/// Why an algorithm returned.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Finished(Status),
    /// At the work limit, between two iterations.
    Paused,
    /// With a bound on the scaled objective.
    CutOff(f64),
    /// The primal's first phase ended outside the bounds, but its duals are too inexact for a proof.
    SeemsInfeasible,
}

impl Iteration {
    pub fn finished(status: Status) -> Self {
        Self::Done(Exit::Finished(status))
    }
}

impl Context<'_> {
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
            self.failures += 1;
        }
        false
    }

    #[inline(always)]
    pub fn must_pause(&self) -> bool {
        self.vertex.total_work() >= self.work_limit
    }

    /// Factorises the basis afresh. False if the algorithm should give up.
    pub fn reinvert(&mut self) -> bool {
        self.vertex.reinvert();
        if std::mem::take(&mut self.vertex.was_repaired) {
            self.vertex.factor.tighten();
            self.failures += 10;
        }
        self.failures < MAX_FAILURES && self.vertex.basics.iter().all(|m| m.value.is_finite())
    }

    /// How the solve ends, if it must. `is_feasible` and `is_bound` say whether a report can give
    /// the objective of the point, and the bound of the duals.
    #[inline(always)]
    pub fn interruption(&mut self, is_feasible: bool, is_bound: bool) -> Option<Status> {
        let vertex = &*self.vertex;
        let figures =
            || (is_feasible.then(|| objective(vertex)), is_bound.then(|| bound(vertex)).flatten());
        let basis_hash = || FxBuildHasher.hash_one(&vertex.state);
        self.counter.interruption(self.control, vertex.total_work(), figures, basis_hash)
    }
}

fn objective(vertex: &Vertex) -> f64 {
    vertex.form.unscaled_objective(vertex.objective_under(&vertex.form.cost))
}

/// What the present duals prove about the true costs. The dual objective is no bound while the
/// working costs are perturbed.
fn bound(vertex: &Vertex) -> Option<f64> {
    let form = &vertex.form;
    let duals: Vec<f64> = (0..form.rows()).map(|row| vertex.multiplier(row)).collect();
    let bound = proven_bound(&form.scaled_problem(), &duals);
    bound.is_finite().then(|| form.unscaled_objective(bound))
}
