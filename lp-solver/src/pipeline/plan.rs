//! What one attempt does, and the choice of the first.

use std::cell::OnceCell;

use super::Job;
use super::race::Rival;
use super::solvers::SolverKind;
use crate::methods::simplex::Algorithm;
use crate::methods::whole::SimplexVariant;
use crate::methods::{degeneracy, network, sifting};
use crate::prepare::benders::Dualized;
use crate::prepare::structure::{Route, Stages, detect, detect_stages, route};
use crate::{
    Blocks, Choice, Control, Failure, Hints, Method, Pricing, Problem, RouteReason, Settings, Start,
};

/// A decomposition that is the favourite runs alone for this many times its predicted work, which is
/// often so far off, or until it is as far above that as it is below the simplex's. It never runs alone
/// for longer than the simplex is predicted to take.
const HEAD_START_FACTOR: f64 = 3.0;

/// A favourite runs alone for at least this work, below which a wrong choice costs too little to matter.
const LEAST_HEAD_START: u64 = 100_000_000;

/// Sifting runs alone for this much more for each entry: about what presolve costs its rival.
const SIFTING_ALONE_PER_ENTRY: u64 = 200;

/// A decomposition that is predicted to lose by more than this factor is not tried.
const HOPELESS_FACTOR: f64 = 4.0;

/// Nor is one with a block of more than one in this many of the columns. It cannot pause within a
/// block's solve, and would hold up the race for as long as that takes.
const FEWEST_PARTS: usize = 20;

/// What is done to the problem before the method sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Preparation {
    None,
    Presolve,
    /// Take out what hides the blocks, if anything does.
    Loosen,
    /// Change to units that balance the matrix.
    Balance,
    /// Give the method the dual problem. Dantzig-Wolfe on that is Benders decomposition.
    Dualize,
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub solver: SolverKind,
    pub preparation: Preparation,
    pub start: Start,
    /// The counted work after which the method is given up.
    pub work_limit: u64,
    /// If there is one, the method is not given up, but must finish before it.
    pub rival: Option<Box<Rival>>,
}

impl Plan {
    /// `solver` on the problem as written, for as long as it takes.
    pub fn new(solver: SolverKind, start: Start) -> Self {
        Self { solver, preparation: Preparation::None, start, work_limit: u64::MAX, rival: None }
    }

    pub fn simplex(variant: SimplexVariant, start: Start) -> Self {
        Self::new(SolverKind::Simplex(variant), start)
    }

    /// Whether the method's optimum must be taken to a vertex, if it is not one.
    pub fn crosses_over(&self, settings: &Settings) -> bool {
        match self.solver {
            SolverKind::Network => true,
            SolverKind::DantzigWolfe(_) => settings.crossover,
            _ => settings.crossover || settings.canonical,
        }
    }
}

impl<'a> Job<'a> {
    /// The job, its first plan, and why that one. The reason is unstated where the method's run will
    /// tell it.
    pub(super) fn new(
        problem: &'a Problem,
        settings: &Settings,
        hints: Hints<'_>,
        control: &'a Control,
    ) -> Result<(Self, Choice, Plan), Failure> {
        let gap = if settings.canonical { 0.0 } else { settings.gap };
        let settings = Settings { gap, ..settings.under(control) };
        let mut job = Self {
            problem,
            settings,
            control,
            blocks: None,
            loosened: None,
            dual: None,
            units: OnceCell::new(),
            threads: OnceCell::new(),
        };
        let start = hints.basis.cloned().map_or(Start::Cold, Start::Basis);
        let (choice, plan) = match job.settings.method {
            Method::Auto if start == Start::Cold => job.follow(route(problem, hints)),
            Method::Auto | Method::Simplex | Method::Primal | Method::Dual => {
                (Choice::Unstated, job.simplex_plan(start))
            }
            Method::DantzigWolfe => job.forced_decomposition(hints)?,
            Method::Benders => job.forced_benders(hints)?,
            Method::InteriorPoint => {
                let plan = Plan::new(SolverKind::InteriorPoint, Start::Cold);
                (Choice::ForcedInteriorPoint, job.presolved(plan))
            }
            Method::Ips => (Choice::Unstated, job.presolved(Plan::new(SolverKind::Ips, start))),
            Method::Mmcc => (Choice::Unstated, job.presolved(Plan::new(SolverKind::Mmcc, start))),
            Method::Dca => {
                degeneracy::check_partitioning(problem)?;
                (Choice::Unstated, job.presolved(Plan::new(SolverKind::Dca, start)))
            }
            Method::BranchAndCut | Method::BranchAndPrice => {
                let why = "an integer search does not apply to this kind of solve";
                return Err(Failure::NotApplicable(why.into()));
            }
            Method::VectorSpace => (Choice::Unstated, Plan::new(SolverKind::Rule, start)),
        };
        Ok((job, choice, plan))
    }

