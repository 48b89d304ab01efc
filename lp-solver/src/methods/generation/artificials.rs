//! Artificial columns that hold the master's duals in a box.
//!
//! A column `+e_i` of cost `u` forces `y_i <= u`, and a column `-e_i` of cost `-l` forces
//! `y_i >= l`. These columns have three uses:
//!
//! - Around the best prices so far, the box is a trust region. The columns also make the master
//!   feasible from its first round, and the box widens for as long as the master uses them.
//! - With an upper bound on the columns, a dual may leave the box at that penalty per unit, which
//!   is the stabilisation of du Merle, Villeneuve, Desrosiers and Hansen.
//! - With a cost of one, and all other costs zero, they are the master's phase I.

use super::pool::Pool;
use crate::Problem;

/// A box that has grown to this many times a row's typical price points to an infeasible or
/// unbounded problem, which is settled without a box.
const MAX_RADIUS: f64 = 1e7;

/// A box never shrinks below this share of a row's typical price.
const MIN_RADIUS: f64 = 1e-5;

/// The first radius as a share of a row's typical price, without and with a guess of the duals.
const FIRST_RADIUS: f64 = 0.3;
const GUESSED_RADIUS: f64 = 0.03;

/// The factor on a radius that held back a good step which went the same way as the last.
const GROWTH: f64 = 2.0;

/// The factor on a radius whose artificial column keeps the master infeasible or unbounded.
const WIDENING: f64 = 4.0;

/// The factor on a radius when its dual turns back, and on all after a step that failed.
const SHRINKAGE_ON_REVERSAL: f64 = 0.7;
const SHRINKAGE: f64 = 0.5;

/// A step has failed if the bound fell by this share of the rise that the master predicted.
const BAD_STEP: f64 = 0.3;

/// Radii shrink only while the master predicts more than this share of its value. Closer in, steps
/// fail at kinks of the bound, which no smaller box avoids.
const MIN_PREDICTED_GAIN: f64 = 1e-3;

/// Penalties start at this share of a row's size, and fall by this factor each time.
const PENALTY_STEP: f64 = 0.1;

/// Penalties below this share of a row's size no longer have an effect.
const MIN_PENALTY: f64 = 1e-5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Stage {
    /// Duals cannot leave the box.
    HardBox,
    /// Duals can leave the box, at a penalty of this share of the row's size.
    SoftBox(f64),
    /// Only infeasibility has a cost.
    PhaseOne,
    /// There are no artificial columns.
    #[default]
    NoBox,
}

/// An artificial column.
#[derive(Clone, Copy)]
pub(super) struct Artificial {
    pub row: usize,
    /// The column's entry: one if it bounds the dual from above, and minus one if from below.
    pub sign: f64,
    pub cost: f64,
    pub upper: f64,
}

impl Artificial {
    /// Zero if it bounds the dual from below, and one if from above.
    pub fn side(&self) -> usize {
        usize::from(self.sign > 0.0)
    }

    /// Whether using the column violates its row, rather than leaving the row slack.
    pub fn violates(&self, problem: &Problem) -> bool {
        let side = if self.sign > 0.0 { &problem.row_lower } else { &problem.row_upper };
        side[self.row].is_finite()
    }
}

/// A move of the prices from the centre towards the master's duals.
pub(super) struct DualStep<'a> {
    /// The master's duals less the centre, and the share of that way which was gone.
    pub direction: &'a [f64],
    pub share: f64,
    /// The rows whose duals the box held back.
    pub bounded_rows: &'a [usize],
    /// The rise of the bound that the master predicted for the whole way, and what came of it.
    pub predicted: f64,
    pub gained: f64,
    /// Whether the centre moved.
    pub is_better: bool,
    /// The magnitude of the master's value.
    pub size: f64,
}

#[derive(Default)]
pub(super) struct Artificials {
    pub stage: Stage,
    /// The typical size of each row's dual.
    scale: Vec<f64>,
    /// Half the width of the box.
    radius: Vec<f64>,
    /// Which way each dual went in the last good step that the box held back.
    last_direction: Vec<f64>,
    /// The size of each row's terms at the first feasible point.
    row_size: Vec<f64>,
}

impl Artificials {
    /// A box that suits the first columns, narrow if the centre is a good `guess`.
    pub fn new(stage: Stage, problem: &Problem, pool: &Pool, guess: Option<&[f64]>) -> Self {
        let scale = typical_prices(problem, pool);
        let radius = match guess {
            Some(guess) => scale
                .iter()
                .zip(guess)
                .map(|(scale, dual)| GUESSED_RADIUS * scale.max(dual.abs()))
                .collect(),
            None => scale.iter().map(|scale| FIRST_RADIUS * scale).collect(),
        };
        Self { stage, scale, radius, last_direction: Vec::new(), row_size: Vec::new() }
    }

