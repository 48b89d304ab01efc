//! The list of methods. A new one is a module in `methods`, and a line here.

use super::Job;
use super::race::Race;
use crate::certify::exact;
use crate::certify::{self, Certificate};
use crate::methods::decomposition::DantzigWolfe;
use crate::methods::degeneracy::{Aggregation, Candidate, Descent, Subspace};
use crate::methods::interior::InteriorPoint;
use crate::methods::shifted;
use crate::methods::solver::{Solver, Unpausable};
use crate::methods::whole::{GeneralSimplex, NetworkSimplex, SiftingSimplex, SimplexVariant};
use crate::numerics::threads::Threads;
use crate::prepare::benders::gap_of_dual;
use crate::{
    Blocks, Choice, Control, Failure, Flaw, Method, Outcome, Problem, Run, Settings, Stabilization,
    Start,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SolverKind {
    Simplex(SimplexVariant),
    /// The general simplex, with rivals if it takes long.
    Race,
    Sifting,
    Network,
    Shifted,
    InteriorPoint,
    DantzigWolfe(Stabilization),
    Ips,
    Mmcc,
    Dca,
    /// Vector space decomposition by the caller's rule.
    Rule,
    Exact,
}

impl SolverKind {
    /// Whether its iterations are pivots of a floating-point simplex.
    pub fn is_simplex(self) -> bool {
        matches!(
            self,
            Self::Simplex(_) | Self::Race | Self::Sifting | Self::Network | Self::Shifted
        )
    }

    /// Checks an outcome of this method. An exact one has been checked in its own arithmetic, and
    /// only its rounding can fail.
    pub fn certify<'t>(
        self,
        problem: &Problem,
        outcome: &mut Outcome,
        threads: impl FnOnce() -> &'t Threads,
    ) -> Result<Certificate, Flaw> {
        if self == Self::Exact {
            certify::check_rounded(problem, outcome)
        } else if problem.matrix.nonzeros() >= certify::PARALLEL_ENTRIES {
            certify::check_in_parallel(problem, outcome, threads())
        } else {
            certify::check(problem, outcome)
        }
    }
}

/// Dantzig-Wolfe with the blocks in other processes.
pub(crate) type Decomposer<'a> =
    dyn Fn(&Problem, &Blocks, &Settings, &Control) -> Result<Run, Failure> + 'a;

/// A part of a method that the caller supplies.
pub(super) enum Extension<'a> {
    None,
    Rule(&'a mut dyn FnMut(Candidate) -> bool),
    Decomposer(&'a Decomposer<'a>),
    /// The simplex for the first attempt, which the caller keeps afterwards.
    Simplex(Option<&'a mut GeneralSimplex>),
}

const NO_RULE: &str = "vector space decomposition needs a rule: call `Model::solve_by_rule`";

impl Job<'_> {
    /// The method `kind`, ready to run on the prepared `problem`.
    pub(super) fn solver<'a>(
        &'a self,
        kind: SolverKind,
        problem: &'a Problem,
        start: &'a Start,
        extension: &'a mut Extension<'_>,
    ) -> Result<Box<dyn Solver + 'a>, Failure> {
        let settings = &self.settings;
        let descent = |subspace| Box::new(Descent::new(problem, subspace, settings, start.basis()));
        Ok(match kind {
            SolverKind::Simplex(variant) => match extension {
                Extension::Simplex(given @ Some(_)) => Box::new(given.take().expect("it is given")),
                _ => Box::new(GeneralSimplex::new(problem, settings, variant, start)),
            },
            SolverKind::Race => Box::new(Race::new(problem, settings, &self.threads)),
            SolverKind::Sifting => Box::new(SiftingSimplex::new(problem, settings)),
            SolverKind::Network => Box::new(NetworkSimplex::new(problem)),
            SolverKind::Shifted => {
                at_once(|control| shifted::solve(problem, settings, start, control).map(Some))
            }
            SolverKind::DantzigWolfe(stabilization) => {
                let gap =
                    if self.dual.is_some() { gap_of_dual(settings.gap) } else { settings.gap };
                let method =
                    if self.dual.is_some() { Method::Benders } else { Method::DantzigWolfe };
                let settings = Settings { method, stabilization, gap, ..settings.clone() };
                let blocks = self.blocks.as_ref().expect("the plan comes with blocks");
                match extension {
                    Extension::Decomposer(decompose) => at_once(move |control| {
                        decompose(problem, blocks, &settings, control).map(Some)
                    }),
                    _ => Box::new(DantzigWolfe::new(problem, blocks, &settings)),
                }
            }
            SolverKind::InteriorPoint => {
                let crosses_over =
                    !settings.skips_crossover || settings.crossover || settings.canonical;
                Box::new(InteriorPoint::new(problem, settings, self.threads(), crosses_over))
            }
            SolverKind::Ips => descent(Subspace::Interior),
            SolverKind::Mmcc => descent(Subspace::Empty),
            SolverKind::Dca => Box::new(Aggregation::new(problem, settings, start.basis())),
            SolverKind::Rule => match extension {
                Extension::Rule(rule) => descent(Subspace::Rule(*rule)),
                _ => return Err(Failure::NotApplicable(NO_RULE.into())),
            },
            SolverKind::Exact => Box::new(Exact { problem, start }),
        })
    }
}

fn at_once<'a>(
    solve: impl FnMut(&Control) -> Result<Option<Run>, Failure> + 'a,
) -> Box<dyn Solver + 'a> {
    Box::new(Unpausable(solve))
}

impl Solver for DantzigWolfe<'_> {
    /// A decomposition that has closed most of its gap gets as much work again.
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        match Self::run(self, work_limit, control)? {
            None if self.is_past_halfway() => {
                Self::run(self, work_limit.saturating_mul(2), control)
            }
            run => Ok(run),
        }
    }

    fn hand_over(&mut self) -> (u64, Start) {
        (self.rounds(), Self::hand_over(self))
    }
}

impl Solver for Descent<'_, '_> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let run = Self::run(self, work_limit, control)?;
        Ok(run.map(|run| Run { reason: Choice::Degenerate(self.summary()).into(), ..run }))
    }
}

impl Solver for Aggregation<'_> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let run = Self::run(self, work_limit, control)?;
        Ok(run.map(|run| Run { reason: Choice::Degenerate(self.summary()).into(), ..run }))
    }
}

/// Exact arithmetic, with its answer rounded. After a pause it starts afresh.
struct Exact<'a> {
    problem: &'a Problem,
    start: &'a Start,
}

impl Solver for Exact<'_> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let solved = exact::solve(self.problem, self.start.basis(), Some(work_limit), control);
        let (outcome, exact_objective) = match solved.ending {
            exact::Ending::Proven(answer) => (answer.rounded(), answer.objective()),
            exact::Ending::Stopped(reason) => (Outcome::stopped(reason, None), None),
            exact::Ending::OutOfWork => return Ok(None),
        };
        Ok(Some(Run {
            iterations: solved.pivots,
            exact_objective,
            ..Run::new(outcome, Method::Dual)
        }))
    }
}
