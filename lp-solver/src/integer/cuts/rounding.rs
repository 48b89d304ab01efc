//! From a sum of rows to a cut.
//!
//! Each variable is measured from its nearest bound, which for a continuous one may depend on an
//! integer column. That leaves a knapsack over whole and continuous variables that are at least
//! zero. It is rounded, and the cut is written in the columns again (Marchand and Wolsey).

use super::mixing::Mixing;
use super::view::{VariableBound, View};
use super::{Round, cover, mir};
use crate::integer::combination::Combination;
use crate::integer::domain::Side;
use crate::integer::mip::Row;
use crate::integer::numbers::{INTEGRALITY, SUM_ERROR, fractionality};

/// A coefficient that is left with this share of its terms has cancelled.
const CANCELLED: f64 = 1e-13;
/// A cut must be this far from the point, in the knapsack's variables.
const LEAST_EFFICACY: f64 = 1e-4;

/// A variable's distance from its bound at `side`.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub weight: f64,
    pub value: f64,
    /// Its greatest value.
    pub range: f64,
    variable: usize,
    side: Side,
}

/// A continuous term, with the bound that it is measured from if that depends on an integer column.
pub(super) type Continuous = (Term, Option<VariableBound>);

impl Term {
    /// What tells it from other terms.
    pub fn key(&self) -> (usize, usize) {
        (self.variable, self.side as usize)
    }

    /// Measures it from its other bound, and returns what that takes off the capacity.
    pub fn complement(&mut self) -> f64 {
        let moved = self.weight * self.range;
        (self.weight, self.value, self.side) =
            (-self.weight, self.range - self.value, self.side.other());
        moved
    }
}

/// The weighted sum of the terms is at most the capacity.
#[derive(Clone, Default)]
pub(super) struct Knapsack {
    pub integers: Vec<Term>,
    /// The sum of the continuous terms, whose weights are negative, and of the squares of those.
    pub continuous_sum: f64,
    pub continuous_squares: f64,
    /// The factor of the continuous terms, which rounding changes.
    pub continuous_factor: f64,
    pub capacity: f64,
}

impl Knapsack {
    pub fn sum_up(&mut self, continuous: &[Continuous]) {
        self.continuous_sum = continuous.iter().map(|it| it.0.weight * it.0.value).sum();
        self.continuous_squares = continuous.iter().map(|it| it.0.weight * it.0.weight).sum();
        self.continuous_factor = 1.0;
    }

    /// The distance of the point beyond it.
    pub fn efficacy(&self) -> f64 {
        let factor = self.continuous_factor;
        let start = (factor * self.continuous_sum, factor * factor * self.continuous_squares);
        let (sum, squares) = self.integers.iter().fold(start, |(sum, squares), term| {
            (sum + term.weight * term.value, squares + term.weight * term.weight)
        });
        (sum - self.capacity) / squares.sqrt().max(1e-9)
    }
}

#[derive(Clone, Default)]
pub(super) struct Rounding {
    /// The sum of rows, less their activities: zero at every point.
    pub sum: Combination,
    scratch: Combination,
    continuous: Vec<Continuous>,
    knapsack: Knapsack,
}

impl Round<'_> {
    pub fn start_sum(&mut self) {
        self.rounding.sum.reset(self.view.values.len());
    }

    pub fn add_to_sum(&mut self, row: usize, factor: f64) {
        let entries = &self.view.rows[row].row.entries;
        self.rounding.sum.add_scaled(factor, entries);
        self.rounding.sum.add(self.view.columns + row, -factor);
        self.work += 5 + 3 * entries.len() as u64;
    }

    /// Makes a cut from the statement that `sign` times the sum is at most zero, if one is violated.
    /// It is added to `mixing` too.
    pub fn round_sum(&mut self, sign: f64, mixing: Option<&mut Mixing>) -> bool {
        let (view, rounding) = (self.view, &mut *self.rounding);
        self.work += 30 + 15 * rounding.sum.len() as u64;
        if rounding.form_knapsack(view, sign).is_none() {
            return false;
        }
        mixing.into_iter().for_each(|it| it.add(&rounding.knapsack, &rounding.continuous));
        if rounding.knapsack.integers.iter().all(|term| fractionality(term.value) <= INTEGRALITY) {
            return false;
        }
        self.work += 200 + 60 * rounding.knapsack.integers.len() as u64;
        let lifted = cover::lift(&rounding.knapsack).map(|cut| (cut.efficacy(), cut));
        let to_beat = lifted.as_ref().map_or(0.0, |it| it.0).max(LEAST_EFFICACY);
        let best = mir::round(&mut rounding.knapsack, to_beat);
        let best = best.or(lifted.filter(|it| it.0 > LEAST_EFFICACY).map(|it| it.1));
        let Some(cut) = best.map(|best| rounding.in_columns(view, &best)) else { return false };
        self.work += 10 * cut.entries.len() as u64;
        self.cuts.push(cut);
        true
    }

    /// Makes the cut of `mixing`, if it is violated.
    pub fn mix(&mut self, mixing: &Mixing) {
        let cut = mixing.cut(&mut self.rounding.continuous);
        if let Some(cut) = cut.filter(|cut| cut.efficacy() > LEAST_EFFICACY) {
            self.work += 30 * (cut.integers.len() + self.rounding.continuous.len()) as u64;
            self.cuts.push(self.rounding.in_columns(self.view, &cut));
        }
    }
}

