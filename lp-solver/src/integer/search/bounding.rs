//! Solving a node's LP, and believing only what is proven.

use super::Search;
use crate::certify::verify;
use crate::methods::simplex::{Reoptimized, Status};
use crate::numerics::tolerance::{DUAL, PRIMAL};
use crate::{Control, Hints, Outcome, Point, Run, Settings, StopReason};

/// A proof that falls short of the LP's objective by more than this share gets a second try.
const WEAK_PROOF: f64 = 1e-7;
/// The simplex's tolerances at that try.
const TIGHT_TOLERANCE: f64 = 1e-10;
/// The work that the simplex has alone for the first LP: a fixed part, and one for each entry.
const SIMPLEX_ALONE: u64 = 200_000_000;
const SIMPLEX_ALONE_PER_ENTRY: u64 = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::integer) enum Solved {
    /// The LP's point has been read. Only the `bound` is proven.
    Optimal {
        objective: f64,
        bound: f64,
    },
    /// It is proven that no point is below the cutoff.
    Pruned,
    Unbounded,
    /// Nothing is known.
    Failed,
    Stopped(StopReason),
}

impl Search<'_, '_> {
    /// Solves the LP of the present bounds, with all the care that closing a node needs.
    pub fn solve_node(&mut self) -> Solved {
        self.work();
        let control = self.monitor.control_for_lp();
        if self.lp.is_cold && self.points.goal.is_main && control.iteration_limit.is_none() {
            self.start_by_race(&control);
        }
        let mut solved = self.solve_lp(self.points.cutoff, &control);
        let is_weak = |solved| match solved {
            Solved::Optimal { objective, bound } => {
                objective - bound > WEAK_PROOF * (1.0 + objective.abs())
            }
            other => other == Solved::Failed,
        };
        let is_unproven =
            matches!(solved, Solved::Optimal { objective, .. } if objective > self.points.cutoff);
        if is_weak(solved) || is_unproven {
            self.lp.simplex.set_tolerances(PRIMAL, TIGHT_TOLERANCE);
            self.lp.simplex.refine();
            solved = self.solve_lp(f64::INFINITY, &control);
            self.lp.simplex.set_tolerances(PRIMAL, DUAL);
        }
        match solved {
            Solved::Optimal { objective, .. } if objective <= self.points.cutoff => solved,
            Solved::Optimal { .. } if !is_weak(solved) => solved,
            Solved::Pruned | Solved::Stopped(_) => solved,
            _ => self.solve_from_scratch(&control),
        }
    }

    /// If the simplex does not soon solve the first LP, all methods race for its basis.
    fn start_by_race(&mut self, control: &Control) {
        let entries = self.mip.problem.matrix.nonzeros() as u64;
        if self.lp.begin(
            &mut self.domain,
            SIMPLEX_ALONE + SIMPLEX_ALONE_PER_ENTRY * entries,
            control,
        ) {
            return;
        }
        let settings =
            Settings { crossover: true, threads: self.points.goal.threads, ..Settings::default() };
        let run = crate::solve(&self.lp.problem(), &settings, Hints::default(), control);
        // The race does not tell its work, and seldom takes less than the simplex has had.
        self.monitor.work += 2 * self.lp.simplex.work();
        if let Ok(Run {
            outcome: Outcome::Optimal(Point { basis: Some(basis), .. }),
            iterations,
            ..
        }) = run
        {
            self.monitor.iterations += iterations;
            self.lp.simplex.set_basis(&basis);
        }
    }

    /// One run of the simplex. An ending that it cannot prove is `Failed`.
    pub fn solve_lp(&mut self, cutoff: f64, control: &Control) -> Solved {
        // The margin leaves room for the rounding error that the proof takes off.
        let cutoff = cutoff + 1e-9 * (1.0 + cutoff.abs());
        match self.lp.solve(&mut self.domain, cutoff, control) {
            Reoptimized::Finished(Status::Optimal) => {
                let bound = self.prove_bound(&self.lp.simplex.duals());
                if bound > self.points.cutoff {
                    return Solved::Pruned;
                }
                self.lp.read_values();
                Solved::Optimal { objective: self.lp.simplex.objective(), bound }
            }
            other => self.prove_ending(other),
        }
    }

