//! The checks of [`verify`], on a problem that is spread over the ranks.
//!
//! Each rank extends its part by a few columns or rows that stand for all the other ranks, and
//! checks that problem like any other. For a point or a ray, the columns have the others' sums in
//! the objective and in each linking row. For a proof of infeasibility, the rows have the others'
//! share of its margin. Sums and tolerances are then those of the whole problem.
//!
//! The bound that duals prove is a sum over rows and columns, so the ranks add up their shares.
//! Only rank 0 counts the linking rows' bounds.

use std::borrow::Cow;

use super::channel::Channel;
use crate::certify::verify;
use crate::numerics::sum::CompensatedSum;
use crate::{
    Blocks, Doubt, Failure, Flaw, Outcome, Point, Problem, RowIndex, proven_share, sum_of_shares,
};

/// What the ranks' shares of an answer add up to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Totals {
    /// The objective at the point, if there is one.
    pub objective: Option<f64>,
    /// Each linking row, with its activity at the point; empty if there is none.
    pub activities: Vec<(RowIndex, f64)>,
    /// The largest magnitude in the ray or the proof of infeasibility, if there is one.
    pub largest: f64,
}

/// Every method is collective, and ends alike on all ranks.
pub(super) struct Checker<'a> {
    channel: &'a Channel,
    part: &'a Problem,
    blocks: &'a Blocks,
    linking: Vec<usize>,
}

/// A part and a vector over its columns, with the columns that stand for the other ranks.
struct Extended {
    problem: Problem,
    vector: Vec<f64>,
    /// The sums over all ranks in the linking rows, and in the objective.
    activities: Vec<CompensatedSum>,
    objective: CompensatedSum,
}

impl<'a> Checker<'a> {
    pub fn new(channel: &'a Channel, part: &'a Problem, blocks: &'a Blocks) -> Self {
        let linking = (0..part.rows()).filter(|&row| blocks.of_row[row].is_none()).collect();
        Self { channel, part, blocks, linking }
    }

    /// Checks what the ranks' shares of an `outcome`, all of one kind, claim together.
    pub fn outcome(&self, outcome: &Outcome) -> Result<Totals, Failure> {
        let whole = outcome.values().map(|values| self.feasible(values)).transpose()?;
        let mut largest = 0.0;
        match (outcome, &whole) {
            (Outcome::Optimal(point), Some(whole)) => self.bound(whole, &point.duals, None)?,
            (Outcome::WithinGap { point, bound }, Some(whole)) => {
                self.bound(whole, &point.duals, Some(*bound))?
            }
            (Outcome::Unbounded { ray, .. }, Some(whole)) => largest = self.ray(whole, ray)?,
            (Outcome::Infeasible { farkas }, _) => largest = self.infeasible(farkas)?,
            (Outcome::Stopped { duals, bound, .. }, _) => {
                let proven = duals.as_ref().map_or(f64::NEG_INFINITY, |it| self.proven_bound(it));
                self.require(*bound <= proven, Flaw::Gap(bound - proven))?;
            }
            _ => unreachable!("the other outcomes have a point"),
        }
        let sums = whole.iter().flat_map(|whole| &whole.activities).map(CompensatedSum::value);
        let activities = self.linking.iter().copied().map(RowIndex).zip(sums).collect();
        Ok(Totals { objective: whole.map(|whole| whole.objective.value()), activities, largest })
    }

    /// Takes from a stopped `outcome` a point that is not feasible.
    pub fn keep_feasible(&self, outcome: &mut Outcome) {
        if let Outcome::Stopped { values, .. } = outcome {
            values.take_if(|values| self.feasible(values).is_err());
        }
    }

    /// The bound on the whole problem that the ranks' `duals` prove, optimal or not.
    pub fn proven_bound(&self, duals: &[f64]) -> f64 {
        let Ok(part) = self.counted_once(duals) else { return f64::NEG_INFINITY };
        let own = proven_share(&part, duals, &|row| self.blocks.of_row[row].is_none());
        self.channel.combine(own, |shares| sum_of_shares(&shares))
    }

    fn feasible(&self, values: &[f64]) -> Result<Extended, Failure> {
        self.require(values.len() == self.part.columns(), Flaw::Malformed)?;
        let whole = self.extend(self.part, values, None);
        self.agree(verify::feasible(&whole.problem, &whole.vector))?;
        self.require(whole.objective.size().is_finite(), Flaw::Malformed).map(|()| whole)
    }

    /// Checks that `duals` prove the `claimed` bound, or else that the point is optimal.
    fn bound(&self, whole: &Extended, duals: &[f64], claimed: Option<f64>) -> Result<(), Failure> {
        let value = |column: usize| whole.vector[column];
        let own = self.agree(verify::bound_near(&*self.counted_once(duals)?, duals, value))?;
        let (bound, objective) = (self.total(vec![own])[0], whole.objective);
        let (claim, size) = match claimed {
            Some(claim) => (claim, bound.size()),
            None => (objective.value(), bound.size() + objective.size()),
        };
        let gap = -bound.minus(claim);
        let excess = if claimed.is_some() { gap } else { gap.abs() };
        let closes = size.is_finite() && excess <= verify::gap_allowance(claim, size);
        self.require(closes, Flaw::Gap(gap))?;

        let point = Point { values: whole.vector.clone(), duals: duals.to_vec(), basis: None };
        let outcome = match claimed {
            Some(bound) => Outcome::WithinGap { point, bound },
            None => Outcome::Optimal(point),
        };
        self.require_no_doubt(&whole.problem, &outcome)
    }

