//! Artificial columns that hold the master's duals in a box.
//!
//! A column `+e_i` of cost `u` forces `y_i <= u`, and a column `-e_i` of cost `-l` forces
//! `y_i >= l`. One device thus serves three ends:
//!
//! - Around the best prices so far, the walls are a trust region. They also make the master
//!   feasible from its first round, and move outwards for as long as it leans on them.
//! - With an upper bound on the columns, a dual may pass its wall at that penalty per unit, which
//!   is the stabilisation of du Merle, Villeneuve, Desrosiers and Hansen.
//! - At -1 and 1, with all other costs zero, they are the master's phase I.

use super::pool::Pool;
use crate::Problem;

/// A box that has grown to this many times a row's typical price points to an infeasible or
/// unbounded problem, which is settled without walls.
const WIDEST: f64 = 1e7;

/// A box never shrinks below this share of a row's typical price.
const NARROWEST: f64 = 1e-5;

/// The first radius as a share of a row's typical price, without and with a guess of the duals.
const FIRST_RADIUS: f64 = 0.3;
const GUESSED_RADIUS: f64 = 0.03;

/// The factor on a radius that held back a good step which went the same way as the last.
const GROWTH: f64 = 2.0;

/// The factor on a radius when its dual turns back, and on all after a step that went badly wrong.
const TURNING: f64 = 0.7;
const SHRINKAGE: f64 = 0.5;

/// A step went badly wrong if the bound fell by this share of the rise that the master promised.
const BAD_STEP: f64 = 0.3;

/// Radii shrink only while the master promises more than this share of its value. Closer in, steps
/// fail at kinks of the bound, which no smaller box avoids.
const LEAST_PROMISE: f64 = 1e-3;

/// Penalties start at this share of a row's size, and fall by this factor each time.
const PENALTY_STEP: f64 = 0.1;

/// Penalties below this share of a row's size no longer steer anything.
const LEAST_PENALTY: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// Duals cannot leave the box.
    Hard,
    /// Duals can leave the box, at a penalty of this share of the row's size.
    Soft(f64),
    /// Only infeasibility has a cost.
    PhaseOne,
    /// There are no walls.
    Open,
}

/// An artificial column.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub row: usize,
    /// The column's entry: one for the wall above the dual, minus one for that below.
    pub sign: f64,
    pub cost: f64,
    pub capacity: f64,
}

impl Wall {
    /// Zero for the wall below the dual, and one for that above.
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
pub(super) struct Step<'a> {
    /// The master's duals less the centre, and the share of that way which was gone.
    pub direction: &'a [f64],
    pub share: f64,
    /// The rows whose walls held a dual back.
    pub leaned_on: &'a [usize],
    /// The rise of the bound that the master promised for the whole way, and what came of it.
    pub promised: f64,
    pub gained: f64,
    /// Whether the centre moved.
    pub is_better: bool,
    /// The magnitude of the master's value.
    pub size: f64,
}

pub(super) struct Walls {
    pub stage: Stage,
    /// The typical size of each row's dual.
    scale: Vec<f64>,
    /// Half the width of the box.
    radius: Vec<f64>,
    /// Which way each dual went in the last good step that its wall held back.
    heading: Vec<f64>,
    /// The size of each row's terms at the first feasible point.
    row_size: Vec<f64>,
}

impl Walls {
    /// Walls that suit the first columns, close together if the centre is a good `guess`.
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
        Self { stage, scale, radius, heading: Vec::new(), row_size: Vec::new() }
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
    pub fn columns(&self, problem: &Problem, centre: &[f64]) -> Vec<Wall> {
        let mut walls = Vec::new();
        for (row, centre) in centre.iter().enumerate() {
            for sign in [1.0, -1.0] {
                let edge = sign * centre + self.radius[row];
                let (cost, capacity) = match self.stage {
                    Stage::Hard => (edge, f64::INFINITY),
                    Stage::Soft(penalty) => (edge, penalty * self.row_size[row]),
                    Stage::PhaseOne => (1.0, f64::INFINITY),
                    Stage::Open => return walls,
                };
                let wall = Wall { row, sign, cost, capacity };
                // The sign of an inequality's dual is a wall already.
                if cost < 0.0 || wall.violates(problem) {
                    walls.push(wall);
                }
            }
        }
        walls
    }

    /// Adapts the box to how `step` fared, in the manner of a trust region.
    pub fn follow(&mut self, step: &Step<'_>) {
        let may_shrink = step.promised.is_finite() && step.promised > LEAST_PROMISE * step.size;
        let mut factors = vec![1.0; self.radius.len()];
        self.heading.resize(self.radius.len(), 0.0);
        if step.is_better {
            for &row in step.leaned_on {
                let before = std::mem::replace(&mut self.heading[row], step.direction[row]);
                if before * step.direction[row] >= 0.0 {
                    factors[row] = GROWTH;
                } else if may_shrink {
                    factors[row] = TURNING;
                }
            }
        } else if may_shrink && step.gained < -BAD_STEP * step.share * step.promised {
            factors.fill(SHRINKAGE);
        }
        for ((radius, scale), factor) in self.radius.iter_mut().zip(&self.scale).zip(factors) {
            *radius = (*radius * factor).max(NARROWEST * scale);
        }
    }

    /// Moves the walls of `rows` well outwards, or lowers the penalty for passing them.
    pub fn give_way(&mut self, rows: &[usize]) {
        for &row in rows {
            self.radius[row] *= 4.0;
        }
        if let Stage::Soft(penalty) = self.stage {
            let lower = penalty * PENALTY_STEP;
            self.stage = if lower < LEAST_PENALTY { Stage::Open } else { Stage::Soft(lower) };
        }
    }

    /// Lets duals pass the walls from now on, given the size of each row at a feasible point.
    pub fn soften(&mut self, row_size: &[f64]) {
        self.stage = Stage::Soft(PENALTY_STEP);
        self.row_size = row_size.to_vec();
    }

    /// Whether the box has grown beyond any plausible price.
    pub fn is_overgrown(&self) -> bool {
        self.radius.iter().zip(&self.scale).any(|(radius, scale)| *radius > WIDEST * scale)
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
    for held in &pool.held {
        spread(held.column.cost, &mut held.column.entries.iter().copied());
    }
    for (column, &cost) in problem.cost.iter().enumerate() {
        spread(cost, &mut problem.matrix.entries(column));
    }
    let ratio = |(cost, amount): (f64, f64)| Some(cost / amount).filter(|price| price.is_normal());
    let all = totals.iter().fold((0.0, 0.0), |sum, total| (sum.0 + total.0, sum.1 + total.1));
    let overall = ratio(all).unwrap_or(1.0);
    totals.into_iter().map(|total| ratio(total).unwrap_or(overall)).collect()
}
