//! What optimal duals tell about an optimal basis.
//!
//! A degenerate point has too few variables between their bounds to fill a basis. Filled up with
//! any others, the basis has the wrong duals, and finding the right ones again can take as long as
//! the whole solve. Filled up with variables whose reduced cost is zero, it has them already.

use crate::Problem;
use crate::numerics::sum::Sum;

/// A reduced cost below this share of its terms is zero: the tolerance of the blocks' solves.
const LEVEL: f64 = 1e-9;

/// Whether each row's activity, and then each column, has no reduced cost at `duals`.
pub(super) fn level_variables(problem: &Problem, duals: &[f64]) -> Vec<bool> {
    let columns = problem.cost.iter().enumerate().map(|(column, &cost)| {
        let terms = problem.matrix.entries(column).map(|(row, entry)| entry * duals[row]);
        let Sum { value: reduced, size } = Sum::remainder(cost, terms);
        reduced.abs() <= LEVEL * size
    });
    duals.iter().map(|dual| dual.abs() <= LEVEL).chain(columns).collect()
}
