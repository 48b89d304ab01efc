//! The simplex method in fractions: the dual to reach a feasible basis, and the primal from there.
//!
//! Both take the largest violation. After a run of degenerate pivots they follow Bland's rule
//! until the objective moves again, so neither can cycle.

use super::fraction::Fraction;
use super::integer::product_work;
use super::vertex::Vertex;
use super::work::{Budget, Halt};

/// Bland's rule takes over after this many degenerate pivots in a row.
const DEGENERATE_RUN: u32 = 30;
/// Ratios whose estimated logarithms differ by more than this need no exact comparison. The
/// estimates are good to 1e-7 for numbers of up to a hundred million bits.
const CLEAR_DIFFERENCE: f64 = 1e-5;

/// What ended the pivoting. Each vector has an element for every variable.
pub(super) enum Verdict {
    /// With the reduced costs.
    Optimal(Vec<Fraction>),
    /// With the weights of a sum of the equations that no point within the bounds can meet.
    Infeasible(Vec<Fraction>),
    /// With a ray.
    Unbounded(Vec<Fraction>),
}

/// What is already known of the basis at which pivoting starts.
#[derive(Default)]
pub(super) struct Findings {
    /// The reduced costs.
    pub reduced: Option<Vec<Fraction>>,
    /// The variable whose row or edge seems to prove that there is no optimum.
    pub suspect: Option<usize>,
}

/// Pivots until the basis is final.
pub(super) fn finish(
    vertex: &mut Vertex,
    mut findings: Findings,
    budget: &mut Budget,
) -> Result<Verdict, Halt> {
    match dual(vertex, &mut findings, budget)? {
        Some(weights) => Ok(Verdict::Infeasible(weights)),
        None => primal(vertex, findings, budget),
    }
}

/// Pivots to a feasible basis, or returns the proof that there is none. Costs are shifted so that
/// the first basis is dual feasible.
fn dual(
    vertex: &mut Vertex,
    findings: &mut Findings,
    budget: &mut Budget,
) -> Result<Option<Vec<Fraction>>, Halt> {
    let (mut shifted, mut degenerate_run) = (None, 0);
    loop {
        let (violations, is_bland) = (vertex.violations(budget)?, degenerate_run >= DEGENERATE_RUN);
        let suspect = violations.iter().find(|it| Some(it.variable) == findings.suspect);
        let largest = violations.iter().max_by(|one, other| one.log2.total_cmp(&other.log2));
        let Some(&leaving) = (if is_bland { violations.first() } else { suspect.or(largest) })
        else {
            return Ok(None);
        };
        // The objective of this row is the violation.
        let mut row = vertex.tableau_row(leaving.variable, leaving.is_above, budget)?;
        let helpful: Vec<_> = (0..row.len()).filter(|&at| vertex.improves(at, &row[at])).collect();
        if helpful.is_empty() {
            row[leaving.variable] = if leaving.is_above { -Fraction::ONE } else { Fraction::ONE };
            return Ok(Some(row));
        }
        let cost = shifted.get_or_insert_with(|| vertex.form.cost.clone());
        let mut reduced = match std::mem::take(findings).reduced {
            Some(reduced) => reduced,
            None => vertex.reduced_costs(cost, budget)?,
        };
        // Only the first basis has any of these.
        for variable in 0..reduced.len() {
            if vertex.improves(variable, &reduced[variable]) {
                cost[variable] = cost[variable].minus(&reduced[variable]);
                reduced[variable] = Fraction::ZERO;
            }
        }
        let ratios = helpful.into_iter().map(|at| (at, &reduced[at], &row[at]));
        let entering = least_ratio(ratios, is_bland, budget)?.expect("a variable is helpful");
        degenerate_run = if reduced[entering].is_zero() { degenerate_run + 1 } else { 0 };
        vertex.pivot(entering, (leaving.variable, leaving.is_above), budget)?;
    }
}

/// Pivots from a feasible basis to the end.
fn primal(
    vertex: &mut Vertex,
    mut findings: Findings,
    budget: &mut Budget,
) -> Result<Verdict, Halt> {
    let mut degenerate_run = 0;
    loop {
        let Findings { reduced, suspect } = std::mem::take(&mut findings);
        let reduced = match reduced {
            Some(reduced) => reduced,
            None => vertex.reduced_costs(&vertex.form.cost, budget)?,
        };
        let is_bland = degenerate_run >= DEGENERATE_RUN;
        let improves = |&variable: &usize| vertex.improves(variable, &reduced[variable]);
        let mut improving = (0..reduced.len()).filter(improves);
        let entering = suspect.filter(improves).or_else(|| match is_bland {
            true => improving.next(),
            false => improving.max_by(|&a, &b| reduced[a].log2().total_cmp(&reduced[b].log2())),
        });
        let Some(entering) = entering else { return Ok(Verdict::Optimal(reduced)) };
        let edge = vertex.edge(entering, reduced[entering].sign().is_lt(), budget)?;
        let mut gaps = Vec::new();
        for (variable, step) in edge.iter().enumerate().filter(|(_, step)| !step.is_zero()) {
            if let Some(bound) = vertex.form.bound(variable, step.sign().is_gt()) {
                budget.spend(100 + 4 * vertex.values[variable].words())?;
                gaps.push((variable, vertex.values[variable].minus(bound)));
            }
        }
        let ratios = gaps.iter().map(|(variable, gap)| (*variable, gap, &edge[*variable]));
        let Some(leaving) = least_ratio(ratios, is_bland, budget)? else {
            return Ok(Verdict::Unbounded(edge));
        };
        let is_degenerate = gaps.iter().any(|(_, gap)| gap.is_zero());
        degenerate_run = if is_degenerate { degenerate_run + 1 } else { 0 };
        vertex.pivot(entering, (leaving, edge[leaving].sign().is_gt()), budget)?;
    }
}

/// Of `(variable, gap, rate)` in the order of the variables, the one with the least
/// `|gap / rate|`. A tie goes to the first under Bland's rule, and otherwise to the largest rate.
pub(super) fn least_ratio<'a>(
    candidates: impl Iterator<Item = (usize, &'a Fraction, &'a Fraction)>,
    is_bland: bool,
    budget: &mut Budget,
) -> Result<Option<usize>, Halt> {
    let estimated: Vec<_> = candidates.map(|it| (it.1.log2() - it.2.log2(), it)).collect();
    budget.spend(100 * estimated.len())?;
    let least = estimated.iter().map(|it| it.0).fold(f64::INFINITY, f64::min);
    let mut best: Option<(Fraction, f64, usize)> = None;
    for (estimate, (variable, gap, rate)) in estimated {
        if estimate <= least + CLEAR_DIFFERENCE {
            budget.spend(8 * product_work(gap.words(), rate.words()))?;
            let rank = if is_bland { 0.0 } else { -rate.log2() };
            let candidate = (gap.abs_ratio(rate), rank, variable);
            if best.as_ref().is_none_or(|best| candidate < *best) {
                best = Some(candidate);
            }
        }
    }
    Ok(best.map(|best| best.2))
}