    /// Returns the largest step.
    fn ray(&self, whole: &Extended, ray: &[f64]) -> Result<f64, Failure> {
        self.require(ray.len() == self.part.columns(), Flaw::Malformed)?;
        let largest = self.largest(ray);
        self.require(largest > 0.0, Flaw::FlatRay)?;
        let mut ray = ray.to_vec();
        ray.resize(whole.vector.len(), 0.0);
        let Extended { problem, vector: ray, .. } =
            self.extend(&whole.problem, &ray, Some(power_of_two(largest)));
        self.agree(verify::improving_ray(&problem, &ray))?;
        let mut values = whole.vector.clone();
        values.resize(ray.len(), 0.0);
        self.require_no_doubt(&problem, &Outcome::Unbounded { values, ray }).map(|()| largest)
    }

    /// Returns the largest multiplier.
    fn infeasible(&self, farkas: &[f64]) -> Result<f64, Failure> {
        let mut problem = self.counted_once(farkas)?.into_owned();
        let largest = self.largest(farkas);
        self.require(largest > 0.0, Flaw::OpenProof(0.0))?;
        // An empty row `0 = b` with the multiplier `y` adds `y b` to the margin. The first tells
        // the check how large the other ranks' multipliers are.
        let (unit, mut farkas) = (power_of_two(largest), farkas.to_vec());
        problem.add_row(0.0, 0.0);
        farkas.push(unit);
        let (margin, size) = self.agree(verify::margin(&problem, &farkas))?;
        let own = CompensatedSum::with_size(margin, size);
        for term in self.total(vec![own])[0].without(&own).terms() {
            problem.add_row(term / unit, term / unit);
            farkas.push(unit);
        }
        let outcome = Outcome::Infeasible { farkas };
        self.agree(verify::outcome(&problem, &outcome))?;
        self.require_no_doubt(&problem, &outcome).map(|()| largest)
    }

    /// Adds columns to `part` that make the sums of `vector` those of all ranks. For a point they
    /// are fixed at one. For a ray they are free, and move by `step`.
    fn extend(&self, part: &Problem, vector: &[f64], step: Option<f64>) -> Extended {
        let rows = part.row_sums(vector);
        let costs = part.cost.iter().zip(vector).map(|(cost, value)| cost * value);
        let objective = CompensatedSum::of(costs.chain(step.is_none().then_some(part.offset)));
        let own: Vec<_> = self.linking.iter().map(|&row| rows[row]).chain([objective]).collect();
        let mut all = self.total(own.clone());
        let others: Vec<_> =
            all.iter().zip(&own).map(|(all, own)| all.without(own).terms()).collect();

        let (mut problem, mut vector) = (part.clone(), vector.to_vec());
        if step.is_none() {
            problem.offset += all[own.len() - 1].without(&objective).value();
        }
        let level = step.unwrap_or(1.0);
        for term in 0..CompensatedSum::TERMS {
            let mut others = others.iter().map(|terms| terms[term] / level);
            let cost = others.next_back().unwrap_or(0.0);
            let entries = self.linking.iter().copied().zip(others).filter(|entry| entry.1 != 0.0);
            if step.is_some() {
                problem.add_column(cost, f64::NEG_INFINITY, f64::INFINITY, entries);
            } else {
                problem.add_column(0.0, 1.0, 1.0, entries);
            }
            vector.push(level);
        }
        Extended { problem, vector, objective: all.pop().unwrap_or_default(), activities: all }
    }

    /// The part as it counts in a bound, once all ranks are seen to have rank 0's multipliers.
    fn counted_once(&self, multipliers: &[f64]) -> Result<Cow<'a, Problem>, Failure> {
        let own: Vec<_> = self.linking.iter().map(|&row| multipliers.get(row).copied()).collect();
        self.require(self.channel.of_root(own.clone()) == own, Flaw::Malformed)?;
        let mut part = Cow::Borrowed(self.part);
        for &row in self.linking.iter().filter(|_| !self.channel.is_root()) {
            let part = part.to_mut();
            (part.row_lower[row], part.row_upper[row]) = (0.0, 0.0);
        }
        Ok(part)
    }

    /// Adds up the ranks' sums, place by place.
    fn total(&self, own: Vec<CompensatedSum>) -> Vec<CompensatedSum> {
        let places = 0..own.len();
        self.channel.combine(own, |ranks| {
            places.map(|at| CompensatedSum::total(ranks.iter().map(|sums| sums[at]))).collect()
        })
    }

    fn largest(&self, vector: &[f64]) -> f64 {
        let own = vector.iter().fold(0.0, |largest: f64, item| largest.max(item.abs()));
        self.channel.combine(own, |all| all.into_iter().fold(0.0, f64::max))
    }

    /// No rank has the whole problem, so nothing can settle a serious doubt.
    fn require_no_doubt(&self, problem: &Problem, outcome: &Outcome) -> Result<(), Failure> {
        let doubt = verify::doubt(problem, outcome);
        let why = format!(
            "on rank {}, the answer depends on differences below the tolerances: choose units \
             that bring the numbers nearer to one, or solve the whole model on rank 0",
            self.channel.rank
        );
        self.channel.agree(if doubt < Doubt::Serious {
            Ok(())
        } else {
            Err(Failure::Numerical(why))
        })
    }

    fn require(&self, holds: bool, flaw: Flaw) -> Result<(), Failure> {
        self.agree(if holds { Ok(()) } else { Err(flaw) })
    }

    fn agree<T>(&self, result: Result<T, Flaw>) -> Result<T, Failure> {
        let rank = self.channel.rank;
        let failed = |flaw| format!("the answer failed its check on rank {rank}: {flaw}");
        self.channel.agree(result.map_err(|flaw| Failure::Numerical(failed(flaw))))
    }
}

/// The largest power of two that is not above `number`. Dividing by it is exact.
fn power_of_two(number: f64) -> f64 {
    number.log2().floor().exp2()
}
