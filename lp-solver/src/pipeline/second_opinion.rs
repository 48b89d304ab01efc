//! What follows an answer that has passed the plain check, but not [the strict one](verify).
//!
//! Mostly the doubt comes from rounding noise. But it is also the only sign of a gain or a
//! violation that the tolerances hide: where costs differ by a factor of 1e9, or a chain of rows
//! multiplies up to that. So the simplex goes on from the answer, in balanced units and with faint
//! slopes magnified. The first answer stands unless that refutes it, or proves an optimum.

use super::decomposed::counted;
use super::units::Units;
use crate::certify::verify::{self, Doubt, is_feasible_to, is_infeasible_by};
use crate::methods::simplex::{Algorithm, Simplex, Status};
use crate::numerics::tolerance::{CANCELLED, VERIFIED};
use crate::prepare::structure::Split;
use crate::{Control, Failure, Outcome, Point, Problem, Run, Settings, StopReason};

/// Each round of magnifying sees six orders of magnitude further.
const ROUNDS: usize = 4;
/// The pivots of a round, beyond one for each row. More only chase noise around an optimal face.
const SPARE_PIVOTS: u64 = 1000;

/// `run`, with its outcome replaced if a closer look supersedes it.
pub(super) fn confirm(problem: &Problem, mut run: Run, control: &Control) -> Result<Run, Failure> {
    if is_beyond_doubt(problem, &run.outcome) {
        return Ok(run);
    }
    // The limit on iterations is the first method's.
    let control = control.inner();
    let (Some(second), pivots) = look_closer(problem, &run.outcome, &control) else {
        return Ok(run);
    };
    if let (Outcome::Stopped { .. }, Some(reason)) = (&second, control.stop_reason(0)) {
        let values = run.outcome.values().map(<[f64]>::to_vec);
        return Ok(Run { outcome: Outcome::stopped(reason, values), ..run });
    }
    if !supersedes(problem, &second, &run.outcome) {
        return Ok(run);
    }
    if matches!(second, Outcome::Stopped { .. }) || verify::outcome(problem, &second).is_err() {
        return Err(Failure::Numerical(
            "the answer depends on differences too small to follow: choose units that bring the \
             costs and the coefficients nearer to each other"
                .into(),
        ));
    }
    if let Some(log) = &mut run.decomposition {
        let uses = |values| {
            Split::new(problem, &log.blocks).uses(
                problem,
                values,
                &crate::numerics::threads::Threads::new(Some(1)),
            )
        };
        log.uses = second.values().map_or_else(Vec::new, uses);
        // They rested on the same tolerances.
        let proven = floor(problem, &second);
        log.rounds.iter_mut().for_each(|round| round.bound = round.bound.min(proven));
    }
    if pivots > 0 {
        let pivots = counted(pivots, "simplex pivot");
        run.reason += &format!("; {pivots} then followed what its tolerances hid");
    }
    Ok(Run { outcome: second, ..run })
}

/// The best that the simplex reaches from `first`, not yet verified, and its pivots.
fn look_closer(problem: &Problem, first: &Outcome, control: &Control) -> (Option<Outcome>, u64) {
    let units = Units::balancing(problem);
    let mut simplex = Simplex::new(&units.convert(problem), &Settings::default());
    match (first, first.values()) {
        (Outcome::Optimal(Point { basis: Some(basis), .. }), _) => simplex.set_basis(basis),
        (_, Some(values)) => simplex.set_point(&units.convert_values(values)),
        (_, None) => {}
    }
    let mut status = simplex.solve(Algorithm::Auto, control);
    let limit = SPARE_PIVOTS + problem.rows() as u64;
    let round_control = Control { iteration_limit: Some(limit), ..control.clone() };
    let mut best = None;
    for round in 0..=ROUNDS {
        if status == Status::Optimal {
            simplex.refine();
        }
        let Ok(outcome) = simplex.outcome(status).map(|it| units.restore(it)) else { break };
        let is_sound = verify::outcome(problem, &outcome).is_ok();
        let is_final =
            status != Status::Optimal || (is_sound && is_beyond_doubt(problem, &outcome));
        let is_out_of_pivots = status == Status::Stopped(StopReason::IterationLimit);
        let gains = |best| supersedes(problem, &outcome, best);
        if (is_sound && !is_out_of_pivots) || best.as_ref().is_none_or(gains) {
            best = Some(outcome);
        }
        if is_final || round == ROUNDS {
            break;
        }
        let Some(next) = simplex.follow_faint_slopes(&round_control) else { break };
        status = next;
    }
    (best, simplex.iterations())
}

/// Whether the evidence of `second` shows that the claim of `first` is false, or proves the optimum
/// that `first` leaves in doubt.
fn supersedes(problem: &Problem, second: &Outcome, first: &Outcome) -> bool {
    let is_proven = || verify::outcome(problem, second).is_ok() && is_beyond_doubt(problem, second);
    let claim = floor(problem, first);
    let allowance = VERIFIED * (1.0 + claim.abs());
    let is_better = |values| {
        problem.objective(values) < claim - allowance && is_feasible_to(problem, values, VERIFIED)
    };
    match (first, second) {
        (Outcome::Infeasible { .. }, _) => {
            second.values().is_some_and(|values| is_feasible_to(problem, values, CANCELLED))
        }
        // Data that are rounded to a few digits contradict each other by less.
        (_, Outcome::Infeasible { farkas }) => is_infeasible_by(problem, farkas, VERIFIED),
        (Outcome::Unbounded { .. } | Outcome::Optimal(_), Outcome::Optimal(_)) if is_proven() => {
            true
        }
        (Outcome::Unbounded { .. }, _) => false,
        (_, Outcome::Unbounded { .. }) => is_proven(),
        _ if second.values().is_some_and(is_better) => true,
        _ => first.values().is_some_and(|values| {
            let is_too_good = problem.objective(values) < floor(problem, second) - allowance;
            is_too_good && matches!(second, Outcome::Optimal(_)) && is_proven()
        }),
    }
}

/// The objective that `outcome` says no point is below.
fn floor(problem: &Problem, outcome: &Outcome) -> f64 {
    match outcome {
        Outcome::Optimal(point) => problem.objective(&point.values),
        Outcome::WithinGap { bound, .. } | Outcome::Stopped { bound, .. } => *bound,
        Outcome::Infeasible { .. } => f64::INFINITY,
        Outcome::Unbounded { .. } => f64::NEG_INFINITY,
    }
}

fn is_beyond_doubt(problem: &Problem, outcome: &Outcome) -> bool {
    verify::doubt(problem, outcome) < Doubt::Serious
}
