//! Reliability branching (Achterberg, Koch and Martin): pseudocosts decide, and a column that has
//! too few observations is first tried for a few pivots.

use super::{Choice, Rule, Split, roundings};
use crate::Control;
use crate::integer::domain::{Bound, Side};
use crate::integer::search::{Search, Solved};
use crate::methods::simplex::{Checkpoint, Reoptimized, Status};
use crate::numerics::sort::Sort;

/// The observations in each direction that make a column's pseudocosts reliable.
const RELIABLE: f64 = 4.0;
/// The trials end after so many columns in a row that are not the best.
const LOOKAHEAD: u32 = 8;
const MAX_TRIALS: usize = 100;
const PIVOTS_PER_TRIAL: u64 = 50;
/// Trials may take this share of all work. Past it, only columns without any observation are tried.
const WORK_SHARE: f64 = 0.15;
const FREE_WORK: u64 = 20_000_000;

#[derive(Clone, Default)]
pub(super) struct Reliability {
    work: u64,
}

impl Rule for Reliability {
    fn boxed_clone(&self) -> Box<dyn Rule> {
        Box::new(self.clone())
    }

    fn choose(
        &mut self,
        search: &mut Search<'_, '_>,
        fractional: &[usize],
        objective: f64,
    ) -> Choice {
        let rate = |&column: &usize| {
            let gains = search.pseudocosts.gains(column, search.lp.values[column]);
            (search.pseudocosts.score(column, gains), column, gains)
        };
        let mut candidates: Vec<_> = fractional.iter().map(rate).collect();
        candidates.sort_falling(|it| it.0);
        let all_gains: f64 = candidates.iter().map(|it| it.2[0].min(it.2[1])).sum();
        let (started, goal) = (search.work(), search.points.goal);
        search.domain.work += 60 * candidates.len() as u64;
        let budget = WORK_SHARE * started as f64 + FREE_WORK as f64;
        let reliable = match self.work as f64 / budget {
            _ if goal.nesting > 0 || goal.is_plain => 0.0,
            ..1.0 => RELIABLE,
            ..2.0 => 1.0,
            _ => 0.0,
        };
        let is_reliable =
            |search: &Search<'_, '_>, column| search.pseudocosts.observations(column) >= reliable;
        let mut best = candidates.iter().find(|it| is_reliable(search, it.1)).copied();
        let (mut checkpoint, mut misses) = (None, 0);
        candidates.retain(|it| !is_reliable(search, it.1));
        for &(_, column, _) in candidates.iter().take(MAX_TRIALS) {
            let checkpoint = checkpoint.get_or_insert_with(|| {
                search.lp.follow(&mut search.domain);
                search.lp.simplex.checkpoint()
            });
            let mut gains = [0.0; 2];
            for bound in roundings(column, search.lp.values[column]) {
                let Some(gain) = trial(search, bound, objective, checkpoint) else {
                    search.pseudocosts.note_cutoff(bound);
                    self.work += search.work() - started;
                    return Choice::Tighten(bound.negated());
                };
                gains[bound.side as usize] = gain;
            }
            let score = search.pseudocosts.score(column, gains);
            misses += 1;
            if best.is_none_or(|best| score > best.0) {
                (best, misses) = (Some((score, column, gains)), 0);
            }
            if misses >= LOOKAHEAD || search.must_stop(u64::MAX) {
                break;
            }
        }
        self.work += search.work() - started;
        let (_, column, gains) = best.expect("a column is fractional");
        let value = search.lp.values[column];
        let first = roundings(column, value)[first_side(search, column) as usize];
        let other_gains = (all_gains - gains[0].min(gains[1])).max(0.0);
        Choice::Split(Split { first, value, is_fractional: true, other_gains })
    }
}

/// Upwards, which decides more. A column that lacks a bound goes towards zero, or a plunge might
/// never return.
fn first_side(search: &Search<'_, '_>, column: usize) -> Side {
    let (value, [lower, upper]) = (search.lp.values[column], search.domain.bounds(column));
    if (upper - lower).is_infinite() && value > 0.0 { Side::Upper } else { Side::Lower }
}

/// The gain of setting `bound`, as a few pivots show it. `None` if that child is proven closed.
fn trial(
    search: &mut Search<'_, '_>,
    bound: Bound,
    objective: f64,
    checkpoint: &Checkpoint,
) -> Option<f64> {
    let (mark, value) = (search.domain.mark(), search.lp.values[bound.column()]);
    let mut reached = None;
    if search.decide(bound) {
        let control = Control { iteration_limit: Some(PIVOTS_PER_TRIAL), ..Control::default() };
        let cutoff = search.points.cutoff;
        reached = match search.lp.solve(&mut search.domain, cutoff, &control) {
            Reoptimized::Finished(Status::Optimal | Status::Stopped(_)) => {
                let reached = search.lp.simplex.objective();
                let is_closed =
                    reached > cutoff && search.prove_bound(&search.lp.simplex.duals()) > cutoff;
                (!is_closed).then_some(reached)
            }
            Reoptimized::CutOff { bound } => (search.prove_ending(Reoptimized::CutOff { bound })
                != Solved::Pruned)
                .then_some(bound),
            other => (search.prove_ending(other) != Solved::Pruned).then_some(objective),
        };
        search.lp.simplex.restore(checkpoint);
    }
    search.domain.undo(mark);
    let gain = (reached? - objective).max(0.0);
    search.pseudocosts.note_gain(bound, value, gain);
    Some(gain)
}
