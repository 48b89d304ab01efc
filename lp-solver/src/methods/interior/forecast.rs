//! What the method expects of its counted work, for the race against the simplex.

use super::{Form, InteriorPoint, Stage};
use crate::Problem;

/// The iterations of a typical large problem, with its crossover counted as a few more.
const USUAL_ITERATIONS: u64 = 30;

/// The iterations with a complete factor that a solve costs if conjugate gradients stand in for most.
const USUAL_WITH_GRADIENTS: u64 = 9;

/// From this relative error on, each iteration mostly gains a digit or so.
const ENDING_ERROR: f64 = 1e-3;

/// The counted work of setting up, and of the passes over the vectors in an iteration, for each entry
/// and variable.
const SETUP_WORK: u64 = 40;
const PASSES_WORK: u64 = 25;

#[derive(Clone, Copy)]
pub(crate) struct Forecast {
    /// The work so far.
    pub done: u64,
    /// The work before it can next pause. Zero in the crossover, which can pause at any time.
    pub step: u64,
    /// The work of the whole solve with complete factors, once their size is known.
    pub total: Option<u64>,
    /// The same, or less while conjugate gradients may stand in for the factors.
    pub likely: Option<u64>,
    /// Whether the next step prepares the iterations.
    pub is_analysing: bool,
    /// Whether it has factorised.
    pub has_begun: bool,
    /// Whether most iterations are behind it.
    pub is_ending: bool,
}

impl Forecast {
    /// That of a method that has not been set up.
    pub fn of_setting_up(problem: &Problem) -> Self {
        let step = SETUP_WORK * size(problem.matrix.nonzeros(), problem.rows() + problem.columns());
        Self {
            done: 0,
            step,
            total: None,
            likely: None,
            is_analysing: true,
            has_begun: false,
            is_ending: false,
        }
    }
}

impl InteriorPoint<'_> {
    /// `None` if the method has given up.
    pub fn forecast(&self) -> Option<Forecast> {
        let iterating = |iteration: u64, has_gradients| Forecast {
            done: self.work(),
            step: iteration,
            total: Some(iteration.saturating_mul(USUAL_ITERATIONS)),
            likely: Some(iteration.saturating_mul(match has_gradients {
                true => USUAL_WITH_GRADIENTS,
                false => USUAL_ITERATIONS,
            })),
            is_analysing: false,
            has_begun: true,
            is_ending: true,
        };
        let passes = PASSES_WORK * self.form.size();
        Some(match &self.stage {
            Stage::Analysis(analysis) => {
                let has_gradients = analysis.suits_gradients(&self.form);
                let iteration = analysis.iteration_work().map(|it| it as u64 + passes);
                let known = iteration.map(|it| iterating(it, has_gradients));
                let next = analysis.next_work().map(|it| it as u64);
                Forecast {
                    done: self.work(),
                    step: next.or(if has_gradients { Some(passes) } else { iteration })?,
                    total: known.and_then(|it| it.total),
                    likely: known.and_then(|it| it.likely),
                    is_analysing: next.is_some(),
                    has_begun: false,
                    is_ending: false,
                }
            }
            Stage::Path(path) => {
                let (usual, cheaper) =
                    (path.iteration_work(&self.form), path.work_without_factor());
                Forecast {
                    step: cheaper.unwrap_or(usual),
                    is_ending: path.best.2 < ENDING_ERROR,
                    ..iterating(usual, cheaper.is_some())
                }
            }
            Stage::Crossover(..) => {
                Forecast { step: 0, ..iterating(self.earlier_work / USUAL_ITERATIONS, false) }
            }
            Stage::Ended => return None,
        })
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

fn size(entries: usize, variables: usize) -> u64 {
    (entries + 4 * variables) as u64
}
