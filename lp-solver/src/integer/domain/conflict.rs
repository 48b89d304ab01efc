//! Conflict analysis: from a failure back to a few bounds that cause it (Achterberg).
//!
//! The latest bound of the set is replaced by those that implied it, until one is left of those
//! that followed the last decision. Continuous bounds are always replaced, as they have no opposite.

use std::collections::BinaryHeap;

use super::{Bound, Change, Domain, GLOBAL, Reason, Side};
use crate::integer::numbers::{FEASIBILITY, HUGE, SUM_ERROR};

/// A clause has at most this many bounds, and a share of the columns more. Longer ones seldom apply.
const SHORT_CLAUSE: usize = 12;
const COLUMNS_PER_BOUND: usize = 25;
const LONGEST_CLAUSE: usize = 80;

/// Places on the trail, with repeats.
type Places = BinaryHeap<u32>;

impl Domain {
    /// Learns from the failure of the last propagation, and returns the clause.
    pub fn learn_from_failure(&mut self) -> Option<Vec<Bound>> {
        let mut places = Places::new();
        self.explain(self.failure?, None, &mut places)?;
        self.learn(places)
    }

    /// Learns from an inequality that holds everywhere, and that the present bounds violate.
    pub fn learn_from_row(&mut self, entries: &[(usize, f64)], limit: f64) -> Option<Vec<Bound>> {
        let mut places = Places::new();
        self.work += 8 * entries.len() as u64;
        self.select(entries.iter().copied(), Some(limit), self.trail.len(), &mut places)?;
        self.learn(places)
    }

    fn learn(&mut self, mut places: Places) -> Option<Vec<Bound>> {
        let longest = (SHORT_CLAUSE + self.bounds.len() / COLUMNS_PER_BOUND).min(LONGEST_CLAUSE);
        let latest = *places.peek()? as usize;
        let is_decision = |change: &Change| change.reason == Reason::Decision;
        let level = self.trail[..=latest].iter().rposition(is_decision).unwrap_or(0) as u32;
        let (mut clause, limit) = (Vec::<Bound>::new(), self.work + self.rows.work_limit() / 20);
        while let Some(place) = places.pop() {
            while places.peek() == Some(&place) {
                places.pop();
            }
            let Change { bound, reason, .. } = self.trail[place as usize];
            let is_implied = matches!(reason, Reason::Row(_) | Reason::Clause(_));
            let is_one_of_several = places.peek().is_some_and(|&next| next >= level);
            if !self.integer[bound.column()] || (is_implied && is_one_of_several) {
                self.explain(reason, Some(place as usize), &mut places)?;
            } else if clause.iter().all(|known| known.slot() != bound.slot()) {
                clause.push(bound);
            }
            if clause.len() > longest || self.work > limit {
                return None;
            }
        }
        self.clauses.add(&clause);
        Some(clause)
    }

    /// Adds the changes by which `reason` implied the one at `place`, or else the failure.
    fn explain(&mut self, reason: Reason, place: Option<usize>, places: &mut Places) -> Option<()> {
        let (implied, end) =
            (place.map(|at| self.trail[at].bound), place.unwrap_or(self.trail.len()));
        match reason {
            Reason::Decision | Reason::Given => None,
            Reason::Clause(clause) => {
                let own = implied.map(|bound| bound.negated().slot());
                let bounds = self.clauses.get(clause).to_vec();
                self.work += 10 * bounds.len() as u64;
                let others = bounds.into_iter().filter(|bound| Some(bound.slot()) != own);
                places.extend(others.filter_map(|bound| self.first_place(bound)));
                Some(())
            }
            Reason::Row(row) => {
                let own = implied.map(Bound::column);
                let entry = self.rows.get(row).0.find(|it| Some(it.0) == own).map(|it| it.1);
                let (entries, limit) = self.rows.get(row);
                let work = 8 * entries.size_hint().0 as u64;
                let limit = match implied.zip(entry) {
                    None => Some(limit),
                    Some((bound, _)) if !self.integer[bound.column()] => None,
                    Some((bound, entry)) => Some(limit - entry * bound.negated().value),
                };
                let others = entries.filter(|it| Some(it.0) != own);
                let selected = self.select(others, limit.map(|it| it + FEASIBILITY), end, places);
                self.work += work;
                selected
            }
        }
    }

    /// The place from which `bound` has held, unless it holds everywhere.
    fn first_place(&self, bound: Bound) -> Option<u32> {
        let mut place = self.places[bound.column()][bound.side as usize];
        while place != GLOBAL {
            let change = &self.trail[place as usize];
            if bound.side.sign() * (change.before - bound.value) > 0.0 {
                return Some(place);
            }
            place = change.previous;
        }
        None
    }

    /// Adds enough of the changes before `end` to keep the least activity of `entries` above
    /// `limit`. With no limit, or too little room above it, that is all of them.
    fn select(
        &self,
        entries: impl Iterator<Item = (usize, f64)>,
        limit: Option<f64>,
        end: usize,
        places: &mut Places,
    ) -> Option<()> {
        let (mut activity, mut size, mut gains) = (0.0, 0.0, Vec::new());
        for (column, entry) in entries {
            let side = Side::of_least(entry) as usize;
            let (mut place, global) = (self.places[column][side], self.global[column][side]);
            while place != GLOBAL && place as usize >= end {
                place = self.trail[place as usize].previous;
            }
            let bound =
                if place == GLOBAL { global } else { self.trail[place as usize].bound.value };
            if bound.abs() >= HUGE {
                return None;
            }
            activity += entry * bound;
            size += (entry * bound).abs();
            if place != GLOBAL {
                gains.push((entry * (bound - global), place));
            }
        }
        let mut room =
            limit.map_or(0.0, |limit| activity - limit - SUM_ERROR * (size + limit.abs()));
        room *= 1.0 - 1e-9;
        if room > 0.0 {
            gains.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        }
        for (gain, place) in gains {
            if gain < room { room -= gain } else { places.push(place) }
        }
        Some(())
    }
}