    /// What is proven by a run that ended at no optimum.
    pub fn prove_ending(&mut self, ending: Reoptimized) -> Solved {
        let is_proven = match ending {
            Reoptimized::CutOff { .. } => {
                let duals = self.lp.simplex.cutoff_duals().to_vec();
                self.prove_bound(&duals) > self.points.cutoff
            }
            Reoptimized::Finished(Status::Infeasible) => {
                let farkas = self.lp.simplex.farkas().to_vec();
                let proof = self.lp.farkas_proof(&farkas, &self.domain);
                let is_proven = proof.least(&self.domain) > 0.0;
                if is_proven {
                    let clause = self.domain.learn_from_row(&proof.entries, -proof.constant);
                    self.note_clause(clause);
                }
                is_proven
            }
            Reoptimized::Finished(Status::Stopped(reason)) => return Solved::Stopped(reason),
            _ => false,
        };
        if is_proven { Solved::Pruned } else { Solved::Failed }
    }

    /// The bound that `duals` prove. If it is above the cutoff, a clause is learnt.
    pub fn prove_bound(&mut self, duals: &[f64]) -> f64 {
        self.proof = self.lp.bound_proof(duals, &self.domain);
        let (bound, cutoff) = (self.proof.least(&self.domain), self.points.cutoff);
        if bound > cutoff {
            let limit = cutoff - self.proof.constant + f64::EPSILON * 4.0 * cutoff.abs();
            let clause = self.domain.learn_from_row(&self.proof.entries, limit);
            self.note_clause(clause);
        }
        if let Some(witness) = self.witness().filter(|it| it.is_within(&self.domain)) {
            witness.check_bound(bound, "an LP's bound");
        }
        bound
    }

    /// Hands the LP to the pipeline, which verifies, retries, and ends in exact arithmetic.
    fn solve_from_scratch(&mut self, control: &Control) -> Solved {
        let (problem, basis) = (self.lp.problem(), self.lp.simplex.basis());
        let settings = Settings::of_inner_lp();
        let hints = Hints { basis: Some(&basis), ..Hints::default() };
        self.monitor.work += 500 * problem.matrix.nonzeros() as u64;
        let Ok(run) = crate::solve(&problem, &settings, hints, control) else {
            return Solved::Failed;
        };
        self.monitor.iterations += run.iterations;
        match run.outcome {
            Outcome::Optimal(point) => {
                let objective = problem.objective(&point.values);
                let verified = objective - verify::gap_allowance(objective, 0.0);
                let bound = self.prove_bound(&point.duals).max(verified);
                point.basis.iter().for_each(|basis| self.lp.simplex.set_basis(basis));
                self.lp.simplex.refine();
                self.lp.values = point.values;
                if bound > self.points.cutoff {
                    Solved::Pruned
                } else {
                    Solved::Optimal { objective, bound }
                }
            }
            Outcome::Infeasible { .. } => Solved::Pruned,
            Outcome::Unbounded { .. } => Solved::Unbounded,
            Outcome::Stopped { reason, .. } => Solved::Stopped(reason),
            Outcome::WithinGap { .. } => Solved::Failed,
        }
    }
}

#[cfg(test)]
#[test]
fn a_hard_first_lp_is_raced_for() {
    use crate::integer::{Request, solve};

    let problem = crate::methods::interior::tests::packing(1200, 4000, 1);
    let mut integer = vec![false; problem.columns()];
    integer[0] = true;
    let (control, settings) =
        (Control::default(), Settings { presolve: false, ..Settings::default() });
    // A limit on pivots keeps the simplex alone.
    let alone = Control { iteration_limit: Some(u64::MAX / 2), ..Control::default() };
    let [raced, alone] = [control, alone].map(|control| {
        let found = solve(&problem, Request::new(&integer), &settings, &control).unwrap();
        (problem.objective(found.run.outcome.values().unwrap()), found.run.iterations)
    });
    assert!((raced.0 - alone.0).abs() < 1e-6 * alone.0.abs(), "{raced:?} {alone:?}");
    assert!(3 * raced.1 < 2 * alone.1, "{raced:?} {alone:?}");
}
