//! An answer in fractions.

use super::fraction::Fraction;
use crate::{Basis, Outcome, Point};

/// An optimal point with its duals, signed as in a [`Point`].
#[derive(Clone, Debug, PartialEq)]
pub struct Optimum {
    /// The objective, constant included.
    pub objective: Fraction,
    /// The value of each column.
    pub values: Vec<Fraction>,
    /// The activity of each row.
    pub activities: Vec<Fraction>,
    /// The dual of each row.
    pub duals: Vec<Fraction>,
    /// The reduced cost of each column.
    pub reduced_costs: Vec<Fraction>,
    /// The basis. Only a canonical answer can lack one.
    pub basis: Option<Basis>,
}

/// A verdict with its evidence, as in an [`Outcome`].
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The point is optimal.
    Optimal(Box<Optimum>),
    /// No point is feasible.
    Infeasible {
        /// A multiplier for each row. All zero if a single row's or column's bounds cross.
        farkas: Vec<Fraction>,
    },
    /// The objective falls without end.
    Unbounded {
        /// A feasible point.
        values: Vec<Fraction>,
        /// A direction that stays feasible and lowers the objective.
        ray: Vec<Fraction>,
    },
}

impl Answer {
    /// The answer with each number rounded to the nearest `f64`. The largest element of a ray or
    /// of Farkas multipliers is well within range; a value or a dual that is not becomes infinite.
    pub fn rounded(&self) -> Outcome {
        let round = |fractions: &[Fraction]| fractions.iter().map(Fraction::to_f64).collect();
        match self {
            Self::Optimal(optimum) => Outcome::Optimal(Point {
                values: round(&optimum.values),
                duals: round(&optimum.duals),
                basis: optimum.basis.clone(),
            }),
            Self::Infeasible { farkas } => Outcome::Infeasible { farkas: round(farkas) },
            Self::Unbounded { values, ray } => {
                Outcome::Unbounded { values: round(values), ray: round(ray) }
            }
        }
    }
}

/// `direction`, scaled by a power of two if its largest element is further than `2^reach` from one.
pub(super) fn within_range(direction: &[Fraction], reach: f64) -> Vec<Fraction> {
    let largest = direction.iter().map(Fraction::log2).fold(f64::NEG_INFINITY, f64::max);
    let exponent = if largest.is_finite() && largest.abs() > reach { -largest as i64 } else { 0 };
    direction.iter().map(|element| element.scaled(exponent)).collect()
}
