//! Mixing the knapsacks of a growing sum of rows (Günlük and Pochet).
//!
//! Each says that some terms, all at least zero, reach a level, and the levels rise. Either one of
//! its integer terms is at least one, or the continuous terms alone reach its level. So an integer
//! term need only count for the rises of the knapsacks that have it. In lot sizing this gives the
//! `(l, S)` inequalities, and in networks those of fixed-charge paths.

use rustc_hash::FxHashMap;

use super::rounding::{Continuous, Knapsack, Term};
use super::view::VariableBound;
use crate::integer::numbers::SUM_ERROR;

/// A smaller rise, as a share of the level, is passed over.
const LEAST_RISE: f64 = 1e-6;

struct Member {
    /// With the most negative weight that it has in any knapsack.
    term: Term,
    bound: Option<VariableBound>,
    /// The sum of the rises that it counts for; infinite for a continuous term.
    rises: f64,
}

#[derive(Default)]
pub(super) struct Mixing {
    members: Vec<Member>,
    places: FxHashMap<(usize, usize), usize>,
    level: f64,
    knapsacks: usize,
}

impl Mixing {
    pub fn clear(&mut self) {
        self.members.clear();
        self.places.clear();
        (self.level, self.knapsacks) = (0.0, 0);
    }

    /// Takes in a knapsack if its level is the highest so far.
    pub fn add(&mut self, knapsack: &Knapsack, continuous: &[Continuous]) {
        let rise = -knapsack.capacity - self.level;
        if rise <= LEAST_RISE * self.level.max(1.0) {
            return;
        }
        (self.level, self.knapsacks) = (-knapsack.capacity, self.knapsacks + 1);
        let integers =
            knapsack.integers.iter().filter(|it| it.weight < 0.0).map(|&it| (it, None, rise));
        for (term, bound, rise) in
            integers.chain(continuous.iter().map(|it| (it.0, it.1, f64::INFINITY)))
        {
            let place = *self.places.entry(term.key()).or_insert(self.members.len());
            if place == self.members.len() {
                self.members.push(Member { term, bound, rises: 0.0 });
            }
            let member = &mut self.members[place];
            member.term.weight = member.term.weight.min(term.weight);
            member.rises += rise;
        }
    }

    /// The mixed knapsack, with its continuous terms, if there was anything to mix.
    pub fn cut(&self, continuous: &mut Vec<Continuous>) -> Option<Knapsack> {
        (self.knapsacks > 1).then_some(())?;
        let mut cut = Knapsack { capacity: -self.level * (1.0 - SUM_ERROR), ..Knapsack::default() };
        continuous.clear();
        for &Member { mut term, bound, rises } in &self.members {
            term.weight = term.weight.max(-rises);
            if rises.is_finite() { cut.integers.push(term) } else { continuous.push((term, bound)) }
        }
        cut.sum_up(continuous);
        Some(cut)
    }
}
