//! Sets of bounds on integer columns that cannot all hold.
//!
//! A clause is watched at its first two bounds. While neither holds, nothing follows from it.

use super::{Bound, Domain, Reason};
use crate::numerics::sort::Sort;

/// With more clauses than this, the less useful half is dropped.
const MAX_CLAUSES: usize = 4000;
/// Other workers are told of clauses up to this length.
const SHARED_LENGTH: usize = 12;

#[derive(Clone)]
struct Clause {
    bounds: Box<[Bound]>,
    /// The number of clauses that had been learnt when it was last of use.
    last_use: u64,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another bound of the clause. If its opposite holds, the clause needs no look.
    blocker: Bound,
}

#[derive(Clone)]
pub(super) struct Clauses {
    all: Vec<Clause>,
    /// For each [slot](Bound::slot); empty until there is a clause.
    watches: Vec<Vec<Watch>>,
    columns: usize,
    /// The changes on the trail before this place have been seen.
    seen: usize,
    /// The clauses from this one on have not been tried since the search went back.
    first_untried: usize,
    learnt: u64,
    /// Bounds that have been found to hold everywhere, and are not yet global.
    units: Vec<Bound>,
    /// The clauses that other workers have yet to be told of, if there are any workers.
    news: Option<Vec<Box<[Bound]>>>,
}

impl Clauses {
    pub fn new(columns: usize) -> Self {
        let (all, watches, units) = (Vec::new(), Vec::new(), Vec::new());
        Self { all, watches, columns, seen: 0, first_untried: 0, learnt: 0, units, news: None }
    }

    pub fn go_back(&mut self, length: usize) {
        self.seen = self.seen.min(length);
    }

    pub fn get(&mut self, clause: u32) -> &[Bound] {
        self.all[clause as usize].last_use = self.learnt;
        &self.all[clause as usize].bounds
    }

    /// Adds `bounds`, of which the first two were the last to hold.
    pub fn add(&mut self, bounds: &[Bound]) {
        if let Some(news) = self.news.as_mut().filter(|_| bounds.len() <= SHARED_LENGTH) {
            news.push(bounds.into());
        }
        self.keep(bounds);
    }

    fn keep(&mut self, bounds: &[Bound]) {
        self.learnt += 1;
        match bounds {
            [] => {}
            [only] => self.units.push(only.negated()),
            _ => self.insert(Clause { bounds: bounds.into(), last_use: self.learnt }),
        }
    }

    fn insert(&mut self, clause: Clause) {
        self.watches.resize(2 * self.columns, Vec::new());
        for at in 0..2 {
            let watch = Watch { clause: self.all.len() as u32, blocker: clause.bounds[1 - at] };
            self.watches[clause.bounds[at].slot()].push(watch);
        }
        self.all.push(clause);
    }

    fn drop_unused(&mut self) {
        let mut all = std::mem::take(&mut self.all);
        all.sort_falling(|it| it.last_use as i64 - 50 * it.bounds.len() as i64);
        all.truncate(MAX_CLAUSES / 2);
        self.watches.iter_mut().for_each(Vec::clear);
        all.into_iter().for_each(|clause| self.insert(clause));
        self.first_untried = self.all.len();
    }
}

impl Domain {
    /// The short clauses that it has learnt since the last call.
    pub fn take_news(&mut self) -> Vec<Box<[Bound]>> {
        self.clauses.news.replace(Vec::new()).unwrap_or_default()
    }

    /// Takes over the global bounds of `other`'s integer columns, where they are tighter.
    pub fn learn_bounds_of(&mut self, other: &Self) {
        let pairs = self.global.iter().zip(&other.global).enumerate();
        for (column, (own, &[lower, upper])) in pairs.filter(|it| self.integer[it.0]) {
            self.clauses.units.extend((lower > own[0]).then(|| Bound::lower(column, lower)));
            self.clauses.units.extend((upper < own[1]).then(|| Bound::upper(column, upper)));
        }
    }

    /// Takes over a clause of another worker.
    pub fn learn_clause(&mut self, bounds: &[Bound]) {
        self.clauses.keep(bounds);
    }

    /// Whether [`apply_learnt`](Self::apply_learnt) has anything to do.
    pub fn has_learnt(&self) -> bool {
        !self.clauses.units.is_empty() || self.clauses.all.len() > MAX_CLAUSES
    }

    /// Imposes the bounds that were found to hold everywhere. The trail must be empty, as it may
    /// name clauses that are now dropped.
    pub fn apply_learnt(&mut self) {
        debug_assert!(self.is_global());
        if self.clauses.all.len() > MAX_CLAUSES {
            self.clauses.drop_unused();
        }
        std::mem::take(&mut self.clauses.units).into_iter().for_each(|bound| self.impose(bound));
    }

    /// Tries the newest clauses, which may apply here though no bound of theirs has changed.
    pub fn try_new_clauses(&mut self) {
        let count = self.clauses.all.len();
        for clause in std::mem::replace(&mut self.clauses.first_untried, count)..count {
            let bounds = &self.clauses.all[clause].bounds;
            let mut open = bounds.iter().filter(|it| !it.holds_in(&self.bounds));
            match (open.next().copied(), open.next()) {
                (None, _) => self.failure = self.failure.or(Some(Reason::Clause(clause as u32))),
                (Some(last), None) => self.tighten(last.negated(), Reason::Clause(clause as u32)),
                _ => {}
            }
        }
    }

    pub(super) fn propagate_clauses(&mut self) {
        if self.clauses.all.is_empty() {
            self.clauses.seen = self.trail.len();
        }
        while self.clauses.seen < self.trail.len() && self.failure.is_none() {
            let slot = self.trail[self.clauses.seen].bound.slot();
            self.clauses.seen += 1;
            if !self.clauses.watches[slot].is_empty() {
                let mut watches = std::mem::take(&mut self.clauses.watches[slot]);
                self.work += 6 * watches.len() as u64;
                watches.retain_mut(|watch| self.visit(watch, slot));
                self.clauses.watches[slot] = watches;
            }
        }
    }

    /// Looks at a clause whose bound in `slot` may now hold. False if another is watched instead.
    #[inline]
    fn visit(&mut self, watch: &mut Watch, slot: usize) -> bool {
        if self.failure.is_some() || watch.blocker.negated().holds_in(&self.bounds) {
            return true;
        }
        let clause = &mut self.clauses.all[watch.clause as usize];
        let bounds = &mut clause.bounds;
        if bounds[0].slot() == slot {
            bounds.swap(0, 1);
        }
        let other = bounds[0];
        watch.blocker = other;
        if !bounds[1].holds_in(&self.bounds) || other.negated().holds_in(&self.bounds) {
            return true;
        }
        self.work += 10 + bounds.len() as u64;
        if let Some(open) = (2..bounds.len()).find(|&at| !bounds[at].holds_in(&self.bounds)) {
            bounds.swap(1, open);
            self.clauses.watches[bounds[1].slot()].push(*watch);
            return false;
        }
        clause.last_use = self.clauses.learnt;
        if other.holds_in(&self.bounds) {
            self.failure = Some(Reason::Clause(watch.clause));
        } else {
            self.tighten(other.negated(), Reason::Clause(watch.clause));
        }
        true
    }
}
