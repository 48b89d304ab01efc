//! The steps of the descent: price, take the ratio test, move.

use super::cycles::CycleSearch;
use super::priced::Priced;
use super::pricing::PricingProblem;
use super::residual::{Direction, Residual};
use super::rule::{Candidate, DescentStep, Subspace};
use super::{reduced, start};
use crate::Summary;
use crate::methods::degeneracy::effort::SimplexEffort;
use crate::methods::network::graph::Graph;
use crate::methods::simplex::scaling;
use crate::{
    Basis, BasisStatus, Control, Failure, Method, Outcome, Point, Problem, Progress, Run, Settings,
    StopReason,
};

/// A rule may cycle, or zigzag for ever. After this many steps per variable, which is several times
/// what the primal simplex needs, IPS takes over.
const MAX_STEPS_PER_VARIABLE: usize = 20;

/// A solve by vector space decomposition, which can pause between two steps.
pub struct Descent<'a, 'r> {
    problem: &'a Problem,
    first_basis: Option<&'a Basis>,
    settings: Settings,
    subspace: Subspace<'r>,
    /// The method that the first `subspace` makes.
    method: Method,
    /// `None` until there is a feasible point.
    iterate: Option<Iterate>,
    effort: SimplexEffort,
    steps: Vec<DescentStep>,
}

/// The present point, and the pricing problem at it.
struct Iterate {
    residual: Residual,
    search: DirectionSearch,
    /// See [`Candidate::basic`].
    basic: Vec<bool>,
}

enum DirectionSearch {
    Linear(Box<PricingProblem>),
    Cycles(CycleSearch),
}

impl<'a, 'r> Descent<'a, 'r> {
    /// Prepares to solve `problem`. The simplex will find the first feasible point, from `basis`
    /// if there is one.
    pub fn new(
        problem: &'a Problem,
        subspace: Subspace<'r>,
        settings: &Settings,
        basis: Option<&'a Basis>,
    ) -> Self {
        let method = match subspace {
            Subspace::Interior => Method::Ips,
            Subspace::Empty => Method::Mmcc,
            Subspace::Rule(_) => Method::VectorSpace,
        };
        Self {
            problem,
            first_basis: basis,
            settings: settings.clone(),
            subspace,
            method,
            iterate: None,
            effort: SimplexEffort::default(),
            steps: Vec::new(),
        }
    }

    /// Goes on until there is an outcome, which is not verified, or returns `None` once
    /// [`work`](Self::work) is above `work_limit`. An iteration of `control` is a step.
    pub fn run(&mut self, work_limit: u64, control: &Control) -> Result<Option<Run>, Failure> {
        let outcome = loop {
            if self.work() > work_limit {
                return Ok(None);
            }
            let outcome = match self.iterate.take() {
                None => self.find_first_point(control),
                Some(mut iterate) => {
                    let outcome = self.step(&mut iterate, control);
                    self.iterate = Some(iterate);
                    outcome
                }
            };
            if let Some(outcome) = outcome? {
                break outcome;
            }
        };
        Ok(Some(Run {
            iterations: self.steps.len() as u64,
            degenerate_iterations: self.steps.iter().filter(|it| it.length == 0.0).count() as u64,
            ..Run::new(outcome, self.method)
        }))
    }

    /// The counted work so far.
    pub fn work(&self) -> u64 {
        self.effort.work
    }

    /// What its linear programs have taken so far.
    pub fn effort(&self) -> &SimplexEffort {
        &self.effort
    }

    /// The steps so far.
    pub fn steps(&self) -> &[DescentStep] {
        &self.steps
    }

    /// What the run was like.
    pub fn summary(&self) -> Summary {
        let Some(iterate) = &self.iterate else { return Summary::NoFeasibleStart };
        match self.subspace {
            Subspace::Interior if self.method == Method::VectorSpace => {
                Summary::RuleAbandoned { steps_per_variable: MAX_STEPS_PER_VARIABLE }
            }
            Subspace::Interior => Summary::Ips {
                mean_rows: self.effort.mean_rows().unwrap_or_default(),
                rows: self.problem.rows(),
            },
            Subspace::Empty => {
                Summary::Mmcc { on_graph: matches!(iterate.search, DirectionSearch::Cycles(_)) }
            }
            Subspace::Rule(_) => Summary::Rule,
        }
    }

    /// Returns the outcome if the solve ends without a feasible point.
    fn find_first_point(&mut self, control: &Control) -> Result<Option<Outcome>, Failure> {
        let Self { problem, first_basis, ref settings, ref mut effort, .. } = *self;
        let point = match start::feasible_vertex(problem, first_basis, settings, effort, control)? {
            Outcome::Optimal(point) => point,
            Outcome::Stopped { reason, .. } => return Ok(Some(stopped(reason, None))),
            other => return Ok(Some(other)),
        };
        let seeks_cycles = matches!(self.subspace, Subspace::Empty);
        let mut iterate = Iterate::new(problem, &point, seeks_cycles, settings);
        self.solve_reduced_problem(&mut iterate, &Direction::new(), control);
        self.iterate = Some(iterate);
        Ok(None)
    }

