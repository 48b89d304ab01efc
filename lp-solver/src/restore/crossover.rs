//! From an optimal point to an optimal vertex with its basis.

use crate::methods::solver::Solver;
use crate::methods::whole::{CrossoverSimplex, GeneralSimplex, SimplexVariant};
use crate::{
    Control, Failure, FollowUp, Method, Outcome, Problem, Remedy, Run, Setback, Settings, Start,
};

/// The simplex's run from the point of `outcome`. `None` if there is no point that lacks a basis.
///
/// If a limit stops it, the point and its bound are kept.
pub(crate) fn to_vertex(
    problem: &Problem,
    outcome: &Outcome,
    settings: &Settings,
    control: &Control,
) -> Result<Option<Run>, Failure> {
    let (Outcome::Optimal(point) | Outcome::WithinGap { point, .. }) = outcome else {
        return Ok(None);
    };
    if point.basis.is_some() {
        return Ok(None);
    }
    // Pushes need duals that are optimal. From others, the primal simplex keeps the point feasible.
    let mut simplex: Box<dyn Solver> = if let Outcome::Optimal(_) = outcome {
        Box::new(CrossoverSimplex::new(problem, settings, point))
    } else {
        let start = Start::Optimum(point.clone());
        Box::new(GeneralSimplex::new(problem, settings, SimplexVariant::AUTO, &start))
    };
    Ok(simplex.run(u64::MAX, control)?.map(|run| match run.outcome {
        Outcome::Stopped { reason, .. } => {
            Run { outcome: outcome.clone().into_stopped(problem, reason), ..run }
        }
        _ => run,
    }))
}

/// `run` with the outcome of its crossover to a `vertex`. The pivots of the network simplex and of its
/// crossover are counted together.
pub(crate) fn merge(problem: &Problem, mut run: Run, vertex: Run, settings: &Settings) -> Run {
    if run.method == Method::Primal {
        run.iterations += vertex.iterations;
        run.degenerate_iterations += vertex.degenerate_iterations;
    } else {
        let (remedy, setback, iterations) =
            (Remedy::Crossover, Setback::NoBasis, vertex.iterations);
        run.reason.follow_ups.push(FollowUp { remedy, setback, iterations, was_kept: true });
    }
    if let Some(log) = &mut run.decomposition {
        super::log(log, problem, &vertex.outcome, settings);
    }
    Run { outcome: vertex.outcome, ..run }
}
