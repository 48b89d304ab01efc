//! What the method expects of its counted work, for the race against the simplex.

use super::{Form, InteriorPoint, Path, Stage};
use crate::Problem;

/// The counted work of setting up, and of the passes over the vectors in an iteration, for each unit
/// of a problem's size.
const SETUP_WORK: u64 = 40;
const PASSES_WORK: u64 = 25;

/// Until there is an order, a solve is taken to cost so many times the set-up, and then so many times
/// the set-up and the first ordering. Both are low, since the steps that tell more are cheap.
const SETUPS: u64 = 25;
const ORDERINGS: u64 = 10;

/// The iterations of a usual problem, with its crossover counted as a few more.
const USUAL_ITERATIONS: u64 = 20;

/// With conjugate gradients, a solve costs about so many times the set-up. Once they run, it costs so
/// many times the last iteration, as each is dearer than the one before, and this share of a factor.
const SETUPS_WITH_GRADIENTS: u64 = 200;
const ITERATIONS_WITH_GRADIENTS: u64 = 40;
const FACTOR_SHARE: f64 = 0.3;

/// The iterations are about evenly spent on so many binary digits of the relative error, of which the
/// last few stand for the crossover.
const DIGITS: u64 = 30;
const CROSSOVER_DIGITS: u64 = 3;

/// At least this part of the work so far is always taken to be left.
const LEAST_PART: u64 = 5;

#[derive(Clone, Copy)]
pub(crate) struct Forecast {
    /// The work so far, and what is likely to be left.
    pub done: u64,
    pub left: u64,
    /// The work before it can next pause. Zero in the crossover, which can pause at any time.
    pub step: u64,
    /// Whether the next step prepares the iterations. The one after it may be far longer.
    pub is_analysing: bool,
}

impl Forecast {
    /// That of a method that has not been set up.
    pub fn of_setting_up(problem: &Problem) -> Self {
        let step = SETUP_WORK * size(problem.matrix.nonzeros(), problem.rows() + problem.columns());
        Self { done: 0, left: SETUPS * step, step, is_analysing: true }
    }
}

impl InteriorPoint<'_> {
    /// `None` if the method has given up.
    pub fn forecast(&self) -> Option<Forecast> {
        let (done, form) = (self.work(), &self.form);
        let (left, step) = match &self.stage {
            Stage::Analysis(analysis) => {
                let (next, passes) = (analysis.next_work(), PASSES_WORK * form.size());
                let (left, first) = match analysis.iteration_work().map(|it| it as u64 + passes) {
                    None => (ORDERINGS.saturating_mul(done + next? as u64), 0),
                    Some(_) if analysis.suits_gradients(form) => {
                        (SETUPS_WITH_GRADIENTS * form.setup_work(), passes)
                    }
                    Some(iteration) => (USUAL_ITERATIONS.saturating_mul(iteration), iteration),
                };
                (left, next.map_or(first, |it| it as u64))
            }
            Stage::Path(path) => path.left_and_step(form),
            Stage::Crossover(..) => (0, 0),
            Stage::Ended => return None,
        };
        let is_analysing = matches!(self.stage, Stage::Analysis(_));
        Some(Forecast { done, left: left.max(done / LEAST_PART), step, is_analysing })
    }
}

impl Path {
    fn left_and_step(&self, form: &Form) -> (u64, u64) {
        let usual = self.iteration_work(form);
        let (whole, step) = match self.newton.system.gradients {
            None => (USUAL_ITERATIONS.saturating_mul(usual), usual),
            Some(_) => {
                let of_factor = (FACTOR_SHARE * usual as f64) as u64;
                (ITERATIONS_WITH_GRADIENTS * self.last_work + of_factor, self.last_work)
            }
        };
        // A logarithm of integers is the same on every processor.
        let gained = ((1.0 / self.best.2) as u64).checked_ilog2().unwrap_or(0);
        (whole / DIGITS * DIGITS.saturating_sub(gained.into()).max(CROSSOVER_DIGITS), step)
    }
}

impl Form<'_> {
    pub(super) fn setup_work(&self) -> u64 {
        SETUP_WORK * self.size()
    }

    fn size(&self) -> u64 {
        size(self.matrix.nonzeros(), self.variables())
    }
}

/// What the work of a pass over a problem is in proportion to.
pub(crate) fn size(entries: usize, variables: usize) -> u64 {
    (entries + 4 * variables) as u64
}
