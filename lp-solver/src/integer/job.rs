//! From a request to an answer: what comes before and after the search.

use super::goal::{Ending, Goal};
use super::judge::{Incumbent, Judge, Verdict};
use super::mip::{Mip, append_rows};
use super::monitor::Monitor;
use super::search::{self, Knowledge};
use super::{IntegerRun, OPTIMAL_GAP, Request, Row, canonical, choice};
use crate::{Choice, Control, Failure, Hints, Method, Outcome, Problem, Run, Settings};

/// The nodes of the search that completes a partial start.
const START_NODES: u64 = 500;

pub(super) fn solve(
    problem: &Problem,
    request: Request<'_>,
    settings: &Settings,
    control: &Control,
) -> Result<IntegerRun, Failure> {
    if !matches!(settings.method, Method::Auto | Method::BranchAndCut | Method::BranchAndPrice) {
        return Err(Failure::NotApplicable(
            "the chosen method solves only LPs, and the model has integer variables: \
             choose branch-and-cut, or relax the model"
                .into(),
        ));
    }
    let mip = Mip::new(problem.clone(), request.integer.to_vec());
    let mut job = Job {
        problem,
        settings,
        goal: Goal::new(settings, &request),
        judge: Judge::new(&mip, &request, control),
        monitor: Monitor::new(control, request.node_limit),
        request,
        method: Method::BranchAndCut,
        choice: Choice::IntegerColumns(mip.integer_columns().count()),
    };
    let (outcome, bound) = job.run()?;
    let Job { judge, monitor, method, choice, .. } = job;
    let run =
        Run { reason: choice.into(), iterations: monitor.iterations, ..Run::new(outcome, method) };
    let (nodes, lazy_rows) = (monitor.nodes, judge.lazy_rows().to_vec());
    Ok(IntegerRun { run, bound, nodes, lazy_rows, history: monitor.into_history() })
}

pub(super) struct Job<'a> {
    /// As it was given, with bounds that need not be whole.
    problem: &'a Problem,
    pub request: Request<'a>,
    pub settings: &'a Settings,
    pub goal: Goal,
    pub judge: Judge<'a>,
    pub monitor: Monitor,
    /// The method that ran last, and why.
    pub method: Method,
    pub choice: Choice,
}

