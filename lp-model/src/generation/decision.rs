//! What a node of the search asks of the pricers.

use super::pricer::Column;
use crate::Constraint;
use lp_solver::numerics::sort::Sort;

/// A rule that every offered column must obey, with [`Generator::branching`](super::Generator::branching).
///
/// [`Prices::allows`](super::Prices::allows) tests a column against all that are in force.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decision {
    /// A column is in both of these partitioning constraints, or in neither.
    Together(Constraint, Constraint),
    /// No column is in both of these partitioning constraints.
    Apart(Constraint, Constraint),
    /// No column has exactly these data.
    #[non_exhaustive]
    Exclude {
        /// The cost.
        cost: f64,
        /// The coefficients that are not zero, in the order of the constraints.
        coefficients: Vec<(Constraint, f64)>,
        /// The group.
        group: Option<usize>,
    },
}

impl Decision {
    pub(super) fn allows<T>(&self, column: &Column<T>) -> bool {
        let is_in = |row: &Constraint| {
            column.entries.iter().filter(|it| it.0 == *row).map(|it| it.1).sum::<f64>() != 0.0
        };
        match self {
            Self::Together(one, other) => is_in(one) == is_in(other),
            Self::Apart(one, other) => !(is_in(one) && is_in(other)),
            Self::Exclude { cost, coefficients, group } => {
                (*cost, *group) != (column.cost, column.group)
                    || *coefficients != merged(&column.entries)
            }
        }
    }
}

/// The sum of the `entries` in each constraint where that is not zero, in the order of the constraints.
pub(super) fn merged(entries: &[(Constraint, f64)]) -> Vec<(Constraint, f64)> {
    let mut entries = entries.to_vec();
    entries.sort_rising(|entry| entry.0.0.index);
    let sum = |same: &[(Constraint, f64)]| (same[0].0, same.iter().map(|entry| entry.1).sum());
    entries
        .chunk_by(|first, second| first.0 == second.0)
        .map(sum)
        .filter(|it| it.1 != 0.0)
        .collect()
}