    /// Extends the box to rows that were added.
    pub fn add_rows(&mut self, problem: &Problem, pool: &Pool) {
        let added = typical_prices(problem, pool).split_off(self.scale.len());
        self.radius.extend(&added);
        self.scale.extend(added);
        self.row_size.resize(problem.rows(), 1.0);
    }

    pub fn cost_weight(&self) -> f64 {
        if self.stage == Stage::PhaseOne { 0.0 } else { 1.0 }
    }

    /// The artificial columns of the box around `centre`.
    pub fn columns(&self, problem: &Problem, centre: &[f64]) -> Vec<Artificial> {
        let mut columns = Vec::new();
        for (row, centre) in centre.iter().enumerate() {
            for sign in [1.0, -1.0] {
                let edge = sign * centre + self.radius[row];
                let (cost, upper) = match self.stage {
                    Stage::HardBox => (edge, f64::INFINITY),
                    Stage::SoftBox(penalty) => (edge, penalty * self.row_size[row]),
                    Stage::PhaseOne => (1.0, f64::INFINITY),
                    Stage::NoBox => return columns,
                };
                let column = Artificial { row, sign, cost, upper };
                // The sign of an inequality's dual bounds it on one side already.
                if cost < 0.0 || column.violates(problem) {
                    columns.push(column);
                }
            }
        }
        columns
    }

    /// Adapts the box to the success of `step`, in the manner of a trust region.
    pub fn adapt(&mut self, step: &DualStep<'_>) {
        let may_shrink =
            step.predicted.is_finite() && step.predicted > MIN_PREDICTED_GAIN * step.size;
        let mut factors = vec![1.0; self.radius.len()];
        self.last_direction.resize(self.radius.len(), 0.0);
        if step.is_better {
            for &row in step.bounded_rows {
                let before = std::mem::replace(&mut self.last_direction[row], step.direction[row]);
                if before * step.direction[row] >= 0.0 {
                    factors[row] = GROWTH;
                } else if may_shrink {
                    factors[row] = SHRINKAGE_ON_REVERSAL;
                }
            }
        } else if may_shrink && step.gained < -BAD_STEP * step.share * step.predicted {
            factors.fill(SHRINKAGE);
        }
        for ((radius, scale), factor) in self.radius.iter_mut().zip(&self.scale).zip(factors) {
            *radius = (*radius * factor).max(MIN_RADIUS * scale);
        }
    }

    /// Widens the box in `rows`, and lowers the penalty for leaving it.
    pub fn widen(&mut self, rows: &[usize]) {
        for &row in rows {
            self.radius[row] *= WIDENING;
        }
        if let Stage::SoftBox(penalty) = self.stage {
            let lower = penalty * PENALTY_STEP;
            self.stage = if lower < MIN_PENALTY { Stage::NoBox } else { Stage::SoftBox(lower) };
        }
    }

    /// Lets duals leave the box from now on, given the size of each row at a feasible point.
    pub fn soften(&mut self, row_size: &[f64]) {
        self.stage = Stage::SoftBox(PENALTY_STEP);
        self.row_size = row_size.to_vec();
    }

    /// Whether the box has grown beyond any plausible price.
    pub fn is_too_wide(&self) -> bool {
        self.radius.iter().zip(&self.scale).any(|(radius, scale)| *radius > MAX_RADIUS * scale)
    }
}

/// The price of each row if the cost of every column were spread evenly over its entries.
pub(super) fn typical_prices(problem: &Problem, pool: &Pool) -> Vec<f64> {
    let mut totals = vec![(0.0, 0.0); problem.rows()];
    let mut spread = |cost: f64, entries: &mut dyn ExactSizeIterator<Item = (usize, f64)>| {
        let share = cost.abs() / entries.len() as f64;
        for (row, value) in entries {
            totals[row].0 += share;
            totals[row].1 += value.abs();
        }
    };
    for pooled in &pool.columns {
        spread(pooled.column.cost, &mut pooled.column.entries.iter().copied());
    }
    for (column, &cost) in problem.cost.iter().enumerate() {
        spread(cost, &mut problem.matrix.entries(column));
    }
    let ratio = |(cost, amount): (f64, f64)| Some(cost / amount).filter(|price| price.is_normal());
    let all = totals.iter().fold((0.0, 0.0), |sum, total| (sum.0 + total.0, sum.1 + total.1));
    let overall = ratio(all).unwrap_or(1.0);
    totals.into_iter().map(|total| ratio(total).unwrap_or(overall)).collect()
}
