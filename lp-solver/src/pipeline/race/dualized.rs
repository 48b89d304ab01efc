//! The simplex on the dual problem, where that has far fewer rows.
//!
//! A column with one entry is a bound in the dual. So the dual of a fit in absolute values has a row
//! only for each coefficient, and that of a total variation is a network.

use crate::methods::network;
use crate::methods::simplex::Algorithm;
use crate::methods::solver::{Pivoting, Solver};
use crate::methods::whole::{CrossoverSimplex, GeneralSimplex, NetworkSimplex, SimplexVariant};
use crate::prepare::dual::Dual;
use crate::prepare::presolve::{Postsolve, Presolved, presolve};
use crate::{Control, Failure, Outcome, Problem, Run, Settings, Start};

/// The dual is tried if it has at most this share of the rows. An absolute value that is written as
/// two rows gives just over a half.
const ROW_SHARE: f64 = 0.6;

pub(super) fn suits(problem: &Problem) -> bool {
    let rows = (0..problem.columns()).filter(|&it| problem.matrix.column_len(it) > 1).count();
    (rows as f64) < ROW_SHARE * problem.rows() as f64
}

pub(super) struct DualizedSimplex<'a> {
    primal: &'a Problem,
    settings: &'a Settings,
    dual: Dual,
    reduced: Option<(Problem, Postsolve)>,
    stage: Stage,
    /// The work and the pivots of the stages before this one.
    earlier: (u64, u64),
}

enum Stage {
    Unprepared,
    Network(Box<NetworkSimplex>),
    Crossover(Box<CrossoverSimplex>),
    General(Box<GeneralSimplex>),
}

impl<'a> DualizedSimplex<'a> {
    pub fn new(primal: &'a Problem, settings: &'a Settings) -> Self {
        let (dual, stage) = (Dual::of(primal), Stage::Unprepared);
        Self { primal, settings, dual, reduced: None, stage, earlier: (0, 0) }
    }

    fn problem(&self) -> &Problem {
        self.reduced.as_ref().map_or(self.dual.problem(), |(reduced, _)| reduced)
    }

    fn prepare(&mut self, control: &Control) {
        if self.settings.presolve
            && let Presolved::Reduced(reduced, postsolve) = presolve(self.dual.problem(), control)
        {
            self.reduced = Some((reduced, postsolve));
        }
        self.stage = match network::suits(self.problem()) {
            true => Stage::Network(NetworkSimplex::new(self.problem()).into()),
            false => self.general(),
        };
    }

    /// The dual algorithm, whose ratio test passes many of the dual's bounds in one pivot.
    fn general(&self) -> Stage {
        let variant = SimplexVariant::of(Algorithm::Dual);
        Stage::General(
            GeneralSimplex::new(self.problem(), self.settings, variant, &Start::Cold).into(),
        )
    }

    fn restore(&self, run: Run) -> Result<Run, Failure> {
        let outcome = match &self.reduced {
            Some((reduced, postsolve)) => {
                postsolve.outcome(self.dual.problem(), reduced, run.outcome)
            }
            None => run.outcome,
        };
        match self.dual.restore(self.primal, outcome) {
            // The other candidates give the point or the basis that these lack.
            Outcome::Unbounded { .. } => {
                Err(Failure::NotApplicable("the dual is infeasible".into()))
            }
            Outcome::Optimal(point) if point.basis.is_none() => {
                Err(Failure::NotApplicable("the dual's basis gives no vertex".into()))
            }
            outcome => Ok(Run { outcome, iterations: self.earlier.1 + run.iterations, ..run }),
        }
    }
}

impl Solver for DualizedSimplex<'_> {
    fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let left = work_limit.saturating_sub(self.earlier.0);
        let run = match &mut self.stage {
            Stage::Unprepared => {
                self.prepare(control);
                return self.run(work_limit, control);
            }
            Stage::Network(network) => match network.run(left, control)? {
                Some(Run { outcome: Outcome::Optimal(point), iterations, .. }) => {
                    let crossover = CrossoverSimplex::new(self.problem(), self.settings, &point);
                    (self.stage, self.earlier) =
                        (Stage::Crossover(crossover.into()), (left, iterations));
                    None
                }
                None if network.has_given_up() => {
                    (self.stage, self.earlier) = (self.general(), (left, 0));
                    None
                }
                other => other,
            },
            Stage::Crossover(crossover) => crossover.run(left, control)?,
            Stage::General(simplex) => simplex.run(left, control)?,
        };
        run.map(|run| self.restore(run)).transpose()
    }

    fn pivoting(&self) -> Pivoting {
        match &self.stage {
            Stage::General(simplex) => simplex.pivoting(),
            _ => Pivoting::default(),
        }
    }

    fn is_on_network(&self) -> bool {
        matches!(self.stage, Stage::Network(_) | Stage::Crossover(_))
    }
}
