//! What a node allows each block to be.
//!
//! The blocks of a class are in *subclasses*, each with bounds of its own. It does not matter which
//! blocks are in a subclass, only how many.

use std::sync::Arc;

use super::reformulation::{Pattern, Reformulation};
use super::ryan_foster::Pair;
use crate::integer::domain::Bound;

#[derive(Clone)]
pub(super) struct Subclass {
    pub class: usize,
    pub count: usize,
    pub bounds: Arc<Vec<[f64; 2]>>,
}

#[derive(Clone)]
pub(super) struct Restriction {
    pub subclasses: Vec<Subclass>,
    /// The bounds of the master's own columns.
    pub own: Vec<[f64; 2]>,
    pub pairs: Vec<Pair>,
    /// The blocks that a dive has given a pattern. They are in no subclass.
    pub fixed: Vec<Share>,
}

/// A pattern with its weight in a solution of the master.
#[derive(Clone)]
pub(super) struct Share {
    pub subclass: usize,
    pub pattern: Arc<Pattern>,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Decision {
    /// A bound on one of the master's own columns.
    Own(Bound),
    Pair(Pair),
    /// So many blocks of the subclass meet the bound. If `is_exact`, the others do not.
    Count {
        subclass: usize,
        bound: Bound,
        count: usize,
        is_exact: bool,
    },
}

impl Subclass {
    pub fn tighten(&mut self, bound: Bound) {
        let present = self.bounds[bound.column()][bound.side as usize];
        if bound.side.sign() * (present - bound.value) > 0.0 {
            Arc::make_mut(&mut self.bounds)[bound.column()][bound.side as usize] = bound.value;
        }
    }

    /// The test of whether a pattern of its class is within its bounds.
    pub fn admission<'a>(&'a self, integer: &'a [bool]) -> impl Fn(&Pattern) -> bool + 'a {
        let is_needed =
            |at: usize| integer[at] && (self.bounds[at][0] > 0.0 || self.bounds[at][1] < 0.0);
        let needed: Vec<usize> = (0..integer.len()).filter(|&at| is_needed(at)).collect();
        move |pattern| {
            let is_within = |&(at, value): &(usize, f64)| {
                !integer[at] || (self.bounds[at][0] <= value && value <= self.bounds[at][1])
            };
            pattern.values.iter().all(is_within)
                && needed.iter().all(|&at| pattern.value(at) != 0.0)
        }
    }
}

impl Restriction {
    pub fn of_root(model: &Reformulation) -> Self {
        let subclasses = model.classes.iter().enumerate().map(|(at, class)| Subclass {
            class: at,
            count: class.members.len(),
            bounds: Arc::new(class.block.all_bounds()),
        });
        let (own, subclasses) = (model.master.all_bounds(), subclasses.collect());
        Self { subclasses, own, pairs: Vec::new(), fixed: Vec::new() }
    }

    pub fn decide(&mut self, decision: Decision) {
        match decision {
            Decision::Own(bound) => self.own[bound.column()][bound.side as usize] = bound.value,
            Decision::Pair(pair) => self.pairs.push(pair),
            Decision::Count { subclass, bound, count, is_exact } => {
                let mut rest = self.subclasses[subclass].clone();
                rest.count -= count;
                if is_exact {
                    rest.tighten(bound.negated());
                }
                self.subclasses[subclass].count = count;
                self.subclasses[subclass].tighten(bound);
                if rest.count > 0 {
                    self.subclasses.push(rest);
                    self.merge(subclass);
                }
            }
        }
    }

    /// Joins a subclass to another with the same bounds, which would have the same columns.
    fn merge(&mut self, at: usize) {
        let own = &self.subclasses[at];
        let is_same = |other: usize| {
            let Subclass { class, bounds, .. } = &self.subclasses[other];
            other != at && (class, bounds) == (&own.class, &own.bounds)
        };
        if let Some(other) = (0..self.subclasses.len()).find(|&other| is_same(other)) {
            self.subclasses[other].count += own.count;
            self.subclasses.remove(at);
        }
    }

    /// Gives so many blocks of a subclass the `pattern`. The subclass stays, even if it is now empty.
    pub fn fix(&mut self, subclass: usize, pattern: &Arc<Pattern>, count: usize) {
        let count = count.min(self.subclasses[subclass].count);
        self.subclasses[subclass].count -= count;
        self.fixed.push(Share {
            subclass: usize::MAX,
            pattern: Arc::clone(pattern),
            weight: count as f64,
        });
    }

    /// The bytes that it does not share with another.
    pub fn bytes(&self) -> usize {
        let own = self.subclasses.iter().filter(|it| Arc::strong_count(&it.bounds) == 1);
        own.map(|it| size_of_val(&it.bounds[..])).sum::<usize>()
            + size_of_val(&self.subclasses[..])
            + size_of_val(&self.own[..])
            + size_of_val(&self.pairs[..])
    }
}
