//! What the branching, the separators and the heuristics work on.

use crate::integer::branching::Pseudocosts;
use crate::integer::domain::{Bound, Domain};
use crate::integer::judge::Verdict;
use crate::integer::lp::{Lp, Proof};
use crate::integer::mip::Mip;
use crate::integer::monitor::Monitor;
use crate::integer::numbers::{INTEGRALITY, fractionality};
use crate::integer::points::Points;
use crate::integer::witness::Witness;
use crate::numerics::random::Random;

pub(in crate::integer) struct Search<'s, 'a> {
    pub mip: &'s Mip,
    pub integers: Vec<usize>,
    /// For each column, the rows that can stop it from falling, and from rising.
    pub locks: Vec<[u32; 2]>,
    pub domain: Domain,
    pub lp: Lp,
    /// The proof of the last node's bound.
    pub proof: Proof,
    pub pseudocosts: Pseudocosts,
    pub points: Points<'s, 'a>,
    pub monitor: &'s mut Monitor,
    pub random: Random,
    pub(super) witness: Option<Witness>,
    /// The work and the pivots that the monitor has been told of.
    pub(super) counted: (u64, u64),
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(
        mip: &'s Mip,
        points: Points<'s, 'a>,
        pseudocosts: Option<Pseudocosts>,
        witness: Option<Witness>,
        monitor: &'s mut Monitor,
    ) -> Self {
        let (rows, mut locks) = (mip.rows(), vec![[0; 2]; mip.integer.len()]);
        for row in &rows {
            for &(column, entry) in &row.entries {
                locks[column][usize::from(entry < 0.0)] += u32::from(row.lower.is_finite());
                locks[column][usize::from(entry > 0.0)] += u32::from(row.upper.is_finite());
            }
        }
        Self {
            mip,
            integers: mip.integer_columns().collect(),
            locks,
            domain: Domain::new(mip, &rows),
            lp: Lp::new(mip, rows),
            proof: Proof::default(),
            pseudocosts: pseudocosts.unwrap_or_else(|| Pseudocosts::new(mip.integer.len())),
            points,
            random: Random::new(monitor.work),
            monitor,
            witness,
            counted: (0, 0),
        }
    }

    /// All the work so far. The monitor is brought up to date.
    pub fn work(&mut self) -> u64 {
        let now = (self.lp.work() + self.domain.work, self.lp.simplex.iterations());
        self.monitor.work += now.0 - self.counted.0 + std::mem::take(&mut self.points.judge.work);
        self.monitor.iterations += now.1 - self.counted.1;
        self.counted = now;
        self.monitor.work
    }

    /// Whether the work has reached `limit`, or the whole search must stop.
    pub fn must_stop(&mut self, limit: u64) -> bool {
        self.work() >= limit || self.monitor.interruption().is_some()
    }

    /// The columns that are not whole at the LP's point. Those that are whole only because others
    /// are count only if there are no others.
    pub fn fractional(&mut self) -> Vec<usize> {
        let is_fractional = |&column: &usize| {
            let (value, [lower, upper]) = (self.lp.values[column], self.domain.bounds(column));
            fractionality(value) > INTEGRALITY && lower < value && value < upper
        };
        let mut columns: Vec<usize> = self.integers.iter().copied().filter(is_fractional).collect();
        self.domain.work += 2 * self.integers.len() as u64;
        if columns.iter().any(|&column| !self.mip.implied[column]) {
            columns.retain(|&column| !self.mip.implied[column]);
        }
        columns
    }

    /// Whether the LP's point is within the bounds of the integer columns.
    pub fn is_point_within_bounds(&self) -> bool {
        self.integers.iter().all(|&column| {
            let (value, [lower, upper]) = (self.lp.values[column], self.domain.bounds(column));
            lower - INTEGRALITY <= value && value <= upper + INTEGRALITY
        })
    }

    /// Offers a heuristic's point if it seems to be better than the best. True if it is.
    pub fn offer(&mut self, values: &[f64]) -> bool {
        self.mip.problem.objective(values) <= self.points.cutoff
            && self.judge(values) == Verdict::Improved
    }

    pub(super) fn judge(&mut self, values: &[f64]) -> Verdict {
        let verdict = self.points.offer(values);
        if verdict == Verdict::Improved {
            self.work();
            self.monitor.report(self.points.judge.objective(), f64::NEG_INFINITY);
        }
        verdict
    }

    /// Sets a bound by choice. If that fails, a clause is learnt, and the caller must undo it.
    pub fn decide(&mut self, bound: Bound) -> bool {
        self.domain.decide(bound) || self.learn_from_failure()
    }

    /// Like [`decide`](Self::decide), for the bounds that have been imposed and the cutoff.
    pub fn propagate(&mut self) -> bool {
        self.domain.limit_objective(self.points.cutoff - self.mip.problem.offset);
        self.domain.propagate() || self.learn_from_failure()
    }

    /// Always false, as the answer to whether there may be a point.
    fn learn_from_failure(&mut self) -> bool {
        let clause = self.domain.learn_from_failure();
        self.note_clause(clause);
        false
    }

    pub(super) fn note_clause(&mut self, clause: Option<Vec<Bound>>) {
        let Some(clause) = clause else { return };
        self.pseudocosts.note_conflict(&clause);
        if let Some(witness) = self.witness() {
            let is_lost = clause.iter().all(|&bound| witness.meets(bound));
            assert!(!is_lost, "a clause removes the known optimum: {clause:?}");
        }
    }

    /// The known optimum, while it must not be lost.
    pub fn witness(&self) -> Option<&Witness> {
        let target = self.points.goal.target(self.points.judge.objective());
        self.witness.as_ref().filter(|witness| witness.is_wanted(target))
    }
}