    pub(super) fn follow(&mut self, route: Route) -> (Choice, Plan) {
        let Route { blocks, stages, decompose, reason, work_budget, predicted, loosened } = route;
        let [apart, whole] = predicted;
        let is_close = matches!(reason, RouteReason::Compared { .. })
            && apart < HOPELESS_FACTOR * whole
            && blocks.as_ref().is_some_and(are_small);
        let decomposition = if let Some(stages) = stages {
            self.benders_plan(stages)
        } else if decompose || is_close {
            (self.blocks, self.loosened) = (blocks, loosened);
            let plan =
                Plan::new(SolverKind::DantzigWolfe(self.settings.stabilization), Start::Cold);
            Plan { preparation: Preparation::Loosen, ..plan }
        } else {
            return (Choice::Routed(reason), self.simplex_plan(Start::Cold));
        };
        let against = |favourite: Plan, plan, head_start: f64| {
            let head_start = LEAST_HEAD_START.max(head_start as u64);
            Plan { rival: Some(Rival { plan, head_start }.into()), ..favourite }
        };
        let undecomposed = self.simplex_plan(Start::Cold);
        let is_race = undecomposed.solver == SolverKind::Race;
        let plan = match decompose {
            true if is_race && work_budget > LEAST_HEAD_START => {
                let alone = (HEAD_START_FACTOR * apart).max((apart * whole).sqrt());
                against(decomposition, undecomposed, alone.min(whole))
            }
            true => Plan { work_limit: work_budget, ..decomposition },
            false if is_race => against(undecomposed, decomposition, whole),
            false => undecomposed,
        };
        (Choice::Routed(reason), plan)
    }

    fn forced_decomposition(&mut self, hints: Hints<'_>) -> Result<(Choice, Plan), Failure> {
        let blocks = detect(self.problem, hints).ok_or_else(|| {
            Failure::NotApplicable(
                "Dantzig-Wolfe needs blocks, and none were found in the model: \
                 state them, or choose another method"
                    .into(),
            )
        })?;
        let choice = Choice::ForcedDecomposition {
            blocks: blocks.count,
            linking_rows: blocks.linking_rows(),
            is_stated: Some(hints.blocks.is_some()),
        };
        self.blocks = Some(blocks);
        Ok((choice, Plan::new(SolverKind::DantzigWolfe(self.settings.stabilization), Start::Cold)))
    }

    fn forced_benders(&mut self, hints: Hints<'_>) -> Result<(Choice, Plan), Failure> {
        let is_stated = hints.first_stage.is_some();
        let stages = detect_stages(self.problem, hints).ok_or_else(|| {
            let why = match is_stated {
                true => "the stated first stage leaves none: take variables out of it",
                false => "none were found in the model: state its first stage",
            };
            let needs = "Benders decomposition needs blocks under linking columns";
            Failure::NotApplicable(format!("{needs}, and {why}, or choose another method"))
        })?;
        Ok((
            Choice::ForcedBenders { counts: stages.counts(), is_stated },
            self.benders_plan(stages),
        ))
    }

    pub(super) fn benders_plan(&mut self, stages: Stages) -> Plan {
        let (dual, blocks) = Dualized::new(self.problem, stages);
        (self.dual, self.blocks) = (Some(dual), Some(blocks));
        let plan = Plan::new(SolverKind::DantzigWolfe(self.settings.stabilization), Start::Cold);
        Plan { preparation: Preparation::Dualize, ..plan }
    }

    /// The simplex method that suits the problem, the settings and `start`.
    pub(super) fn simplex_plan(&self, start: Start) -> Plan {
        if self.is_free(&start) && network::suits(self.problem) {
            return Plan::new(SolverKind::Network, start);
        }
        let sifting = (start == Start::Cold).then(|| self.sifting_plan()).flatten();
        sifting.unwrap_or_else(|| self.general_simplex_plan(start))
    }

    /// Sifting, if it suits. Presolve would mostly cost more than all of it.
    pub(super) fn sifting_plan(&self) -> Option<Plan> {
        let suits = self.algorithm() == Algorithm::Auto && sifting::suits(self.problem);
        suits.then(|| {
            let entries = self.problem.matrix.nonzeros() as u64;
            let head_start = LEAST_HEAD_START + SIFTING_ALONE_PER_ENTRY * entries;
            let rival = Rival { plan: self.general_simplex_plan(Start::Cold), head_start };
            let has_rival =
                rival.plan.solver == SolverKind::Race && self.settings.method == Method::Auto;
            Plan {
                rival: has_rival.then(|| rival.into()),
                ..Plan::new(SolverKind::Sifting, Start::Cold)
            }
        })
    }

    pub(super) fn general_simplex_plan(&self, start: Start) -> Plan {
        let alone = SolverKind::Simplex(SimplexVariant::of(self.algorithm()));
        self.presolved(Plan::new(
            if self.is_free(&start) { SolverKind::Race } else { alone },
            start,
        ))
    }

    /// Whether any algorithm may run. The others have their own pivot rules, keep no exact limit on
    /// pivots, and take no start.
    fn is_free(&self, start: &Start) -> bool {
        *start == Start::Cold
            && self.algorithm() == Algorithm::Auto
            && self.settings.pricing == Pricing::Auto
            && self.control.iteration_limit.is_none()
    }

    /// `plan` with presolve, unless that is switched off or would lose the start.
    fn presolved(&self, plan: Plan) -> Plan {
        let presolves = self.settings.presolve && plan.start == Start::Cold;
        if presolves { Plan { preparation: Preparation::Presolve, ..plan } } else { plan }
    }

    /// The simplex that the settings ask for.
    pub(super) fn algorithm(&self) -> Algorithm {
        match self.settings.method {
            Method::Primal => Algorithm::Primal,
            Method::Dual => Algorithm::Dual,
            _ => Algorithm::Auto,
        }
    }

    /// Whether the settings ask for a method that is not a simplex.
    pub(super) fn forces_other_method(&self) -> bool {
        use Method::{Auto, Dual, Primal, Simplex};
        !matches!(self.settings.method, Auto | Simplex | Primal | Dual)
    }
}

fn are_small(blocks: &Blocks) -> bool {
    let mut sizes = vec![0; blocks.count];
    blocks.of_column.iter().flatten().for_each(|&block| sizes[block as usize] += 1);
    sizes.iter().all(|size| size * FEWEST_PARTS <= blocks.of_column.len())
}
