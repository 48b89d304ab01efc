//! Exact answers on request: a floating-point solve, and then exact arithmetic from its basis.

use crate::certify::exact::{self, Answer, Ending};
use crate::restore;
use crate::{Choice, Control, Failure, Method, Outcome, Problem, Run, Settings};

/// Solves `problem` in fractions, starting from what `solve` finds with the settings it is given.
///
/// The outcome is the rounded answer. There is no answer if a limit ended the solve.
pub fn solve_exactly(
    problem: &Problem,
    settings: &Settings,
    control: &Control,
    solve: impl FnOnce(&Settings) -> Result<Run, Failure>,
) -> Result<(Run, Option<Answer>), Failure> {
    let to_vertex = Settings { gap: 0.0, crossover: true, canonical: false, ..settings.clone() };
    let mut run = match solve(&to_vertex) {
        Ok(run) if matches!(run.outcome, Outcome::Stopped { .. }) => return Ok((run, None)),
        Ok(run) => run,
        Err(Failure::Numerical(_)) => Run {
            reason: Choice::ExactAfresh.into(),
            ..Run::new(Outcome::Infeasible { farkas: Vec::new() }, Method::Dual)
        },
        Err(failure) => return Err(failure),
    };
    let start = match &run.outcome {
        Outcome::Optimal(point) => point.basis.as_ref(),
        _ => None,
    };
    let control = Control { progress: None, ..control.after(run.iterations) };
    let prove = if settings.canonical { exact::solve_canonical } else { exact::solve };
    let solved = prove(problem, start, None, &control);
    run.iterations += solved.pivots;
    let answer;
    (run.outcome, answer) = match solved.ending {
        Ending::Proven(answer) => (answer.rounded(), Some(answer)),
        Ending::Stopped(reason) => {
            let values = run.outcome.values().map(<[f64]>::to_vec);
            (Outcome::stopped(reason, values), None)
        }
        Ending::OutOfWork => unreachable!("there is no work limit"),
    };
    run.exact_objective = answer.as_ref().and_then(Answer::objective);
    if let Some(log) = &mut run.decomposition {
        restore::log(log, problem, &run.outcome, settings);
    }
    Ok((run, answer))
}