impl Rounding {
    /// `None` if a variable has no bound.
    fn form_knapsack(&mut self, view: &View<'_>, sign: f64) -> Option<()> {
        let Self { sum, scratch, continuous, knapsack } = self;
        scratch.reset(view.values.len());
        continuous.clear();
        knapsack.integers.clear();
        let (mut capacity, mut size) = (0.0, 0.0);
        for (variable, weight, terms) in sum.iter() {
            let (weight, bounds) = (sign * weight, view.bounds[variable]);
            size +=
                terms * bounds[0].abs().min(bounds[1].abs()).min(1.0 + view.values[variable].abs());
            if weight.abs() <= CANCELLED * terms {
                size += weight.abs() * (bounds[1] - bounds[0]).min(1e3) / SUM_ERROR;
            } else if bounds[0] == bounds[1] {
                capacity -= weight * bounds[0];
            } else if view.integer[variable]
                && (variable < view.columns || !is_dropped(view, variable, weight))
            {
                scratch.add(variable, weight);
            } else {
                let side = nearest_side(view, variable, weight)?;
                let anchor = view.anchors[variable][side as usize];
                let level = anchor.variable.map_or(bounds[side as usize], |it| it.constant);
                anchor.variable.iter().for_each(|it| scratch.add(it.switch, weight * it.slope));
                capacity -= weight * level;
                size += (weight * level).abs();
                let (weight, range) = (-side.sign() * weight, f64::INFINITY);
                if weight < 0.0 {
                    let term = Term { weight, value: anchor.distance, range, variable, side };
                    continuous.push((term, anchor.variable));
                }
            }
        }
        for (variable, weight, terms) in scratch.iter() {
            let ([lower, upper], [below, above]) = (view.bounds[variable], view.anchors[variable]);
            let side = if below.distance <= above.distance { Side::Lower } else { Side::Upper };
            let (value, level) = (view.distance(variable), [lower, upper][side as usize]);
            value.is_finite().then_some(())?;
            capacity -= weight * level;
            size += terms * level.abs().max(1.0);
            let (weight, range) = (-side.sign() * weight, upper - lower);
            if weight != 0.0 && range > 0.0 {
                knapsack.integers.push(Term { weight, value, range, variable, side });
            }
        }
        knapsack.capacity = capacity + SUM_ERROR * size;
        knapsack.sum_up(continuous);
        Some(())
    }

    fn in_columns(&mut self, view: &View<'_>, cut: &Knapsack) -> Row {
        let scratch = &mut self.scratch;
        scratch.reset(view.values.len());
        let (mut upper, mut size) = (cut.capacity, 0.0);
        let continuous =
            self.continuous.iter().map(|(term, bound)| (term, cut.continuous_factor, *bound));
        for (term, factor, bound) in
            cut.integers.iter().map(|term| (term, 1.0, None)).chain(continuous)
        {
            let weight = -term.side.sign() * factor * term.weight;
            let level =
                bound.map_or(view.bounds[term.variable][term.side as usize], |it| it.constant);
            bound.iter().for_each(|it| scratch.add(it.switch, -weight * it.slope));
            upper += weight * level;
            size += (weight * level).abs();
            match term.variable.checked_sub(view.columns) {
                _ if weight == 0.0 => {}
                Some(row) => scratch.add_scaled(weight, &view.rows[row].row.entries),
                None => scratch.add(term.variable, weight),
            }
        }
        let mut entries = Vec::with_capacity(scratch.len());
        for (column, entry, terms) in scratch.iter() {
            size += terms * (1.0 + view.values[column].abs());
            entries.extend((entry.abs() > SUM_ERROR * terms).then_some((column, entry)));
        }
        Row::at_most(entries, upper + SUM_ERROR * size)
    }
}

/// Whether the term of a row's slack can only add to the sum, so that it may be left out.
fn is_dropped(view: &View<'_>, variable: usize, weight: f64) -> bool {
    nearest_side(view, variable, weight) == Some(Side::of_least(weight))
}

/// The nearest bound. A tie goes to the one whose term can be left out.
fn nearest_side(view: &View<'_>, variable: usize, weight: f64) -> Option<Side> {
    let [below, above] = view.anchors[variable];
    let side = match below.distance - above.distance {
        difference if difference.is_nan() => return None,
        ..-1e-9 => Side::Lower,
        1e-9.. => Side::Upper,
        _ => Side::of_least(weight),
    };
    Some(side)
}