    /// Takes one step, or returns the outcome.
    fn step(&mut self, at: &mut Iterate, control: &Control) -> Result<Option<Outcome>, Failure> {
        let (direction, mean) = match self.price(at, control)? {
            Priced::Improving { direction, mean } => (direction, mean),
            Priced::Optimal { duals } => {
                let (values, duals) =
                    (at.residual.unscaled_values(), at.residual.unscaled_duals(&duals));
                return Ok(Some(Outcome::Optimal(Point { values, duals, basis: None })));
            }
            Priced::Stopped(reason) => return Ok(Some(stopped(reason, Some(&at.residual)))),
        };
        let Some((length, blocker)) = at.residual.ratio_test(&direction) else {
            let (values, ray) =
                (at.residual.unscaled_values(), at.residual.unscaled_ray(&direction));
            return Ok(Some(Outcome::Unbounded { values, ray }));
        };
        if let Some(reason) = control.stop_reason(self.steps.len() as u64) {
            return Ok(Some(stopped(reason, Some(&at.residual))));
        }
        at.residual.advance(&direction, length, blocker);
        direction.iter().for_each(|&(variable, _)| at.basic[variable] = variable != blocker);
        let is_late = self.steps.len() >= MAX_STEPS_PER_VARIABLE * at.residual.variables();
        if is_late && matches!(self.subspace, Subspace::Rule(_)) {
            self.subspace = Subspace::Interior;
        }
        let moved = direction.into_iter().filter(|change| change.0 != blocker).collect();
        self.solve_reduced_problem(at, &moved, control);

        let objective = at.residual.objective();
        self.steps.push(DescentStep { mean: mean / at.residual.cost_factor, length, objective });
        let (iterations, objective) = (self.steps.len() as u64, Some(objective));
        control.report(Progress { iterations, nodes: None, objective, bound: None });
        Ok(None)
    }

    fn price(&mut self, at: &mut Iterate, control: &Control) -> Result<Priced, Failure> {
        let chosen = self.choose(at);
        match &mut at.search {
            DirectionSearch::Linear(lp) => {
                // The reduced problem that follows each step of IPS makes up for a rough direction.
                let accepts_inexact = matches!(self.subspace, Subspace::Interior);
                lp.solve(&at.residual, &chosen, accepts_inexact, &mut self.effort, control)
            }
            DirectionSearch::Cycles(search) => {
                search.solve(&at.residual, &mut self.effort, control)
            }
        }
    }

    /// Marks `S`.
    fn choose(&mut self, Iterate { residual, basic, .. }: &Iterate) -> Vec<bool> {
        let chosen = |variable| match &mut self.subspace {
            Subspace::Interior => residual.is_interior(variable),
            Subspace::Empty => false,
            Subspace::Rule(rule) => rule(Candidate {
                variable: residual.identify(variable),
                value: residual.unscaled_value(variable),
                interior: residual.is_interior(variable),
                basic: basic[variable],
            }),
        };
        (0..residual.variables()).map(chosen).collect()
    }

    /// For IPS, optimises over the span of the interior variables and of those that just moved.
    fn solve_reduced_problem(&mut self, at: &mut Iterate, moved: &Direction, control: &Control) {
        if matches!(self.subspace, Subspace::Interior) {
            let mut marks = self.choose(at);
            moved.iter().for_each(|&(variable, _)| marks[variable] = true);
            let members: Vec<usize> = (0..marks.len()).filter(|&index| marks[index]).collect();
            reduced::optimize(
                &mut at.residual,
                &members,
                &self.settings,
                &mut self.effort,
                control,
            );
        }
    }
}

impl Iterate {
    fn new(problem: &Problem, start: &Point, seeks_cycles: bool, settings: &Settings) -> Self {
        let graph = seeks_cycles.then(|| Graph::recognize(problem)).flatten();
        let (row_scale, column_scale) = match &graph {
            Some(graph) => flow_scales(problem, graph),
            None => usual_scales(problem, settings),
        };
        let residual = Residual::new(problem, &start.values, &row_scale, &column_scale);
        let search = match graph {
            Some(_) => DirectionSearch::Cycles(CycleSearch::new(&residual)),
            None => DirectionSearch::Linear(Box::new(PricingProblem::new(&residual, settings))),
        };
        let statuses = start.basis.iter().flat_map(|basis| basis.columns.iter().chain(&basis.rows));
        let basic = statuses.map(|&status| status == BasisStatus::Basic).collect();
        Self { residual, search, basic }
    }
}

/// The descent stays primal feasible, and has no bound until it ends.
fn stopped(reason: StopReason, at: Option<&Residual>) -> Outcome {
    Outcome::stopped(reason, at.map(Residual::unscaled_values))
}

/// The scales of rows and columns that make every entry `1` or `-1`.
fn flow_scales(problem: &Problem, graph: &Graph) -> (Vec<f64>, Vec<f64>) {
    let scale = |column| {
        let first = problem.matrix.entries(column).next();
        first.map_or(1.0, |(row, entry)| 1.0 / (entry * graph.row_scale[row]).abs())
    };
    (graph.row_scale.clone(), (0..problem.columns()).map(scale).collect())
}

fn usual_scales(problem: &Problem, settings: &Settings) -> (Vec<f64>, Vec<f64>) {
    let factors = settings.scaling.then(|| scaling::factors(&problem.matrix)).flatten();
    let ones = || (vec![1.0; problem.rows()], vec![1.0; problem.columns()]);
    factors.map_or_else(ones, |factors| (factors.rows, factors.columns))
}
