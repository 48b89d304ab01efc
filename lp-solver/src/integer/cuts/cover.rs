//! Lifted covers of a knapsack whose integer terms are binary.
//!
//! A cover is a set of terms that together exceed the capacity. Both liftings are superadditive, so
//! the other terms are lifted all at once: that of Letchford and Souli for a pure knapsack, and that
//! of Marchand and Wolsey for one with continuous terms, which gives flow covers.

use super::rounding::{Knapsack, Term};
use crate::integer::numbers::{INTEGRALITY, SUM_ERROR};
use crate::numerics::sort::Sort;

/// A cover exceeds the capacity by at least this share of it. Sums this near are not told apart.
const LEAST_EXCESS: f64 = 1e-6;
const TIE: f64 = 1e-9;

pub(super) fn lift(knapsack: &Knapsack) -> Option<Knapsack> {
    let can_stay = |term: &Term| term.range == 1.0 || term.weight > 0.0;
    if !knapsack.integers.iter().all(|term| can_stay(term) || term.range < 1e4) {
        return None;
    }
    let mut cut = knapsack.clone();
    for term in cut.integers.iter_mut().filter(|term| term.weight < 0.0) {
        let moved = term.complement();
        cut.capacity += SUM_ERROR * moved.abs() - moved;
    }
    // A general integer is lifted like any other term, as the lifting is superadditive.
    let is_candidate =
        |&at: &usize| cut.integers[at].value > INTEGRALITY && cut.integers[at].range == 1.0;
    let mut cover: Vec<usize> = (0..cut.integers.len()).filter(is_candidate).collect();
    let priority = |at: usize| {
        let term = &cut.integers[at];
        if term.value > 1.0 - INTEGRALITY { f64::INFINITY } else { term.value * term.weight }
    };
    cover.sort_falling(|&it| priority(it));
    let mut excess = -cut.capacity;
    let last = cover.iter().position(|&at| {
        excess += cut.integers[at].weight;
        excess > LEAST_EXCESS * cut.capacity.max(1.0)
    });
    cover.truncate(last.filter(|_| cut.capacity > LEAST_EXCESS)? + 1);
    cover.sort_falling(|&it| cut.integers[it].weight);
    let weights: Vec<f64> = cover.iter().map(|&at| cut.integers[at].weight).collect();
    if cut.continuous_squares == 0.0 {
        lift_pure(&mut cut, &cover, &weights);
    } else {
        lift_mixed(&mut cut, &cover, &weights, excess)?;
    }
    Some(cut)
}

fn partial_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    weights.scan(0.0, |sum, weight| Some(*sum + weight).inspect(|&next| *sum = next)).collect()
}

/// The cover's `weights`, largest first, are cut down to a level at which they just fill the capacity.
fn lift_pure(cut: &mut Knapsack, cover: &[usize], weights: &[f64]) {
    let (mut level, mut rest) = (0.0, weights.iter().sum::<f64>());
    for (count, weight) in (1..).zip(weights) {
        rest -= weight;
        level = (cut.capacity - rest) / count as f64;
        if weights.get(count).is_none_or(|&next| level >= next) {
            break;
        }
    }
    let (sums, tie) =
        (partial_sums(weights.iter().map(|weight| weight.min(level))), TIE * cut.capacity);
    for term in &mut cut.integers {
        term.weight = sums.partition_point(|&sum| sum + tie < term.weight) as f64;
    }
    cover.iter().for_each(|&at| cut.integers[at].weight = cut.integers[at].weight.max(1.0));
    cut.capacity = (cover.len() - 1) as f64;
}

fn lift_mixed(cut: &mut Knapsack, cover: &[usize], weights: &[f64], excess: f64) -> Option<()> {
    let sums = partial_sums(weights.iter().copied().take_while(|&weight| weight > excess));
    let total = *sums.last()?;
    for term in &mut cut.integers {
        let passed = sums.partition_point(|&sum| sum < term.weight);
        let beyond = match sums.get(passed) {
            Some(sum) => (term.weight - (sum - excess)).max(0.0),
            None => term.weight - total,
        };
        term.weight = passed as f64 * excess + beyond;
    }
    cut.capacity = SUM_ERROR * total - excess;
    for (&at, weight) in cover.iter().zip(weights) {
        cut.integers[at].weight = weight.min(excess);
        cut.capacity += weight.min(excess);
    }
    Some(())
}
