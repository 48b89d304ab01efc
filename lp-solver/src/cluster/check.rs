//! The checks of [`verify`], on a problem that is spread over the ranks.
//!
//! To check a point or a ray, a rank adds two columns to its part that stand for all the others:
//! one has their positive terms in the objective and in each linking row, and one their negative
//! terms. Sums and tolerances are then those of the whole problem.
//!
//! The bound that multipliers prove is a sum over rows and columns, so the ranks add up theirs.
//! Only rank 0 counts the linking rows' bounds.

use std::borrow::Cow;

use super::link::Link;
use super::world::World;
use crate::Flaw;
use crate::certify::verify;
use crate::numerics::tolerance::VERIFIED;
use crate::{Blocks, Failure, Outcome, Point, Problem};

/// What the ranks' shares of an answer add up to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Totals {
    /// The objective at the point, if there is one.
    pub objective: Option<f64>,
    /// Each linking row, with its activity at the point; empty if there is none.
    pub activities: Vec<(usize, f64)>,
    /// The largest magnitude in the ray or the proof of infeasibility, if there is one.
    pub largest: f64,
}

/// The sums of the positive and of the negative terms in each linking row, then in the objective.
type Terms = Vec<[f64; 2]>;

impl World {
    /// On all ranks: checks what their shares of an `outcome`, all of one kind, claim together.
    pub fn check(
        &self,
        part: &Problem,
        blocks: &Blocks,
        outcome: &Outcome,
    ) -> Result<Totals, Failure> {
        Checker::new(&self.link, part, blocks).outcome(outcome)
    }
}

/// Every method is collective, and ends alike on all ranks.
pub(super) struct Checker<'a> {
    link: &'a Link,
    part: &'a Problem,
    linking: Vec<usize>,
}

impl<'a> Checker<'a> {
    pub fn new(link: &'a Link, part: &'a Problem, blocks: &Blocks) -> Self {
        let linking = (0..part.rows()).filter(|&row| blocks.of_row[row].is_none()).collect();
        Self { link, part, linking }
    }

    pub fn proven_bound(&self, duals: &[f64]) -> f64 {
        let Ok(part) = self.counted_once(duals) else { return f64::NEG_INFINITY };
        self.sum(crate::proven_bound(&part, duals))
    }

    fn outcome(&self, outcome: &Outcome) -> Result<Totals, Failure> {
        let mut totals = outcome.values().map_or(Ok(Totals::default()), |x| self.feasible(x))?;
        match (outcome, totals.objective) {
            (Outcome::Optimal(Point { values, duals, .. }), Some(objective)) => {
                let gap = objective - self.dual_bound(duals, |column| values[column])?;
                self.require(gap.abs() <= VERIFIED * (1.0 + objective.abs()), Flaw::Gap(gap))?;
            }
            (Outcome::WithinGap { point, bound }, _) => {
                let excess = bound - self.dual_bound(&point.duals, |_| 0.0)?;
                self.require(excess <= VERIFIED * (1.0 + bound.abs()), Flaw::Gap(excess))?;
            }
            (Outcome::Infeasible { farkas }, _) => totals.largest = self.infeasible(farkas)?,
            (Outcome::Unbounded { ray, .. }, _) => totals.largest = self.improving_ray(ray)?,
            _ => {}
        }
        Ok(totals)
    }

    fn feasible(&self, values: &[f64]) -> Result<Totals, Failure> {
        let (problem, values, all) = self.with_others(values, 1.0);
        self.agree(verify::feasible(&problem, &values))?;
        let mut sums = all.iter().map(|[positive, negative]| positive + negative);
        let objective = sums.next_back().unwrap_or(0.0) + self.sum(self.part.offset);
        self.require(objective.is_finite(), Flaw::Malformed)?;
        let activities = self.linking.iter().copied().zip(sums).collect();
        Ok(Totals { objective: Some(objective), activities, largest: 0.0 })
    }

    /// Returns the largest step.
    fn improving_ray(&self, ray: &[f64]) -> Result<f64, Failure> {
        let largest = self.largest(ray);
        self.require(largest > 0.0, Flaw::FlatRay)?;
        let (problem, ray, _) = self.with_others(ray, largest);
        self.agree(verify::improving_ray(&problem, &ray)).map(|()| largest)
    }

