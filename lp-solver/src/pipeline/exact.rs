//! Exact answers on request: a floating-point solve, and then exact arithmetic from its basis.

use crate::certify::exact::{self, Answer, Ending};
use crate::prepare::structure::Split;
use crate::{Control, Failure, Method, Outcome, Problem, Run, Settings};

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
            reason: "floating point gave no answer, so exact arithmetic started afresh".into(),
            ..Run::new(Outcome::Infeasible { farkas: Vec::new() }, Method::Dual)
        },
        Err(failure) => return Err(failure),
    };
    let start = match &run.outcome {
        Outcome::Optimal(point) => point.basis.as_ref(),
        _ => None,
    };
    let iteration_limit = control.iteration_limit.map(|it| it.saturating_sub(run.iterations));
    let control = Control { iteration_limit, ..control.inner() };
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
    if let Some(log) = &mut run.decomposition {
        let uses = |values| {
            Split::new(problem, &log.blocks).uses(
                problem,
                values,
                &crate::numerics::threads::Threads::new(Some(1)),
            )
        };
        log.uses = run.outcome.values().map(uses).unwrap_or_default();
    }
    Ok((run, answer))
}
