//! The first feasible point, which the simplex finds with no regard to costs.

use crate::methods::degeneracy::effort::SimplexEffort;
use crate::methods::sifting;
use crate::methods::simplex::{Algorithm, Simplex};
use crate::{Basis, Control, Failure, Outcome, Problem, Settings};

/// From this many columns for each row, the cheapest are tried first: that is faster, and gives a
/// better point.
const MIN_COLUMNS_PER_ROW_TO_SIFT: usize = 6;

/// An optimum with no costs, which has a basis; or else how the search ended.
pub(super) fn feasible_vertex(
    problem: &Problem,
    basis: Option<&Basis>,
    settings: &Settings,
    effort: &mut SimplexEffort,
    control: &Control,
) -> Result<Outcome, Failure> {
    let mut solve = |simplex: &mut Simplex| {
        simplex.set_costs(&vec![0.0; simplex.columns()]);
        let status = effort.solve(simplex, Algorithm::Auto, control);
        simplex.outcome(status)
    };
    if basis.is_none()
        && problem.columns() >= MIN_COLUMNS_PER_ROW_TO_SIFT * problem.rows()
        && let Some(outcome) = sifting::find_feasible(problem, settings, |part| solve(part).ok())
    {
        return Ok(outcome);
    }
    let mut simplex = Simplex::new(problem, settings);
    basis.into_iter().for_each(|basis| simplex.set_basis(basis));
    solve(&mut simplex)
}