    fn dual_bound(&self, duals: &[f64], value: impl Fn(usize) -> f64) -> Result<f64, Failure> {
        let own = self.agree(verify::bound_near(&*self.counted_once(duals)?, duals, value))?;
        Ok(self.sum(own.value()))
    }

    /// Returns the largest multiplier.
    fn infeasible(&self, farkas: &[f64]) -> Result<f64, Failure> {
        let (margin, size) = self.agree(verify::margin(&*self.counted_once(farkas)?, farkas))?;
        let (margin, size) = (self.sum(margin), self.sum(size));
        self.require(verify::closes(margin, size).is_ok(), Flaw::OpenProof(margin))?;
        Ok(self.largest(farkas))
    }

    /// The part, and `vector` over its columns, with the two columns that stand for the other
    /// ranks at `level`; and the terms of all ranks.
    fn with_others(&self, vector: &[f64], level: f64) -> (Problem, Vec<f64>, Terms) {
        let own = self.terms(vector);
        let all: Terms = self.link.combine(own.clone(), |ranks| {
            let total = |at: usize, sign: usize| ranks.iter().map(|terms| terms[at][sign]).sum();
            (0..own.len()).map(|at| [total(at, 0), total(at, 1)]).collect()
        });
        let mut problem = self.part.clone();
        for sign in [0, 1] {
            let mut others = all.iter().zip(&own).map(|(all, own)| (all[sign] - own[sign]) / level);
            let cost = others.next_back().unwrap_or(0.0);
            let entries = self.linking.iter().copied().zip(others).filter(|entry| entry.1 != 0.0);
            problem.add_column(cost, f64::NEG_INFINITY, f64::INFINITY, entries);
        }
        (problem, [vector, &[level; 2]].concat(), all)
    }

    fn terms(&self, vector: &[f64]) -> Terms {
        let objective = self.part.rows();
        let mut sums = vec![[0.0; 2]; objective + 1];
        for (column, (&cost, &value)) in self.part.cost.iter().zip(vector).enumerate() {
            for (row, entry) in self.part.matrix.entries(column).chain([(objective, cost)]) {
                sums[row][usize::from(entry * value < 0.0)] += entry * value;
            }
        }
        self.linking.iter().chain([&objective]).map(|&row| sums[row]).collect()
    }

    /// The part as it counts in a bound, once all ranks are seen to have rank 0's multipliers.
    fn counted_once(&self, multipliers: &[f64]) -> Result<Cow<'a, Problem>, Failure> {
        let own: Vec<_> = self.linking.iter().map(|&row| multipliers.get(row).copied()).collect();
        self.require(self.link.of_root(own.clone()) == own, Flaw::Malformed)?;
        let mut part = Cow::Borrowed(self.part);
        for &row in self.linking.iter().filter(|_| !self.link.is_root()) {
            let part = part.to_mut();
            (part.row_lower[row], part.row_upper[row]) = (0.0, 0.0);
        }
        Ok(part)
    }

    fn sum(&self, own: f64) -> f64 {
        self.reduce(own, |sum, term| sum + term)
    }

    fn largest(&self, vector: &[f64]) -> f64 {
        self.reduce(vector.iter().fold(0.0, |largest: f64, item| largest.max(item.abs())), f64::max)
    }

    fn reduce(&self, own: f64, join: fn(f64, f64) -> f64) -> f64 {
        self.link.combine(own, |all| all.into_iter().fold(0.0, join))
    }

    fn require(&self, holds: bool, flaw: Flaw) -> Result<(), Failure> {
        self.agree(if holds { Ok(()) } else { Err(flaw) })
    }

    fn agree<T>(&self, result: Result<T, Flaw>) -> Result<T, Failure> {
        let rank = self.link.rank;
        let failed = |flaw| format!("the answer failed its check on rank {rank}: {flaw}");
        self.link.agree(result.map_err(|flaw| Failure::Numerical(failed(flaw))))
    }
}
