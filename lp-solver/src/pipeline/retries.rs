//! What is tried, and in which order, when an attempt falls short.

use super::Job;
use super::plan::{Plan, Preparation};
use super::record::Record;
use super::solvers::SolverKind;
use crate::methods::simplex::Algorithm;
use crate::methods::whole::SimplexVariant;
use crate::{Doubt, Problem, Remedy, Setback, Stabilization, Start};

/// A retry gives a plan if it applies.
type Retry = (Remedy, fn(&Situation<'_>) -> Option<Plan>);

/// The retries. After each setback the next one that applies is taken, so none is taken twice.
const RETRIES: &[Retry] = &[
    (Remedy::HandOver, |now| now.hand_over()),
    (Remedy::SimplexProof, |now| now.simplex_proof()),
    (Remedy::Sifting, |now| now.after(SolverKind::Network)?.job.sifting_plan()),
    (Remedy::GeneralSimplex, |now| now.general_simplex()),
    (Remedy::OtherStabilization, |now| now.other_stabilization(0)),
    (Remedy::OtherStabilization, |now| now.other_stabilization(1)),
    (Remedy::NoPresolve, |now| now.without_presolve()),
    (Remedy::SimplexFinish, |now| now.simplex_finish()),
    (Remedy::TighterTolerances, |now| now.tighter(1e-2)),
    (Remedy::ShiftedOrigin, |now| now.lacks_answer().then(|| now.resumed(SolverKind::Shifted))),
    (Remedy::TighterTolerances, |now| now.tighter(1e-4)),
    (Remedy::OtherScaling, |now| now.afresh(now.job.algorithm(), true)),
    (Remedy::ColdStart, |now| now.afresh(Algorithm::Primal, false)),
    (Remedy::ColdStart, |now| now.afresh(Algorithm::Dual, false)),
    (Remedy::BalancedUnits, |now| now.balanced(false)),
    // Each round sees six orders of magnitude further.
    (Remedy::CostRefinement, |now| now.balanced(true)),
    (Remedy::CostRefinement, |now| now.balanced(true)),
    (Remedy::CostRefinement, |now| now.balanced(true)),
    (Remedy::CostRefinement, |now| now.balanced(true)),
    (Remedy::ExactArithmetic, |now| now.exact()),
];

/// The counted work, in about nanoseconds, that exact arithmetic may take: to remove a slight doubt,
/// to remove any other, and to give an answer where there is none.
const EXACT_WORK_FOR_SLIGHT_DOUBT: u64 = 1_000_000;
const EXACT_WORK_FOR_DOUBT: u64 = 300_000_000;
pub(super) const EXACT_WORK_FOR_ANSWER: u64 = 10_000_000_000;

/// Exact arithmetic takes about this much work for each nonzero, row and column even when its start
/// is optimal. It is not begun on a problem for which that is beyond its budget.
const EXACT_WORK_PER_ENTRY: u64 = 2_000;

/// Other ways to the optimum are tried for the sake of a rounded gap only up to this many entries.
const FEW_ENTRIES: u64 = 1000;

/// The retries that have not been passed yet.
pub(super) struct Remaining(std::slice::Iter<'static, Retry>);

impl Remaining {
    pub fn all() -> Self {
        Self(RETRIES.iter())
    }

    /// The next retry that applies after `setback` in the attempt at `plan`.
    pub fn next(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        setback: &Setback,
        record: &Record,
    ) -> Option<(Remedy, Plan)> {
        let now = Situation { job, plan, setback, record };
        self.0.find_map(|(remedy, retry)| Some((*remedy, retry(&now)?)))
    }
}

/// What to try if Dantzig-Wolfe fails with the stabilisation `first`. Without a box the loop takes
/// another path, and ends at the master's own duals.
pub(crate) fn other_stabilizations(first: Stabilization) -> impl Iterator<Item = Stabilization> {
    [Stabilization::Smoothing, Stabilization::Off].into_iter().filter(move |&other| other != first)
}

/// Whether exact arithmetic has a chance on `problem` within `work_limit`.
pub(super) fn is_small_enough(problem: &Problem, work_limit: u64) -> bool {
    entries(problem) * EXACT_WORK_PER_ENTRY <= work_limit
}

fn entries(problem: &Problem) -> u64 {
    (problem.matrix.nonzeros() + problem.rows() + problem.columns()) as u64
}

struct Situation<'a> {
    job: &'a Job<'a>,
    /// The plan that was just carried out.
    plan: &'a Plan,
    setback: &'a Setback,
    record: &'a Record,
}

impl Situation<'_> {
    /// Whether another way to an answer is wanted, and not a closer look at one.
    fn lacks_answer(&self) -> bool {
        match self.setback {
            Setback::Doubtful(_) => false,
            Setback::RoundedGap => entries(self.job.problem) <= FEW_ENTRIES,
            _ => true,
        }
    }

    fn after(&self, solver: SolverKind) -> Option<&Self> {
        (self.lacks_answer() && self.plan.solver == solver).then_some(self)
    }

    /// `solver` from where the last attempt ended.
    fn resumed(&self, solver: SolverKind) -> Plan {
        Plan::new(solver, self.record.last_start().clone())
    }

    fn hand_over(&self) -> Option<Plan> {
        let was_routed = matches!(self.plan.solver, SolverKind::DantzigWolfe(_))
            && !self.job.forces_other_method();
        (was_routed && self.lacks_answer())
            .then(|| self.job.simplex_plan(self.record.last_start().clone()))
    }

    fn simplex_proof(&self) -> Option<Plan> {
        let has_no_point = matches!(self.setback, Setback::OverBudget(_) | Setback::Failed(_));
        let now = self.after(SolverKind::InteriorPoint).filter(|_| has_no_point)?;
        Some(now.job.general_simplex_plan(Start::Cold))
    }

    fn general_simplex(&self) -> Option<Plan> {
        self.after(SolverKind::Network).or(self.after(SolverKind::Sifting))?;
        Some(self.job.general_simplex_plan(self.last_basis()))
    }

    fn other_stabilization(&self, nth: usize) -> Option<Plan> {
        let SolverKind::DantzigWolfe(_) = self.plan.solver else { return None };
        let other = other_stabilizations(self.job.settings.stabilization).nth(nth)?;
        let plan = Plan::new(SolverKind::DantzigWolfe(other), Start::Cold);
        self.lacks_answer().then_some(Plan { preparation: self.plan.preparation, ..plan })
    }

    fn without_presolve(&self) -> Option<Plan> {
        let start = if self.plan.solver.is_simplex() { self.last_basis() } else { Start::Cold };
        // The simplex mends an interior-point method's answer sooner than that could run again.
        let is_repeated = self.plan.solver != SolverKind::InteriorPoint;
        let solver = match self.plan.solver {
            SolverKind::Race if start != Start::Cold => SolverKind::Simplex(SimplexVariant::AUTO),
            same => same,
        };
        (self.lacks_answer() && self.plan.preparation == Preparation::Presolve && is_repeated)
            .then(|| Plan::new(solver, start))
    }

    fn simplex_finish(&self) -> Option<Plan> {
        (self.lacks_answer() && !self.plan.solver.is_simplex())
            .then(|| self.resumed(SolverKind::Simplex(SimplexVariant::AUTO)))
    }

    /// Tolerances help an answer that is nearly right, and not a simplex that has failed.
    fn tighter(&self, tightening: f64) -> Option<Plan> {
        let variant = SimplexVariant { tightening, ..SimplexVariant::AUTO };
        (self.lacks_answer() && !matches!(self.setback, Setback::Failed(_)))
            .then(|| self.resumed(SolverKind::Simplex(variant)))
    }

    fn afresh(&self, algorithm: Algorithm, flips_scaling: bool) -> Option<Plan> {
        let variant = SimplexVariant { algorithm, flips_scaling, ..SimplexVariant::RETRY };
        self.lacks_answer().then(|| Plan::simplex(variant, Start::Cold))
    }

    fn balanced(&self, refines_costs: bool) -> Option<Plan> {
        let is_wanted = self.lacks_answer() || self.record.doubt() == Some(Doubt::Serious);
        // Costs are refined at an optimal basis, and for as long as that leads to pivots.
        let has_stalled = matches!(self.plan.solver, SolverKind::Simplex(last) if last.refines_costs)
            && self.record.last_iterations() == 0;
        let applies = !refines_costs || (self.last_basis() != Start::Cold && !has_stalled);
        let start = if refines_costs { self.last_basis() } else { self.record.standing_start() };
        let plan = Plan::simplex(SimplexVariant { refines_costs, ..SimplexVariant::RETRY }, start);
        // Refining cannot mend a point, and on a large problem it can take longer than the solve.
        let can_help = || {
            !refines_costs
                || self.lacks_answer()
                || is_small_enough(self.job.problem, EXACT_WORK_FOR_DOUBT)
                || self.record.doubts_proof(self.job)
        };
        (is_wanted && applies && can_help())
            .then_some(Plan { preparation: Preparation::Balance, ..plan })
    }

    fn exact(&self) -> Option<Plan> {
        let work_limit = match self.record.doubt() {
            Some(Doubt::None) => return None,
            Some(Doubt::Slight) => EXACT_WORK_FOR_SLIGHT_DOUBT,
            Some(_) => EXACT_WORK_FOR_DOUBT,
            None => EXACT_WORK_FOR_ANSWER,
        };
        let start = match self.record.standing_start() {
            start @ Start::Basis(_) => start,
            _ => self.last_basis(),
        };
        is_small_enough(self.job.problem, work_limit)
            .then(|| Plan { work_limit, ..Plan::new(SolverKind::Exact, start) })
    }

    /// The basis at which the last attempt ended, or else a cold start.
    fn last_basis(&self) -> Start {
        self.record.last_start().basis().cloned().map_or(Start::Cold, Start::Basis)
    }
}