impl Job<'_> {
    /// The outcome, and the proven bound.
    fn run(&mut self) -> Result<(Outcome, f64), Failure> {
        if let Some(start) = self.request.start {
            self.complete_start(start)?;
        }
        let (ending, bound) = choice::search(self)?;
        let best = self.judge.best().cloned();
        self.monitor.report(self.judge.objective(), bound);
        Ok(match (ending, best) {
            (Ending::Stopped(reason), best) => {
                let values = best.map(|best| best.point.values);
                (Outcome::Stopped { reason, values, duals: None, bound }, bound)
            }
            (Ending::UnboundedRelaxation, _) => {
                let outcome = self.unbounded_or_infeasible()?;
                let is_infeasible = matches!(outcome, Outcome::Infeasible { .. });
                (outcome, if is_infeasible { f64::INFINITY } else { f64::NEG_INFINITY })
            }
            (Ending::Finished, None) if bound == f64::INFINITY => (self.infeasible(), bound),
            (Ending::Finished, Some(best)) if is_within(&best, bound, OPTIMAL_GAP) => {
                if self.settings.canonical {
                    (canonical::outcome(self, best, bound)?, bound)
                } else {
                    (Outcome::Optimal(best.point), bound)
                }
            }
            (Ending::Finished, Some(best)) if is_within(&best, bound, self.goal.gap) => {
                (Outcome::WithinGap { point: best.point, bound }, bound)
            }
            _ => return Err(Failure::Numerical(UNDECIDED.into())),
        })
    }

    fn complete_start(&mut self, start: &[f64]) -> Result<(), Failure> {
        assert_eq!(start.len(), self.problem.columns());
        let mut part = self.judge.mip().clone();
        let mut is_whole = true;
        for column in self.judge.mip().integer_columns() {
            let ((lower, upper), value) = (part.bounds(column), start[column].round());
            if value.is_finite() && (lower..=upper).contains(&value) {
                part.set_bounds(column, value, value);
            } else {
                is_whole = false;
            }
        }
        let values = if is_whole {
            Some(start.to_vec())
        } else {
            let mut monitor = self.monitor.inner(START_NODES, u64::MAX);
            let mut judge = Judge::new(&part, &self.request, &monitor.control_for_lp());
            search::run(&mut judge, &self.goal, Knowledge::default(), &mut monitor)?;
            self.monitor.absorb(&monitor);
            self.keep_lazy_rows(judge.lazy_rows());
            judge.best().map(|best| best.point.values.clone())
        };
        if values.is_some_and(|values| self.judge.judge(&values) == Verdict::Improved) {
            self.monitor.report(self.judge.objective(), f64::NEG_INFINITY);
        }
        Ok(())
    }

    /// Takes over the lazy rows that another judge was given.
    pub fn keep_lazy_rows(&mut self, rows: &[Row]) {
        if !rows.is_empty() {
            self.judge.add_lazy_rows(rows.to_vec());
        }
    }

    /// The relaxation of the problem as it was given, with the lazy rows so far.
    fn solve_relaxation(&self) -> Result<Outcome, Failure> {
        let mut problem = self.problem.clone();
        append_rows(&mut problem, self.judge.lazy_rows());
        let settings = Settings { method: Method::Simplex, gap: 0.0, ..self.settings.clone() };
        let control = self.monitor.control_for_lp().inner();
        crate::solve(&problem, &settings, Hints::default(), &control).map(|run| run.outcome)
    }

    fn infeasible(&self) -> Outcome {
        match self.solve_relaxation() {
            Ok(proof @ Outcome::Infeasible { .. }) => proof,
            _ => Outcome::Infeasible { farkas: Vec::new() },
        }
    }

    /// The data are rational, so a ray of the relaxation has a multiple that is whole. The problem
    /// is then unbounded if it has any point at all (Meyer).
    fn unbounded_or_infeasible(&mut self) -> Result<Outcome, Failure> {
        if self.judge.is_lazy() {
            return Err(Failure::NotApplicable(UNBOUNDED_BEFORE_LAZY_ROWS.into()));
        }
        let ray = match self.solve_relaxation()? {
            Outcome::Unbounded { ray, .. } => ray,
            proof @ Outcome::Infeasible { .. } => return Ok(proof),
            Outcome::Stopped { reason, .. } => return Ok(Outcome::stopped(reason, None)),
            _ => return Err(Failure::Numerical(UNDECIDED.into())),
        };
        let mut costless = self.judge.mip().clone();
        costless.problem.cost.fill(0.0);
        costless.problem.offset = 0.0;
        self.monitor.is_partial = true;
        let mut judge = Judge::new(&costless, &self.request, &self.monitor.control_for_lp());
        let (ending, bound) =
            search::run(&mut judge, &self.goal, Knowledge::default(), &mut self.monitor)?;
        Ok(match (judge.best().cloned(), ending) {
            (Some(best), _) if self.settings.canonical => {
                match canonical::point(self, &costless, best)? {
                    Ok(point) => Outcome::Unbounded { values: point.values, ray },
                    Err(reason) => Outcome::stopped(reason, None),
                }
            }
            (Some(best), _) => Outcome::Unbounded { values: best.point.values, ray },
            (None, Ending::Stopped(reason)) => Outcome::stopped(reason, None),
            (None, Ending::Finished) if bound == f64::INFINITY => {
                Outcome::Infeasible { farkas: Vec::new() }
            }
            (None, _) => return Err(Failure::Numerical(UNDECIDED.into())),
        })
    }
}

fn is_within(best: &Incumbent, bound: f64, gap: f64) -> bool {
    best.objective - bound <= gap * best.objective.abs().max(1.0)
}

pub(super) const UNDECIDED: &str = "rounding errors left a part of the search undecided: choose \
    units that bring the coefficients nearer to each other";

const UNBOUNDED_BEFORE_LAZY_ROWS: &str = "without its lazy constraints the model's objective has no \
    bound: add bounds or constraints that give it one";
